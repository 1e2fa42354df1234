//! A script's instructions before layout, with the small savings that Sierra's compiler made.

use std::hint::select_unpredictable;
use std::ops::Range;

use index_vec::IndexVec;
use tioga_bytecode::Op;
use tioga_resource::{Opcode, Value, VariableAccess, VariableAction};

use super::encoding::shortest;
use super::known::Known;
use crate::FunctionId;
use crate::lower::expression::{Operands, Storage};
use crate::shared::expansion::Origin;

#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    /// A branch, a call or an address gets its first operand later, and a branch is short until it is assembled.
    pub(crate) op: Op,
    pub(crate) origin: Origin,
    pub(crate) begins_statement: bool,
    /// A call or send that may run script code.
    pub(crate) enters_code: bool,
}

/// A branch or a local call.
pub(super) struct Relative {
    /// Among the instructions.
    pub(super) index: u32,
    pub(super) target: Destination,
    /// Written in an `asm` block, and so left as it is.
    pub(super) is_verbatim: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Destination {
    Label(u32),
    Function(FunctionId),
    /// Of a stray branch.
    Distance(u16),
}

#[derive(Clone, Copy)]
pub(crate) struct Label(pub(super) u32);

#[derive(Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// For each label, the instruction that it stands before.
    pub(crate) labels: Vec<u32>,
    /// The instructions of each.
    pub(crate) functions: IndexVec<FunctionId, Range<u32>>,
    /// Loads that were left out since the value was at hand, each with the instruction that it would stand before.
    pub(crate) spared: Vec<(u32, Instruction)>,
    /// While code is emitted, they are in the order of the instructions.
    pub(super) relatives: Vec<Relative>,
    /// The instructions whose operand is an address in the heap.
    pub(super) addresses: Vec<(u32, Value)>,
    accumulator: Known,
    top: Known,
    /// Whether control can arrive here by a branch.
    is_labelled: bool,
    pub(super) next_begins_statement: bool,
}

/// A branch is followed through this many others at most, which also ends `(repeat)`.
const BRANCH_HOPS: usize = 32;

impl Code {
    /// Keeps its memory.
    pub(crate) fn clear(&mut self) {
        self.instructions.clear();
        self.labels.clear();
        self.functions.clear();
        self.spared.clear();
        self.relatives.clear();
        self.addresses.clear();
    }

    /// The indexes of a function's instructions.
    pub(crate) fn function_instructions(&self, function: FunctionId) -> Range<usize> {
        self.functions[function].start as usize..self.functions[function].end as usize
    }

    pub(super) fn begin_function(&mut self) {
        self.functions.push(self.instructions.len() as u32..0);
        self.forget();
        (self.is_labelled, self.next_begins_statement) = (true, false);
    }

    pub(super) fn end_function(&mut self) {
        let function = self.functions.last_idx();
        self.functions[function].end = self.instructions.len() as u32;
        self.thread_branches(self.functions[function].start);
    }

