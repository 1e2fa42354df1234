//! Recognising a map's format.

use std::borrow::Cow;

use crate::error::check_limit;
use crate::json::Object;
use crate::{Result, SourceMap, decode_text, ecma426, limits};

impl<'a> SourceMap<'a> {
    /// Reads and checks a map of any format, which is recognised by its content.
    ///
    /// # Errors
    /// If the text is no valid map. The error says where.
    pub fn parse(text: &'a str) -> Result<Self> {
        check_limit(text.len(), limits::FILE_BYTES, "bytes")?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        Object::parse(text, 0)
            .and_then(|object| ecma426::read(&object))
            .map_err(|error| error.placed_in(text))
    }

    /// Like [`parse`](Self::parse), for a file's bytes: UTF-8, or UTF-16 with a byte order mark.
    ///
    /// # Errors
    /// If the bytes are no valid map.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        match decode_text(bytes)? {
            Cow::Borrowed(text) => Self::parse(text),
            Cow::Owned(text) => SourceMap::parse(&text).map(SourceMap::into_owned),
        }
    }

    /// Writes the map in its own format.
    pub fn to_json(&self) -> String {
        ecma426::write(self)
    }
}
