//! Text in, a tree and its errors out; and a tree in, formatted text out.
//!
//! The language is written in nested lists, so one reader serves scripts, headers and interfaces.
//! What a list means is the compiler's business. The tree has every token and comment with its place,
//! so nothing of the text is lost.
//!
//! This crate is internal to Tioga: its interface may change in any release.

mod brackets;
mod directive;
mod error;
mod lexer;
pub mod limits;
mod number;
mod print;
mod reader;
mod source;
mod spelling;
mod string;
mod symbol;
mod tree;
mod usual;

pub use directive::{CONDITIONS, is_directive};
pub use error::{ErrorKind, SyntaxError};
pub use print::format;
pub use reader::parse;
pub use source::{SourceFile, Span, Stored, StoredAs, folded, line_end};
pub use string::{Unencodable, string_bytes, string_literal};
pub use symbol::{Interner, Symbol};
pub use tree::{Children, FileId, Kind, Node, NodeId, Tree};
