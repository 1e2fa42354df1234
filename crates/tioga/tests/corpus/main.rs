//! Real games. These tests need `TIOGA_CORPUS`; docs/compatibility.md says what it holds.

#[path = "../audit/mod.rs"]
mod audit;
mod builds;
mod patches;
mod play;
#[path = "../engine/random/mod.rs"]
mod random;
mod shipped;
mod sierra;
#[path = "../support/mod.rs"]
mod support;

const REDUX: &str = "SCI11_Template_Redux";
