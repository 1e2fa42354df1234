//! Source maps for text and bytecode.
#![warn(missing_docs)]

mod ecma426;
mod error;
mod json;
pub mod limits;
mod model;
pub mod native;
pub mod paths;
mod read;
pub mod solidity;
mod text;

pub use error::{Error, ErrorKind, Result};
pub use model::{
    Argument, Bias, ByteRange, Expansion, Format, Jump, MapBuilder, Mapping, Origin, Position,
    Source, SourceKind, SourceMap,
};
pub use text::{Bytes, CodePoints, ColumnUnit, LineIndex, TextWriter, Unit, Utf16, decode_text};
