//! Names as a game holds them. `tioga_resource` gives one character for each byte of a name, so a name
//! from a source must be put into the game's code page before the two are compared.

use std::borrow::Cow;

use crate::CodePage;

fn byte(letter: char, code_page: &dyn CodePage) -> Option<u8> {
    if letter.is_ascii() {
        Some(letter as u8)
    } else {
        code_page.encode(letter)
    }
}

/// The bytes of an object's name, with `?` for a letter that the code page lacks.
pub(crate) fn object_bytes<'a>(name: &'a str, code_page: &dyn CodePage) -> Cow<'a, [u8]> {
    if name.is_ascii() {
        return name.as_bytes().into();
    }
    name.chars()
        .map(|letter| byte(letter, code_page).unwrap_or(b'?'))
        .collect()
}

/// A selector's name in vocab 997. One that the code page cannot spell is in UTF-8, so that two names stay two.
pub(crate) fn selector<'a>(name: &'a str, code_page: &dyn CodePage) -> Cow<'a, str> {
    if name.is_ascii() {
        return name.into();
    }
    let bytes: Option<Vec<u8>> = name.chars().map(|letter| byte(letter, code_page)).collect();
    as_read(bytes.as_deref().unwrap_or(name.as_bytes())).into()
}

/// Bytes as `tioga_resource` gives them in a name.
pub(crate) fn as_read(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// A name of the game's as a source would write it.
pub fn in_source<'a>(name: &'a str, code_page: &dyn CodePage) -> Cow<'a, str> {
    if name.is_ascii() {
        return name.into();
    }
    let letter = |read: char| match u8::try_from(read) {
        Ok(byte @ 0x80..) => code_page.decode(byte),
        _ => read,
    };
    name.chars().map(letter).collect()
}
