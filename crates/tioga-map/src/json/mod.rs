//! A JSON reader that checks everything but decodes only what is asked for, and a writer.
//!
//! A general parser would copy every embedded source and build every syntax tree. This one hands
//! out slices of the input, which also lets errors name their place and unknown fields be written again.

mod kept;
mod scanner;
mod string;
#[cfg(target_arch = "x86_64")]
mod string_avx2;
mod value;
mod write;

pub(crate) use kept::Kept;
pub(crate) use scanner::Event;
pub(crate) use string::{RawString, unescape};
pub(crate) use value::{Json, Object};
pub(crate) use write::Writer;
