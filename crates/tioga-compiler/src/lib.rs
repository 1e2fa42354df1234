//! Trees and the game's tables in; script/heap pairs, maps and diagnostics out. No I/O.
//!
//! This crate is internal to Tioga: its interface may change in any release.

mod diagnostic;
mod input;
#[expect(dead_code, reason = "the passes that use these come next")]
mod limits;
mod output;

pub use diagnostic::{Diagnostic, Label, Location, Severity};
pub use input::{CodePage, Headers, Inputs, Interface, Named, Options, Original};
pub use output::{
    BuiltScript, ClassOutline, Compilation, Expansion, Function, Hooks, Maps, Outline, Site,
    Variable,
};
