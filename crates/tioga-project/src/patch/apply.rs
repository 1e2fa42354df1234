//! Makes a playable game, or the files to ship, from a patch.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use tioga_compiler::{Diagnostic, Severity};
use tioga_resource::{Game, ResourceId, patch_file};

use super::destination::Destination;
use super::{Patch, copy, repack};
use crate::error::{Result, error, warning};
use crate::files::paths;
use crate::project::Project;

/// What [`Patch::apply`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A playable copy with patch files on top.
    Game,
    /// A playable copy with new volumes.
    Repacked,
    /// Only the patch files.
    DropIn,
}

pub struct Applied {
    pub files: usize,
    /// Warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

/// Where a file of the result comes from.
pub(super) enum Content {
    Copy(PathBuf),
    Bytes(Vec<u8>),
}

/// Every file of the result, by its path in it.
pub(super) type Plan = BTreeMap<PathBuf, Content>;

impl Patch {
    /// Checks every hash of the game, and only then writes `to`.
    pub fn apply(&self, game: Option<&Path>, to: &Path, form: Form) -> Result<Applied> {
        let game = game.map(Game::open).transpose()?;
        let mut diagnostics = match (&game, self.needs_game()) {
            (Some(game), _) => self.verify(game)?,
            (None, true) if form == Form::DropIn => {
                vec![Diagnostic::new(
                    Severity::Note,
                    "unchecked-game",
                    "no game was given, so only the patch's own hashes were checked",
                )]
            }
            (None, true) => {
                let fault = error("no-game", "this patch changes an existing game");
                return Err(fault
                    .help("give that game's folder with `--game GAME`")
                    .into());
            }
            (None, false) => Vec::new(),
        };
        let destination = Destination::check(to, game.as_ref().map(Game::folder), form)?;
        if let Some(Ok(project)) = self.read_from.as_deref().map(Project::containing) {
            destination.check_not_read_by(&project)?;
        }

        let mut plan = Plan::new();
        let mut loose: Vec<_> = self.contents.all_resources().collect();
        if form == Form::DropIn {
            diagnostics.extend(game.iter().flat_map(|game| self.shadow_warnings(game)));
        } else {
            if let Some(game) = &game {
                plan = copy::plan(game, &self.contents)?;
            }
            // ScummVM starts no game without a volume.
            if form == Form::Repacked || game.as_ref().is_none_or(|game| game.archives().is_empty())
            {
                loose = repack::plan(game.as_ref(), loose, &mut plan)?;
            }
        }
        let loose = loose
            .into_iter()
            .map(|(id, bytes)| (id.file_name(), patch_file::write(id.kind, bytes)));
        let files = self
            .contents
            .files
            .iter()
            .map(|(name, bytes)| (name.clone(), bytes.clone()));
        plan.extend(
            loose
                .chain(files)
                .map(|(name, bytes)| (name.into(), Content::Bytes(bytes))),
        );

        destination.write(&plan, |name| self.contents.is_shadowed_by(name))?;
        Ok(Applied {
            files: plan.len(),
            diagnostics,
        })
    }

    /// The game's own patch files that dropping ours into its folder would not replace.
    fn shadow_warnings(&self, game: &Game) -> Vec<Diagnostic> {
        let replaced = game
            .loose_files()
            .iter()
            .filter(|file| self.contents.contains(file.id()));
        let shadows = replaced.filter(|file| file.path().parent() != Some(game.folder()));
        let warn = |file: &tioga_resource::LooseFile| {
            let engine = if file.is_sierra_only() {
                "Sierra's interpreter"
            } else {
                "ScummVM"
            };
            let message = format!(
                "{engine} prefers {} to a {} in the game's own folder",
                file.path().display(),
                file.id().file_name()
            );
            warning("shadowed", message)
                .help("tell players to put the files into that subfolder instead")
        };
        shadows.map(warn).collect()
    }
}

impl super::Contents {
    /// Whether the engine could take a file of this name for something that the patch brings.
    pub(super) fn is_shadowed_by(&self, name: &str) -> bool {
        ResourceId::from_file_name(name).is_some_and(|id| self.contains(id))
            || super::is_named_sample(name)
                && self
                    .files
                    .contains_key(&paths::folded(name).to_ascii_uppercase())
    }
}
