//! The operators, and what the engine computes for them.

use tioga_resource::Opcode;
use tioga_syntax::{Node, Symbol};

use crate::Diagnostic;
use crate::keyword::*;

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Unary(Opcode),
    /// Applied from left to right.
    Arithmetic(Opcode),
    /// Holds between each operand and the next.
    Comparison(Opcode),
    /// `and` or `or`, by the branch that leaves at the operand that decides.
    Logic(Opcode),
}

impl Operator {
    /// The operator, and the least and most operands that it takes.
    pub(crate) fn find(symbol: Symbol, operands: usize) -> Option<(Operator, usize, usize)> {
        let unary = |opcode| (Operator::Unary(opcode), 1, 1);
        let binary = |opcode| (Operator::Arithmetic(opcode), 2, 2);
        let many = |opcode| (Operator::Arithmetic(opcode), 1, usize::MAX);
        let comparison = |opcode| (Operator::Comparison(opcode), 2, usize::MAX);
        Some(match symbol {
            NOT => unary(Opcode::NOT),
            COMPLEMENT => unary(Opcode::BNOT),
            SUBTRACT if operands == 1 => unary(Opcode::NEG),
            SUBTRACT => (Operator::Arithmetic(Opcode::SUB), 1, 2),
            DIVIDE => binary(Opcode::DIV),
            MOD => binary(Opcode::MOD),
            SHL => binary(Opcode::SHL),
            SHR => binary(Opcode::SHR),
            ADD => many(Opcode::ADD),
            MULTIPLY => many(Opcode::MUL),
            BIT_AND => many(Opcode::AND),
            BIT_OR => many(Opcode::OR),
            BIT_XOR => many(Opcode::XOR),
            EQ => comparison(Opcode::EQ),
            NE => comparison(Opcode::NE),
            LT => comparison(Opcode::LT),
            LE => comparison(Opcode::LE),
            GT => comparison(Opcode::GT),
            GE => comparison(Opcode::GE),
            ULT => comparison(Opcode::ULT),
            ULE => comparison(Opcode::ULE),
            UGT => comparison(Opcode::UGT),
            UGE => comparison(Opcode::UGE),
            AND => (Operator::Logic(Opcode::BNT), 1, usize::MAX),
            OR => (Operator::Logic(Opcode::BT), 1, usize::MAX),
            _ => return None,
        })
    }

    /// The value for constant operands. `None` for a division by zero, where engines differ.
    pub(crate) fn fold(self, mut operands: impl Iterator<Item = u16>) -> Option<u16> {
        let first = operands.next()?;
        match self {
            Operator::Unary(Opcode::NOT) => Some((first == 0).into()),
            Operator::Unary(Opcode::NEG) => Some(first.wrapping_neg()),
            Operator::Unary(_) => Some(!first),
            Operator::Arithmetic(opcode) => {
                operands.try_fold(first, |left, right| arithmetic(opcode, left, right))
            }
            Operator::Comparison(opcode) => {
                let last = operands.try_fold(first, |left, right| {
                    holds(opcode, left, right).then_some(right)
                });
                Some(last.is_some().into())
            }
            Operator::Logic(branch) => {
                let decides = |value: u16| (value != 0) == (branch == Opcode::BT);
                Some(operands.fold(
                    first,
                    |left, right| if decides(left) { left } else { right },
                ))
            }
        }
    }
}

/// The operation of `+=` and its kind.
pub(crate) fn compound_assignment(symbol: Symbol) -> Option<Opcode> {
    Some(match symbol {
        ADD_ASSIGN => Opcode::ADD,
        SUBTRACT_ASSIGN => Opcode::SUB,
        MULTIPLY_ASSIGN => Opcode::MUL,
        DIVIDE_ASSIGN => Opcode::DIV,
        MOD_ASSIGN => Opcode::MOD,
        SHL_ASSIGN => Opcode::SHL,
        SHR_ASSIGN => Opcode::SHR,
        AND_ASSIGN => Opcode::AND,
        OR_ASSIGN => Opcode::OR,
        XOR_ASSIGN => Opcode::XOR,
        _ => return None,
    })
}

fn arithmetic(opcode: Opcode, left: u16, right: u16) -> Option<u16> {
    let (signed_left, signed_right) = (i32::from(left as i16), i32::from(right as i16));
    Some(match opcode {
        Opcode::ADD => left.wrapping_add(right),
        Opcode::SUB => left.wrapping_sub(right),
        Opcode::MUL => left.wrapping_mul(right),
        Opcode::DIV => signed_left.checked_div(signed_right)? as u16,
        Opcode::MOD => signed_left.checked_rem_euclid(signed_right)? as u16,
        // Both engines shift in a processor that takes the count modulo 32.
        Opcode::SHL => u32::from(left).wrapping_shl(right.into()) as u16,
        Opcode::SHR => u32::from(left).wrapping_shr(right.into()) as u16,
        Opcode::AND => left & right,
        Opcode::OR => left | right,
        _ => left ^ right,
    })
}

fn holds(opcode: Opcode, left: u16, right: u16) -> bool {
    let order = match opcode {
        Opcode::LT | Opcode::LE | Opcode::GT | Opcode::GE => (left as i16).cmp(&(right as i16)),
        _ => left.cmp(&right),
    };
    match opcode {
        Opcode::EQ => order.is_eq(),
        Opcode::NE => order.is_ne(),
        Opcode::LT | Opcode::ULT => order.is_lt(),
        Opcode::LE | Opcode::ULE => order.is_le(),
        Opcode::GT | Opcode::UGT => order.is_gt(),
        _ => order.is_ge(),
    }
}

/// The error for a form with too few or too many operands.
#[inline]
pub(crate) fn operand_fault(form: Node<'_>, least: usize, most: usize) -> Option<Diagnostic> {
    let given = form.tail().count();
    if (least..=most).contains(&given) {
        return None;
    }
    let (wanted, last) = match most {
        usize::MAX => (format!("at least {least}"), least),
        _ if most == least => (least.to_string(), least),
        _ => (format!("{least} or {most}"), most),
    };
    let (name, plural) = (
        form.children().next()?.text(),
        if last == 1 { "" } else { "s" },
    );
    Some(Diagnostic::error(
        "operand-count",
        form,
        format!("`{name}` takes {wanted} operand{plural}, and is given {given}"),
    ))
}
