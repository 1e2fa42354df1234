//! `game.ini`, the project file of SCI Companion.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use tioga_compiler::{Diagnostic, Location};
use tioga_syntax::SourceFile;

use crate::config::place;
use crate::error::Result;
use crate::files::{decode, paths};

pub(crate) const FILE_NAME: &str = "game.ini";

/// Where Companion keeps headers, beside `src`.
pub(crate) const HEADER_FOLDERS: [&str; 2] = ["msg", "poly"];

#[derive(Default)]
pub(crate) struct GameIni {
    /// The module name of each script.
    pub(crate) modules: BTreeMap<u16, String>,
    pub(crate) code_page: Option<(String, Location)>,
}

impl GameIni {
    /// Like Windows, passes over lines that it does not understand, and takes the first of two values.
    pub(crate) fn read(root: &Path, path: &str) -> Result<Self> {
        let file = decode::settings(root, path)?;
        let mut ini = Self::default();
        let (mut section, mut offset) = (String::new(), 0);
        for whole in file.text.split_inclusive('\n') {
            let range = offset..offset + whole.trim_end().len();
            offset += whole.len();
            let line = whole.split(';').next().unwrap_or_default().trim();
            if let Some(header) = line.strip_prefix('[') {
                section = header
                    .split(']')
                    .next()
                    .unwrap_or_default()
                    .trim()
                    .to_ascii_lowercase();
            }
            let Some((key, value)) = line.split_once('=') else {
                continue;
            };
            let (key, value) = (
                key.trim().to_ascii_lowercase(),
                value.trim().trim_matches(['"', '\'']),
            );
            match (
                section.as_str(),
                key.strip_prefix('n').and_then(|number| number.parse().ok()),
            ) {
                _ if value.is_empty() => {}
                ("script", Some(number)) => drop(
                    ini.modules
                        .entry(number)
                        .or_insert_with(|| value.to_owned()),
                ),
                _ if key == "codepage" => drop(
                    ini.code_page
                        .get_or_insert((value.to_owned(), place(&file, range))),
                ),
                _ => {}
            }
        }
        Ok(ini)
    }

    /// The number of each module, by its folded name.
    pub(crate) fn numbers(&self) -> BTreeMap<String, u16> {
        self.modules
            .iter()
            .map(|(&number, name)| (paths::folded(name), number))
            .collect()
    }

    /// Removes each source that Companion would not build because `game.ini` gives its number to another:
    /// usually a backup.
    pub(crate) fn drop_spare_copies(&self, scripts: &mut Vec<Arc<SourceFile>>) -> Vec<Diagnostic> {
        let listed = self.numbers();
        let number_of = |file: &SourceFile| listed.get(&paths::folded(file.stem())).copied();
        let taken: BTreeMap<_, _> = scripts
            .iter()
            .filter_map(|file| Some((number_of(file)?, file.clone())))
            .collect();
        let mut warnings = Vec::new();
        scripts.retain(|file| {
            let declared = number_of(file)
                .is_none()
                .then(|| declared_number(file))
                .flatten();
            let Some((place, owner)) =
                declared.and_then(|(number, place)| Some((place, taken.get(&number)?)))
            else {
                return true;
            };
            let message = format!(
                "this file is not built: {FILE_NAME} gives its script number to {}",
                owner.path
            );
            warnings.push(
                Diagnostic::warning("spare-source", place, message)
                    .help("move it out of the folder"),
            );
            false
        });
        warnings
    }
}

/// The `(script# N)` of a source, if `N` is written as a number.
fn declared_number(file: &Arc<SourceFile>) -> Option<(u16, Location)> {
    let (tree, _) = tioga_syntax::parse(file.clone());
    let form = tree
        .forms()
        .find(|form| form.children().next().and_then(|head| head.name()) == Some("script#"))?;
    Some((form.tail().next()?.number()?, form.into()))
}
