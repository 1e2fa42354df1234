//! Source maps for text and bytecode.
#![warn(missing_docs)]

mod doubts;
mod ecma426;
mod error;
pub mod explorerscript;
mod inclusion;
mod json;
pub mod limits;
mod model;
pub mod native;
pub mod paths;
mod read;
pub mod solidity;
mod stack;
mod text;
mod transform;

pub use doubts::{Doubt, DoubtKind};
pub use ecma426::MapLink;
pub use error::{Error, ErrorKind, Result};
pub use inclusion::InclusionMap;
pub use model::{
    Argument, Bias, ByteRange, Expansion, Format, Jump, MapBuilder, Mapping, Origin, Position,
    Source, SourceKind, SourceMap,
};
pub use read::ReadOptions;
pub use stack::{CallStack, Frame, FrameKind};
pub use text::{Bytes, CodePoints, ColumnUnit, LineIndex, TextWriter, Unit, Utf16, decode_text};
pub use transform::Conversion;
