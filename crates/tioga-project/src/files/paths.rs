//! Paths as text: relative, with `/`.

use std::path::{Component, Path, PathBuf};

pub(crate) use tioga_map::files::real_path as real;
pub(crate) use tioga_map::paths::relative;
pub(crate) use tioga_syntax::folded;

pub(crate) fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
}

/// A path that opens from the current folder, for one that is relative to a project.
pub(crate) fn shown(root: &Path, path: &str) -> PathBuf {
    let whole = root.join(path);
    let mut joined = PathBuf::with_capacity(whole.as_os_str().len());
    joined.extend(whole.components().filter(|part| *part != Component::CurDir));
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
        _ => [folder.trim_end_matches('/'), "/", name].concat(),
    }
}

/// The folder and the name of a path with `/`.
pub(crate) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_name_is_one_file_on_every_system() {
        for name in ["110.script", "com.scr", "@0CS0M00.0X1"] {
            assert!(is_plain_name(name), "{name}");
        }
        for name in [
            "", "a/b", "a\\b", "c:d", "a.", "a ", "NUL.scr", "com1", "aux .x", "a\nb",
        ] {
            assert!(!is_plain_name(name), "{name}");
        }
    }
}
