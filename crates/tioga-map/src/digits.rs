//! Numbers as a few characters in one word, which are appended with a single store.

/// Up to eight characters, lowest byte first.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    pub bytes: u64,
    pub count: usize,
}

impl Digits {
    pub(crate) const fn byte(byte: u8) -> Self {
        Self {
            bytes: byte as u64,
            count: 1,
        }
    }
}

const BUFFER: usize = 2048;

/// Collects digits in a small buffer, where eight bytes can be stored however many of them count.
pub(crate) struct Sink<'a> {
    buffer: &'a mut [u8; BUFFER + 8],
    used: usize,
    out: &'a mut Vec<u8>,
}

impl Sink<'_> {
    /// Appends to `out` what `fill` pushes.
    #[inline(always)]
    pub(crate) fn fill(out: &mut Vec<u8>, fill: impl FnOnce(&mut Sink<'_>)) {
        let mut sink = Sink {
            buffer: &mut [0; _],
            used: 0,
            out,
        };
        fill(&mut sink);
        sink.out.extend_from_slice(&sink.buffer[..sink.used]);
    }

    /// Must come before each segment: it leaves room for 128 characters.
    #[inline(always)]
    pub(crate) fn make_room(&mut self) {
        if self.used >= BUFFER - 128 {
            self.out
                .extend_from_slice(&self.buffer[..std::mem::take(&mut self.used)]);
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, Digits { bytes, count }: Digits) {
        // The remainder changes nothing, but spares a bounds check.
        self.buffer[self.used % BUFFER..][..8].copy_from_slice(&bytes.to_le_bytes());
        self.used += count;
    }

    /// Takes back the last character pushed since [`make_room`](Self::make_room).
    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        self.used = self.used.saturating_sub(1);
    }

    #[inline(always)]
    pub(crate) fn push_integer(&mut self, number: i64) {
        match decimal(number) {
            Some(digits) => self.push(digits),
            None => number
                .to_string()
                .bytes()
                .for_each(|byte| self.push(Digits::byte(byte))),
        }
    }
}

const GROUP: u32 = 1000;

/// Each number below [`GROUP`] as three digits, and in the top byte how many of them are leading zeros.
static DECIMALS: [u32; GROUP as usize] = {
    let mut table = [0; _];
    let mut number = 0;
    while number < GROUP {
        let zeros = (number < 100) as u32 + (number < 10) as u32;
        let digits = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        table[number as usize] = digits | u32::from_le_bytes(*b"000\0") | zeros << 24;
        number += 1;
    }
    table
};

/// A number in decimal, if it is one of the usual ones: from -1 to six digits.
#[inline(always)]
fn decimal(number: i64) -> Option<Digits> {
    let leading = |group: u32| {
        let entry = DECIMALS[group as usize];
        Digits {
            bytes: u64::from(entry << 8 >> 8 >> (entry >> 24 << 3)),
            count: 3 - (entry >> 24) as usize,
        }
    };
    match u32::try_from(number) {
        Ok(number @ ..GROUP) => Some(leading(number)),
        Ok(number) if number < GROUP * GROUP => {
            let Digits { bytes, count } = leading(number / GROUP);
            Some(Digits {
                bytes: bytes | u64::from(DECIMALS[(number % GROUP) as usize]) << (8 * count),
                count: count + 3,
            })
        }
        _ => (number == -1).then_some(Digits {
            bytes: u16::from_le_bytes(*b"-1").into(),
            count: 2,
        }),
    }
}

/// Appends one number in decimal.
#[inline]
pub(crate) fn push_integer(out: &mut Vec<u8>, number: i64) {
    let Some(Digits { bytes, count }) = decimal(number) else {
        return out.extend(number.to_string().bytes());
    };
    let end = out.len() + count;
    out.extend_from_slice(&bytes.to_le_bytes());
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    #[test]
    fn integers_are_spelled_as_by_the_standard_library() {
        for number in (-2..12_000)
            .chain(99_990..100_010)
            .chain(999_990..1_000_010)
            .chain([i64::MIN])
        {
            let mut out = vec![b'x'];
            super::push_integer(&mut out, number);
            assert_eq!(out, format!("x{number}").as_bytes());
        }
    }
}
