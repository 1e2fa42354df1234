//! The encodings that files are saved in.

use std::borrow::Cow;

use crate::error::check_limit;
use crate::{ColumnUnit, Error, Result, limits};

/// How offsets in a file relate to its text.
#[derive(Debug, Clone, Copy)]
pub(super) struct Encoding {
    /// The length of the byte order mark.
    pub mark: u32,
    pub unit: ColumnUnit,
    pub bytes_per_unit: u32,
}

impl Encoding {
    pub(super) const UTF8: Self = Self {
        mark: 0,
        unit: ColumnUnit::Bytes,
        bytes_per_unit: 1,
    };
    pub(super) const CODE_PAGE: Self = Self {
        unit: ColumnUnit::CodePoints,
        ..Self::UTF8
    };
    const UTF16: Self = Self {
        mark: 2,
        unit: ColumnUnit::Utf16,
        bytes_per_unit: 2,
    };
}

/// The text of a file in UTF-8, or in UTF-16 with a byte order mark. The mark is dropped.
///
/// # Errors
/// If the bytes are neither, or there are more than [`limits::FILE_BYTES`].
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    check_limit(bytes.len(), limits::FILE_BYTES, "bytes")?;
    Ok(decode(bytes)?.0)
}

pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding)> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = rest.as_chunks().0.iter().copied().map(unit);
        let text =
            char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER));
        Ok((text.collect(), Encoding::UTF16))
    };
    let (utf8, mark) = match bytes {
        [0xff, 0xfe, rest @ ..] => return utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => return utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => (rest, 3),
        _ => (bytes, 0),
    };
    let text = std::str::from_utf8(utf8).map_err(|error| {
        let valid = String::from_utf8_lossy(&utf8[..error.valid_up_to()]);
        Error::invalid("this is not UTF-8: save the file as UTF-8")
            .at(valid.len())
            .placed_in(&valid)
    })?;
    Ok((
        text.into(),
        Encoding {
            mark,
            ..Encoding::UTF8
        },
    ))
}
