//! Splits a script's code into functions.

use std::collections::BTreeMap;

use tioga_resource::{Export, Instruction, Opcode, Script};

/// How a function is reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    /// Of the object with this index.
    Method {
        object: usize,
        selector: u16,
    },
    Export(u16),
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function {
    pub start: usize,
    pub end: usize,
    pub entry: Entry,
}

/// In rising order, and covering all the code. `known` are the starts that a map gives.
pub fn functions(
    bytes: &[u8],
    script: &Script,
    known: impl IntoIterator<Item = usize>,
) -> Vec<Function> {
    let mut entries: BTreeMap<_, _> = known
        .into_iter()
        .chain(script.code_blocks().map(|code| code.start))
        .map(|start| (start, Entry::Local))
        .collect();
    for (slot, export) in script.exports.iter().enumerate().rev() {
        if let Export::Procedure(start) = *export {
            entries.insert(start, Entry::Export(slot as u16));
        }
    }
    for (object, owner) in script.objects.iter().enumerate() {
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
    for function in divide(&entries, script) {
        // Most functions lack the very byte, and need no decoding.
        let [long, short] = [false, true].map(|short| Opcode::CALL.byte(short));
        let code = bytes.get(function.start..function.end).unwrap_or_default();
        let Some(last) = memchr::memrchr2(long, short, code) else {
            continue;
        };
        let calls = function
            .instructions(bytes)
            .take_while(|instruction| instruction.offset <= function.start + last)
            .filter(|instruction| instruction.opcode == Opcode::CALL);
        for start in calls.filter_map(|call| call.target()) {
            entries.entry(start).or_insert(Entry::Local);
        }
    }
    divide(&entries, script)
}

fn divide(entries: &BTreeMap<usize, Entry>, script: &Script) -> Vec<Function> {
    let mut functions = Vec::with_capacity(entries.len());
    for code in script.code_blocks() {
        let inside = || entries.range(code.clone());
        let ends = inside().skip(1).map(|(&start, _)| start).chain([code.end]);
        functions.extend(inside().zip(ends).map(|((&start, &entry), end)| Function {
            start,
            end,
            entry,
        }));
    }
    functions
}

impl Function {
    /// Bytes that are no instruction are passed over.
    pub fn instructions(&self, bytes: &[u8]) -> impl Iterator<Item = Instruction> {
        Instruction::decode_all(bytes, self.start..self.end).flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::script;

    #[test]
    fn a_call_shows_where_a_local_procedure_starts() {
        let (bytes, script) = script("push0; call 1 0; ret; ldi 7; ret");
        let found = functions(&bytes, &script, []);
        let found: Vec<_> = found
            .iter()
            .map(|found| (found.start - script.code.start, found.entry))
            .collect();
        assert_eq!(found, [(0, Entry::Export(0)), (6, Entry::Local)]);
    }

    #[test]
    fn a_call_that_leaves_the_code_starts_no_function() {
        let (bytes, script) = script("push0; call 900 0; ret");
        assert_eq!(functions(&bytes, &script, []).len(), 1);
    }
}
