//! Finds ScummVM.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

/// `TIOGA_SCUMMVM`, then `PATH`, then where installers put it.
pub(super) fn scummvm() -> Result<PathBuf> {
    if let Some(given) = env::var_os("TIOGA_SCUMMVM").filter(|given| !given.is_empty()) {
        let given = PathBuf::from(given);
        let on_path = search_path().into_iter().map(|folder| folder.join(&given));
        let mut candidates = [given.clone()].into_iter().chain(on_path);
        let found = candidates.find(|path| path.is_file()).with_context(|| {
            format!(
                "TIOGA_SCUMMVM is `{}`, which is not a file; set it to the path of the ScummVM program",
                given.display()
            )
        })?;
        return Ok(std::path::absolute(found)?);
    }
    let name = format!("scummvm{}", env::consts::EXE_SUFFIX);
    search_path()
        .into_iter()
        .chain(usual_folders())
        .map(|folder| folder.join(&name))
        .find(|path| path.is_file())
        .context(
            "ScummVM was not found; install it from https://www.scummvm.org/downloads/, \
             or set TIOGA_SCUMMVM to the path of the program",
        )
}

fn search_path() -> Vec<PathBuf> {
    env::var_os("PATH").map_or_else(Vec::new, |path| env::split_paths(&path).collect())
}

fn usual_folders() -> Vec<PathBuf> {
    const BUNDLE: &str = "Applications/ScummVM.app/Contents/MacOS";
    let under = |variable, folder| Some(PathBuf::from(env::var_os(variable)?).join(folder));
    let folders = if cfg!(windows) {
        vec![
            under("ProgramFiles", "ScummVM"),
            under("ProgramFiles(x86)", "ScummVM"),
            under("LOCALAPPDATA", r"Programs\ScummVM"),
        ]
    } else if cfg!(target_os = "macos") {
        vec![
            Some(PathBuf::from("/").join(BUNDLE)),
            under("HOME", BUNDLE),
            Some("/opt/homebrew/bin".into()),
        ]
    } else {
        vec![
            Some("/usr/games".into()),
            Some("/usr/local/games".into()),
            Some("/usr/local/bin".into()),
        ]
    };
    folders.into_iter().flatten().collect()
}
