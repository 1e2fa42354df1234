//! Text: decoding it, measuring it, and writing it with a map.

mod encoding;
mod line_index;
mod units;
mod writer;

pub use encoding::decode_text;
pub use line_index::LineIndex;
pub use units::{Bytes, CodePoints, ColumnUnit, Unit, Utf16};
pub use writer::TextWriter;

/// The offset after each LF, CRLF and lone CR.
pub(crate) fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .map(|at| at + 1)
}
