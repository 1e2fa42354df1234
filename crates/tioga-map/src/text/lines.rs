//! Where lines start: after each LF, CRLF and lone CR.

use std::ops::Range;

use crate::bits::{BLOCK, mask};
use crate::{Bytes, Position};

/// The offset of each line but the first.
pub(crate) fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .map(|at| at + 1)
}

/// Finds the line of any offset in constant time.
#[derive(Debug, Clone)]
pub(super) struct Lines {
    pub(super) starts: Vec<u32>,
    /// For each eight bytes: the line breaks before them, and a bit for each byte that follows one.
    before: Vec<u32>,
    bits: Vec<u8>,
    has_returns: bool,
}

/// The count of ones in each byte. Not every x86-64 has an instruction for it.
static ONES: [u8; 256] = {
    let mut table = [0; _];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    table
};

impl Lines {
    /// Lines also start at the offsets `further`.
    pub(super) fn new(text: &[u8], further: &[usize]) -> Self {
        let has_returns = memchr::memchr(b'\r', text).is_some();
        let blocks = line_start_bits(text, has_returns);
        let mut blocks: Vec<_> = blocks.map(u64::to_le_bytes).collect();
        for start in further {
            blocks.as_flattened_mut()[start / 8] |= 1 << (start % 8);
        }
        let mut lines = 0;
        let before = blocks
            .as_flattened()
            .iter()
            .map(|&bits| {
                let after = lines + u32::from(ONES[usize::from(bits)]);
                std::mem::replace(&mut lines, after)
            })
            .collect();
        let mut starts = Vec::with_capacity(lines as usize + 1);
        starts.push(0);
        for (block, &bits) in blocks.iter().enumerate() {
            let mut bits = u64::from_le_bytes(bits);
            while bits != 0 {
                starts.push((block * BLOCK) as u32 + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        Self {
            starts,
            before,
            bits: blocks.into_flattened(),
            has_returns,
        }
    }

    /// The line of an offset, the line's start, and the offset itself or that of the CRLF it lies in.
    #[inline(always)]
    pub(super) fn locate(&self, text: &[u8], offset: u32) -> Option<(u32, u32, u32)> {
        let at = offset as usize;
        let (before, after) = text.split_at_checked(at)?;
        let splits_break = self.has_returns && after.starts_with(b"\n") && before.ends_with(b"\r");
        // No line starts inside a CRLF, so either of its bytes gives the line.
        let bits = self.bits.get(at / 8)? << (7 - at % 8);
        let line = self.before.get(at / 8)? + u32::from(ONES[usize::from(bits)]);
        Some((
            line,
            *self.starts.get(line as usize)?,
            offset - u32::from(splits_break),
        ))
    }
}

/// The lines of a text in which every unit is a byte of its file.
#[derive(Clone, Copy)]
pub(crate) struct PlainLines<'a> {
    pub(super) text: &'a [u8],
    pub(super) lines: &'a Lines,
}

impl PlainLines<'_> {
    /// `None` if the range does not lie in the text.
    #[inline(always)]
    pub(crate) fn ends(
        self,
        &Range {
            start: Bytes(start),
            end: Bytes(end),
        }: &Range<Bytes>,
    ) -> Option<(Position, Position)> {
        end.checked_sub(start)?;
        let [(first, first_start, start), (last, last_start, end)] = [
            self.lines.locate(self.text, start)?,
            self.lines.locate(self.text, end)?,
        ];
        Some((
            Position::new(first, start - first_start),
            Position::new(last, end - last_start),
        ))
    }
}

/// [`line_starts`] as bits, block by block, up to and with the end of the text. This is faster where lines are short.
fn line_start_bits(text: &[u8], has_returns: bool) -> impl Iterator<Item = u64> {
    let (blocks, rest) = text.as_chunks();
    let mut last = [0; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    let (mut carried_feed, mut carried_return) = (0, 0);
    (0..blocks.len() + 1).map(move |index| {
        let block = blocks.get(index).unwrap_or(&last);
        let places = |wanted| mask(block, |byte| byte == wanted);
        let feeds = places(b'\n');
        let returns = if has_returns { places(b'\r') } else { 0 };
        let starts = feeds << 1 | carried_feed | (returns << 1 | carried_return) & !feeds;
        (carried_feed, carried_return) = (feeds >> (BLOCK - 1), returns >> (BLOCK - 1));
        starts
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bits_are_the_offsets() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..300 {
            let text: String = (0..length)
                .map(|_| ['\r', '\n', 'a'][random.usize(length % 2..3)])
                .collect();
            let bits: Vec<_> = line_start_bits(text.as_bytes(), text.contains('\r')).collect();
            let set =
                (0..bits.len() * BLOCK).filter(|at| bits[at / BLOCK] >> (at % BLOCK) & 1 == 1);
            assert!(set.eq(line_starts(&text)), "{text:?}");
        }
    }
}
