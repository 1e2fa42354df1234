//! A script's instructions before layout, with the small savings that Sierra's compiler made.

use tioga_resource::{Opcode, VariableAccess, VariableAction};

use crate::expander::Origin;
use crate::expression::{Operands, Storage};

#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    pub(crate) opcode: Opcode,
    pub(crate) operands: Operands,
    pub(crate) origin: Origin,
    pub(crate) begins_statement: bool,
    /// A call or send that may run script code.
    pub(crate) enters_code: bool,
    /// Written in an `asm` block, and so left as it is.
    pub(crate) is_verbatim: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Label(pub(super) u32);

/// What the accumulator or the top of the stack is known to hold.
#[derive(Clone, Copy, Default, PartialEq)]
enum Known {
    #[default]
    Nothing,
    Number(u16),
    Slot(Storage, u16),
}

#[derive(Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// For each label, and for each function, the instruction that it stands before.
    pub(crate) labels: Vec<u32>,
    pub(crate) functions: Vec<u32>,
    accumulator: Known,
    top: Known,
    /// Whether control can arrive here by a branch.
    is_labelled: bool,
    pub(super) next_begins_statement: bool,
}

/// A branch is followed through this many others at most, which also ends `(repeat)`.
const BRANCH_HOPS: usize = 32;

impl Code {
    pub(super) fn begin_function(&mut self) {
        self.functions.push(self.instructions.len() as u32);
        self.forget();
        (self.is_labelled, self.next_begins_statement) = (true, false);
    }

    /// Sends each branch of the last function straight to where it will end up.
    pub(super) fn thread_branches(&mut self) {
        let start = self.functions.last().map_or(0, |&start| start as usize);
        for index in start..self.instructions.len() {
            let Instruction {
                opcode,
                operands: Operands::Label(mut label),
                is_verbatim: false,
                ..
            } = self.instructions[index]
            else {
                continue;
            };
            for _ in 0..BRANCH_HOPS {
                match self.instructions.get(self.labels[label as usize] as usize) {
                    Some(&Instruction {
                        opcode: next,
                        operands: Operands::Label(further),
                        ..
                    }) if next == opcode || next == Opcode::JMP => label = further,
                    _ => break,
                }
            }
            self.instructions[index].operands = Operands::Label(label);
        }
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() as u32 - 1)
    }

    pub(super) fn place(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.instructions.len() as u32;
        self.is_labelled = true;
        self.forget();
    }

    /// Whether control cannot reach this point, as the last instruction returns.
    pub(super) fn has_returned(&self) -> bool {
        !self.is_labelled
            && self
                .instructions
                .last()
                .is_some_and(|last| last.opcode == Opcode::RET)
    }

    fn forget(&mut self) {
        (self.accumulator, self.top) = Default::default();
    }

    #[inline]
    fn append(&mut self, opcode: Opcode, operands: Operands, origin: Origin) -> &mut Instruction {
        self.is_labelled = false;
        let begins_statement = std::mem::take(&mut self.next_begins_statement);
        self.instructions.push_mut(Instruction {
            opcode,
            operands,
            origin,
            begins_statement,
            enters_code: false,
            is_verbatim: false,
        })
    }

    #[inline]
    fn append_number(&mut self, opcode: Opcode, number: u16, origin: Origin) {
        self.append(opcode, Operands::Numbers([number, 0, 0]), origin);
    }

    /// An instruction that may change anything.
    #[inline]
    pub(super) fn any(
        &mut self,
        opcode: Opcode,
        operands: Operands,
        origin: Origin,
    ) -> &mut Instruction {
        self.forget();
        self.append(opcode, operands, origin)
    }

    /// An instruction that changes only the accumulator.
    pub(super) fn compute(&mut self, opcode: Opcode, operands: Operands, origin: Origin) {
        self.accumulator = Known::Nothing;
        self.append(opcode, operands, origin);
    }

    /// An instruction that changes only the stack.
    pub(super) fn stack(&mut self, opcode: Opcode, number: u16, origin: Origin) {
        self.top = Known::Nothing;
        self.append_number(opcode, number, origin);
    }

    pub(super) fn branch(&mut self, opcode: Opcode, label: Label, origin: Origin) {
        self.append(opcode, Operands::Label(label.0), origin);
    }

    pub(super) fn push(&mut self, origin: Origin) {
        self.top = self.accumulator;
        self.append_number(Opcode::PUSH, 0, origin);
    }

    pub(super) fn load_number(&mut self, number: u16, origin: Origin) {
        self.load_known(Known::Number(number), Opcode::LDI, number, origin);
    }

    #[inline]
    pub(super) fn push_number(&mut self, number: u16, origin: Origin) {
        match [Opcode::PUSH0, Opcode::PUSH1, Opcode::PUSH2].get(usize::from(number)) {
            Some(&opcode) => self.stack(opcode, 0, origin),
            None => self.push_known(Known::Number(number), Opcode::PUSHI, number, origin),
        }
    }

    pub(super) fn load_slot(&mut self, storage: Storage, slot: u16, origin: Origin) {
        self.load_known(
            Known::Slot(storage, slot),
            opcode(storage, VariableAction::Load, false, false),
            slot,
            origin,
        );
    }

    pub(super) fn push_slot(&mut self, storage: Storage, slot: u16, origin: Origin) {
        self.push_known(
            Known::Slot(storage, slot),
            opcode(storage, VariableAction::Load, true, false),
            slot,
            origin,
        );
    }

    /// Stores the accumulator, or counts up or down into it.
    pub(super) fn change_slot(
        &mut self,
        storage: Storage,
        slot: u16,
        action: VariableAction,
        origin: Origin,
    ) {
        self.append_number(opcode(storage, action, false, false), slot, origin);
        // Parameters that were not passed lie over the temporaries, so any variable may have changed.
        if let Known::Slot(..) = self.top {
            self.top = Known::Nothing;
        }
        self.accumulator = match (storage, action) {
            (Storage::Variable(_), _) => Known::Slot(storage, slot),
            (Storage::Property, VariableAction::Store) => self.accumulator,
            (Storage::Property, _) => Known::Nothing,
        };
    }

    #[inline]
    fn load_known(&mut self, value: Known, opcode: Opcode, operand: u16, origin: Origin) {
        if std::mem::replace(&mut self.accumulator, value) != value {
            self.append_number(opcode, operand, origin);
        }
    }

    #[inline]
    fn push_known(&mut self, value: Known, opcode: Opcode, operand: u16, origin: Origin) {
        let opcode = match value {
            _ if value == self.accumulator => Opcode::PUSH,
            _ if value == self.top => Opcode::DUP,
            _ => opcode,
        };
        self.top = value;
        self.append_number(opcode, operand, origin);
    }
}

pub(super) fn opcode(
    storage: Storage,
    action: VariableAction,
    stack: bool,
    indexed: bool,
) -> Opcode {
    match (storage, action) {
        (Storage::Variable(kind), _) => Opcode::variable(VariableAccess {
            action,
            kind,
            stack,
            indexed,
        }),
        (Storage::Property, VariableAction::Load) if stack => Opcode::PTOS,
        (Storage::Property, VariableAction::Load) => Opcode::PTOA,
        (Storage::Property, VariableAction::Store) => Opcode::ATOP,
        (Storage::Property, VariableAction::Increment) => Opcode::IPTOA,
        (Storage::Property, VariableAction::Decrement) => Opcode::DPTOA,
    }
}
