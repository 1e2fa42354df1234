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

    pub(crate) const fn pair(bytes: [u8; 2]) -> Self {
        Self {
            bytes: u16::from_le_bytes(bytes) as u64,
            count: 2,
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
            append(self.out, &self.buffer[..std::mem::take(&mut self.used)]);
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, Digits { bytes, count }: Digits) {
        // The remainder changes nothing, but spares a bounds check.
        self.buffer[self.used % BUFFER..][..8].copy_from_slice(&bytes.to_le_bytes());
        self.used += count;
    }

    /// Keeps what `push` pushes only if `wanted`, without a branch.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, wanted: bool, push: impl FnOnce(&mut Self)) {
        let before = self.used;
        push(self);
        self.used = std::hint::select_unpredictable(wanted, self.used, before);
    }

    /// Takes back the last character pushed since [`make_room`](Self::make_room).
    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        self.used = self.used.saturating_sub(1);
    }

    #[inline(always)]
    pub(crate) fn push_integer(&mut self, number: i64) {
        if !decimal(
            number,
            #[inline(always)]
            |digits| self.push(digits),
        ) {
            self.used += spell(number, &mut self.buffer[self.used..]);
        }
    }
}

#[cold]
fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    out.extend_from_slice(bytes);
}

#[cold]
fn spell(number: i64, out: &mut [u8]) -> usize {
    let text = number.to_string();
    out[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

const GROUP: u32 = 1000;

/// Each number below [`GROUP`] in decimal: without leading zeros and with its count in the top byte, and as three digits.
static DECIMALS: [[u32; 2]; GROUP as usize] = {
    let mut table = [[0; 2]; _];
    let mut number = 0;
    while number < GROUP {
        let zeros = (number < 100) as u32 + (number < 10) as u32;
        let digits = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        let digits = digits | u32::from_le_bytes(*b"000\0");
        table[number as usize] = [digits >> (8 * zeros) | (3 - zeros) << 24, digits];
        number += 1;
    }
    table
};

/// Hands a number to `push` in decimal, if it is one of the usual ones: from -1 to six digits.
#[inline(always)]
fn decimal(number: i64, mut push: impl FnMut(Digits)) -> bool {
    let leading = |group: u32| {
        let entry = DECIMALS[group as usize][0];
        Digits {
            bytes: entry.into(),
            count: (entry >> 24) as usize,
        }
    };
    match u32::try_from(number) {
        Ok(number @ ..GROUP) => push(leading(number)),
        Ok(number) if number < GROUP * GROUP => {
            push(leading(number / GROUP));
            push(Digits {
                bytes: DECIMALS[(number % GROUP) as usize][1].into(),
                count: 3,
            });
        }
        _ if number == -1 => push(Digits::pair(*b"-1")),
        _ => return false,
    }
    true
}

/// Appends one number in decimal.
#[inline]
pub(crate) fn push_integer(out: &mut Vec<u8>, number: i64) {
    let push = |Digits { bytes, count }| {
        let end = out.len() + count;
        out.extend_from_slice(&bytes.to_le_bytes());
        out.truncate(end);
    };
    if !decimal(number, push) {
        out.extend(number.to_string().bytes());
    }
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
