//! The compiler on sources in memory. What the code does when it runs is tested on the real engine,
//! in the command's tests.

mod code;
mod errors;
mod limits;
mod linking;
mod maps;
mod mutations;
mod project;
mod views;
mod warnings;
