//! Turns a script's instructions into the form in which they are compared, and back.

use tioga_bytecode::Op;
use tioga_resource::{Opcode, Value};

use super::code::{Code, Destination, Instruction, Relative, may_enter_code};
use crate::FunctionId;

impl Instruction {
    /// Another instruction, with the origin and the marks of this one.
    pub(crate) fn replaced_by(self, op: Op) -> Instruction {
        let enters_code = match op.opcode == self.op.opcode {
            true => self.enters_code,
            false => may_enter_code(op.opcode),
        };
        Instruction {
            op,
            enters_code,
            ..self
        }
    }
}

impl Code {
    /// Gives each [`Op`] its first operand. That of a call is the id of its function, and `address` gives the
    /// number for a string or an object.
    pub(crate) fn fill_in_operands(&mut self, mut address: impl FnMut(Value) -> u16) {
        let mut relatives = self.relatives.iter().peekable();
        for function in &self.functions {
            while let Some(relative) = relatives.next_if(|next| next.index < function.end) {
                let operands = &mut self.instructions[relative.index as usize].op.operands;
                match relative.target {
                    Destination::Label(label) => {
                        operands[0] = (self.labels[label as usize] - function.start) as u16
                    }
                    Destination::Function(callee) => operands[0] = callee.raw() as u16,
                    Destination::Distance(distance) => *operands = [Op::NOWHERE, distance, 0],
                }
            }
        }
        for &(index, value) in &self.addresses {
            self.instructions[index as usize].op.operands[0] = address(value);
        }
    }

    pub(crate) fn ops(&self, function: FunctionId) -> impl Iterator<Item = Op> {
        let instructions = &self.instructions[self.function_instructions(function)];
        instructions.iter().map(|instruction| instruction.op)
    }

    /// Notes what the instruction with this index loads. Indexes must rise.
    pub(crate) fn set_address(&mut self, index: usize, value: Value) {
        let op = &mut self.instructions[index].op;
        (op.short, op.operands[0]) = (false, 0);
        self.addresses.push((index as u32, value));
    }

    /// Readies code for assembly whose branches and calls have their operands filled in.
    pub(crate) fn find_relatives(&mut self) {
        for function in &self.functions {
            for index in function.clone() {
                let op = self.instructions[index as usize].op;
                let [first, second, _] = op.operands;
                let target = match op.opcode {
                    Opcode::CALL => Destination::Function(FunctionId::new(first.into())),
                    _ if !op.is_branch() => continue,
                    _ if op.leads_nowhere() => Destination::Distance(second),
                    _ => {
                        self.labels.push(function.start + u32::from(first));
                        Destination::Label(self.labels.len() as u32 - 1)
                    }
                };
                self.relatives.push(Relative {
                    index,
                    target,
                    is_verbatim: false,
                });
            }
        }
    }

    /// The strings and objects that instructions load.
    pub(crate) fn addresses(&mut self) -> impl Iterator<Item = &mut Value> {
        self.addresses.iter_mut().map(|(_, value)| value)
    }
}
