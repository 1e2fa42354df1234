//! Turns a list of colours into an SCI 1.1 palette.

use anyhow::{Context, Result};

const HEADER_SIZE: usize = 37;
const COUNT_AT: usize = 29;
const FORMAT_AT: usize = 32;
/// Three bytes a colour, without a flag for "used".
const PLAIN_FORMAT: u8 = 1;

pub(super) fn patch_file(text: &str) -> Result<Vec<u8>> {
    let mut colours = Vec::new();
    for word in super::content(text).flat_map(str::split_whitespace) {
        let colour =
            u32::from_str_radix(word, 16).with_context(|| format!("{word} is no colour"))?;
        colours.extend(&colour.to_be_bytes()[1..]);
    }
    let mut header = [0; HEADER_SIZE];
    header[COUNT_AT..][..2].copy_from_slice(&u16::try_from(colours.len() / 3)?.to_le_bytes());
    header[FORMAT_AT] = PLAIN_FORMAT;
    // A palette's patch file always has two extra header bytes.
    Ok([&[0x8b, 2, 0, 0][..], &header, &colours].concat())
}
