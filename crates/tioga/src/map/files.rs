//! Reading and writing the files of the map commands.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, bail};
use tioga_map::{decode_text, limits, paths};
pub(crate) use tioga_project::real_path as real;
use walkdir::WalkDir;

/// Reads a file that the user named. It may be a pipe.
pub(crate) fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    let cannot_read = || format!("cannot read {}", path.display());
    let file = File::open(path).with_context(cannot_read)?;
    let (most, size) = (
        limits::FILE_BYTES as u64,
        file.metadata().with_context(cannot_read)?.len(),
    );
    let mut bytes = Vec::new();
    if size <= most {
        bytes.reserve_exact(size as usize);
        (&file)
            .take(most)
            .read_to_end(&mut bytes)
            .with_context(cannot_read)?;
    }
    if size > most || (bytes.len() as u64 == most && (&file).read(&mut [0])? > 0) {
        bail!(
            "{}: the file is too large: the limit is {} MB",
            path.display(),
            most >> 20
        );
    }
    Ok(bytes)
}

pub(super) fn read_text(path: &Path) -> anyhow::Result<String> {
    Ok(decode_text(&read(path)?)
        .with_context(|| path.display().to_string())?
        .into_owned())
}

/// Reads a file that a map named, if it is an ordinary one of at most `most` bytes. A device or a pipe might never end.
pub(super) fn read_ordinary(path: &Path, most: usize) -> Option<Vec<u8>> {
    let size = fs::metadata(path).ok().filter(fs::Metadata::is_file)?.len();
    let mut bytes = Vec::with_capacity(usize::try_from(size).ok().filter(|&size| size <= most)?);
    File::open(path)
        .ok()?
        .take(size)
        .read_to_end(&mut bytes)
        .ok()?;
    Some(bytes)
}

/// Writes a file whole or not at all, since it may be the map that was read.
/// A link, device or pipe is written through: renaming a draft onto it would destroy it.
pub(crate) fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    let written = match fs::symlink_metadata(path) {
        Ok(existing) if !existing.is_file() => fs::write(path, text),
        existing => replace(path, text, existing.ok().map(|file| file.permissions())),
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, text: &str, permissions: Option<fs::Permissions>) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    let draft = path.with_added_extension(format!("{}.tmp", std::process::id()));
    let written = File::create_new(&draft)?.write_all(text.as_bytes());
    written
        .and_then(|()| permissions.map_or(Ok(()), |kept| fs::set_permissions(&draft, kept)))
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}

/// The real folder that holds a file.
pub(crate) fn folder_of(file: &Path) -> PathBuf {
    real(file.parent().unwrap_or(file))
}

pub(super) fn current_folder() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| real(Path::new(".")))
}

/// A path that opens from the current folder: relative, unless the two share only the root.
pub(super) fn shown(path: &Path) -> String {
    let top = |path: &Path| {
        path.ancestors()
            .filter(|above| above.parent().is_some())
            .last()
            .map(Path::to_owned)
    };
    let here = current_folder();
    if top(here) == top(path) {
        paths::relative(here, path)
    } else {
        path.display().to_string()
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The name without `suffix`, which may be in any letter case.
pub(super) fn strip_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

/// Whether `ending` is the last whole parts of `path`.
pub(super) fn ends_with(path: &str, ending: &str) -> bool {
    path.strip_suffix(ending)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with(['/', '\\']))
}

/// The files with one of these suffixes. Links and hidden folders are not followed.
pub(super) fn under(folder: &Path, suffixes: &[&str]) -> Vec<PathBuf> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_visible)
        .flatten();
    let fits = |path: &PathBuf| {
        suffixes
            .iter()
            .any(|suffix| strip_suffix(&name_of(path), suffix).is_some())
    };
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
        .filter(fits)
        .collect()
}
