//! The paths in maps: relative to the map, with `/`, and sometimes URLs. Nothing here touches the disk.

use std::path::{Component, Path, PathBuf};

/// Whether a source is a URL with a scheme, such as `webpack://app/a.js`. A drive letter is no scheme.
pub fn is_url(path: &str) -> bool {
    path.split_once(':').is_some_and(|(scheme, _)| {
        scheme.len() > 1
            && scheme.starts_with(|first: char| first.is_ascii_alphabetic())
            && scheme
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// Whether a source means the same wherever its map is.
pub fn is_absolute(path: &str) -> bool {
    is_url(path)
        || matches!(
            path.as_bytes(),
            [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..]
        )
}

/// The path under `sourceRoot`, or `None` if the root changes nothing.
pub(crate) fn apply_root(root: &str, path: &str) -> Option<String> {
    let slash = if root.ends_with('/') { "" } else { "/" };
    (!root.is_empty()).then(|| format!("{root}{slash}{path}"))
}

/// Removes each `.`, and each `..` together with the folder before it.
pub fn normalize(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.into_iter().collect()
}

/// How a map in `folder` names `file`. Both must be absolute, or relative to one folder.
/// A file on another drive keeps its whole path.
pub fn relative(folder: &Path, file: &Path) -> String {
    let (folder, file) = (normalize(folder), normalize(file));
    let shared = folder
        .components()
        .zip(file.components())
        .take_while(|(a, b)| a == b)
        .count();
    if shared == 0 && file.has_root() {
        return file
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = file
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
