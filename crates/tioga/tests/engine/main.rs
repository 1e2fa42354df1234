//! Compiled programs, played in ScummVM.

mod random;
#[path = "../support/mod.rs"]
mod support;
