//! The source maps of solc.

pub(crate) mod elements;

pub use elements::{Element, compress, decompress};
