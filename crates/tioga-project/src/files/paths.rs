//! Paths as text: relative, with `/`.

use std::path::{Component, Path, PathBuf};

use tioga_map::paths::normalize;
pub(crate) use tioga_map::paths::relative;
pub(crate) use tioga_syntax::folded;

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
pub fn real(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(shown(path, "")).unwrap_or_else(|_| path.to_owned());
    let split = |above| Some((canonical(above)?, absolute.strip_prefix(above).ok()?));
    let (existing, rest) = absolute
        .ancestors()
        .find_map(split)
        .unwrap_or((PathBuf::new(), &absolute));
    // Only `..` can lead from a missing folder back to one that exists.
    let goes_back = rest.components().any(|part| part == Component::ParentDir);
    rest.components().fold(existing, |above, part| {
        if !goes_back {
            return above.join(part);
        }
        let path = normalize(&above.join(part));
        canonical(&path).unwrap_or(path)
    })
}

/// On Windows, without the `\\?\` before a drive, which has no place in a settings file or a map.
fn canonical(path: &Path) -> Option<PathBuf> {
    let path = path.has_root().then(|| path.canonicalize().ok())??;
    let plain = path.to_str().and_then(|text| text.strip_prefix(r"\\?\"));
    let on_drive = plain.filter(|plain| plain.get(1..2) == Some(":"));
    Some(on_drive.map(PathBuf::from).unwrap_or(path))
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn links_are_followed_as_far_as_a_path_exists() {
        let scratch = tempfile::tempdir().unwrap();
        let root = scratch.path().canonicalize().unwrap();
        std::fs::create_dir_all(root.join("deep/game")).unwrap();
        std::os::unix::fs::symlink("deep/game", root.join("link")).unwrap();
        for (path, expected) in [
            ("link", "deep/game"),
            ("link/./new/newer", "deep/game/new/newer"),
            ("link/../new", "deep/new"),
            ("missing/../link/new", "deep/game/new"),
        ] {
            assert_eq!(real(&root.join(path)), root.join(expected), "{path}");
        }
    }
}
