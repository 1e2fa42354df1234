//! A script's code as whole functions, also where its tables are wrong or leave some out.

use tioga_resource::{Instruction, Opcode, Script};

use crate::{Entry, Function, Op, functions};

/// The instructions of one function.
#[derive(Clone, Debug)]
pub struct Body {
    /// `None` for code that nothing leads to.
    pub entry: Option<Entry>,
    /// A call has the index of a body, and an address is an offset in the heap.
    pub ops: Vec<Op>,
    /// Of each instruction in the script, and then of the end.
    pub offsets: Vec<u16>,
    /// False if it runs into bytes that are no instruction, or off the end of the code.
    pub is_whole: bool,
}

impl Body {
    pub fn start(&self) -> usize {
        self.offsets[0].into()
    }

    /// Adds the code that follows it in the script.
    pub fn append(&mut self, later: &Body) {
        let shift = self.ops.len() as u16;
        self.ops.extend(later.ops.iter().map(|&(mut op)| {
            op.operands[0] += if op.is_branch() && !op.leads_nowhere() {
                shift
            } else {
                0
            };
            op
        }));
        self.offsets.pop();
        self.offsets.extend(&later.offsets);
    }
}

/// In rising order. An export that points into the middle of a function starts none, and padding is left out.
pub fn bodies(bytes: &[u8], script: &Script) -> Vec<Body> {
    let entries = functions(bytes, script, []);
    let entry_at = |offset| {
        entries
            .binary_search_by_key(&offset, |function| function.start)
            .ok()
    };
    let mut reader = Reader::new(script);
    let mut bodies: Vec<Body> = Vec::with_capacity(entries.len());
    // Branches and calls, by body and index. They hold their targets' offsets until all bodies are known.
    let mut relatives = Vec::new();
    // A method's offset is always right, since the engine goes there.
    for run in entries.chunk_by(|last, next| {
        last.end == next.start && !matches!(next.entry, Entry::Method { .. })
    }) {
        let (mut at, limit) = (run[0].start, run[run.len() - 1].end);
        while at < limit {
            let entry = entry_at(at).map(|index| entries[index].entry);
            let end = reader.read_function(&bytes[..limit], at, run);
            let Reader { ops, offsets, .. } = &reader;
            let goes_back = || {
                let mut targets = ops.iter().filter_map(|op| op.target());
                targets.any(|target| target < at)
            };
            let first = match bodies.last_mut() {
                _ if ops.is_empty() || entry.is_none() && end.is_none() => None,
                Some(last) if last.is_whole && entry.is_none() && goes_back() => {
                    last.offsets.pop();
                    last.offsets.extend(offsets);
                    last.ops.extend(ops);
                    Some(last.ops.len() - ops.len())
                }
                _ => {
                    bodies.push(Body {
                        entry,
                        ops: ops.clone(),
                        offsets: offsets.clone(),
                        is_whole: end.is_some(),
                    });
                    Some(0)
                }
            };
            if let Some(first) = first {
                let body = bodies.len() - 1;
                relatives.extend(reader.relatives.iter().map(|index| (body, first + index)));
            }
            at = end.unwrap_or_else(|| {
                let reached = usize::from(offsets[ops.len().saturating_sub(1)]).max(at);
                run.get(run.partition_point(|next| next.start <= reached))
                    .map_or(limit, |next| next.start)
            });
        }
    }
    let starts: Vec<_> = bodies.iter().map(|body| body.offsets[0]).collect();
    for (body, index) in relatives {
        let Body { ops, offsets, .. } = &mut bodies[body];
        let op = &mut ops[index];
        let (target, places) = (
            op.operands[0],
            if op.is_branch() { &*offsets } else { &starts },
        );
        op.operands[0] = places
            .binary_search(&target)
            .map_or(Op::NOWHERE, |index| index as u16);
        if op.is_stray_branch() {
            op.operands[1] = target.wrapping_sub(offsets[index + 1]);
        }
    }
    bodies
}

/// Holds the function that it read last, as in [`Body`], except that a branch or a call has its target's offset.
struct Reader<'a> {
    script: &'a Script,
    ops: Vec<Op>,
    offsets: Vec<u16>,
    /// The indexes of the branches and calls.
    relatives: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn new(script: &'a Script) -> Reader<'a> {
        Reader {
            script,
            ops: Vec::with_capacity(script.code.len() / 2),
            offsets: Vec::with_capacity(script.code.len() / 2),
            relatives: Vec::new(),
        }
    }

    /// Reads up to the first end that no branch passes, and gives the offset after it if there is one.
    fn read_function(
        &mut self,
        bytes: &[u8],
        mut at: usize,
        entries: &[Function],
    ) -> Option<usize> {
        let is_entry = |offset| {
            offset == bytes.len()
                || entries
                    .binary_search_by_key(&offset, |next| next.start)
                    .is_ok()
        };
        self.ops.clear();
        self.relatives.clear();
        self.offsets.clear();
        self.offsets.push(at as u16);
        let mut reach = 0;
        while at < bytes.len() {
            let instruction = Instruction::decode(bytes, at).ok()?;
            let mut op = op_of(&instruction);
            // A file's name in the code has no place in an `Op`.
            if op.opcode == Opcode::PUSH_SELF && instruction.size > 1 {
                break;
            }
            if op.has_address() {
                op.operands[0] = self.script.loaded_offset(&instruction).unwrap_or_default();
            } else if op.points_elsewhere() {
                let target = instruction.target().unwrap_or_default();
                op.operands[0] = target as u16;
                self.relatives.push(self.ops.len());
                // A jump that is never taken may lead past the end of its function.
                let is_dead = self.ops.last().is_some_and(|last| last.is_end());
                if op.is_branch() && target < bytes.len() && !(is_dead && is_entry(target)) {
                    reach = reach.max(target);
                }
            }
            at = instruction.end();
            self.ops.push(op);
            self.offsets.push(at as u16);
            if reach < at && op.is_end() && (op.opcode == Opcode::RET || is_entry(at)) {
                return Some(at);
            }
        }
        None
    }
}

#[inline(always)]
fn op_of(instruction: &Instruction) -> Op {
    Op {
        opcode: instruction.opcode,
        short: instruction.short,
        operands: instruction.values.map(|value| value as u16),
    }
}

#[cfg(test)]
mod tests {
    use tioga_resource::Export;

    use super::*;
    use crate::testing::script;

    /// The length of each body, and whether anything leads to it.
    fn shapes(bytes: &[u8], script: &Script) -> Vec<(usize, bool)> {
        bodies(bytes, script)
            .iter()
            .map(|body| (body.ops.len(), body.entry.is_some()))
            .collect()
    }

    #[test]
    fn a_procedure_that_nothing_calls_is_a_body_of_its_own() {
        let (bytes, script) = script("bnt 1; ret; ldi 1; ret; ldi 2; ret; push0");
        assert_eq!(shapes(&bytes, &script), [(4, true), (2, false)]);
    }

    #[test]
    fn dead_code_that_jumps_back_stays_with_its_function() {
        let (bytes, script) = script("ldi 1; ret; jmp -7; ret");
        assert_eq!(shapes(&bytes, &script), [(4, true)]);
    }

    #[test]
    fn an_export_into_the_middle_of_a_function_is_passed_over() {
        let (bytes, mut script) = script("ldi 1; ldi 2; ret");
        script
            .exports
            .extend([1, 3].map(|inside| Export::Procedure(script.code.start + inside)));
        assert_eq!(shapes(&bytes, &script), [(3, true)]);
    }
}
