//! The language's operators, on the values of a stopped game.

use anyhow::{Context, Result, ensure};

use super::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Operator {
    /// `or` ends at the first true operand, `and` at the first false one.
    EndsAt(bool),
    Not,
    Complement,
    Minus,
    Equal(bool),
    Compare(fn(u16, u16) -> bool),
    /// `None` for a division by zero.
    Fold(fn(i16, i16) -> Option<i16>),
}

pub(super) fn find(name: &str) -> Option<Operator> {
    use Operator::{Compare, Fold};
    Some(match name {
        "or" | "||" => Operator::EndsAt(true),
        "and" | "&&" => Operator::EndsAt(false),
        "not" => Operator::Not,
        "~" => Operator::Complement,
        "-" => Operator::Minus,
        "==" => Operator::Equal(true),
        "!=" => Operator::Equal(false),
        "<" => Compare(|a, b| a.cast_signed() < b.cast_signed()),
        "<=" => Compare(|a, b| a.cast_signed() <= b.cast_signed()),
        ">" => Compare(|a, b| a.cast_signed() > b.cast_signed()),
        ">=" => Compare(|a, b| a.cast_signed() >= b.cast_signed()),
        "u<" => Compare(|a, b| a < b),
        "u<=" => Compare(|a, b| a <= b),
        "u>" => Compare(|a, b| a > b),
        "u>=" => Compare(|a, b| a >= b),
        "+" => Fold(|a, b| Some(a.wrapping_add(b))),
        "*" => Fold(|a, b| Some(a.wrapping_mul(b))),
        "/" => Fold(|a, b| (b != 0).then(|| a.wrapping_div(b))),
        "mod" => Fold(|a, b| (b != 0).then(|| a.wrapping_rem_euclid(b))),
        "&" => Fold(|a, b| Some(a & b)),
        "|" => Fold(|a, b| Some(a | b)),
        "^" => Fold(|a, b| Some(a ^ b)),
        "<<" => Fold(|a, b| Some(a.unbounded_shl(b.cast_unsigned().into()))),
        ">>" => Fold(|a, b| {
            Some(
                a.cast_unsigned()
                    .unbounded_shr(b.cast_unsigned().into())
                    .cast_signed(),
            )
        }),
        _ => return None,
    })
}

impl Operator {
    /// Takes only as many operands as it needs.
    pub(super) fn apply(
        self,
        mut operands: impl ExactSizeIterator<Item = Result<Value>>,
    ) -> Result<Value> {
        let mut left = operands.next().context("the operator has no operand")??;
        let is_unary = operands.len() == 0;
        match self {
            Self::Not | Self::Complement => ensure!(is_unary, "the operator takes one operand"),
            Self::Equal(_) | Self::Compare(_) => {
                ensure!(!is_unary, "a comparison takes two operands")
            }
            _ => {}
        }
        match self {
            Self::EndsAt(truth) => {
                while left.is_true() != truth
                    && let Some(right) = operands.next()
                {
                    left = right?;
                }
                Ok(left)
            }
            Self::Not => Ok(Value::Number((!left.is_true()).into())),
            Self::Complement => Ok(Value::Number(!number(left)?)),
            Self::Minus if is_unary => Ok(Value::Number(number(left)?.wrapping_neg())),
            Self::Minus => fold(left, operands, |a, b| Some(a.wrapping_sub(b))),
            Self::Fold(combine) => fold(left, operands, combine),
            Self::Equal(wanted) => chain(left, operands, |a, b| Ok((a == b) == wanted)),
            Self::Compare(holds) => chain(left, operands, |a, b| Ok(holds(number(a)?, number(b)?))),
        }
    }
}

fn number(value: Value) -> Result<u16> {
    value
        .number()
        .context("the operator needs a number, not an address")
}

fn fold(
    first: Value,
    mut rest: impl Iterator<Item = Result<Value>>,
    combine: fn(i16, i16) -> Option<i16>,
) -> Result<Value> {
    let total = rest.try_fold(number(first)?.cast_signed(), |total, operand| {
        combine(total, number(operand?)?.cast_signed()).context("division by zero")
    })?;
    Ok(Value::Number(total.cast_unsigned()))
}

fn chain(
    mut left: Value,
    rest: impl Iterator<Item = Result<Value>>,
    holds: impl Fn(Value, Value) -> Result<bool>,
) -> Result<Value> {
    for right in rest {
        let right = right?;
        if !holds(left, right)? {
            return Ok(Value::Number(0));
        }
        left = right;
    }
    Ok(Value::Number(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(name: &str, operands: &[i16]) -> Option<i16> {
        let values = operands
            .iter()
            .map(|number| Ok(Value::Number(number.cast_unsigned())));
        Some(find(name)?.apply(values).ok()?.number()?.cast_signed())
    }

    #[test]
    fn values_are_those_of_the_engine() {
        assert_eq!(apply("/", &[-7, 2]), Some(-3));
        assert_eq!(apply("mod", &[-7, 3]), Some(2));
        assert_eq!(apply("mod", &[7, -3]), Some(1));
        assert_eq!(apply(">>", &[-2, 1]), Some(32767));
        assert_eq!(apply("*", &[300, 300]), Some(24464));
        assert_eq!(apply("or", &[0, 5, 6]), Some(5));
        assert_eq!(apply("<", &[-1, 2, 2]), Some(0));
        assert_eq!(apply("u>", &[-1, 2]), Some(1));
        assert_eq!(apply("/", &[1, 0]), None);
    }
}
