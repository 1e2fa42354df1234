//! The folder that `apply` writes, and the rules that keep it from harming any other.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::apply::{Content, Form, Plan};
use crate::error::{Error, Result, cannot, error};
use crate::files::folders::Folders;
use crate::files::{self, paths};
use crate::ledger::{self, Ledger};
use crate::project::Project;

pub(super) struct Destination {
    folder: PathBuf,
    form: Form,
    /// The ledger of drop-in files lies beside their folder. Inside, it would be shipped, and would mark a
    /// player's game as a folder that Tioga made.
    outer_ledger: PathBuf,
}

impl Destination {
    pub(super) fn check(folder: &Path, game: Option<&Path>, form: Form) -> Result<Self> {
        let real = paths::real(folder);
        if let Some(game) = game {
            let real_game = paths::real(game);
            let mut between = real
                .ancestors()
                .skip(1)
                .take_while(|above| *above != real_game);
            let inside = real.starts_with(&real_game)
                && (real == real_game
                    || !between.any(|above| above.join(ledger::OF_BUILD).is_file()));
            if inside || real_game.starts_with(&real) {
                let relation = match () {
                    () if real == real_game => "is",
                    () if inside => "is inside",
                    () => "holds",
                };
                let message = format!(
                    "{} {relation} the original game, which is never written to",
                    folder.display()
                );
                return Err(refusal(message));
            }
        }
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        let outer_ledger = real.with_file_name(format!(".{name}.tioga-drop-in"));
        let destination = Self {
            folder: folder.to_owned(),
            form,
            outer_ledger,
        };
        if folder.exists() && !destination.is_ours()? {
            return Err(refusal(format!(
                "{} exists, and `tioga apply` did not make it",
                folder.display()
            )));
        }
        Ok(destination)
    }

    /// The project that built the patch would take its own output for ready-made files.
    pub(super) fn check_not_read_by(&self, project: &Project) -> Result<()> {
        let real = paths::real(&self.folder);
        let is_passed_over = |folder: &Path| {
            let name = folder.file_name().unwrap_or_default();
            name.as_encoded_bytes().starts_with(b".")
                || folder == real && self.form != Form::DropIn
                || folder != real && ledger::marks(folder)
        };
        for resources in project.resource_folders() {
            let top = paths::real(&resources);
            let mut way_down = real.ancestors().take_while(|folder| *folder != top);
            if real.starts_with(&top) && !way_down.any(is_passed_over) {
                let message = format!(
                    "the next build would read the files in {} as the project's own resources",
                    self.folder.display()
                );
                let help = format!("give `--to` a folder outside {}", resources.display());
                return Err(error("destination", message).help(help).into());
            }
        }
        Ok(())
    }

    fn inner_ledger(&self) -> PathBuf {
        self.folder.join(ledger::OF_COPY)
    }

    fn is_ours(&self) -> Result<bool> {
        if !self.folder.is_dir() || self.inner_ledger().is_file() {
            return Ok(self.folder.is_dir());
        }
        let entries = Folders::new(&self.folder).list("")?;
        if entries.is_empty() || !self.outer_ledger.is_file() {
            return Ok(entries.is_empty());
        }
        let ledger = Ledger::open(&self.folder, self.outer_ledger.clone())?;
        Ok(entries.iter().all(|entry| ledger.contains(&entry.name)))
    }

    /// Replaces what an earlier run wrote. Other files, such as saved games, stay, unless `shadows` the patch.
    pub(super) fn write(&self, plan: &Plan, shadows: impl Fn(&str) -> bool) -> Result<()> {
        let names: Vec<_> = plan
            .keys()
            .map(|path| {
                path.iter()
                    .map(|part| part.to_string_lossy())
                    .collect::<Vec<_>>()
                    .join("/")
            })
            .collect();
        let names: BTreeSet<_> = names.iter().map(String::as_str).collect();
        let (own, other) = match self.form {
            Form::DropIn => (self.outer_ledger.clone(), self.inner_ledger()),
            _ => (self.inner_ledger(), self.outer_ledger.clone()),
        };
        files::create_folder(&self.folder)?;
        if other.is_file() {
            Ledger::open(&self.folder, other.clone())?.keep_only(&BTreeSet::new())?;
            fs::remove_file(&other).map_err(cannot("remove", &other))?;
        }
        let mut ledger = Ledger::open(&self.folder, own)?;
        let folders = Folders::new(&self.folder);
        let searched: Vec<_> = ["", "patches", "patch"]
            .iter()
            .filter_map(|name| folders.folder(name).ok()?)
            .collect();
        if let Some(name) = folders
            .walk(&searched, false, shadows)?
            .iter()
            .find(|name| !ledger.contains(name))
        {
            let message = format!(
                "{} would hide the patch, and `tioga apply` did not write it",
                folders.shown(name).display()
            );
            return Err(refusal(message));
        }
        // Everything old goes first, so that a run that is cut short leaves no mix of two patches.
        ledger.keep_only(&BTreeSet::new())?;
        ledger.announce(&names)?;
        // The map goes last: without it no engine starts an unfinished copy.
        let (maps, others): (Vec<_>, Vec<_>) = plan
            .iter()
            .partition(|(path, _)| path.as_os_str().eq_ignore_ascii_case("resource.map"));
        others
            .into_iter()
            .chain(maps)
            .try_for_each(|(path, content)| self.write_file(path, content))
    }

    fn write_file(&self, inside: &Path, content: &Content) -> Result<()> {
        let path = self.folder.join(inside);
        if let Some(link) = path
            .ancestors()
            .take(inside.iter().count())
            .find(|above| above.is_symlink())
        {
            return Err(refusal(format!(
                "{} is a link, which could lead out of the folder",
                link.display()
            )));
        }
        if let Some(parent) = path.parent().filter(|_| inside.iter().count() > 1) {
            files::create_folder(parent)?;
        }
        // A file that is there may be a hard link to one of the game's.
        fs::remove_file(&path).ok();
        let written = match content {
            Content::Bytes(bytes) => fs::write(&path, bytes),
            // Not `fs::copy`, which would hand on the read-only flag of files from a CD.
            Content::Copy(source) => {
                let mut source = File::open(source).map_err(cannot("read", source))?;
                File::create(&path)
                    .and_then(|mut copy| io::copy(&mut source, &mut copy))
                    .map(drop)
            }
        };
        written.map_err(cannot("write", &path))
    }
}

fn refusal(message: String) -> Error {
    error("destination", message)
        .help("give `--to` a new or empty folder outside the game")
        .into()
}
