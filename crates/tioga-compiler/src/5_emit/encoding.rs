//! The bytes of one instruction, in its short or its long form.

use std::hint::select_unpredictable;

use tioga_bytecode::Op;
use tioga_resource::{Opcode, Operand};

/// The bytes that writing an instruction may touch.
pub(super) const ROOM: usize = 7;

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Shape {
    short_size: u8,
    /// The operands that are words in the long form. A frame size is always a byte, and comes last.
    wide_operands: u8,
    /// Added to a signed first operand, so that its range starts at 0.
    bias: u16,
    /// The highest that each operand of the short form can then be.
    most: [u16; 2],
    /// The bits that each operand has in the long form.
    masks: [u16; 3],
}

/// By the opcode's number.
static SHAPES: [Shape; 128] = {
    let mut shapes = [Shape::new(Opcode::RET); _];
    let mut number = 0;
    while number < shapes.len() {
        if let Some(opcode) = Opcode::from_byte(2 * number as u8) {
            shapes[number] = Shape::new(opcode);
        }
        number += 1;
    }
    shapes
};

impl Shape {
    const fn new(opcode: Opcode) -> Shape {
        let (bias, most) = match (opcode, opcode.operands()) {
            (_, []) => (0, [u16::MAX; 2]),
            (_, [Operand::Immediate | Operand::Relative]) => (0x80, [0xff, u16::MAX]),
            // ScummVM extends the sign of these, though they are never negative.
            (Opcode::REST, _) => (0, [0x7f, u16::MAX]),
            (Opcode::CALLE, _) => (0, [0xff, 0x7f]),
            (_, [_]) => (0, [0xff, u16::MAX]),
            _ => (0, [0xff; 2]),
        };
        let (mut masks, mut index) = ([0; 3], 0);
        while index < opcode.operands().len() {
            let width = opcode.operand_size(opcode.operands()[index], false);
            masks[index] = u16::MAX >> (16 - 8 * width);
            index += 1;
        }
        let short_size = opcode.size(true) as u8;
        Shape {
            short_size,
            wide_operands: opcode.size(false) as u8 - short_size,
            bias,
            most,
            masks,
        }
    }

    #[inline(always)]
    fn of(opcode: Opcode) -> Shape {
        SHAPES[usize::from(opcode.number()) % SHAPES.len()]
    }
}

/// The instruction in the shortest form that its operands fit. Those that the opcode lacks are dropped.
#[inline(always)]
pub(super) fn shortest(opcode: Opcode, [first, second, third]: [u16; 3]) -> Op {
    let Shape {
        bias,
        most,
        masks,
        wide_operands,
        ..
    } = Shape::of(opcode);
    let fits = (first.wrapping_add(bias) <= most[0]) & (second <= most[1]);
    Op {
        opcode,
        // An instruction without a wide operand has only the long form.
        short: fits & (wide_operands > 0),
        operands: [first & masks[0], second & masks[1], third & masks[2]],
    }
}

#[inline(always)]
pub(super) fn size(op: Op) -> u8 {
    let shape = Shape::of(op.opcode);
    shape.short_size + select_unpredictable(op.short, 0, shape.wide_operands)
}

/// The bytes past its size come to mean nothing. Each operand is written whole, over the rest of the one before.
#[inline(always)]
pub(super) fn write(op: Op, out: &mut [u8; ROOM]) {
    // Some compilers set the bit also where it means nothing.
    let width = 2 - usize::from(op.short & (op.opcode != Opcode::LINE));
    out[0] = op.opcode.byte(op.short);
    for (index, operand) in op.operands.into_iter().enumerate() {
        out[1 + index * width..][..2].copy_from_slice(&operand.to_le_bytes());
    }
}
