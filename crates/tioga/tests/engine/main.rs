//! Compiled programs, played in ScummVM.

#[path = "../audit/mod.rs"]
mod audit;
mod differential;
mod example;
mod language;
mod random;
#[path = "../support/mod.rs"]
mod support;
