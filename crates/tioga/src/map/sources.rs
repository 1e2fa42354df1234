//! Finding a map's sources on disk, and naming them.

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use sha2::{Digest, Sha256};
use tioga_map::{Format, LineIndex, SourceKind, SourceMap, limits, paths};

use super::files;
use super::open::Opened;

/// What has been found out about each source so far.
pub(super) struct Sources {
    found: Vec<Found>,
    /// The bytes that may still be read. A map can name one large file many times.
    budget: Cell<usize>,
}

#[derive(Default)]
struct Found {
    path: OnceCell<Option<PathBuf>>,
    text: OnceCell<Option<Box<LineIndex<'static>>>>,
    is_stale: Cell<bool>,
}

impl Sources {
    pub(super) fn new(count: usize) -> Self {
        Self {
            found: std::iter::repeat_with(Found::default).take(count).collect(),
            budget: Cell::new(limits::FILE_BYTES),
        }
    }

    pub(super) fn loaded_text(&self, source: u32) -> Option<&LineIndex<'static>> {
        self.found[source as usize].text.get()?.as_deref()
    }
}

/// The file that a map in `folder` means by `name`, which may be a URL or a Windows path.
pub(super) fn find_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let as_written =
        (!paths::is_url(name) && !paths::is_network_path(name)).then(|| name.replace('\\', "/"));
    let candidates = as_written.into_iter().chain(paths::url_to_path(name));
    candidates
        .map(|name| paths::normalize(&folder.join(name)))
        .find_map(|path| {
            if path.is_file() {
                Some(path)
            } else {
                in_any_case(&path)
            }
        })
}

/// The only file in the same folder whose name differs in letter case alone. Maps made on Windows name files so.
fn in_any_case(path: &Path) -> Option<PathBuf> {
    static SEEN: AtomicUsize = AtomicUsize::new(0);
    let may_look = || SEEN.fetch_add(1, Ordering::Relaxed) < limits::FOLDER_ENTRIES;
    let name = path.file_name().filter(|_| may_look())?;
    let entries = path
        .parent()?
        .read_dir()
        .ok()?
        .flatten()
        .take_while(|_| may_look());
    let mut alike = entries
        .filter(|entry| entry.file_name().eq_ignore_ascii_case(name))
        .map(|entry| entry.path());
    alike
        .next()
        .filter(|found| found.is_file() && alike.next().is_none())
}

impl Opened {
    pub(super) fn source_indexes(&self) -> std::ops::Range<u32> {
        0..self.map.sources().len() as u32
    }

    /// The source as the map writes it. ExplorerScript's null is the map's own name without `.sm`.
    pub(super) fn source_name(&self, source: u32) -> Option<&str> {
        let script = || {
            let own_name = self.path.file_name()?.to_str()?;
            (self.map.format() == Format::ExplorerScript)
                .then(|| files::strip_suffix(own_name, ".sm").unwrap_or(own_name))
        };
        self.map.sources()[source as usize].path().or_else(script)
    }

    /// The source's name, unless it stands for no file.
    fn file_name(&self, source: u32) -> Option<&str> {
        self.source_name(source).filter(|name| {
            name.len() <= limits::PATH_BYTES
                && self.map.sources()[source as usize].kind() != SourceKind::Generated
        })
    }

    /// The source's file, if there is one. It may lie anywhere, since the map says where.
    pub(super) fn source_path(&self, source: u32) -> Option<&Path> {
        let find = || {
            let name = self.file_name(source)?;
            if self.map.format() != Format::Solidity {
                // A map that is not named after its script is not that script.
                return find_in(&self.folder, name)
                    .filter(|path| *path != self.folder.join(files::name_of(&self.path)));
            }
            // solc names sources from the project's root, and its tools write their output in a folder below.
            let roots = self.folder.ancestors().chain([files::current_folder()]);
            roots
                .take(if name.starts_with('.') { 1 } else { usize::MAX })
                .find_map(|root| find_in(root, name))
        };
        self.sources.found[source as usize]
            .path
            .get_or_init(find)
            .as_deref()
    }

    /// Where the source's file is or would be. `None` for a URL, or a source that is no file.
    pub(super) fn expected_path(&self, source: u32) -> Option<PathBuf> {
        let name = self
            .file_name(source)
            .filter(|name| !paths::is_absolute(name));
        let expected = || {
            Some(paths::normalize(
                &self.folder.join(name?.replace('\\', "/")),
            ))
        };
        self.source_path(source)
            .map(Path::to_owned)
            .or_else(expected)
    }

    /// The source for people: a path that opens from the current folder, where there can be one.
    pub(super) fn shown_name(&self, source: u32) -> String {
        let is_unit_name =
            self.map.format() == Format::Solidity && self.source_path(source).is_none();
        match (
            self.expected_path(source).filter(|_| !is_unit_name),
            self.source_name(source),
        ) {
            (Some(path), _) => files::shown(&path),
            (None, Some(name)) => name.to_owned(),
            (None, None) => format!("<unknown source {source}>"),
        }
    }

    /// The source's text, from the map or else from disk. A file that has changed since the map was made has none.
    pub(super) fn text(&self, source: u32) -> Option<&LineIndex<'static>> {
        let (found, entry) = (
            &self.sources.found[source as usize],
            &self.map.sources()[source as usize],
        );
        let load = || {
            if let Some(content) = entry.content() {
                // A byte order mark that was embedded with the text takes no column, as in a file.
                return Some(LineIndex::from_file(content.as_bytes()));
            }
            let budget = &self.sources.budget;
            let bytes = files::read_ordinary(self.source_path(source)?, budget.get())?;
            budget.set(budget.get() - bytes.len());
            found
                .is_stale
                .set(entry.sha256().is_some_and(|hash| *hash != sha256(&bytes)));
            (!found.is_stale.get()).then(|| LineIndex::from_file(&bytes))
        };
        found.text.get_or_init(|| load().map(Box::new)).as_deref()
    }

    /// What to say if the source's file has changed since the map was made.
    pub(super) fn staleness(&self, source: u32) -> Option<String> {
        self.map.sources()[source as usize].sha256()?;
        self.text(source);
        let is_stale = self.sources.found[source as usize].is_stale.get();
        is_stale.then(|| {
            format!(
                "the map is stale: {} has changed since it was made; build again",
                self.shown_name(source)
            )
        })
    }

    /// The map for a file of its own format in `folder`. The names that solc and ExplorerScript give do not depend on where the map is.
    pub(super) fn map_moved_to(&self, folder: &Path) -> SourceMap<'static> {
        let follows_the_map = match self.map.format() {
            Format::Solidity => self.map.bytecode().is_none(),
            format => format != Format::ExplorerScript,
        };
        if follows_the_map && folder != self.folder {
            self.map_relative_to(folder)
        } else {
            self.map.clone()
        }
    }

    /// A copy of the map whose sources are relative to `folder`.
    pub(super) fn map_relative_to(&self, folder: &Path) -> SourceMap<'static> {
        let mut renamed = self.source_indexes().map(|source| {
            let name = self
                .file_name(source)
                .filter(|name| !paths::is_absolute(name))?;
            Some(paths::relative(
                folder,
                &self
                    .expected_path(source)
                    .unwrap_or_else(|| self.folder.join(name)),
            ))
        });
        let mut map = self.map.clone();
        map.rename_sources(|_| renamed.next().flatten());
        map
    }
}

pub(super) fn sha256(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}
