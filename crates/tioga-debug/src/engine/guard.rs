//! A process between Tioga and ScummVM, so that the game ends however Tioga does.
//!
//! The system closes the guard's standard input when Tioga exits, is interrupted or is killed.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fs, io, thread};

use anyhow::{Context, Result, ensure};

use super::SCRATCH_PREFIX;

/// The hidden subcommand that must call [`guard`] with its arguments.
pub const GUARD_COMMAND: &str = "guard-engine";

const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Runs `program` until it exits or standard input closes, then removes `scratch`.
/// Returns whether the program ended by itself, and well.
pub fn guard(scratch: &Path, program: &Path, arguments: &[OsString]) -> Result<bool> {
    let name = scratch.file_name().unwrap_or_default().to_string_lossy();
    ensure!(
        name.starts_with(SCRATCH_PREFIX),
        "{} is not a scratch folder of Tioga's",
        scratch.display()
    );
    let mut engine = Command::new(program)
        .args(arguments)
        .stdin(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot start {}", program.display()))?;

    let (parent_alive, parent) = mpsc::channel::<()>();
    thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        drop(parent_alive);
    });
    let status = loop {
        if let Some(status) = engine.try_wait()? {
            break status;
        }
        if parent.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Disconnected) {
            engine.kill()?;
            break engine.wait()?;
        }
    };
    // Tioga tries too, if it is still there.
    let _ = fs::remove_dir_all(scratch);
    Ok(status.success())
}

/// Keeps Ctrl-C at the terminal from reaching the guard, which has to outlive it.
pub(super) fn shield_from_interrupt(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NEW_PROCESS_GROUP);
    }
}
