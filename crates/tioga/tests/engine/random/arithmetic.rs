//! The operators, on 16-bit values.

pub const COMPARISONS: [&str; 10] = ["==", "!=", "<", "<=", ">", ">=", "u<", "u<=", "u>", "u>="];

pub fn unary(operator: &str, value: u16) -> u16 {
    match operator {
        "-" => value.wrapping_neg(),
        "~" => !value,
        "not" => u16::from(value == 0),
        _ => unreachable!("{operator}"),
    }
}

pub fn binary(operator: &str, left: u16, right: u16) -> u16 {
    let (signed_left, signed_right) = (i32::from(left as i16), i32::from(right as i16));
    match operator {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" => (signed_left / signed_right) as u16,
        "mod" => signed_left.rem_euclid(signed_right) as u16,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "<<" => left.unbounded_shl(right.into()),
        ">>" => left.unbounded_shr(right.into()),
        "==" => u16::from(left == right),
        "!=" => u16::from(left != right),
        "<" => u16::from(signed_left < signed_right),
        "<=" => u16::from(signed_left <= signed_right),
        ">" => u16::from(signed_left > signed_right),
        ">=" => u16::from(signed_left >= signed_right),
        "u<" => u16::from(left < right),
        "u<=" => u16::from(left <= right),
        "u>" => u16::from(left > right),
        "u>=" => u16::from(left >= right),
        _ => unreachable!("{operator}"),
    }
}

/// What `Note` and `Digest` do with each value; `Main.sc` has the same sum.
pub fn mix(sum: u16, value: u16) -> u16 {
    sum.wrapping_mul(31).wrapping_add(value).wrapping_add(1)
}

pub fn digest(values: &[u16]) -> u16 {
    values.iter().fold(0, |sum, &value| mix(sum, value))
}
