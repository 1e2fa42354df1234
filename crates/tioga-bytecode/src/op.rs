//! An instruction apart from its place in a script.

use tioga_resource::{Opcode, VariableKind};

/// The first operand of a branch is the index of an instruction of the same function. That of `call` names a
/// function, and that of `lofsa` and `lofss` a string or an object, by whatever numbers the owner chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Op {
    pub opcode: Opcode,
    /// The lowest bit of its first byte.
    pub short: bool,
    /// Those that the opcode lacks are 0.
    pub operands: [u16; 3],
}

impl Op {
    /// The first operand of a branch, a call or an address that leads to nothing known.
    pub const NOWHERE: u16 = u16::MAX;

    pub fn is_branch(self) -> bool {
        matches!(self.opcode, Opcode::BT | Opcode::BNT | Opcode::JMP)
    }

    pub fn has_address(self) -> bool {
        matches!(self.opcode, Opcode::LOFSA | Opcode::LOFSS)
    }

    /// Whether control never passes from it to the next instruction.
    pub fn is_end(self) -> bool {
        matches!(self.opcode, Opcode::JMP | Opcode::RET)
    }

    /// Where a branch leads.
    pub fn target(self) -> Option<usize> {
        self.is_branch().then_some(self.operands[0].into())
    }

    pub fn leads_nowhere(self) -> bool {
        self.operands[0] == Op::NOWHERE && self.points_elsewhere()
    }

    /// Whether its first operand stands for a place in the script.
    pub fn points_elsewhere(self) -> bool {
        self.is_branch() | self.has_address() | (self.opcode == Opcode::CALL)
    }

    /// A branch to no instruction of its function, as Sierra's compiler left a few. Its second operand is its distance.
    pub fn is_stray_branch(self) -> bool {
        self.is_branch() && self.leads_nowhere()
    }

    /// The list of variables that a `lea` takes an address in.
    pub fn addressed_kind(self) -> VariableKind {
        use VariableKind::*;
        [Global, Local, Temporary, Parameter][usize::from(self.operands[0] >> 1 & 3)]
    }

    /// Whether the two differ at most in their width.
    pub fn is_like(self, other: Op) -> bool {
        (self.opcode == other.opcode) & (self.operands == other.operands)
    }
}
