//! Bringing `.im` files up to date.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use tioga_map::{Format, InclusionMap, paths};

use super::open::{Opened, SolidityArgs};
use super::{files, terminal};

/// The changes to the inclusion maps under one folder.
#[derive(Default)]
pub(super) struct Update {
    /// The outputs whose maps were read. What an inclusion map says of any other stays.
    outputs: BTreeSet<String>,
    /// The users of each file whose inclusion map lies beside it.
    beside: BTreeMap<PathBuf, BTreeSet<String>>,
    /// The users of each header whose inclusion map lies among the native maps.
    headers: BTreeMap<PathBuf, BTreeSet<String>>,
}

impl Update {
    pub(super) fn add(
        &mut self,
        opened: &Opened,
        root: &Path,
        output: String,
    ) -> anyhow::Result<()> {
        let is_native = match opened.map.format() {
            Format::Native => true,
            Format::ExplorerScript => false,
            _ => {
                return Err(opened
                    .fault("only ExplorerScript and native maps have inclusion maps to write"));
            }
        };
        for source in opened.map.included_sources() {
            let (users, file) = if is_native {
                (&mut self.headers, opened.expected_path(source))
            } else {
                // A map may name any path, so an inclusion map goes only beside a real file under the root.
                let file = opened
                    .source_path(source)
                    .map(|path| files::folder_of(path).join(files::name_of(path)));
                (&mut self.beside, file.filter(|file| file.starts_with(root)))
            };
            match file {
                Some(file) => _ = users.entry(file).or_default().insert(output.clone()),
                None => {
                    let (file, root) = (opened.shown_name(source), root.display());
                    terminal::tell(
                        "warning",
                        format_args!(
                            "wrote no inclusion map for {file}, which is not a file under {root}; --root sets that folder"
                        ),
                    );
                }
            }
        }
        self.outputs.insert(output);
        Ok(())
    }

    /// The outputs that each inclusion map must list.
    fn wanted(&self, root: &Path) -> BTreeMap<PathBuf, &BTreeSet<String>> {
        let mut namesakes: BTreeMap<String, usize> = BTreeMap::new();
        let folded = |header: &Path| files::name_of(header).to_lowercase();
        self.headers
            .keys()
            .for_each(|header| *namesakes.entry(folded(header)).or_default() += 1);
        let headers = self.headers.iter().map(|(header, users)| {
            let long = root.join(long_name(root, header) + ".im");
            let needs_long = namesakes[&folded(header)] > 1 || long.exists();
            (
                if needs_long {
                    long
                } else {
                    root.join(files::name_of(header) + ".im")
                },
                users,
            )
        });
        self.beside
            .iter()
            .map(|(file, users)| (file.with_added_extension("im"), users))
            .chain(headers)
            .collect()
    }

    /// Reads every inclusion map before it writes any, so that a damaged one changes nothing.
    pub(super) fn apply(&self, root: &Path) -> anyhow::Result<()> {
        let wanted = self.wanted(root);
        let all: BTreeSet<PathBuf> = files::under(root, &[".im"])
            .into_iter()
            .chain(wanted.keys().cloned())
            .collect();
        let mut changed = Vec::new();
        for path in all {
            let users = wanted.get(&path);
            let mut map = match path
                .symlink_metadata()
                .map(|entry| entry.is_file().then(|| read(&path)))
            {
                Err(_) => InclusionMap::default(),
                Ok(None) => bail!("{} is not an ordinary file: remove it", path.display()),
                // Other programs use the extension too, so a file that is not needed need not be readable.
                Ok(Some(Err(_))) if users.is_none() => continue,
                Ok(Some(map)) => map?,
            };
            let changes = self.outputs.iter().filter(|output| {
                map.set(output, users.is_some_and(|users| users.contains(*output)))
            });
            if changes.count() > 0 {
                changed.push((path, map));
            }
        }
        for (path, map) in changed {
            files::write(&path, &map.to_json())?;
            terminal::tell("note", format_args!("wrote {}", files::shown(&path)));
        }
        Ok(())
    }
}

/// Headers of one name are told apart by their path from the project, which is two folders up.
fn long_name(root: &Path, header: &Path) -> String {
    paths::relative(&root.join("../.."), header).replace(['/', '\\', ':'], "+")
}

/// The file that `NAME.im` in `folder` is about. A build's lie among its maps, which know where the header is.
pub(super) fn subject(folder: &Path, name: &str, map: &InclusionMap) -> String {
    let header = || {
        let user = map.outputs().iter().next()?;
        let path = folder.join(files::name_of(Path::new(user)) + ".map");
        let opened =
            Opened::open(path.is_file().then_some(&path)?, &SolidityArgs::default()).ok()?;
        let sources = opened.map.included_sources().into_iter();
        sources
            .filter_map(|source| opened.expected_path(source))
            .find(|header| {
                [files::name_of(header), long_name(folder, header)]
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(name))
            })
    };
    files::shown(&header().unwrap_or_else(|| folder.join(name)))
}

pub(super) fn read(path: &Path) -> anyhow::Result<InclusionMap> {
    InclusionMap::parse(&files::read_text(path)?).with_context(|| path.display().to_string())
}
