//! Gives each instruction its shortest form and its offset, and writes the bytes.

use std::sync::LazyLock;

use tioga_resource::{Opcode, Operand, Value};

use super::{Code, Instruction};
use crate::expression::Operands;

/// Lengthening one branch can push another out of reach. Real code settles in a few rounds; after
/// these, every branch that is left takes the long form.
const ROUNDS: usize = 32;

pub(crate) struct Assembly {
    pub(crate) bytes: Vec<u8>,
    pub(crate) fixups: Vec<(usize, Value)>,
    /// Of each instruction, and then of the end.
    pub(crate) offsets: Vec<u32>,
}

/// What the layout needs to know of an opcode.
#[derive(Clone, Copy, Default)]
struct Shape {
    short_size: u8,
    /// The operands that are words in the long form. A frame size is always a byte, and comes last.
    wide_operands: u8,
    /// Added to a signed first operand, so that its range starts at 0.
    bias: u16,
    /// The highest that each operand of the short form can then be.
    most: [u16; 2],
}

static SHAPES: LazyLock<[Shape; 128]> = LazyLock::new(|| {
    std::array::from_fn(|number| {
        let Some(opcode) = Opcode::from_byte(2 * number as u8) else {
            return Shape::default();
        };
        let limits = |index| match (opcode, opcode.operands().get(index)) {
            (_, Some(Operand::Immediate)) => (0x80, 0xff),
            // ScummVM extends the sign of these, though they are never negative.
            (Opcode::CALLE, Some(Operand::Export)) | (Opcode::REST, Some(_)) => (0, 0x7f),
            (_, Some(_)) => (0, 0xff),
            (_, None) => (0, u16::MAX),
        };
        let limits = [limits(0), limits(1)];
        let short_size = opcode.size(true) as u8;
        Shape {
            short_size,
            wide_operands: opcode.size(false) as u8 - short_size,
            bias: limits[0].0,
            most: limits.map(|limit| limit.1),
        }
    })
});

/// A branch or a local call.
struct Relative {
    index: usize,
    target: usize,
}

impl Relative {
    fn distance(&self, offsets: &[u32]) -> i32 {
        offsets[self.target].wrapping_sub(offsets[self.index + 1]) as i32
    }
}

pub(crate) fn assemble(code: &Code) -> Assembly {
    let shapes = &*SHAPES;
    let shape = |instruction: &Instruction| shapes[usize::from(instruction.opcode.number() & 0x7f)];
    let mut relatives = Vec::new();
    let sizes = code
        .instructions
        .iter()
        .enumerate()
        .map(|(index, instruction)| {
            let Shape {
                short_size,
                wide_operands,
                bias,
                most,
            } = shape(instruction);
            let target = match instruction.operands {
                Operands::Numbers([first, second, _])
                    if first.wrapping_add(bias) <= most[0] && second <= most[1] =>
                {
                    return short_size;
                }
                Operands::Numbers(_) | Operands::Heap(_) => return short_size + wide_operands,
                Operands::Label(label) => code.labels[label as usize],
                Operands::Function(function, _) => code.functions[function as usize],
            };
            relatives.push(Relative {
                index,
                target: target as usize,
            });
            short_size
        });
    let offsets = lay_out(sizes.collect(), &relatives);

    // Each instruction is written as a whole word, whose unused bytes the next one overwrites.
    let length = offsets[code.instructions.len()] as usize;
    let mut bytes = vec![0; length + size_of::<u64>()];
    let mut fixups = Vec::new();
    let mut distances = relatives
        .iter()
        .map(|relative| relative.distance(&offsets) as u16);
    for (instruction, range) in code.instructions.iter().zip(offsets.windows(2)) {
        let (start, shape) = (range[0] as usize, shape(instruction));
        let values = match instruction.operands {
            Operands::Numbers(numbers) => numbers,
            Operands::Label(_) => [distances.next().unwrap_or(0), 0, 0],
            Operands::Function(_, frame) => [distances.next().unwrap_or(0), frame, 0],
            Operands::Heap(value) => {
                fixups.push((start + 1, value));
                [0; 3]
            }
        };
        let [first, second, third] = values.map(u64::from);
        // An instruction without a wide operand has only the long form.
        let is_short =
            shape.wide_operands > 0 && range[1] - range[0] == u32::from(shape.short_size);
        let operands = if is_short {
            first & 0xff | (second & 0xff) << 8 | third << 16
        } else {
            first | second << 16 | third << 32
        };
        let word = u64::from(instruction.opcode.byte(is_short)) | operands << 8;
        bytes[start..start + size_of::<u64>()].copy_from_slice(&word.to_le_bytes());
    }
    bytes.truncate(length);
    Assembly {
        bytes,
        fixups,
        offsets,
    }
}

/// The offsets of instructions of these sizes, once each branch that must be is a byte longer.
fn lay_out(mut sizes: Vec<u8>, relatives: &[Relative]) -> Vec<u32> {
    let mut short: Vec<&Relative> = relatives.iter().collect();
    let mut offsets = vec![0u32; sizes.len() + 1];
    for round in 0.. {
        let mut offset = 0;
        for (end, &size) in offsets[1..].iter_mut().zip(&sizes) {
            offset += u32::from(size);
            *end = offset;
        }
        let before = short.len();
        short.retain(|relative| {
            let fits = round < ROUNDS && i8::try_from(relative.distance(&offsets)).is_ok();
            sizes[relative.index] += u8::from(!fits);
            fits
        });
        if short.len() == before {
            break;
        }
    }
    offsets
}
