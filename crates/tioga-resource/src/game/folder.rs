//! Folders read as DOS reads them: without regard to letter case.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Path, PathBuf};

use super::GameError;

/// The names in one folder.
pub(super) struct Folder {
    pub(super) path: PathBuf,
    /// By lower-case name, the spellings that exist, sorted.
    names: BTreeMap<String, Vec<String>>,
    /// The spellings of folders, links and devices.
    not_files: BTreeSet<String>,
}

impl Folder {
    pub(super) fn list(path: &Path) -> Result<Self, GameError> {
        let mut names = BTreeMap::<String, Vec<String>>::new();
        let mut not_files = BTreeSet::new();
        for entry in fs::read_dir(path).map_err(io_error(path))? {
            let entry = entry.map_err(io_error(path))?;
            if let Ok(name) = entry.file_name().into_string() {
                if !entry.file_type().is_ok_and(|kind| kind.is_file()) {
                    not_files.insert(name.clone());
                }
                names.entry(name.to_lowercase()).or_default().push(name);
            }
        }
        names.values_mut().for_each(|spellings| spellings.sort());
        Ok(Self {
            path: path.to_owned(),
            names,
            not_files,
        })
    }

    /// Whether the listing showed one of its spellings to be an ordinary file.
    pub(super) fn lists_as_file(&self, spelling: &str) -> bool {
        !self.not_files.contains(spelling)
    }

    /// The path of the entry with this lower-case name.
    pub(super) fn find(&self, name: &str) -> Result<Option<PathBuf>, GameError> {
        match self.names.get(name).map(Vec::as_slice) {
            Some([one, two, ..]) => Err(GameError::CaseClash(
                self.path.join(one),
                self.path.join(two),
            )),
            Some([one]) => Ok(Some(self.path.join(one))),
            _ => Ok(None),
        }
    }

    /// Each lower-case name, with its spellings.
    pub(super) fn names(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.names
            .iter()
            .map(|(name, spellings)| (name.as_str(), spellings.as_slice()))
    }

    /// The folders that a lower-case path leads to, in every spelling. `#` is a digit and `*` any name.
    pub(super) fn matching(&self, pattern: &str) -> Vec<Self> {
        let (first, rest) = pattern.split_once('/').unwrap_or((pattern, ""));
        let fits = |name: &str| {
            let same = |(own, wanted): (u8, u8)| match wanted {
                b'#' => own.is_ascii_digit(),
                _ => own == wanted,
            };
            first == "*" || name.len() == first.len() && name.bytes().zip(first.bytes()).all(same)
        };
        let start = first.split(['#', '*']).next().unwrap_or_default();
        let names = self
            .names
            .range::<str, _>((Bound::Included(start), Bound::Unbounded));
        let spellings = names
            .take_while(|(name, _)| name.starts_with(start))
            .filter(|(name, _)| fits(name));
        let folders = spellings
            .flat_map(|(_, spellings)| spellings)
            .filter_map(|name| Self::list(&self.path.join(name)).ok());
        match rest {
            "" => folders.collect(),
            _ => folders.flat_map(|folder| folder.matching(rest)).collect(),
        }
    }

    /// The folder that these lower-case names lead to.
    pub(super) fn descend(&self, names: &[&str]) -> Option<Self> {
        let (first, rest) = names.split_first()?;
        let path = match *first {
            ".." => self.path.join(".."),
            name => self.find(name).ok()??,
        };
        let next = Self::list(&path).ok()?;
        if rest.is_empty() {
            Some(next)
        } else {
            next.descend(rest)
        }
    }
}

/// The path of a file in the first of these folders that has it.
pub(super) fn find_first(folders: &[Folder], name: &str) -> Result<Option<PathBuf>, GameError> {
    folders
        .iter()
        .find_map(|folder| folder.find(name).transpose())
        .transpose()
}

pub(super) fn io_error(path: &Path) -> impl Fn(io::Error) -> GameError {
    move |cause| GameError::Io {
        path: path.to_owned(),
        cause,
    }
}

/// Reads a whole file, if it is an ordinary one of `limit` bytes at most.
pub(super) fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, GameError> {
    // Opening a pipe would wait for ever.
    match fs::metadata(path).map_err(io_error(path))?.is_file() {
        true => read_ordinary_file(path, limit),
        false => Err(io_error(path)(io::Error::other("it is not a file"))),
    }
}

pub(super) fn read_ordinary_file(path: &Path, limit: usize) -> Result<Vec<u8>, GameError> {
    let read = || {
        let mut file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > limit as u64 {
            return Err(io::Error::other(format!(
                "it is larger than the limit of {limit} bytes"
            )));
        }
        let mut bytes = vec![0; length as usize];
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(io_error(path))
}
