//! Chores of this repository: `cargo xtask TASK`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

mod bench;
mod example;

const USAGE: &str = "\
usage: cargo xtask TASK

  example        remakes res/ and game/ of examples/lighthouse from its art and sources
  bench [RUNS]   times the compiler beside SCI Companion's (see docs/performance.md)";

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["example"] => example::remake()?,
        ["bench"] => bench::run(bench::USUAL_RUNS)?,
        ["bench", runs] => bench::run(runs.parse().context("RUNS must be a number above 0")?)?,
        _ => {
            eprintln!("{USAGE}");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Builds the command with a profile whose folder is `folder`, and gives its path.
fn build_tioga(profile: &str, folder: &str) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    run(cargo
        .args(["build", "--package", "tioga", "--profile", profile])
        .current_dir(repository(".")))?;
    // This program lies in the same target folder, wherever that is.
    let own = env::current_exe()?;
    let target = own
        .ancestors()
        .nth(2)
        .context("xtask is not in a target folder")?;
    Ok(target
        .join(folder)
        .join("tioga")
        .with_extension(env::consts::EXE_EXTENSION))
}

fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
