//! The patch files that lie in a game's folders.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::GameError;
use super::folder::{Folder, read_file, read_ordinary_file};
use crate::bytes::FormatError;
use crate::id::ResourceId;
use crate::{Target, limits};

/// A patch file in a game.
#[derive(Debug)]
pub struct LooseFile {
    id: ResourceId,
    path: PathBuf,
    /// A file beside it whose name differs only in case.
    twin: Option<PathBuf>,
    sierra_only: bool,
    is_listed_as_file: bool,
    /// An earlier folder has a file of its name, so ScummVM never opens it, not even if that one is faulty.
    pub(super) hidden: bool,
    pub(super) target: &'static Target,
    resource: OnceLock<Result<Vec<u8>, FormatError>>,
}

impl LooseFile {
    pub fn id(&self) -> ResourceId {
        self.id
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether only `patchDir` in `RESOURCE.CFG`, which ScummVM does not read, leads to it.
    pub fn is_sierra_only(&self) -> bool {
        self.sierra_only
    }

    /// Its resource, or the fault for which the engine passes it over.
    pub fn resource(&self) -> Result<Result<&[u8], &FormatError>, GameError> {
        if let Some(twin) = &self.twin {
            return Err(GameError::CaseClash(self.path.clone(), twin.clone()));
        }
        if let Some(resource) = self.resource.get() {
            return Ok(resource.as_deref());
        }
        let read = if self.is_listed_as_file {
            read_ordinary_file
        } else {
            read_file
        };
        let file = read(&self.path, limits::PATCH_FILE_BYTES)?;
        let resource = || {
            self.target
                .read_patch_file(self.id.kind, &file)
                .map(<[u8]>::to_vec)
        };
        Ok(self.resource.get_or_init(resource).as_deref())
    }
}

/// How a patch file is named. ScummVM reads these in turn, so a later one wins in whatever folder it lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    /// `script.110`
    Old,
    /// `110.scr`, but also `0110.scr` and `110.old.scr`
    Numbered,
    /// `110.v16`
    OtherPlatform,
}

fn identify(name: &str) -> Option<(ResourceId, Naming)> {
    let (stem, extension) = (name.split_once('.')?.0, name.rsplit_once('.')?.1);
    if !stem.starts_with(|first: char| first.is_ascii_digit()) {
        return Some((ResourceId::from_file_name(name)?, Naming::Old));
    }
    let (extension, naming) = match extension {
        "v16" | "v32" | "v64" => ("v56", Naming::OtherPlatform),
        "p16" | "p32" | "p64" => ("p56", Naming::OtherPlatform),
        "csc" => ("scr", Naming::OtherPlatform),
        _ => (extension, Naming::Numbered),
    };
    let id = ResourceId::from_file_name(&[stem, ".", extension].concat())?;
    Some((id, naming))
}

/// Every patch file, by id and then from the one that the engine prefers.
/// `searched` are ScummVM's folders in its order, and `configured` those of `patchDir`.
pub(super) fn find(searched: &[Folder], configured: &[Folder]) -> Vec<LooseFile> {
    let places = searched.iter().enumerate();
    let mut names: Vec<_> = places
        .flat_map(|(place, folder)| names_in(folder, place))
        .collect();
    names.sort_by_key(|name| (name.id, name.naming, name.lower_case));
    // ScummVM lists the names folder by folder, and the last name wins. It opens each in the first folder that has it.
    let rank = |namesakes: &[Name<'_>]| {
        let last = &namesakes[namesakes.len() - 1];
        Reverse((
            last.naming,
            last.place,
            last.id.file_name() == last.lower_case,
        ))
    };
    let mut files = Vec::with_capacity(names.len());
    for rivals in names.chunk_by(|one, other| one.id == other.id) {
        let mut ranked =
            Vec::from_iter(rivals.chunk_by(|one, other| one.lower_case == other.lower_case));
        ranked.sort_by_key(|namesakes| rank(namesakes));
        for namesakes in ranked {
            let start = files.len();
            files.extend(namesakes.iter().map(|name| name.file(false)));
            files[start + 1..]
                .iter_mut()
                .for_each(|file| file.hidden = true);
            // Of two folders that differ only in case, either may come first.
            if let [first, second, ..] = &mut files[start..]
                && (first.path.as_os_str()).eq_ignore_ascii_case(&second.path)
            {
                first.twin = Some(second.path.clone());
            }
        }
    }

    let mut seen: Vec<_> = searched.iter().map(|folder| &folder.path).collect();
    for folder in configured {
        if !seen.iter().any(|path| same_folder(path, &folder.path)) {
            // Names are in order, so `110.scr` comes before `script.110`.
            let is_read = |name: &Name<'_>| ResourceId::from_file_name(name.lower_case).is_some();
            files.extend(
                names_in(folder, 0)
                    .filter(is_read)
                    .map(|name| name.file(true)),
            );
            seen.push(&folder.path);
        }
    }
    files.sort_by_key(LooseFile::id);
    files
}

fn same_folder(one: &Path, other: &Path) -> bool {
    one == other
        || one
            .canonicalize()
            .is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// A patch file's entry in a folder.
struct Name<'a> {
    id: ResourceId,
    naming: Naming,
    lower_case: &'a str,
    spellings: &'a [String],
    folder: &'a Folder,
    /// Of the folder, among those that are searched.
    place: usize,
}

fn names_in(folder: &Folder, place: usize) -> impl Iterator<Item = Name<'_>> {
    folder.names().filter_map(move |(lower_case, spellings)| {
        let (id, naming) = identify(lower_case)?;
        Some(Name {
            id,
            naming,
            lower_case,
            spellings,
            folder,
            place,
        })
    })
}

impl Name<'_> {
    fn file(&self, sierra_only: bool) -> LooseFile {
        let folder = &self.folder.path;
        LooseFile {
            id: self.id,
            path: folder.join(&self.spellings[0]),
            twin: self.spellings.get(1).map(|twin| folder.join(twin)),
            sierra_only,
            is_listed_as_file: self.folder.lists_as_file(&self.spellings[0]),
            hidden: false,
            target: Target::SCI11,
            resource: OnceLock::new(),
        }
    }
}
