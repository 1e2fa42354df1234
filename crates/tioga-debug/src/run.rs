//! Plays a built project, and explains what the engine reports.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use tioga_project::{Patch, Project, printable};

use crate::engine::{Engine, SAVES, Settings, Watcher};
use crate::lines::Lines;
use crate::subject::Subject;
use crate::trace::{Tracer, explain_error};

/// How a game that did not fail came to its end.
#[derive(PartialEq, Eq)]
pub enum Ending {
    Quit,
    OutOfTime,
}

/// `patch` must be the one in the project's build folder. The engine's output goes to `out`.
pub fn run(
    project: &Project,
    patch: &Patch,
    settings: &Settings,
    timeout: Option<Duration>,
    out: &mut dyn Write,
    warnings: &mut dyn Write,
) -> Result<Ending> {
    let mut engine = Engine::prepare()?;
    engine.stage(project, patch)?;
    let saves = settings
        .saves()
        .unwrap_or_else(|| project.build_folder().join(SAVES));
    let log = engine.start(&saves, settings)?;
    let subject = &Subject::of_project(project, &project.build_folder())?;
    let (start, lines) = (Instant::now(), Lines::new(log).in_background());
    let (mut tracer, mut watcher) = (Tracer::new(subject, out), Watcher::default());
    let (mut error, mut ending) = (None, Ending::Quit);
    while let Some(line) = tracer.copy_next(&lines)? {
        subject.write_warnings(warnings)?;
        error = error.or(match line.is_empty() {
            true => watcher.settle(),
            false => watcher.watch(&String::from_utf8_lossy(&line)),
        });
        if line.is_empty() && engine.has_exited() {
            break;
        }
        // With a window, the user may want to type `bt` into the console that has opened.
        if error.is_some() && settings.headless {
            break;
        }
        if timeout.is_some_and(|timeout| start.elapsed() >= timeout) {
            ending = Ending::OutOfTime;
            break;
        }
    }
    tracer.settle()?;
    let ended_well = engine.finish();
    if let Some(message) = error {
        let notes = explain_error(subject, &message);
        let lines: Vec<_> = message.lines().map(printable).chain(notes).collect();
        bail!(
            "the game stopped on a script error: {}",
            lines.join("\n    ")
        );
    }
    match watcher.refusal() {
        Some(refusal) => bail!("{refusal}"),
        None if ended_well || ending == Ending::OutOfTime => Ok(ending),
        None => bail!("ScummVM failed; what it printed is above"),
    }
}
