//! A table from the spellings of names to numbers.

use rustc_hash::FxHashMap;

use crate::Span;

const SHORT_BYTES: usize = size_of::<u128>();

/// A name of up to 15 bytes as one number, with its length in the top byte. Nearly all names are
/// that short, and are then hashed and compared without a loop or a look at their text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ShortName(u64, u64);

/// By length, the bits that a name fills.
static MASKS: [u128; SHORT_BYTES] = {
    let mut masks = [0; _];
    let mut length = 0;
    while length < SHORT_BYTES {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

impl ShortName {
    /// `None` if the name at `span` is too long.
    pub(crate) fn at(text: &str, span: Span) -> Option<ShortName> {
        let rest = &text.as_bytes()[span.start as usize..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        ShortName::starting(&bytes, span.range().len())
    }

    /// The name in the first `length` of these bytes.
    #[inline]
    pub(crate) fn starting(bytes: &[u8; SHORT_BYTES], length: usize) -> Option<ShortName> {
        let packed = u128::from_le_bytes(*bytes) & MASKS.get(length)?;
        Some(ShortName(
            packed as u64,
            (packed >> 64) as u64 | (length as u64) << 56,
        ))
    }

    /// The name, if it is ASCII, spelled into `buffer`.
    pub(crate) fn ascii(self, buffer: &mut [u8; SHORT_BYTES]) -> Option<&str> {
        *buffer = (u128::from(self.0) | u128::from(self.1) << 64).to_le_bytes();
        let length = usize::from(buffer[SHORT_BYTES - 1]);
        str::from_utf8(buffer.get(..length).filter(|_| buffer.is_ascii())?).ok()
    }

    fn of(name: &str) -> Option<ShortName> {
        ShortName::at(name, Span::new(0, name.len()))
    }
}

fn padded(start: &[u8]) -> [u8; SHORT_BYTES] {
    let mut bytes = [0; _];
    bytes[..start.len()].copy_from_slice(start);
    bytes
}

#[derive(Default)]
pub(crate) struct Spellings {
    pub(crate) short: FxHashMap<ShortName, u32>,
    long: FxHashMap<Box<str>, u32>,
}

impl Spellings {
    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        match ShortName::of(name) {
            Some(short) => self.short.get(&short).copied(),
            None => self.long.get(name).copied(),
        }
    }

    pub(crate) fn insert(&mut self, name: &str, number: u32) {
        match ShortName::of(name) {
            Some(short) => self.short.insert(short, number),
            None => self.long.insert(name.into(), number),
        };
    }
}
