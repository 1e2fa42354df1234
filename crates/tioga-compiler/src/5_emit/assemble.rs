//! Lengthens the branches that must be longer, gives each instruction its offset, and joins their bytes.

use tioga_resource::Value;

use super::Code;
use super::code::{Destination, Relative};
use super::encoding;

/// Lengthening one branch can push another out of reach. Real code settles in a few rounds; after
/// these, every branch that is left takes the long form.
const ROUNDS: usize = 32;

pub(crate) struct Assembly {
    pub(crate) bytes: Vec<u8>,
    pub(crate) fixups: Vec<(usize, Value)>,
    /// Of each instruction, and then of the end.
    pub(crate) offsets: Vec<u32>,
}

pub(crate) fn assemble(code: &mut Code) -> Assembly {
    let offsets = lay_out(code);
    for relative in &code.relatives {
        let (index, distance) = (relative.index as usize, distance(code, relative, &offsets));
        let op = &mut code.instructions[index].op;
        op.short = (offsets[index + 1] - offsets[index]) as usize == op.opcode.size(true);
        op.operands[0] = distance as u16;
    }

    let length = offsets[code.instructions.len()] as usize;
    let mut bytes = vec![0; length + encoding::ROOM];
    for (instruction, &offset) in code.instructions.iter().zip(&offsets) {
        if let Some(room) = bytes[offset as usize..].first_chunk_mut() {
            encoding::write(instruction.op, room);
        }
    }
    bytes.truncate(length);
    let fixups = code
        .addresses
        .iter()
        .map(|&(index, value)| (offsets[index as usize] as usize + 1, value));
    Assembly {
        bytes,
        fixups: fixups.collect(),
        offsets,
    }
}

fn distance(code: &Code, relative: &Relative, offsets: &[u32]) -> i32 {
    let target = match relative.target {
        Destination::Label(label) => code.labels[label as usize],
        Destination::Function(function) => code.functions[function].start,
        Destination::Distance(distance) => return distance.cast_signed().into(),
    };
    offsets[target as usize].wrapping_sub(offsets[relative.index as usize + 1]) as i32
}

/// The offsets of the instructions, once each branch that must be is a byte longer.
fn lay_out(code: &Code) -> Vec<u32> {
    let mut sizes: Vec<u8> = code
        .instructions
        .iter()
        .map(|instruction| encoding::size(instruction.op))
        .collect();
    let is_short = |relative: &&Relative| code.instructions[relative.index as usize].op.short;
    let mut short: Vec<&Relative> = code.relatives.iter().filter(is_short).collect();
    let mut offsets = vec![0u32; sizes.len() + 1];
    for round in 0.. {
        let mut offset = 0;
        for (end, &size) in offsets[1..].iter_mut().zip(&sizes) {
            offset += u32::from(size);
            *end = offset;
        }
        let before = short.len();
        short.retain(|relative| {
            let fits = round < ROUNDS && i8::try_from(distance(code, relative, &offsets)).is_ok();
            sizes[relative.index as usize] += u8::from(!fits);
            fits
        });
        if short.len() == before {
            break;
        }
    }
    offsets
}
