//! Listings, backtraces, launching ScummVM, and the debug adapter.
//!
//! This crate is internal to Tioga: its interface may change in any release.

mod dap;
mod debugger;
mod engine;
pub mod limits;
mod lines;
mod listing;
mod run;
mod subject;
mod trace;

pub use dap::serve;
pub use engine::{GUARD_COMMAND, Settings, guard};
pub use listing::{Listing, Row};
pub use run::{Ending, run};
pub use subject::Subject;
pub use trace::{Tracer, trace};
