//! Inputs from outside the crate. A test that lacks one says so and returns:
//! `let Some(game) = support::template() else { return };`.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread;

/// Says that the running test was skipped, and why.
pub fn skip(reason: &str) {
    let thread = thread::current();
    report(&format!(
        "SKIPPED {}: {reason}",
        thread.name().unwrap_or("a test")
    ));
}

/// Prints a line even if the test passes. The test harness would hide what `eprintln!` prints.
pub fn report(line: &str) {
    io::stderr().write_all(format!("{line}\n").as_bytes()).ok();
}

/// A path in this repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
        .join(path)
}

/// A path under `TIOGA_SHARED`.
pub fn shared(path: &str) -> Option<PathBuf> {
    under("TIOGA_SHARED", "the folder of conformance data", path)
}

/// A path under `TIOGA_CORPUS`, which holds one checkout per repository, named after it.
pub fn corpus(path: &str) -> Option<PathBuf> {
    under(
        "TIOGA_CORPUS",
        "a folder of real games (see docs/compatibility.md)",
        path,
    )
}

/// SCI Companion's template game, with its resources and sources.
pub fn template() -> Option<PathBuf> {
    corpus("SCICompanion/SCICompanion/Files/TemplateGame/SCI1.1")
}

fn under(variable: &str, what: &str, path: &str) -> Option<PathBuf> {
    let Some(root) = env::var_os(variable).filter(|root| !root.is_empty()) else {
        skip(&format!("set {variable} to {what}"));
        return None;
    };
    let path = Path::new(&root).join(path);
    assert!(
        path.exists(),
        "{variable} is set, but {} does not exist",
        path.display()
    );
    Some(path)
}
