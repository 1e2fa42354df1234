//! Listings, backtraces, launching ScummVM, and the debug adapter.
//!
//! This crate is internal to Tioga: its interface may change in any release.

pub mod limits;
mod lines;
mod listing;
mod subject;
mod trace;

pub use listing::{Listing, Row};
pub use subject::Subject;
pub use trace::{Tracer, trace};
