//! A process between Tioga and ScummVM, so that the game and its copy go however Tioga ends.
//!
//! The system closes the guard's standard input when Tioga exits, is interrupted or is killed.

use std::ffi::OsString;
use std::io::{self, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::{Log, SCRATCH_PREFIX};

/// The hidden subcommand that must call [`guard`] with its argument.
pub const GUARD_COMMAND: &str = "guard-engine";

const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// What the guard is to run. It comes as a line of JSON, once the game has been copied.
#[derive(Serialize, Deserialize)]
pub(super) struct Invocation {
    pub(super) program: OsString,
    pub(super) arguments: Vec<OsString>,
    pub(super) environment: Vec<(OsString, OsString)>,
}

/// Tioga's end of the guard. Dropping it ends the game.
pub(super) struct Guard(Child);

impl Guard {
    pub(super) fn spawn(scratch: &Path) -> Result<(Self, Log)> {
        let mut command = Command::new(env::current_exe()?);
        // Ctrl-C at the terminal must not reach the guard, which has to outlive it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(windows)]
        {
            const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
            std::os::windows::process::CommandExt::creation_flags(
                &mut command,
                CREATE_NEW_PROCESS_GROUP,
            );
        }
        // One pipe for both streams keeps their lines in order.
        let (log, writer) = io::pipe()?;
        command.args([GUARD_COMMAND, "--"]).arg(scratch);
        command
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer);
        let child = command
            .spawn()
            .context("cannot start a second Tioga to watch ScummVM")?;
        Ok((Self(child), BufReader::new(log)))
    }

    pub(super) fn run(&mut self, invocation: &Invocation) -> Result<()> {
        let line = serde_json::to_string(invocation)? + "\n";
        let input = self.0.stdin.as_mut().context("the game has ended")?;
        // Not passed on as it is, since a closed pipe would end the command without a word.
        input
            .write_all(line.as_bytes())
            .map_err(|error| anyhow::anyhow!("cannot start ScummVM: {error}"))
    }

    pub(super) fn has_exited(&mut self) -> bool {
        !matches!(self.0.try_wait(), Ok(None))
    }

    /// Returns whether ScummVM had ended by itself, and well.
    pub(super) fn finish(&mut self) -> bool {
        // `wait` closes the guard's standard input first.
        self.0.wait().is_ok_and(|status| status.success())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.finish();
    }
}

/// The guard's own work: runs what standard input names until either ends, then removes `scratch`.
/// Returns whether the program ended by itself, and well.
pub fn guard(scratch: &Path) -> Result<bool> {
    let name = scratch.file_name().unwrap_or_default().to_string_lossy();
    ensure!(
        name.starts_with(SCRATCH_PREFIX),
        "{} is not a scratch folder of Tioga's",
        scratch.display()
    );
    let outcome = watch_engine();
    // Tioga tries too, if it is still there.
    let _ = fs::remove_dir_all(scratch);
    outcome
}

fn watch_engine() -> Result<bool> {
    let Some(line) = io::stdin().lines().next() else {
        return Ok(false);
    };
    let Invocation {
        program,
        arguments,
        environment,
    } = serde_json::from_str(&line?)?;
    let mut engine = Command::new(&program)
        .args(arguments)
        .envs(environment)
        .stdin(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot start {}", program.display()))?;

    let (parent_alive, parent) = mpsc::channel::<()>();
    thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        drop(parent_alive);
    });
    loop {
        if let Some(status) = engine.try_wait()? {
            return Ok(status.success());
        }
        if parent.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Disconnected) {
            engine.kill()?;
            return Ok(engine.wait()?.success());
        }
    }
}
