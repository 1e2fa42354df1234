//! Steps through a JSON string 64 bytes at a time. Embedded sources have an escape on every line.

use std::arch::x86_64::_mm256_or_si256 as or;

use crate::avx2::{self, Block, equals, within};

/// Steps over plain text and common escapes from `at` on. It never stops inside an escape.
#[inline]
#[allow(unsafe_code)]
pub(super) fn skip(bytes: &[u8], at: usize) -> usize {
    if avx2::is_available() {
        // SAFETY: the processor has AVX2.
        unsafe { skip_blocks(bytes, at) }
    } else {
        at
    }
}

#[target_feature(enable = "avx2")]
fn skip_blocks(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = Block::at(bytes, at) {
        let backslashes = block.mask(|bytes| equals(bytes, b'\\'));
        let quotes = block.mask(|bytes| equals(bytes, b'"'));
        let controls = block.mask(|bytes| within(bytes, 0, 0x1f));
        if backslashes | quotes | controls == 0 {
            at += Block::LEN;
            continue;
        }
        let letters = block.mask(|bytes| {
            or(
                equals(bytes, b'n'),
                or(equals(bytes, b'r'), equals(bytes, b't')),
            )
        });
        let escapes = escape_starts(backslashes);
        let uncommon_escapes = (escapes << 1 & !(letters | quotes | backslashes)) >> 1;
        let stops = quotes & !(escapes << 1) | controls | uncommon_escapes;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        // An escape that begins in the last byte is read with the next block.
        at += Block::LEN - (escapes >> 63) as usize;
    }
    at
}

/// The backslashes that begin an escape: every other one of a run.
fn escape_starts(backslashes: u64) -> u64 {
    const EVEN: u64 = u64::MAX / 3;
    let run_starts = backslashes & !(backslashes << 1);
    // Adding its first bit to a run clears the whole run.
    let even_runs = backslashes & !backslashes.wrapping_add(run_starts & EVEN);
    even_runs & EVEN | backslashes & !even_runs & !EVEN
}
