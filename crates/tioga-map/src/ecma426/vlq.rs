//! Base64 VLQ: five bits a digit, lowest first, with the sign in the lowest bit.

use crate::{Error, Result};

pub(super) const ALPHABET: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CONTINUES: u8 = 32;
const NOT_A_DIGIT: u8 = 0xff;

static DIGITS: [u8; 256] = {
    let mut table = [NOT_A_DIGIT; 256];
    let mut digit = 0;
    while digit < ALPHABET.len() {
        table[ALPHABET[digit] as usize] = digit as u8;
        digit += 1;
    }
    table
};

/// Reads the number at `*at` and steps over it.
#[inline]
pub(crate) fn read(bytes: &[u8], at: &mut usize) -> Result<i32> {
    let start = *at;
    let (mut value, mut shift) = (0u64, 0);
    loop {
        let digit = bytes
            .get(*at)
            .map_or(NOT_A_DIGIT, |&byte| DIGITS[usize::from(byte)]);
        if digit == NOT_A_DIGIT {
            return Err(not_a_digit(bytes, start, *at));
        }
        *at += 1;
        value |= u64::from(digit % CONTINUES) << shift;
        if digit < CONTINUES {
            break;
        }
        // Any number of zero digits may follow; any other digit this high is too large wherever it lands.
        shift = (shift + 5).min(35);
    }
    let value = u32::try_from(value)
        .map_err(|_| Error::invalid("this number needs more than 32 bits").at(start))?;
    let magnitude = (value >> 1) as i32;
    Ok(match value {
        // The standard reads minus zero as the one number that has no positive twin.
        1 => i32::MIN,
        _ if value & 1 == 1 => -magnitude,
        _ => magnitude,
    })
}

#[cold]
fn not_a_digit(bytes: &[u8], start: usize, at: usize) -> Error {
    let found = String::from_utf8_lossy(&bytes[at..bytes.len().min(at + 4)])
        .chars()
        .next();
    match found {
        None | Some(',' | ';') if at == start => Error::invalid("a number is missing").at(at),
        None | Some(',' | ';') => Error::invalid("this number lacks its last digit").at(start),
        Some(found) => Error::invalid(format!("{found:?} is not a base64 digit")).at(at),
    }
}

/// Appends the difference of two numbers of at most 31 bits.
#[inline]
pub(crate) fn push_delta(out: &mut Vec<u8>, from: u32, to: u32) {
    let mut rest = to.abs_diff(from) << 1 | u32::from(to < from);
    while rest >= u32::from(CONTINUES) {
        out.push(ALPHABET[(rest as u8 % CONTINUES + CONTINUES) as usize]);
        rest >>= 5;
    }
    out.push(ALPHABET[rest as usize]);
}
