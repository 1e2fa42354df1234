//! Text in, a tree and its errors out.
//!
//! The language is written in nested lists, so one reader serves scripts, headers and interfaces.
//! What a list means is the compiler's business.
//!
//! This crate is internal to Tioga: its interface may change in any release.

mod brackets;
mod lexer;
pub mod limits;
mod number;
mod reader;
mod runs;
mod source;
mod spelling;
mod string;
mod symbol;
mod tree;

pub use reader::{SyntaxError, parse};
pub use source::{SourceFile, Span, Stored, Unit, folded};
pub use string::{Unencodable, string_bytes};
pub use symbol::{Interner, Symbol};
pub use tree::{Children, Kind, Node, Tree};
