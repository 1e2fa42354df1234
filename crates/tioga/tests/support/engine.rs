//! Plays games in ScummVM, without a screen. This does not go through `tioga run`, so that a fault
//! there cannot hide one in the compiler.

use std::collections::BTreeMap;
use std::env;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use flate2::read::GzDecoder;

use super::{Scratch, files_under, skip};

const USUAL_FOLDERS: [&str; 4] = [
    "/usr/games",
    "/usr/local/games",
    "/Applications/ScummVM.app/Contents/MacOS",
    r"C:\Program Files\ScummVM",
];

pub struct Engine {
    pub program: PathBuf,
    pub timeout: Duration,
}

#[derive(Debug, PartialEq)]
pub enum End {
    /// The game object's `play` method returned.
    Finished,
    /// ScummVM printed an `ERROR:` line, or exited with a failure.
    Error,
    Timeout,
}

pub struct Play {
    pub end: End,
    /// All that ScummVM printed.
    pub log: String,
    /// The files that the game wrote, as `<game id>-<name>`.
    saves: BTreeMap<String, Vec<u8>>,
}

impl Engine {
    /// Finds ScummVM, or says that the test is skipped. `TIOGA_REQUIRE_ENGINE=1` makes that a failure.
    pub fn find() -> Option<Self> {
        let program = match env::var_os("TIOGA_SCUMMVM") {
            Some(path) => Some(PathBuf::from(path)).filter(|path| path.is_file()),
            None => find_program("scummvm"),
        };
        if program.is_none() {
            let reason = "ScummVM was not found. Install it (`apt install scummvm`, or from \
                          https://www.scummvm.org/downloads/), or set TIOGA_SCUMMVM to its path";
            assert!(
                env::var("TIOGA_REQUIRE_ENGINE").as_deref() != Ok("1"),
                "{reason}"
            );
            skip(reason);
        }
        Some(Self {
            program: program?,
            timeout: Duration::from_secs(120),
        })
    }

    /// The command that plays `game`, with its settings and saved files in `home`.
    pub fn command(&self, game: &Path, home: &Scratch) -> Command {
        // ScummVM buffers what it prints to a file, and never exits after a script error.
        let mut command = match find_program("stdbuf") {
            Some(stdbuf) => {
                let mut command = Command::new(stdbuf);
                command.arg("-o0").arg(&self.program);
                command
            }
            None => Command::new(&self.program),
        };
        fs::create_dir_all(home.path("saves")).unwrap();
        command
            .arg(format!(
                "--config={}",
                home.write("scummvm.ini", "[scummvm]\n").display()
            ))
            .arg(format!("--savepath={}", home.path("saves").display()))
            .arg(format!("--path={}", game.display()))
            .args(["--music-driver=null", "--auto-detect"])
            .envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")])
            .envs(["XDG_RUNTIME_DIR", "XDG_CACHE_HOME"].map(|name| (name, home.root())))
            .stdin(Stdio::null());
        command
    }

    /// Plays the game in a folder until it ends, fails or runs out of time.
    pub fn play(&self, game: &Path) -> Play {
        let home = Scratch::new();
        let log_file = File::create(home.path("log")).unwrap();
        let mut command = self.command(game, &home);
        command
            .stdout(log_file.try_clone().unwrap())
            .stderr(log_file);
        let mut child = command.spawn().expect("ScummVM starts");
        let log = || String::from_utf8_lossy(&home.bytes("log")).into_owned();

        let deadline = Instant::now() + self.timeout;
        let end = loop {
            let status = child.try_wait().unwrap();
            if log().lines().any(|line| line.starts_with("ERROR:")) {
                break End::Error;
            }
            match status {
                Some(status) if status.success() => break End::Finished,
                Some(_) => break End::Error,
                None if Instant::now() > deadline => break End::Timeout,
                None => thread::sleep(Duration::from_millis(25)),
            }
        };
        child.kill().unwrap();
        child.wait().unwrap();
        Play {
            end,
            log: log(),
            saves: files_under(&home.path("saves")),
        }
    }
}

impl Play {
    /// Asserts that the game finished and wrote `expected` to a file, and lists the lines that differ.
    #[track_caller]
    pub fn assert_lines(&self, name: &str, expected: &str) {
        let output = self.output(name);
        let pairs = expected.lines().zip(output.lines());
        let wrong: Vec<_> = pairs.filter(|(expected, got)| expected != got).collect();
        assert!(wrong.is_empty(), "(expected, got): {wrong:#?}");
        assert_eq!(output.lines().count(), expected.lines().count(), "{output}");
    }

    /// The text of a file that the game wrote with `FileIO`. Asserts that the game finished.
    #[track_caller]
    pub fn output(&self, name: &str) -> String {
        assert_eq!(self.end, End::Finished, "ScummVM printed:\n{}", self.log);
        let ending = format!("-{name}");
        let Some((_, packed)) = self.saves.iter().find(|(file, _)| file.ends_with(&ending)) else {
            panic!("the game wrote no {name}. ScummVM printed:\n{}", self.log);
        };
        let mut bytes = Vec::new();
        GzDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(USUAL_FOLDERS.map(PathBuf::from));
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    folders
        .map(|folder| folder.join(&file))
        .find(|program| program.is_file())
}
