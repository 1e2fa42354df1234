//! Blends each function with its original, and puts the functions in the original's order.

use rustc_hash::FxHashMap;
use tioga_bytecode::{Blend, Body, Op, Surroundings, are_alike, blend};
use tioga_resource::{Draft, Opcode, Value};

use super::data::Starts;
use super::functions::Functions;
use super::{ChangedFunction, Changes, Model};
use crate::FunctionId;
use crate::emit::{self, Code, Instruction, Output};
use crate::lower::Lowered;
use crate::shared::expansion::Origin;

pub(super) struct KeptCode {
    pub(super) changes: Changes,
    pub(super) starts: Starts,
    /// Of the original's instructions that have been used, and then of their end.
    pub(super) offsets: Vec<u32>,
    /// The first instruction of each block of code after the first.
    pub(super) breaks: Vec<usize>,
}

/// Numbers for the strings and objects that code loads. `None` is a string that only the original has.
#[derive(Default)]
struct Addresses {
    values: Vec<Option<Value>>,
    numbers: FxHashMap<Value, u16>,
}

impl Addresses {
    fn number(&mut self, value: Value) -> u16 {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(Some(value));
            self.values.len() as u16 - 1
        })
    }
}

impl Model<'_> {
    pub(super) fn keep_code(
        &mut self,
        lowered: &Lowered<'_, '_>,
        draft: &Draft,
        mut bodies: Vec<Body>,
        output: &mut Output,
    ) -> KeptCode {
        std::mem::swap(&mut output.code, &mut output.spare);
        output.code.clear();
        let mut addresses = Addresses::default();
        output
            .spare
            .fill_in_operands(|value| addresses.number(value));
        let (module, plain) = (lowered.cx.module, &output.spare);
        let functions = Functions::new(self, draft, &bodies, plain);
        let starts = Starts {
            of: functions
                .originals
                .iter()
                .map(|body| Some(bodies[(*body)?].start()))
                .collect(),
            all: bodies.iter().map(Body::start).collect(),
        };
        let removed = attach_dead_code(&mut bodies, &functions);

        let mut order: Vec<_> = plain.functions.indices().collect();
        order.sort_by_key(|&id| functions.originals[id].unwrap_or(usize::MAX));
        output.code.functions.resize(order.len(), 0..0);
        output.code.instructions.reserve(plain.instructions.len());
        let classes = own_classes(lowered, draft, &mut addresses);
        let surroundings = Surroundings {
            locals_are_globals: module.is_main(),
            classes: &classes,
            valued_kernels: &lowered.cx.program.valued_kernels,
        };
        let (mut changed, mut offsets, mut moved) = (
            Vec::new(),
            Vec::with_capacity(plain.instructions.len() + 1),
            Vec::new(),
        );
        if !output.expansions.is_empty() {
            moved.resize(plain.instructions.len(), 0..0);
        }
        // A function stays in its block of code, and a new one goes into the last.
        let later_blocks: Vec<_> = self
            .script
            .code_blocks()
            .skip(1)
            .map(|code| code.start)
            .collect();
        let block_of = |id: usize| {
            later_blocks.partition_point(|&start| start <= starts.of[id].unwrap_or(usize::MAX))
        };
        let (mut breaks, mut old, mut new) = (Vec::new(), Vec::new(), Vec::new());
        for id in order {
            breaks.resize(block_of(id.index()), output.code.instructions.len());
            let body = functions.originals[id].map(|body| &bodies[body]);
            let originals = body
                .filter(|body| body.is_whole)
                .map_or(&[][..], |body| &body.ops);
            originals.clone_into(&mut old);
            old.iter_mut()
                .for_each(|op| self.translate_op(op, &functions, &mut addresses));
            new.clear();
            new.extend(plain.ops(id));

            let (code, own) = (&mut output.code, plain.function_instructions(id));
            let (declared, start) = (
                &module.declared.functions[id],
                code.instructions.len() as u32,
            );
            let moved = moved.get_mut(own.clone()).unwrap_or_default();
            let blend = (!are_alike(&old, &new)).then(|| blend(&old, &new, surroundings));
            if let Some(blend) = &blend {
                let marks = marks(blend, plain, id, emit::edges(declared).1);
                let kept = blend.ops.iter().zip(marks);
                (code.instructions)
                    .extend(kept.map(|(blended, like)| like.replaced_by(blended.op)));
                for (moved, places) in moved.iter_mut().zip(blend.places.windows(2)) {
                    *moved = start + places[0]..start + places[1];
                }
            } else {
                // Most functions differ from their originals in widths alone.
                let kept = old.iter().zip(&plain.instructions[own]);
                (code.instructions).extend(kept.map(|(&op, &like)| Instruction { op, ..like }));
                for (moved, place) in moved.iter_mut().zip(start..) {
                    *moved = place..place + 1;
                }
            }
            for (own, index) in (start as usize..code.instructions.len()).enumerate() {
                let op = &mut code.instructions[index].op;
                if op.has_address() {
                    let old = blend.as_ref().map_or(Some(own), |blend| blend.ops[own].old);
                    let old = old.map(|old| self.script.address(originals[old].operands[0]));
                    let value =
                        self.settle_address(addresses.values[usize::from(op.operands[0])], old);
                    code.set_address(index, value);
                } else if op.opcode == Opcode::CALL {
                    op.short &= block_of(op.operands[0].into()) == breaks.len();
                }
            }
            output.code.functions[id] = start..output.code.instructions.len() as u32;
            offsets.pop();
            if let Some(body) = body {
                // A function lies within one block of code.
                let (start, first) = (
                    body.offsets[0],
                    self.layout.offset_in_code(body.start()) as u32,
                );
                let in_code = |offset: &u16| first + u32::from(offset.wrapping_sub(start));
                offsets.extend(body.offsets.iter().map(in_code));
            }
            if blend.is_some_and(|blend| !blend.is_old) {
                changed.push(ChangedFunction {
                    id,
                    name: module.function_name(declared),
                    location: declared.name.into(),
                    is_new: body.is_none(),
                });
            }
        }
        for (_, range) in &mut output.expansions {
            let end = range
                .end
                .checked_sub(1)
                .map_or(0, |last| moved[last as usize].end);
            *range = moved
                .get(range.start as usize)
                .filter(|_| range.start < range.end)
                .map_or(end, |first| first.start)..end;
        }
        changed.sort_by_key(|function| function.id);
        offsets.resize(offsets.len().max(1), 0);
        KeptCode {
            changes: Changes {
                functions: changed,
                removed,
                data: false,
            },
            starts,
            offsets,
            breaks,
        }
    }

    fn settle_address(&mut self, new: Option<Value>, old: Option<Value>) -> Value {
        match (new, old) {
            (None, Some(Value::String(offset))) => Value::String(self.strings.keep(offset)),
            _ => self.settle(new.unwrap_or_default(), old),
        }
    }

    /// Gives an instruction of the original the numbers that the source's have for functions and addresses.
    fn translate_op(&self, op: &mut Op, functions: &Functions, addresses: &mut Addresses) {
        let first = &mut op.operands[0];
        if op.opcode == Opcode::CALL {
            *first = functions
                .successors
                .get(usize::from(*first))
                .copied()
                .flatten()
                .map_or(Op::NOWHERE, |id| id.raw() as u16);
        } else if matches!(op.opcode, Opcode::LOFSA | Opcode::LOFSS) {
            let old = self.script.address(*first);
            *first = match (self.translate(old), old) {
                (None, Value::String(_)) => {
                    addresses.values.push(None);
                    addresses.values.len() as u16 - 1
                }
                (None, _) => Op::NOWHERE,
                (Some(value), _) => addresses.number(value),
            };
        }
    }
}

