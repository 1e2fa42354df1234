//! The patch files that lie in a game's folders.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::GameError;
use super::folder::{Folder, read_file};
use crate::bytes::FormatError;
use crate::id::ResourceId;
use crate::{limits, patch_file};

/// A patch file in a game.
#[derive(Debug)]
pub struct LooseFile {
    id: ResourceId,
    path: PathBuf,
    /// A file beside it whose name differs only in case.
    twin: Option<PathBuf>,
    sierra_only: bool,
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
        let file = read_file(&self.path, limits::PATCH_FILE_BYTES)?;
        let resource = || patch_file::read(self.id.kind, &file).map(<[u8]>::to_vec);
        Ok(self.resource.get_or_init(resource).as_deref())
    }
}

/// Every patch file, by id and then from the one that the engine prefers.
pub(super) fn find(
    root: &Folder,
    use_subfolders: impl Fn() -> bool,
) -> Result<Vec<LooseFile>, GameError> {
    // ScummVM searches these before the game's own folder.
    let mut subfolders: Vec<Folder> = ["patches", "patch"]
        .iter()
        .filter_map(|name| root.descend(&[name]))
        .collect();
    if !subfolders.is_empty() && !use_subfolders() {
        subfolders.clear();
    }
    let mut files = Vec::new();
    let mut seen = Vec::new();
    for folder in subfolders.iter().chain([root]) {
        add_folder(&mut files, folder, false);
        seen.push(&folder.path);
    }
    let configured = patch_dirs(root)?;
    for folder in &configured {
        if !seen.iter().any(|path| same_folder(path, &folder.path)) {
            add_folder(&mut files, folder, true);
            seen.push(&folder.path);
        }
    }
    files.sort_by_key(LooseFile::id);
    Ok(files)
}

fn same_folder(one: &Path, other: &Path) -> bool {
    one == other
        || one
            .canonicalize()
            .is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

fn add_folder(files: &mut Vec<LooseFile>, folder: &Folder, sierra_only: bool) {
    // Names are in order, so `110.scr` comes before `script.110`, over which the engine prefers it.
    for (name, spellings) in folder.names() {
        if let Some(id) = ResourceId::from_file_name(name) {
            files.push(LooseFile {
                id,
                path: folder.path.join(&spellings[0]),
                twin: spellings.get(1).map(|twin| folder.path.join(twin)),
                sierra_only,
                resource: OnceLock::new(),
            });
        }
    }
}

/// The folders of `patchDir = A;B` in `RESOURCE.CFG`, but for the game's own.
fn patch_dirs(root: &Folder) -> Result<Vec<Folder>, GameError> {
    let Some(path) = root.find("resource.cfg")? else {
        return Ok(Vec::new());
    };
    // Leaving out zero bytes reads the ASCII of UTF-16 too.
    let mut bytes = read_file(&path, limits::PATCH_FILE_BYTES)?;
    bytes.retain(|&byte| !matches!(byte, 0 | 0x1a | 0xfe | 0xff));
    let text = String::from_utf8_lossy(&bytes).to_lowercase();
    let settings = text
        .trim_start_matches('\u{feff}')
        .split(['\r', '\n'])
        .filter_map(|line| line.split_once('='));
    let values = settings
        .filter(|(key, _)| key.trim() == "patchdir")
        .flat_map(|(_, value)| value.split([';', ',']));
    Ok(values
        .take(limits::PATCH_DIRS)
        .filter_map(|value| resolve(root, value.trim()))
        .collect())
}

/// Installers write absolute paths such as `C:\SIERRA\SQ5\FIXES`; the longest ending that exists is meant.
fn resolve(root: &Folder, path: &str) -> Option<Folder> {
    let names: Vec<&str> = path
        .split(['\\', '/', ':'])
        .filter(|name| !["", "."].contains(name))
        .take(32)
        .collect();
    let absolute = path.starts_with(['\\', '/']) || path.contains(':');
    let starts = if absolute { 0..names.len() } else { 0..1 };
    starts
        .into_iter()
        .find_map(|start| root.descend(&names[start..]))
}
