//! The call stack at which an EVM transaction reverted, from the JSON of `debug_traceTransaction`.
//!
//! A trace does not say which code ran at an address. So each call's steps are compared with the code of every contract
//! that is at hand: the program counters, the opcodes, and what each `PUSH` left on the stack.
//!
//! ```no_run
//! use std::path::Path;
//! use tioga_map::evm_trace::{Contracts, TraceFrame};
//! use tioga_map::files::OpenOptions;
//!
//! let contracts = Contracts::open("out/Vault.sol/Vault.json", &OpenOptions::default())?;
//! let trace = Path::new("trace.json");
//! for frame in contracts.follow(std::fs::File::open(trace)?, trace)?.frames {
//!     if let TraceFrame::Mapped { file, frame } = frame {
//!         let origin = frame.mapping.origin.unwrap();
//!         println!("{} in {:?}", file.describe(origin), file.definition_at(origin));
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod call;
mod contracts;
mod run;
mod steps;
mod whereabouts;

use std::io::Read;
use std::path::Path;

pub use contracts::Contracts;

use crate::error::check_limit;
use crate::files::MapFile;
use crate::{Error, Frame, Result, limits};
use call::Call;

/// One entry of a transaction's call stack.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum TraceFrame<'c> {
    /// A place in a contract that has a map.
    Mapped {
        /// The contract's map.
        file: &'c MapFile,
        /// The place. [`MapFile::definition_at`] names its function.
        frame: Frame,
    },
    /// A whole call into code that has no map, or several.
    Unknown {
        /// The program counter that the call got to.
        offset: u32,
        /// The address that was called, if the trace has the EVM's stack.
        address: Option<String>,
        /// The contracts that fit its steps equally well. Empty if none does.
        candidates: Vec<&'c str>,
    },
}

/// How a transaction ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Ending<'c> {
    /// The call stack, innermost first. It reaches into another contract if that one's revert was passed on.
    ///
    /// The compiler's dispatcher and helper code have no frames of their own.
    pub frames: Vec<TraceFrame<'c>>,
    /// Whether it failed. If not, the frames are those of its last step.
    pub failed: bool,
    /// Whether a frame is in code that was built with `viaIR`, whose map lacks most calls and many lines.
    pub is_via_ir: bool,
}

impl Contracts {
    /// Reads a trace as a stream. It may be UTF-8 or UTF-16, and `name` is only for errors.
    ///
    /// # Errors
    /// If it is no trace with steps, or none of the calls on its last stack fits any contract.
    pub fn follow(&self, trace: impl Read, name: &Path) -> Result<Ending<'_>> {
        let named = |error: Error| match error.path() {
            Some(_) => error,
            None => error.in_file(name),
        };
        self.follow_unnamed(trace).map_err(named)
    }

    fn follow_unnamed(&self, trace: impl Read) -> Result<Ending<'_>> {
        let mut calls: Vec<Call<'_>> = Vec::new();
        // Nodes count depths from 0 or from 1.
        let mut first_depth = None;
        let failed = steps::read(trace, |step| {
            let level = step
                .depth
                .checked_sub(*first_depth.get_or_insert(step.depth));
            let level = level
                .map(|level| level as usize)
                .filter(|&level| level <= calls.len());
            let level = level.ok_or_else(|| {
                Error::invalid("this step's `depth` cannot follow that of the one before")
            })?;
            check_limit(level + 1, limits::TRACE_DEPTH, "calls within one another")?;
            return_to(level, &mut calls)?;
            if level == calls.len() {
                calls.push(Call::new(self, calls.last()));
            }
            calls[level].step(step)
        })?;
        // A trace that was cut off ends inside other calls, which all wait.
        let (mut frames, mut has_failed) = (Vec::new(), None);
        while let Some(call) = calls.pop() {
            has_failed.get_or_insert(call.has_failed());
            frames.extend(call.finish(!frames.is_empty())?);
        }
        let Some(has_failed) = has_failed else {
            return Err(Error::invalid(
                "the trace has no steps: the transaction ran no code, or the node does not record them (anvil needs --steps-tracing)",
            ));
        };
        let is_stranger = |frame: &TraceFrame<'_>| matches!(frame, TraceFrame::Unknown { candidates, .. } if candidates.is_empty());
        if frames.iter().all(is_stranger) {
            return Err(Error::invalid(format!(
                "its steps fit no contract of {}: give the build that was deployed",
                self.path().display()
            )));
        }
        let is_via_ir = |frame: &TraceFrame<'_>| matches!(frame, TraceFrame::Mapped { file, .. } if self.is_via_ir(file));
        Ok(Ending {
            is_via_ir: frames.iter().any(is_via_ir),
            frames,
            failed: failed.unwrap_or(has_failed),
        })
    }
}

fn return_to(level: usize, calls: &mut Vec<Call<'_>>) -> Result<()> {
    while calls.len() > level + 1
        && let Some(callee) = calls.pop()
        && let Some(caller) = calls.last_mut()
    {
        caller.resume_after(callee)?;
    }
    Ok(())
}