/// The species of each class that is at home in the script, with the number of its address.
fn own_classes(
    lowered: &Lowered<'_, '_>,
    draft: &Draft,
    addresses: &mut Addresses,
) -> Vec<(u16, u16)> {
    let cx = &lowered.cx;
    let number = cx.module.number().map(|number| number.0);
    let is_at_home = |&species: &u16| cx.program.classes.table.script(species) == number;
    let objects = draft.objects.iter().enumerate();
    let classes = objects.filter_map(|(index, object)| {
        Some((
            object.species.filter(is_at_home)?,
            addresses.number(Value::Object(index)),
        ))
    });
    classes.collect()
}

/// Code that nothing led to, and that no function stands for, stays behind the function before it.
/// Counts the bodies that are lost.
fn attach_dead_code(bodies: &mut [Body], functions: &Functions) -> usize {
    let (mut host, mut lost) = (None, 0);
    for index in 0..bodies.len() {
        let (before, [body, ..]) = bodies.split_at_mut(index) else {
            break;
        };
        match (functions.successors[index], body.entry, host) {
            (Some(_), ..) => host = Some(index),
            (None, None, Some(host)) => before[host].append(body),
            _ => (host, lost) = (None, lost + 1),
        }
    }
    lost
}

/// For each instruction of a blend, one that has the origin and the marks that it is to have. `end` is the function's
/// last bracket.
fn marks(blend: &Blend, plain: &Code, id: FunctionId, end: Origin) -> Vec<Instruction> {
    let (first, own) = (
        plain.functions[id].start,
        &plain.instructions[plain.function_instructions(id)],
    );
    let mut marks: Vec<Instruction> = Vec::with_capacity(blend.ops.len());
    for (index, blended) in blend.ops.iter().enumerate() {
        let like = blended.new.map(|new| own[new]).unwrap_or_else(|| {
            let next = blended.before;
            let spared = &plain.spared[plain
                .spared
                .partition_point(|&(before, _)| before < first + next as u32)..];
            let mut spared = spared
                .iter()
                .take_while(|&&(before, _)| before == first + next as u32)
                .map(|&(_, load)| load);
            let follows_end = blend.ops[..index]
                .last()
                .is_some_and(|before| before.op.is_end())
                && blended.op.is_end();
            let neighbour = match (own.get(next), marks.last()) {
                (Some(_), Some(&before)) if follows_end => before,
                (Some(&after), _) => after,
                (None, _) => Instruction {
                    origin: end,
                    ..own[0]
                },
            };
            spared
                .find(|load| load.op.is_like(blended.op))
                .unwrap_or(Instruction {
                    begins_statement: false,
                    ..neighbour
                })
        });
        marks.push(like);
    }
    // A statement begins with the first instruction that stands for it.
    for (index, &place) in blend.places[..own.len()]
        .iter()
        .enumerate()
        .filter(|&(index, _)| own[index].begins_statement)
    {
        let place = place as usize;
        let began_earlier =
            place > 0 && blend.ops[place - 1].new.is_none() && marks[place - 1].begins_statement;
        let end = blend.places[index + 1] as usize;

        for (at, mark) in marks[place..end].iter_mut().enumerate() {
            mark.begins_statement = at == 0 && !began_earlier;
        }
    }
    marks
}
