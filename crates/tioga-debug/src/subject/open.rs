//! Finds a subject on disk.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tioga_resource::{Game, Selectors, Species};

use super::{Subject, read, shown};

impl Subject {
    /// A game's folder.
    pub fn open(folder: &Path) -> Result<Self> {
        Self::new(folder, Some(Game::open(folder)?), None)
    }

    /// A folder that `tioga build` wrote, without the project or the original game.
    pub fn of_build(build: &Path) -> Result<Self> {
        Self::new(build, None, Some(build))
    }

    fn new(folder: &Path, original: Option<Game>, build: Option<&Path>) -> Result<Self> {
        let build = build.map(std::path::absolute).transpose()?;
        let table = |name| {
            Some(build.as_ref()?.join("patch").join(name)).filter(|path: &PathBuf| path.exists())
        };
        let selectors = match (table("997.vocab"), &original) {
            (Some(path), _) => Some(
                Selectors::read(&read(&path)?)
                    .with_context(|| format!("{} is damaged; run `tioga build`", shown(&path)))?,
            ),
            (None, Some(game)) => game.selectors()?,
            (None, None) => None,
        };
        let species = match (table("996.vocab"), &original) {
            (Some(path), _) => Some(Species::read(&read(&path)?)),
            (None, Some(game)) => game.species()?,
            (None, None) => None,
        };
        Ok(Self {
            folder: folder.to_owned(),
            built: build.as_deref().map(built_scripts).unwrap_or_default(),
            build: build.unwrap_or_default(),
            original,
            selectors: selectors.unwrap_or_else(Selectors::new),
            species: species.unwrap_or_default(),
            modules: Default::default(),
            characters: (0..=u8::MAX).map(char::from).collect(),
            scripts: Default::default(),
            sources: Default::default(),
            warnings: Default::default(),
        })
    }
}

fn built_scripts(build: &Path) -> BTreeSet<u16> {
    let entries = fs::read_dir(build.join("patch"))
        .into_iter()
        .flatten()
        .flatten();
    entries
        .filter_map(|entry| {
            entry
                .file_name()
                .to_str()?
                .strip_suffix(".script")?
                .parse()
                .ok()
        })
        .collect()
}
