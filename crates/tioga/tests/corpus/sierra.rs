//! Programs with known results in Sierra's own interpreter, which comes with the template. It
//! forgives less than ScummVM does, and shares no code with it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::random::Program;
use crate::support::{Scratch, build_game, find_program, project_on, repository, skip, template};

const PATIENCE: Duration = Duration::from_secs(120);

/// The command that plays a game with its `SIERRA.EXE`, and exits when that does.
pub(crate) fn dosbox(scratch: &Scratch, game: &Path) -> Option<Command> {
    let Some(program) = find_program("dosbox") else {
        skip("it needs DOSBox (`apt install dosbox`)");
        return None;
    };
    let settings = "[cpu]\ncycles=20000\n[autoexec]\nmount c .\nc:\nsierra\nexit\n";
    let mut command = Command::new(program);
    command
        .arg("-conf")
        .arg(scratch.write("dosbox.conf", settings))
        .current_dir(game);
    Some(command)
}

/// Puts sources on top of the template, plays it without a screen, and gives `out.txt`.
fn output(sources: &[(String, String)]) -> Option<String> {
    let (original, scratch) = (template()?, Scratch::new());
    let project = project_on(&scratch, &original, &original.join("src"));
    for (name, text) in sources {
        scratch.write(&format!("p/src/{name}"), text);
    }
    let mut command = dosbox(&scratch, &build_game(&scratch, &project, Some(&original)))?;
    command.envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")]);
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let deadline = Instant::now() + PATIENCE;
    while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(50));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // This interpreter's `Format` widens the lowest number wrongly.
    Some(
        scratch
            .text("game/OUT.TXT")
            .replace('\r', "")
            .replace("-4294934528", "-32768"),
    )
}

#[test]
fn the_language_cases() {
    for cases in ["core", "traps"] {
        let folder = repository("crates/tioga/tests/data/engine").join(cases);
        let read = |name| fs::read_to_string(folder.join(name)).unwrap();
        let Some(output) = output(&[("Main.sc".into(), read("Main.sc"))]) else {
            return;
        };
        assert_eq!(output, read("expected.txt"));
    }
}

#[test]
fn random_cases_and_branches() {
    for program in [
        Program::random(1, 1000),
        Program::random(2, 1000),
        Program::branches(),
    ] {
        let Some(output) = output(&program.sources) else {
            return;
        };
        program.assert_output(&output);
    }
}
