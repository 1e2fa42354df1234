//! The `tioga map` subcommands.

mod check;
mod compose;
mod convert;
pub(crate) mod files;
mod includes;
mod info;
mod locate;
mod lookup;
mod open;
mod place;
mod positions;
mod remap;
mod sources;
mod stack;
mod terminal;

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Show where generated positions came from
    Lookup(lookup::Args),
    /// Show every generated position made from a place in a source
    Locate(locate::Args),
    /// Check that a map is valid, and fits its sources
    Check(check::Args),
    /// Show a map's format, sources, counts and marks
    Info(info::Args),
    /// Chain maps, from the final output back to the first sources
    Compose(compose::Args),
    /// Rewrite a map's offsets by a table
    Remap(remap::Args),
    /// Write a map in another format
    Convert(convert::Args),
    /// Show which outputs depend on each included file
    Includes(includes::Args),
    /// Show the call stack after running some positions in order
    Stack(stack::Args),
}

/// A fault of the command line that shows only once the map's format is known.
#[derive(Debug)]
struct WrongCall(String);

impl fmt::Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        let outcome = match self {
            Self::Lookup(args) => lookup::run(args),
            Self::Locate(args) => locate::run(args),
            Self::Check(args) => check::run(args),
            Self::Info(args) => info::run(args),
            Self::Compose(args) => compose::run(args),
            Self::Remap(args) => remap::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Includes(args) => includes::run(args),
            Self::Stack(args) => stack::run(args),
        };
        match outcome {
            Err(error) if !crate::is_closed_pipe(&error) => {
                // Messages quote maps, which strangers write.
                let message = format!("{error:#}");
                let lines: Vec<_> = message.split('\n').map(terminal::safe).collect();
                let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
                Ok(ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 }))
            }
            outcome => outcome,
        }
    }
}
