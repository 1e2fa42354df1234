//! `tioga disasm`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use tioga_debug::Subject;

/// List one script of a game, or of a built project with its source lines
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  tioga disasm ../sq5 994\n  tioga disasm . 110")]
pub(crate) struct Args {
    /// The folder of a game or of a project
    path: PathBuf,
    /// The script's number
    script: u16,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        let subject = Subject::open(&self.path)?;
        let mut out = BufWriter::new(io::stdout().lock());
        let listed = subject
            .write_listing(self.script, &mut out)
            .and_then(|()| Ok(out.flush()?));
        subject.write_warnings(&mut io::stderr())?;
        listed?;
        Ok(ExitCode::SUCCESS)
    }
}
