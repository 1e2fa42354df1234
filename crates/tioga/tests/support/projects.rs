//! Projects and games in a scratch folder, most of them made from the example.

use std::path::{Path, PathBuf};

use super::{Scratch, repository, tioga};

/// A project that is a whole game: the given sources, with the example's `System` module and font.
pub fn bare_project<'a>(
    scratch: &Scratch,
    sources: impl IntoIterator<Item = (&'a str, impl AsRef<[u8]>)>,
) -> PathBuf {
    for file in ["tioga.toml", "src/System.sc", "res/0.fon"] {
        let contents = std::fs::read(repository("examples/lighthouse").join(file)).unwrap();
        scratch.write(&format!("p/{file}"), contents);
    }
    for (name, text) in sources {
        scratch.write(&format!("p/src/{name}"), text);
    }
    scratch.path("p")
}

/// An empty project `p` on top of a game, with the names of the game's sources.
pub fn project_on(scratch: &Scratch, game: &Path, sources: &Path) -> PathBuf {
    tioga(&[&"init", &game, &scratch.path("p"), &"--sources", &sources]).ok();
    scratch.path("p")
}

/// Copies `lighthouse` and `lighthouse-patch`, and gives the patch project. With `keys`, the game
/// presses one of them in each frame and then quits; it reports what happened in `log.txt`.
pub fn example_copy(scratch: &Scratch, keys: Option<&str>) -> PathBuf {
    scratch.copy(repository("examples/lighthouse"), "lighthouse");
    if let Some(keys) = keys {
        scratch.write("lighthouse/game/keys.txt", keys);
    }
    scratch.copy(repository("examples/lighthouse-patch"), "lighthouse-patch")
}

/// Builds a project into `out`, and gives a playable copy of the game with the patch on top.
#[track_caller]
pub fn build_game(scratch: &Scratch, project: &Path, original: Option<&Path>) -> PathBuf {
    tioga(&[&"build", &project, &"--out", &scratch.path("out")]).ok();
    apply(scratch, original, "game")
}

/// Applies the patch in `out` in one of the forms of `tioga apply`, to a folder named after the form.
#[track_caller]
pub fn apply(scratch: &Scratch, original: Option<&Path>, form: &str) -> PathBuf {
    let (patch, to) = (scratch.path("out/patch"), scratch.path(form));
    match original {
        Some(game) => tioga(&[
            &"apply", &patch, &"--form", &form, &"--to", &to, &"--game", &game,
        ]),
        None => tioga(&[&"apply", &patch, &"--form", &form, &"--to", &to]),
    }
    .ok();
    to
}
