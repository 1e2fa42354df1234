//! Splits a script's code into functions, and finds the selectors of its sends.

use std::collections::{BTreeMap, HashMap};

use tioga_resource::{Export, Instruction, Opcode, Script, VariableAction};

/// Code that pushes more than this is not following any compiler's pattern.
const FOLLOWED_WORDS: usize = 256;

/// How a function is reached.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    /// Of the object with this index.
    Method {
        object: usize,
        selector: u16,
    },
    Export(u16),
    Local,
}

pub(crate) struct Function {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) entry: Entry,
}

/// One message of a send, where its selector is a constant.
pub(crate) struct Message {
    pub(crate) selector: u16,
    pub(crate) pushed_at: usize,
    pub(crate) sent_at: usize,
}

/// In rising order, and covering all the code. `known` are the starts that a map gives.
pub(crate) fn functions(
    bytes: &[u8],
    layout: &Script,
    known: impl Iterator<Item = usize>,
) -> Vec<Function> {
    let mut entries: BTreeMap<_, _> = known
        .chain([layout.code.start])
        .map(|start| (start, Entry::Local))
        .collect();
    for (slot, export) in layout.exports.iter().enumerate().rev() {
        if let Export::Procedure(start) = *export {
            entries.insert(start, Entry::Export(slot as u16));
        }
    }
    for (object, owner) in layout.objects.iter().enumerate() {
        let methods = owner.methods.iter();
        entries.extend(methods.map(|method| {
            (
                method.offset,
                Entry::Method {
                    object,
                    selector: method.selector,
                },
            )
        }));
    }
    for function in divide(&entries, layout) {
        let calls = function
            .instructions(bytes)
            .filter(|instruction| instruction.opcode == Opcode::CALL);
        for start in calls.filter_map(|call| call.target()) {
            entries.entry(start).or_insert(Entry::Local);
        }
    }
    divide(&entries, layout)
}

fn divide(entries: &BTreeMap<usize, Entry>, layout: &Script) -> Vec<Function> {
    let inside = || entries.range(layout.code.clone());
    let ends = inside()
        .skip(1)
        .map(|(&start, _)| start)
        .chain([layout.code.end]);
    inside()
        .zip(ends)
        .map(|((&start, &entry), end)| Function { start, end, entry })
        .collect()
}

impl Function {
    pub(crate) fn instructions(&self, bytes: &[u8]) -> impl Iterator<Item = Instruction> {
        Instruction::decode_all(bytes, self.start..self.end).flatten()
    }

    /// Nothing marks a push as a selector, so this follows the stack to see what each send takes.
    pub(crate) fn messages(&self, bytes: &[u8]) -> Vec<Message> {
        let mut messages = Vec::new();
        // For each word that is a constant, where it was pushed and its value.
        let mut stack: Vec<Option<(usize, u16)>> = Vec::new();
        let mut at_label = HashMap::new();
        let mut falls_through = true;
        for instruction in self.instructions(bytes) {
            if let Some(saved) = at_label
                .remove(&instruction.offset)
                .filter(|_| !falls_through)
            {
                stack = saved;
            }
            let Instruction {
                opcode,
                offset,
                values,
                ..
            } = instruction;
            let constant = match opcode {
                Opcode::PUSHI => Some(values[0] as u16),
                Opcode::PUSH0 => Some(0),
                Opcode::PUSH1 => Some(1),
                Opcode::PUSH2 => Some(2),
                Opcode::DUP => stack.last().copied().flatten().map(|(_, value)| value),
                _ => None,
            };
            let (pops, pushes) = stack_effect(&instruction);
            let taken = stack.split_off(stack.len().saturating_sub(pops));
            if is_send(opcode) && taken.len() == pops {
                let mut rest = &taken[..];
                while let [selector, Some((_, count)), arguments @ ..] = rest {
                    messages.extend(selector.map(|(pushed_at, selector)| Message {
                        selector,
                        pushed_at,
                        sent_at: offset,
                    }));
                    rest = arguments.get(usize::from(*count)..).unwrap_or_default();
                }
            }
            if pushes && stack.len() < FOLLOWED_WORDS {
                stack.push(constant.map(|value| (offset, value)));
            }
            if let Some(target) = instruction.target().filter(|_| opcode != Opcode::CALL) {
                at_label.entry(target).or_insert_with(|| stack.clone());
            }
            falls_through = !matches!(opcode, Opcode::JMP | Opcode::RET);
        }
        messages
    }
}

pub(crate) fn is_send(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::SEND | Opcode::SELF | Opcode::SUPER)
}

pub(crate) fn is_call(opcode: Opcode) -> bool {
    matches!(
        opcode,
        Opcode::CALL | Opcode::CALLK | Opcode::CALLB | Opcode::CALLE
    )
}

/// An operator that takes its left operand from the stack.
pub(crate) fn is_binary(opcode: Opcode) -> bool {
    (Opcode::ADD..=Opcode::OR).contains(&opcode) || (Opcode::EQ..=Opcode::ULE).contains(&opcode)
}

/// The words that it pops, and whether it then pushes one. `&rest` and its call cancel out.
fn stack_effect(instruction: &Instruction) -> (usize, bool) {
    let opcode = instruction.opcode;
    let frame_words = || {
        instruction
            .operands()
            .last()
            .map_or(0, |(_, bytes)| bytes as usize / 2)
    };
    match (opcode, opcode.variable_access()) {
        (_, Some(access)) if access.action == VariableAction::Store => {
            ((access.stack || access.indexed).into(), false)
        }
        (_, Some(access)) => (0, access.stack),
        _ if is_send(opcode) => (frame_words(), false),
        _ if is_call(opcode) => (frame_words() + 1, false),
        _ if is_binary(opcode) => (1, false),
        (Opcode::TOSS | Opcode::STOP, _) => (1, false),
        (Opcode::PUSH | Opcode::PUSHI | Opcode::DUP | Opcode::PPREV, _) => (0, true),
        (Opcode::PTOS | Opcode::IPTOS | Opcode::DPTOS, _) => (0, true),
        _ => (0, (Opcode::LOFSS..=Opcode::PUSH_SELF).contains(&opcode)),
    }
}
