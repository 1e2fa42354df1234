//! The hidden subcommand through which `run` and `dap` start ScummVM.

use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub(crate) struct Args {
    scratch: PathBuf,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        let ended_well = tioga_debug::guard(&self.scratch)?;
        Ok(if ended_well {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        })
    }
}
