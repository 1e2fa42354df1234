//! Subcommands that run and inspect a game.

mod dap;
mod disasm;
mod guard;
mod run;
mod trace;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Run(run::Args),
    Disasm(disasm::Args),
    Trace(trace::Args),
    Dap(dap::Args),
    #[command(name = tioga_debug::GUARD_COMMAND, hide = true)]
    Guard(guard::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Run(args) => args.run(),
            Self::Disasm(args) => args.run(),
            Self::Trace(args) => args.run(),
            Self::Dap(args) => args.run(),
            Self::Guard(args) => args.run(),
        }
    }
}
