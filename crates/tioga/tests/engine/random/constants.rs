//! Numbers, most of them at the edges of a byte or a word, in every spelling.

use fastrand::Rng;

use super::tree::Expr;

/// What `random.sh` defines.
const NAMED: [(&str, u16); 7] = [
    ("ALL_BITS", 0xffff),
    ("LOWEST", 0x8000),
    ("LAST_SHORT", 127),
    ("FIRST_LONG", 128),
    ("WRAPPED", 0x5f90),
    ("TRUE", 1),
    ("NULL", 0),
];

pub fn value(rng: &mut Rng) -> u16 {
    const EDGES: [u16; 8] = [0, 0, 0x80, 0x100, 0x4000, 0x8000, 0xff00, 0xff80];
    match rng.u8(..8) {
        0..4 => EDGES[rng.usize(..EDGES.len())].wrapping_add_signed(rng.i16(-2..=2)),
        4..6 => rng.u16(..10),
        _ => rng.u16(..),
    }
}

pub fn number(rng: &mut Rng) -> Expr {
    if rng.u8(..12) == 0 {
        let (name, value) = NAMED[rng.usize(..NAMED.len())];
        return Expr::Number(value, name.into());
    }
    let value = value(rng);
    match rng.u8(..12) {
        0 => Expr::Number(value, value.to_string()),
        1 => Expr::Number(value, format!("${value:x}")),
        2 => Expr::Number(value, format!("${value:04X}")),
        3 => Expr::Number(value, format!("%{value:b}")),
        _ => Expr::number(value),
    }
}

/// A length of padding that puts the variables after it on both sides of index 128 or 256.
pub fn padding(rng: &mut Rng) -> usize {
    (if rng.bool() { 128 } else { 256 }) - rng.usize(5..12)
}
