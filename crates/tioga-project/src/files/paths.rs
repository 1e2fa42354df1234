//! Paths as text: relative, with `/`.

use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

/// What two names have in common when they differ only in case, or in how an accent is encoded.
pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.to_lowercase().nfc().collect()
    }
}

pub(crate) fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
}

/// A path that opens from the current folder, for one that is relative to a project.
pub(crate) fn shown(root: &Path, path: &str) -> PathBuf {
    let joined: PathBuf = root
        .join(path)
        .components()
        .filter(|part| *part != Component::CurDir)
        .collect();
    if joined.as_os_str().is_empty() {
        ".".into()
    } else {
        joined
    }
}

/// Joins two paths with `/`. An empty folder is the project's own.
pub(crate) fn join(folder: &str, name: &str) -> String {
    match folder {
        "" => name.to_owned(),
        _ => format!("{}/{name}", folder.trim_end_matches('/')),
    }
}

/// The folder and the name of a path with `/`.
pub(crate) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// The absolute path with links resolved, as far as it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(shown(path, "")).unwrap_or_else(|_| path.to_owned());
    if let Ok(real) = absolute.canonicalize() {
        return real;
    }
    let mut real = PathBuf::new();
    for part in absolute.components() {
        push(&mut real, part);
        real = real.canonicalize().unwrap_or(real);
    }
    real
}

/// `base` followed by `path`, with each `..` taken at its word.
pub(crate) fn resolve(base: &Path, path: &str) -> PathBuf {
    let mut resolved = base.to_owned();
    Path::new(path)
        .components()
        .for_each(|part| push(&mut resolved, part));
    resolved
}

fn push(path: &mut PathBuf, part: Component<'_>) {
    match part {
        Component::CurDir => {}
        Component::ParentDir => drop(path.pop()),
        _ => path.push(part),
    }
}

/// The way from one absolute folder to an absolute path. Between two drives, that is the path itself.
pub(crate) fn relative(from: &Path, to: &Path) -> String {
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    if shared == 0 {
        return to
            .to_string_lossy()
            .trim_start_matches(r"\\?\")
            .replace('\\', "/");
    }
    let up = from.components().skip(shared).map(|_| "..".into());
    let down = to
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// Whether a name from a stranger is that of a file in one folder, on every system.
pub(crate) fn is_plain_name(name: &str) -> bool {
    let is_special = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
    !(name.is_empty() || name.ends_with(['.', ' ']) || name.contains(is_special) || is_device(name))
}

/// Windows opens a device for these names, whatever their extension.
pub(crate) fn is_device(name: &str) -> bool {
    let stem = name
        .split('.')
        .next()
        .unwrap_or_default()
        .trim_end()
        .to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}
