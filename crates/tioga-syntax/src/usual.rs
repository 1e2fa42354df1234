//! A short way through the tokens that make up nearly all of a script: round brackets, names and small numbers.
//!
//! It finds where the tokens of 64 bytes start all at once. Whatever it does not know, it leaves to the lexer.

use wide::i8x16;

use crate::lexer::Token;
use crate::number::small_decimal;
use crate::{Kind, Span};

const LANES: usize = 16;
const BLOCK: usize = u64::BITS as usize;

/// The text from the start of a token on.
pub(crate) type Glimpse = [u8; LANES];

/// What a byte means at the start of a token, and after the letters of a word.
#[derive(Clone, Copy)]
#[repr(align(4))]
struct Class {
    starts_name: bool,
    ends_word: bool,
    makes: Kind,
}

static CLASSES: [Class; 256] = {
    let mut classes = [Class {
        starts_name: false,
        ends_word: false,
        makes: Kind::Name,
    }; _];
    let mut byte = 0u8;
    while byte.is_ascii() {
        classes[byte as usize] = Class {
            starts_name: byte.is_ascii_alphabetic()
                || matches!(byte, b'_' | b'=' | b'<' | b'>' | b'+' | b'*' | b'|' | b'!'),
            ends_word: byte != b'/',
            makes: match byte {
                b':' => Kind::Selector,
                b'?' => Kind::Query,
                _ => Kind::Name,
            },
        };
        byte += 1;
    }
    classes
};

/// Hands the tokens from `position` on to `take`, until one is unusual or refused. Gives where to go on.
#[inline(always)]
pub(crate) fn tokens(
    text: &[u8],
    mut position: usize,
    mut take: impl FnMut(Token, Span, &Glimpse) -> bool,
) -> usize {
    while let Some(block) = text[position..].first_chunk::<{ BLOCK + LANES }>() {
        let (mut starts, letters) = starts_and_letters(block);
        // The last token may reach beyond the block, and so begins the next one.
        let last = starts.checked_ilog2().map_or(BLOCK, |last| last as usize);
        if last == 0 {
            break;
        }
        starts &= !(1 << (last % BLOCK));
        while starts != 0 {
            let start = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let glimpse: &Glimpse = block[start..].first_chunk().unwrap_or(&[0; _]);
            let span = |length| Span::new(position + start, position + start + length);
            let is_taken = match glimpse[0] {
                b'(' => take(Token::Open(Kind::List), span(1), glimpse),
                b')' => take(Token::Close(Kind::List), span(1), glimpse),
                first => {
                    let length = (letters >> start).trailing_ones() as usize;
                    let stop = CLASSES[usize::from(block[(start + length) % BLOCK])];
                    let has_mark = stop.makes != Kind::Name;
                    if CLASSES[usize::from(first)].starts_name & stop.ends_word {
                        let whole = span(length + usize::from(has_mark));
                        take(Token::Named(stop.makes, span(length)), whole, glimpse)
                    } else if stop.ends_word & !has_mark
                        && let Some(value) = small_decimal(glimpse, length)
                    {
                        take(Token::Number(value), span(length), glimpse)
                    } else {
                        false
                    }
                }
            };
            if !is_taken {
                return position + start;
            }
        }
        position += last;
    }
    position
}

/// A bit for each byte at which a token starts, and for each that never ends a word.
#[inline(always)]
fn starts_and_letters(block: &[u8; BLOCK + LANES]) -> (u64, u64) {
    let (mut spaces, mut letters, mut marks) = (0, 0, 0);
    for (index, chunk) in block[..BLOCK].as_chunks::<LANES>().0.iter().enumerate() {
        let bytes = i8x16::from_array(chunk.map(u8::cast_signed));
        let all = |byte: u8| i8x16::splat(byte.cast_signed());
        let equal = |byte| bytes.simd_eq(all(byte));
        let between =
            |first: u8, last: u8| bytes.simd_gt(all(first - 1)) & all(last + 1).simd_gt(bytes);
        // Two characters that differ in one bit take one comparison.
        let either = |low: u8, high: u8| (bytes | all(low ^ high)).simd_eq(all(high));
        let bits = |found: i8x16| u64::from(found.to_bitmask()) << (LANES * index);

        let brackets = either(b'(', b')') | either(b'[', b'{') | either(b']', b'}');
        let others = either(b':', b';') | either(b'/', b'?') | equal(b'"') | equal(b',');
        spaces |= bits(equal(b' ') | between(b'\t', b'\r'));
        letters |= bits(between(b'!', b'~') & !(brackets | others));
        marks |= bits(equal(b':') | equal(b'?'));
    }
    (!(spaces | (letters | marks) & letters << 1), letters)
}

#[cfg(test)]
mod tests {
    use crate::lexer::Lexer;

    #[test]
    fn the_short_way_gives_the_tokens_of_the_lexer() {
        let long = ["x".repeat(63), "x".repeat(70), " ".repeat(70)];
        let common = [
            "(", ")", " ", " ", "\r\n\t", "init", "x:", "y?", "7", "1234", "==",
        ];
        let rare = (0..=255).map(|byte| char::from(byte).to_string());
        let rare: Vec<_> = rare.chain(long).collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..2000 {
            let piece = |_| match random.u8(..16) {
                0 => rare[random.usize(..rare.len())].as_str(),
                _ => common[random.usize(..common.len())],
            };
            let text: String = (0..150).map(piece).collect();
            let (mut plain, mut quick) = (Lexer::new(&text), Lexer::new(&text));
            loop {
                quick.take_usual(|token, span, glimpse| {
                    assert!(plain.next() == Some((token, span)), "{text:?} {span:?}");
                    assert!(text.as_bytes()[span.start as usize..].starts_with(glimpse));
                    taken += 1;
                    true
                });
                let next = quick.next();
                assert!(plain.next() == next, "{text:?}");
                if next.is_none() {
                    break;
                }
            }
        }
        assert!(taken > 50_000, "{taken}");
    }
}
