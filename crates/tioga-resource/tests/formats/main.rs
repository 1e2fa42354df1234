//! Tests of the formats, through the public interface.

mod code;
mod games;
mod mutations;
mod real_games;
mod scripts;
mod tables;
mod volumes;
