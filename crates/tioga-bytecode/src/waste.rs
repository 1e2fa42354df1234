//! What a function does to no purpose. [`crate::does_the_same`] overlooks that, but the engine does not: it stops at a
//! division by zero or a sum of two objects even if nothing uses the result, and a loop that leaves words behind fills its stack.

use tioga_resource::{Opcode, VariableAction, VariableKind};

use crate::{Access, Op, is_binary, is_call, is_send, on_stack};

#[derive(Clone, Copy, Default)]
pub(crate) struct Waste {
    /// Operators that can fail, and whose result is dropped.
    results: usize,
    /// Loads that can fail, of a temporary or an element, and whose value is dropped.
    loads: usize,
    /// Words by which the stacks differ where ways meet.
    uneven_words: usize,
    /// Words that are on the stack at a `ret`.
    left_words: usize,
}

impl Waste {
    /// Code that nothing leads to wastes nothing.
    pub(crate) fn of(ops: &[Op]) -> Waste {
        let (mut waste, mut depths, mut pending) =
            (Waste::default(), vec![None; ops.len()], vec![(0, 0usize)]);
        while let Some((index, depth)) = pending.pop() {
            let Some(&op) = ops.get(index) else { continue };
            if let Some(known) = depths[index] {
                waste.uneven_words += depth.abs_diff(known);
                continue;
            }
            depths[index] = Some(depth);
            let can_fail = matches!(op.opcode, Opcode::NEG | Opcode::BNOT)
                || is_binary(op.opcode) && !matches!(op.opcode, Opcode::EQ | Opcode::NE);
            waste.results += usize::from(can_fail && !reads_accumulator(&ops[index + 1..]));
            let is_risky = |access: Access| {
                (access.action, access.stack) == (VariableAction::Load, false)
                    && (access.indexed || access.kind == Some(VariableKind::Temporary))
            };
            waste.loads += usize::from(
                Access::of(op.opcode).is_some_and(is_risky)
                    && !reads_accumulator(&ops[index + 1..]),
            );
            waste.left_words += if op.opcode == Opcode::RET { depth } else { 0 };
            let (pops, pushes) = on_stack(op.opcode, op.operands);
            let depth = depth.saturating_sub(pops) + usize::from(pushes);
            pending.extend(op.target().map(|target| (target, depth)));
            pending.extend((!op.is_end()).then_some((index + 1, depth)));
        }
        waste
    }

    /// Whether the old function may stand for the new one. What else it wastes has done the game no harm.
    pub(crate) fn suits_whole(self, new: impl FnOnce() -> Waste) -> bool {
        self.results == 0 || self.results <= new().results
    }

    /// Whether a mixture of the two may.
    pub(crate) fn suits_mixture(self, old: Waste, new: Waste) -> bool {
        self.results <= new.results
            && self.loads <= new.loads
            && self.uneven_words <= old.uneven_words.max(new.uneven_words)
            && self.left_words <= old.left_words.max(new.left_words)
    }
}

/// Whether these instructions may use the accumulator before they set it.
fn reads_accumulator(ops: &[Op]) -> bool {
    let verdict = |op: &Op| match (op.opcode, Access::of(op.opcode)) {
        (_, Some(access)) if access.indexed => Some(true),
        (_, Some(access)) => (!access.stack).then_some(access.action == VariableAction::Store),
        (Opcode::LEA, _) => Some(op.operands[0] & 0x10 != 0),
        (Opcode::LDI | Opcode::LOFSA | Opcode::CLASS | Opcode::SELF_ID, _) => Some(false),
        (Opcode::SEND | Opcode::PUSH | Opcode::NOT | Opcode::NEG | Opcode::BNOT, _) => Some(true),
        (opcode, _) if is_call(opcode) || is_send(opcode) => Some(false),
        (opcode, _) => (is_binary(opcode) || op.is_branch() || op.is_end()).then_some(true),
    };
    ops.iter().find_map(verdict).unwrap_or(true)
}
