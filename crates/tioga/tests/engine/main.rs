//! Compiled programs, played in ScummVM.

#[path = "../support/mod.rs"]
mod support;
