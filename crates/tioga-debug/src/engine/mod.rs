//! Starts ScummVM on a scratch copy of a game, and ends it.

mod guard;
mod locate;
mod outcome;

use std::ffi::OsString;
use std::io::{self, BufReader, PipeReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;
use tioga_resource::Game;

pub use guard::{GUARD_COMMAND, guard};
pub(crate) use outcome::Watcher;

/// The folder of saved games, in a project's build folder.
pub(crate) const SAVES: &str = "saves";
const SCRATCH_PREFIX: &str = "tioga-run-";
const NULL_DEVICE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

/// How to start ScummVM.
#[derive(Default)]
pub struct Settings {
    /// No window and no sound, and none of the user's own settings.
    pub headless: bool,
    /// These come last, so they win.
    pub arguments: Vec<OsString>,
}

impl Settings {
    /// The folder of saved games, if the arguments choose one.
    pub(crate) fn saves(&self) -> Option<PathBuf> {
        let mut arguments = self.arguments.iter().rev();
        arguments.find_map(|argument| Some(argument.to_str()?.strip_prefix("--savepath=")?.into()))
    }
}

/// A ScummVM that has been found, and a folder for the game that it is to play.
pub(crate) struct Stage {
    program: PathBuf,
    scratch: TempDir,
}

/// What ScummVM prints, on both of its streams.
pub(crate) type Log = BufReader<PipeReader>;

impl Stage {
    pub(crate) fn new() -> Result<Self> {
        let program = locate::scummvm()?;
        let scratch = tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir();
        let scratch = scratch.context("cannot make a scratch folder for the game")?;
        Ok(Self { program, scratch })
    }

    /// A place that goes away with the engine.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Where the game must be put.
    pub(crate) fn game(&self) -> PathBuf {
        self.path("game")
    }

    pub(crate) fn start(self, saves: &Path, settings: &Settings) -> Result<(Engine, Log)> {
        fs::create_dir_all(saves).with_context(|| format!("cannot make {}", saves.display()))?;
        let mut command = Command::new(env::current_exe()?);
        command
            .args([GUARD_COMMAND, "--"])
            .args([self.scratch.path(), &self.program])
            .arg(option("--path", self.game()))
            .arg(option("--savepath", saves))
            .arg(option("--logfile", NULL_DEVICE))
            .arg("--auto-detect");
        if cfg!(windows) {
            // With a console of its own, ScummVM would print there instead of to us.
            command.arg("--no-console");
        }
        if settings.headless || !has_instruments(&self.game()) {
            command.arg("--music-driver=null");
        }
        if settings.headless {
            let configuration = self.path("scummvm.ini");
            fs::write(&configuration, "[scummvm]\n")?;
            command
                .arg(option("--config", configuration))
                .envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")]);
            if cfg!(unix) && env::var_os("XDG_RUNTIME_DIR").is_none() {
                command.env("XDG_RUNTIME_DIR", self.scratch.path());
            }
        }
        guard::shield_from_interrupt(&mut command);

        // One pipe for both streams keeps their lines in order.
        let (log, writer) = io::pipe()?;
        let guard = command
            .args(&settings.arguments)
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()
            .context("cannot start ScummVM")?;
        let engine = Engine {
            guard,
            _scratch: self.scratch,
        };
        Ok((engine, BufReader::new(log)))
    }
}

/// Without a bank of instruments, ScummVM's default music driver stops the game as it starts.
fn has_instruments(game: &Path) -> bool {
    let ids = Game::open(game).map(|game| game.ids()).unwrap_or_default();
    ids.iter().any(|id| id.kind.name() == "patch")
}

fn option(name: &str, value: impl AsRef<Path>) -> OsString {
    let mut option = OsString::from(format!("{name}="));
    option.push(value.as_ref());
    option
}

/// A running ScummVM. Dropping it ends the game.
pub(crate) struct Engine {
    guard: Child,
    _scratch: TempDir,
}

impl Engine {
    /// Ends ScummVM if it still runs. Returns whether it had ended by itself, and well.
    pub(crate) fn finish(&mut self) -> bool {
        // `wait` closes the guard's standard input first.
        self.guard.wait().is_ok_and(|status| status.success())
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.finish();
    }
}
