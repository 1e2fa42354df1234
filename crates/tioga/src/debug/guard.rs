//! The hidden subcommand through which `run` and `dap` start ScummVM.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub(crate) struct Args {
    scratch: PathBuf,
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        let ended_well = tioga_debug::guard(&self.scratch, &self.program, &self.arguments)?;
        Ok(if ended_well {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        })
    }
}
