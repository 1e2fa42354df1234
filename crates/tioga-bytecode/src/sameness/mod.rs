//! Whether two functions do the same.
//!
//! Both are run side by side on symbols instead of numbers, along every way through them. They do the same if they
//! have the same effects in the same order: stores, calls and sends with their arguments, and the value that they
//! return. Where ways meet, only what holds on all of them is kept, so loops need a few turns at most.
//!
//! The answer errs to one side: functions that are called the same are, and some that are the same are not found so.

mod join;
mod run;
mod state;
mod term;

use rustc_hash::FxHashMap;
use tioga_resource::Opcode;

use self::run::Stop;
use self::state::{Effect, State};
use self::term::Terms;
use crate::{Op, limits};

/// What the script that two functions are in makes equal.
#[derive(Clone, Copy, Default)]
pub struct Surroundings<'a> {
    /// As in script 0.
    pub locals_are_globals: bool,
    /// The species of each of its classes, with the number of that class's address.
    pub classes: &'a [(u16, u16)],
    /// The kernel functions that always give a value. The others may leave the accumulator as it was.
    pub valued_kernels: &'a [u16],
}

/// The two must number functions and addresses alike.
pub fn does_the_same(first: &[Op], second: &[Op], surroundings: Surroundings<'_>) -> bool {
    if are_alike(first, second) {
        return true;
    }
    let mut comparison = Comparison {
        functions: [first, second],
        joins: [first, second].map(joins),
        surroundings,
        terms: Terms::default(),
        steps_left: limits::STEPS_PER_INSTRUCTION * (first.len() + second.len()),
        seen: FxHashMap::default(),
    };
    comparison.follow_every_way().is_some()
}

/// Whether they differ at most in the widths of their instructions.
pub fn are_alike(first: &[Op], second: &[Op]) -> bool {
    let is_lost = |op: Op| op.leads_nowhere() && !op.is_branch();
    let is_alike = |(&op, &other): (&Op, &Op)| op.is_like(other) && !is_lost(op);
    first.len() == second.len() && first.iter().zip(second).all(is_alike)
}

/// For each instruction, whether more than one way leads to it.
fn joins(ops: &[Op]) -> Vec<bool> {
    let mut is_reached: Vec<_> = (0..ops.len())
        .map(|index| index == 0 || !ops[index - 1].is_end())
        .collect();
    let mut joins = vec![false; ops.len()];
    for target in ops
        .iter()
        .filter_map(|op| op.target())
        .filter(|&target| target < ops.len())
    {
        joins[target] = std::mem::replace(&mut is_reached[target], true);
    }
    joins
}

/// Its methods give `None` where the functions differ, or cannot be followed.
struct Comparison<'a> {
    functions: [&'a [Op]; 2],
    joins: [Vec<bool>; 2],
    surroundings: Surroundings<'a>,
    terms: Terms,
    steps_left: usize,
    /// What is known to hold whenever the two are at these instructions.
    seen: FxHashMap<[usize; 2], State>,
}

impl Comparison<'_> {
    fn follow_every_way(&mut self) -> Option<()> {
        let mut ways = vec![State::at_start(&mut self.terms)];
        while let Some(state) = ways.pop() {
            self.follow(state, &mut ways)?;
        }
        Some(())
    }

    /// Follows one way until it returns, or joins one that has been followed.
    fn follow(&mut self, mut state: State, ways: &mut Vec<State>) -> Option<()> {
        loop {
            let stops = [self.run(&mut state, 0)?, self.run(&mut state, 1)?];
            self.spend(1 + state.size() / 16)?;
            // A join would forget that one side tests the `not` of what the other does.
            let [first, second] = state.sides.each_ref().map(|side| side.accumulator);
            let can_wait =
                stops == [Stop::Return; 2] || stops == [Stop::Branch; 2] && first != second;
            if state.has_joined && !can_wait && !self.join(&mut state) {
                return Some(());
            }
            if let Some(side) = stops.iter().position(|&stop| stop == Stop::Branch) {
                let tested = state.sides[side].accumulator;
                let mut other = state.clone();
                other.assume(tested, false, &self.terms);
                state.assume(tested, true, &self.terms);

                ways.push(other);
                continue;
            }
            let effect = self.effect(&mut state, 0)?;
            (effect == self.effect(&mut state, 1)?).then_some(())?;
            if stops[0] == Stop::Return {
                return Some(());
            }
            let passes_on = matches!(effect, Effect::Call(Opcode::CALLK, [number, ..], _) if !self.surroundings.valued_kernels.contains(&number));
            state.apply(&effect, passes_on, &mut self.terms);
        }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }
}

#[cfg(test)]
mod tests;
