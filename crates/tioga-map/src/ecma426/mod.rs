//! ECMA-426, the source maps of JavaScript and CSS.

mod decode;
mod encode;
mod link;
mod read;
pub(crate) mod vlq;
mod write;

pub use link::MapLink;
pub(crate) use read::read;
pub(crate) use write::write;
