//! Gives each instruction its shortest form and its offset, and writes the bytes.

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

pub(crate) fn assemble(code: &Code) -> Assembly {
    let instructions = &code.instructions;
    let target = |instruction: &Instruction| match instruction.operands {
        Operands::Label(label) => Some(code.labels[label as usize] as usize),
        Operands::Function(function, _) => Some(code.functions[function as usize] as usize),
        _ => None,
    };
    let mut is_short: Vec<bool> = instructions.iter().map(may_be_short).collect();
    let mut sizes: Vec<u8> = instructions
        .iter()
        .zip(&is_short)
        .map(|(instruction, &short)| size(instruction.opcode, short))
        .collect();
    let mut short_branches: Vec<(usize, usize)> = instructions
        .iter()
        .enumerate()
        .filter_map(|(index, found)| Some((index, target(found)?)))
        .collect();
    let mut offsets = vec![0u32; instructions.len() + 1];
    let distance = |offsets: &[u32], index: usize, target: usize| {
        offsets[target].wrapping_sub(offsets[index + 1]) as i32
    };
    for round in 0.. {
        let mut offset = 0;
        for (end, &size) in offsets[1..].iter_mut().zip(&sizes) {
            offset += u32::from(size);
            *end = offset;
        }
        let before = short_branches.len();
        short_branches.retain(|&(index, target)| {
            is_short[index] =
                round < ROUNDS && i8::try_from(distance(&offsets, index, target)).is_ok();
            sizes[index] += u8::from(!is_short[index]);
            is_short[index]
        });
        if short_branches.len() == before {
            break;
        }
    }

    let mut bytes = Vec::with_capacity(offsets[instructions.len()] as usize);
    let mut fixups = Vec::new();
    for (index, (instruction, &short)) in instructions.iter().zip(&is_short).enumerate() {
        bytes.push(instruction.opcode.byte(short));
        let relative =
            || target(instruction).map_or(0, |target| distance(&offsets, index, target) as u16);
        let values = match instruction.operands {
            Operands::Numbers(numbers) => numbers,
            Operands::Label(_) => [relative(), 0, 0],
            Operands::Function(_, frame) => [relative(), frame, 0],
            Operands::Heap(value) => {
                fixups.push((bytes.len(), value));
                [0; 3]
            }
        };
        for (&operand, value) in instruction.opcode.operands().iter().zip(values) {
            bytes.push(value as u8);
            if instruction.opcode.operand_size(operand, short) == 2 {
                bytes.push((value >> 8) as u8);
            }
        }
    }
    Assembly {
        bytes,
        fixups,
        offsets,
    }
}

/// An instruction whose one operand is always a byte has only the long form.
fn may_be_short(instruction: &Instruction) -> bool {
    match (instruction.operands, instruction.opcode.operands()) {
        (Operands::Heap(_), _) | (_, [] | [Operand::FrameSize]) => false,
        (Operands::Numbers([value, ..]), [Operand::Immediate]) => {
            i8::try_from(value as i16).is_ok()
        }
        // ScummVM extends the sign of these, though they are never negative.
        (Operands::Numbers([_, 0x80..=0xff, _]), _) if instruction.opcode == Opcode::CALLE => false,
        (Operands::Numbers([0x80..=0xff, ..]), _) if instruction.opcode == Opcode::REST => false,
        (Operands::Numbers(values), operands) => {
            values[..operands.len()].iter().all(|&value| value < 0x100)
        }
        _ => true,
    }
}

fn size(opcode: Opcode, short: bool) -> u8 {
    opcode.size(short) as u8
}
