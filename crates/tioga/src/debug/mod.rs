//! Subcommands that run and inspect a game.

mod disasm;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Disasm(disasm::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Disasm(args) => args.run(),
        }
    }
}
