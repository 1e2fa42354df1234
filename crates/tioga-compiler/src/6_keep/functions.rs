//! Finds the original of each function. A wrong choice costs only likeness.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxBuildHasher, FxHashMap};
use tioga_bytecode::{Body, Entry, Op, has_effect};
use tioga_resource::{Draft, DraftExport, Export, Opcode};

use super::Model;
use crate::FunctionId;
use crate::emit::Code;

pub(super) struct Functions {
    /// The index of each one's body.
    pub(super) originals: IndexVec<FunctionId, Option<usize>>,
    /// The other way round.
    pub(super) successors: Vec<Option<FunctionId>>,
}

impl Functions {
    pub(super) fn new(model: &Model<'_>, draft: &Draft, bodies: &[Body], new: &Code) -> Functions {
        let mut functions = Functions {
            originals: index_vec![None; new.functions.len()],
            successors: vec![None; bodies.len()],
        };
        let mut pair_at = |function: usize, start: usize| {
            if let Ok(body) = bodies.binary_search_by_key(&start, Body::start) {
                functions.pair(FunctionId::new(function), body);
            }
        };
        for (object, old) in draft.objects.iter().zip(&model.objects.originals) {
            for old in old
                .iter()
                .flat_map(|&old| &model.script.objects[old].methods)
            {
                let same = object
                    .methods
                    .iter()
                    .find(|&&(selector, _)| selector == old.selector);
                same.into_iter()
                    .for_each(|&(_, function)| pair_at(function, old.offset));
            }
        }
        for pair in draft.exports.iter().zip(&model.script.exports) {
            if let (&DraftExport::Procedure(function), &Export::Procedure(start)) = pair {
                pair_at(function, start);
            }
        }
        if functions.originals.contains(&None) {
            functions.pair_local_procedures(draft, bodies, new);
        }
        functions
    }

    fn pair(&mut self, function: FunctionId, body: usize) -> bool {
        let is_free = self.originals[function].is_none() && self.successors[body].is_none();
        if is_free {
            (self.originals[function], self.successors[body]) = (Some(body), Some(function));
        }
        is_free
    }

    /// Nothing in a script names these, so they are known by who calls them and by what they do.
    fn pair_local_procedures(&mut self, draft: &Draft, bodies: &[Body], new: &Code) {
        let (old_sketches, new_sketches): (Vec<_>, IndexVec<FunctionId, _>) = (
            (bodies.iter().zip(&self.successors))
                .map(|(body, paired)| paired.is_none().then(|| sketch(body.ops.iter().copied())))
                .collect(),
            (self.originals.iter_enumerated())
                .map(|(id, paired)| paired.is_none().then(|| sketch(new.ops(id))))
                .collect(),
        );
        let mut is_method: IndexVec<FunctionId, _> = index_vec![false; new.functions.len()];
        draft
            .objects
            .iter()
            .flat_map(|object| &object.methods)
            .for_each(|&(_, function)| is_method[function] = true);

        let by_sketch = |functions: &mut Functions, is_blind: bool| {
            let mut waiting = FxHashMap::<_, VecDeque<_>>::default();
            for (index, body) in bodies
                .iter()
                .enumerate()
                .filter(|&(index, _)| functions.successors[index].is_none())
            {
                if !matches!(body.entry, Some(Entry::Method { .. }))
                    && (!is_blind || body.ops.len() > 1)
                {
                    waiting
                        .entry((!is_blind).then_some(old_sketches[index]))
                        .or_default()
                        .push_back(index);
                }
            }
            for function in new
                .functions
                .indices()
                .filter(|&function| !is_method[function])
            {
                if functions.originals[function].is_none()
                    && let Some(body) = waiting
                        .get_mut(&(!is_blind).then_some(new_sketches[function]))
                        .and_then(VecDeque::pop_front)
                {
                    functions.pair(function, body);
                }
            }
        };
        self.pair_callees(bodies, new, |function, body| {
            new_sketches[function] == old_sketches[body]
        });
        by_sketch(self, false);
        self.pair_callees(bodies, new, |_, _| true);
        by_sketch(self, true);
    }

    /// Pairs what paired functions call, call for call.
    fn pair_callees(
        &mut self,
        bodies: &[Body],
        new: &Code,
        fits: impl Fn(FunctionId, usize) -> bool,
    ) {
        fn callees(ops: impl Iterator<Item = Op>) -> impl Iterator<Item = usize> {
            ops.filter(|op| op.opcode == Opcode::CALL)
                .map(|op| op.operands[0].into())
        }
        let mut unpaired = self.originals.iter().filter(|body| body.is_none()).count();
        let mut callers: Vec<_> = self
            .originals
            .iter_enumerated()
            .filter_map(|(function, body)| Some((function, (*body)?)))
            .collect();
        while unpaired > 0
            && let Some((function, body)) = callers.pop()
        {
            for (function, body) in callees(new.ops(function))
                .map(FunctionId::new)
                .zip(callees(bodies[body].ops.iter().copied()))
            {
                if body < bodies.len() && fits(function, body) && self.pair(function, body) {
                    callers.push((function, body));
                    unpaired -= 1;
                }
            }
        }
    }
}

/// A hash of the calls, sends and stores in a function, which any compiler would have made alike.
fn sketch(ops: impl Iterator<Item = Op>) -> u64 {
    let effects = ops.filter(|op| has_effect(op.opcode) && op.opcode != Opcode::CLASS);
    effects.fold(0, |hash, op| {
        FxBuildHasher.hash_one((hash, op.operands[usize::from(op.opcode == Opcode::CALL)]))
    })
}