    /// Sends each branch from instruction `start` on straight to where it will end up.
    fn thread_branches(&mut self, start: u32) {
        let earlier = self
            .relatives
            .iter()
            .rposition(|relative| relative.index < start);
        let relatives = &mut self.relatives[earlier.map_or(0, |last| last + 1)..];
        for own in 0..relatives.len() {
            let Relative {
                index,
                target: Destination::Label(mut label),
                is_verbatim: false,
            } = relatives[own]
            else {
                continue;
            };
            let opcode = self.instructions[index as usize].op.opcode;
            for _ in 0..BRANCH_HOPS {
                let index = self.labels[label as usize];
                if let Some(next) = self.instructions.get(index as usize)
                    && (next.op.opcode == opcode || next.op.opcode == Opcode::JMP)
                    && let Ok(next) =
                        relatives.binary_search_by_key(&index, |relative| relative.index)
                    && let Destination::Label(further) = relatives[next].target
                {
                    label = further;
                } else {
                    break;
                }
            }
            relatives[own].target = Destination::Label(label);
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
                .is_some_and(|last| last.op.opcode == Opcode::RET)
    }

    fn forget(&mut self) {
        (self.accumulator, self.top) = Default::default();
    }

    #[inline(always)]
    pub(super) fn append(
        &mut self,
        opcode: Opcode,
        operands: Operands,
        origin: Origin,
    ) -> &mut Instruction {
        let op = match operands {
            Operands::Numbers(numbers) => shortest(opcode, numbers),
            Operands::Label(label) => self.relative(opcode, Destination::Label(label), 0),
            Operands::Function(function, frame) => {
                self.relative(opcode, Destination::Function(function), frame)
            }
            Operands::Heap(value) => {
                self.addresses.push((self.instructions.len() as u32, value));
                Op {
                    opcode,
                    short: false,
                    operands: [0; 3],
                }
            }
        };
        self.is_labelled = false;
        let begins_statement = std::mem::take(&mut self.next_begins_statement);
        self.instructions.push_mut(Instruction {
            op,
            origin,
            begins_statement,
            enters_code: false,
        })
    }

    /// Notes where the next instruction leads.
    #[inline(always)]
    fn relative(&mut self, opcode: Opcode, target: Destination, frame: u16) -> Op {
        self.relatives.push(Relative {
            index: self.instructions.len() as u32,
            target,
            is_verbatim: false,
        });
        Op {
            opcode,
            short: true,
            operands: [0, frame & 0xff, 0],
        }
    }

    #[inline(always)]
    fn append_number(&mut self, opcode: Opcode, number: u16, origin: Origin) {
        self.append(opcode, Operands::Numbers([number, 0, 0]), origin);
    }

    /// An instruction of an `asm` block.
    pub(super) fn verbatim(&mut self, opcode: Opcode, operands: Operands, origin: Origin) {
        if let (Opcode::BT | Opcode::BNT | Opcode::JMP, Operands::Numbers([distance, ..])) =
            (opcode, operands)
        {
            self.relative(opcode, Destination::Distance(distance), 0);
        }
        self.any(opcode, operands, origin).enters_code = may_enter_code(opcode);
        if let (Operands::Label(_), Some(branch)) = (operands, self.relatives.last_mut()) {
            branch.is_verbatim = true;
        }
    }

    /// An instruction that may change anything.
    #[inline(always)]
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
    #[inline(always)]
    pub(super) fn compute(&mut self, opcode: Opcode, operands: Operands, origin: Origin) {
        self.accumulator = Known::NOTHING;
        self.append(opcode, operands, origin);
    }

    /// An instruction that changes only the stack.
    pub(super) fn stack(&mut self, opcode: Opcode, number: u16, origin: Origin) {
        self.top = Known::NOTHING;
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
        self.load_known(Known::number(number), Opcode::LDI, number, origin);
    }

    #[inline]
    pub(super) fn push_number(&mut self, number: u16, origin: Origin) {
        // Small and large numbers alternate at random, so both ways are worked out.
        let value = Known::number(number);
        let is_small = number <= 2;
        let small = [Opcode::PUSH0, Opcode::PUSH1, Opcode::PUSH2][usize::from(number.min(2))];
        let opcode =
            select_unpredictable(is_small, small, self.cheapest_push(value, Opcode::PUSHI));
        self.top = select_unpredictable(is_small, Known::NOTHING, value);
        self.append_number(opcode, number, origin);
    }

    pub(super) fn load_slot(&mut self, storage: Storage, slot: u16, origin: Origin) {
        self.load_known(
            Known::slot(storage, slot),
            opcode(storage, VariableAction::Load, false, false),
            slot,
            origin,
        );
    }

    pub(super) fn push_slot(&mut self, storage: Storage, slot: u16, origin: Origin) {
        let value = Known::slot(storage, slot);
        let opcode = self.cheapest_push(value, opcode(storage, VariableAction::Load, true, false));
        self.top = value;
        self.append_number(opcode, slot, origin);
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
        if self.top.is_slot() {
            self.top = Known::NOTHING;
        }
        self.accumulator = match (storage, action) {
            (Storage::Variable(_), _) => Known::slot(storage, slot),
            (Storage::Property, VariableAction::Store) => self.accumulator,
            (Storage::Property, _) => Known::NOTHING,
        };
    }

    #[inline]
    fn load_known(&mut self, value: Known, opcode: Opcode, operand: u16, origin: Origin) {
        if std::mem::replace(&mut self.accumulator, value) != value {
            return self.append_number(opcode, operand, origin);
        }
        self.spare(opcode, operand, origin);
    }

    /// Notes a load that another compiler might have made here.
    pub(super) fn spare(&mut self, opcode: Opcode, operand: u16, origin: Origin) {
        let load = Instruction {
            op: shortest(opcode, [operand, 0, 0]),
            origin,
            begins_statement: self.next_begins_statement,
            enters_code: false,
        };
        self.spared.push((self.instructions.len() as u32, load));
    }

    /// `opcode`, unless the value is at hand.
    #[inline]
    fn cheapest_push(&self, value: Known, opcode: Opcode) -> Opcode {
        let opcode = select_unpredictable(value == self.top, Opcode::DUP, opcode);
        select_unpredictable(value == self.accumulator, Opcode::PUSH, opcode)
    }
}

pub(super) fn may_enter_code(opcode: Opcode) -> bool {
    tioga_bytecode::is_send(opcode) || tioga_bytecode::is_call(opcode) && opcode != Opcode::CALLK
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
