//! Interfaces (`.scri`): the names that a project gives to the parts of the original scripts.

pub(crate) mod check;
pub(crate) mod generate;
mod read;

pub(crate) use read::{Entry, Section};
pub use read::{InterfaceFile, read};

/// The module name of script 0's interface.
pub(crate) const MAIN: &str = "main";
