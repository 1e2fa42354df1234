//! Decoding of instructions.

use std::ops::Range;

use crate::bytes::{Bytes, FormatError};
use crate::opcode::{Opcode, Operand, VariableKind};

/// One decoded instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    /// Where it starts in the bytes that it was decoded from.
    pub offset: usize,
    /// Its length in bytes.
    pub size: usize,
    pub opcode: Opcode,
    /// Whether the operands are bytes.
    pub short: bool,
    /// One for each of [`Opcode::operands`], then zeros. Immediates and distances are signed.
    pub values: [i32; 3],
}

impl Instruction {
    /// Decodes the instruction at `offset`.
    pub fn decode(script: &[u8], offset: usize) -> Result<Self, FormatError> {
        let bytes = Bytes {
            data: script,
            part: "script",
        };
        let first = bytes.slice(offset, 1, "an instruction")?[0];
        let opcode = Opcode::from_byte(first)
            .ok_or_else(|| bytes.error(offset, format!("{first:#04x} is not an instruction")))?;
        let short = first & 1 != 0;
        let mut size = opcode.size(short);
        if short && opcode == Opcode::PUSH_SELF {
            size += file_name_length(&script[offset + 1..]);
        }
        let mut rest = &bytes.slice(offset, size, "an instruction")?[1..];
        let mut values = [0; 3];
        for (value, &operand) in values.iter_mut().zip(opcode.operands()) {
            let signed = matches!(operand, Operand::Immediate | Operand::Relative);
            let width = opcode.operand_size(operand, short);
            *value = match (width, signed) {
                (1, true) => rest[0].cast_signed().into(),
                (1, false) => rest[0].into(),
                (_, true) => i16::from_le_bytes([rest[0], rest[1]]).into(),
                (_, false) => u16::from_le_bytes([rest[0], rest[1]]).into(),
            };
            rest = &rest[width..];
        }
        Ok(Self {
            offset,
            size,
            opcode,
            short,
            values,
        })
    }

    /// Decodes `range` from start to end. A byte that starts no instruction gives an error, and
    /// decoding goes on after it.
    pub fn decode_all(
        script: &[u8],
        range: Range<usize>,
    ) -> impl Iterator<Item = Result<Self, FormatError>> {
        let script = &script[..range.end.min(script.len())];
        let mut offset = range.start;
        std::iter::from_fn(move || {
            let decoded = (offset < script.len()).then(|| Self::decode(script, offset))?;
            offset += decoded.as_ref().map_or(1, |instruction| instruction.size);
            Some(decoded)
        })
    }

    /// The offset of the next instruction.
    pub fn end(&self) -> usize {
        self.offset + self.size
    }

    /// Each operand's meaning and value.
    pub fn operands(&self) -> impl Iterator<Item = (Operand, i32)> + use<> {
        self.opcode.operands().iter().copied().zip(self.values)
    }

    /// Where a branch or a local call leads. Offsets wrap at 64 KB, as in the engine.
    pub fn target(&self) -> Option<usize> {
        (self.opcode.operands().first() == Some(&Operand::Relative))
            .then(|| self.end().wrapping_add_signed(self.values[0] as isize) & 0xffff)
    }

    /// The variable that it reads, writes or takes the address of.
    pub fn variable(&self) -> Option<(VariableKind, u16)> {
        let [first, second, _] = self.values;
        match self.opcode {
            Opcode::LEA => Some((VariableKind::from_bits((first >> 1) as u8), second as u16)),
            opcode => Some((opcode.variable_access()?.kind, first as u16)),
        }
    }
}

/// Sierra's debug builds put a source's name after a short `pushSelf`, which then pushes nothing.
/// Fans' compilers write that byte for a real `pushSelf`, so only what looks like a name counts.
fn file_name_length(after: &[u8]) -> usize {
    let length = after
        .iter()
        .take(128)
        .take_while(|byte| byte.is_ascii_graphic())
        .count();
    let is_source = length > 3 && after[length - 3..length].eq_ignore_ascii_case(b".sc");
    if is_source && after.get(length) == Some(&0) {
        length + 1
    } else {
        0
    }
}
