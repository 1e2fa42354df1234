//! Makes a new function look as much like an old one as its meaning allows.
//!
//! The two are compared as texts are. Each difference is then settled in favour of the old function, as long as
//! the whole still [does the same](does_the_same) as the new one. So a poor comparison costs likeness, never meaning.

use std::cell::LazyCell;
use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};
use rustc_hash::FxHashMap;

use crate::waste::Waste;
use crate::{Op, Surroundings, does_the_same, has_effect, limits};

pub struct Blend {
    pub ops: Vec<Blended>,
    /// For each new instruction, and for the end, the index of what stands in its place.
    pub places: Vec<u32>,
    /// Whether it is the old function, instruction for instruction.
    pub is_old: bool,
}

#[derive(Clone, Copy)]
pub struct Blended {
    pub op: Op,
    /// Its index in the old function, if it comes from there.
    pub old: Option<usize>,
    /// The new instruction that it stands for, if there is one.
    pub new: Option<usize>,
    /// Otherwise, the one that it stands before.
    pub before: usize,
}

/// Instructions of the two functions that stand in the same place.
struct Part {
    old: Range<usize>,
    new: Range<usize>,
    /// Whether the old ones are used.
    is_old: bool,
}

/// Both have fewer than [`Op::NOWHERE`] instructions, and number functions and addresses alike.
pub fn blend(old: &[Op], new: &[Op], surroundings: Surroundings<'_>) -> Blend {
    let mut parts = align(old, new);
    let is_usable = |part: &Part| !old[part.old.clone()].iter().any(|op| op.leads_nowhere());
    let open: Vec<_> = (0..parts.len())
        .filter(|&index| !parts[index].is_old && is_usable(&parts[index]))
        .collect();

    // Most differences are a matter of form, so they are tried together, and halved where that fails.
    let (mut groups, mut tries) = (
        vec![&open[..]],
        1 + limits::BLENDED_INSTRUCTIONS / (old.len() + new.len()),
    );
    let (mut best, old_waste, new_waste) = (None, Waste::of(old), LazyCell::new(|| Waste::of(new)));
    while tries > 0
        && let Some(group) = groups.pop().filter(|group| !group.is_empty())
    {
        tries -= 1;
        group.iter().for_each(|&index| parts[index].is_old = true);
        let trial = join(&parts, old, new);
        let ops: Vec<_> = trial.ops.iter().map(|blended| blended.op).collect();
        let is_sparing = || match trial.is_old {
            true => old_waste.suits_whole(|| *new_waste),
            false => Waste::of(&ops).suits_mixture(old_waste, *new_waste),
        };
        if does_the_same(&ops, new, surroundings) && is_sparing() {
            best = Some(trial);
        } else {
            group.iter().for_each(|&index| parts[index].is_old = false);
            let (first, second) = group.split_at(group.len() / 2);
            groups.extend([second, first].into_iter().filter(|_| !first.is_empty()));
        }
    }
    let mut blend = best.unwrap_or_else(|| join(&parts, old, new));
    follow_moves(&mut blend.ops, new);
    blend
}

/// An old instruction that has no like in its place may stand for one that the new function has elsewhere.
fn follow_moves(ops: &mut [Blended], new: &[Op]) {
    let is_settled = |blended: &Blended| {
        blended.op.is_branch()
            || blended
                .new
                .is_some_and(|index| new[index].is_like(blended.op))
    };
    let mut is_displaced = vec![true; new.len()];
    ops.iter()
        .filter(|blended| is_settled(blended))
        .filter_map(|blended| blended.new)
        .for_each(|index| is_displaced[index] = false);
    let mut displaced = FxHashMap::<_, Vec<_>>::default();
    for (index, op) in new
        .iter()
        .enumerate()
        .rev()
        .filter(|&(index, op)| is_displaced[index] && has_effect(op.opcode))
    {
        displaced
            .entry((op.opcode, op.operands))
            .or_default()
            .push(index);
    }
    for blended in ops.iter_mut().filter(|blended| !is_settled(blended)) {
        blended.new = displaced
            .get_mut(&(blended.op.opcode, blended.op.operands))
            .and_then(Vec::pop)
            .or(blended.new);
    }
}

/// Parts that cover both functions. Those in which the two agree are old from the start.
fn align(old: &[Op], new: &[Op]) -> Vec<Part> {
    let token = |op: &Op| {
        let operands = if op.is_branch() { [0; 3] } else { op.operands };
        (operands.into_iter()).fold(u64::from(op.opcode.number()), |token, operand| {
            token << 16 | u64::from(operand)
        })
    };
    let mut input = InternedInput::default();
    input.reserve(old.len() as u32, new.len() as u32);
    input.update_before(old.iter().map(token));
    input.update_after(new.iter().map(token));
    let diff = Diff::compute(Algorithm::Myers, &input);

    let (mut parts, mut in_old, mut in_new) = (Vec::new(), 0, 0);
    while in_old < old.len() || in_new < new.len() {
        let removed = (in_old..old.len())
            .take_while(|&index| diff.is_removed(index as u32))
            .count();
        let added = (in_new..new.len())
            .take_while(|&index| diff.is_added(index as u32))
            .count();
        if removed + added == 0 && !old[in_old].is_branch() {
            let agrees = |&(old_at, new_at): &(usize, usize)| {
                !(diff.is_removed(old_at as u32)
                    | diff.is_added(new_at as u32)
                    | old[old_at].is_branch())
            };
            let length = (in_old..old.len())
                .zip(in_new..new.len())
                .take_while(agrees)
                .count();
            parts.push(Part {
                old: in_old..in_old + length,
                new: in_new..in_new + length,
                is_old: true,
            });
            (in_old, in_new) = (in_old + length, in_new + length);
            continue;
        }
        // Runs of one length are most likely other forms of the same instructions, each a choice of its own.
        let (count, from_old, from_new) = if removed == added {
            (removed.max(1), 1, 1)
        } else {
            (1, removed, added)
        };
        for _ in 0..count {
            parts.push(Part {
                old: in_old..in_old + from_old,
                new: in_new..in_new + from_new,
                is_old: removed + added == 0,
            });
            (in_old, in_new) = (in_old + from_old, in_new + from_new);
        }
    }

    let mut counterparts = vec![None; old.len()];
    parts
        .iter()
        .filter(|part| part.is_old)
        .flat_map(|part| part.old.clone().zip(part.new.clone()))
        .for_each(|(old, new)| counterparts[old] = Some(new));
    for part in parts.iter_mut().filter(|part| part.is_old) {
        if let Some(target) = old[part.old.start].target() {
            part.is_old = counterparts.get(target) == Some(&new[part.new.start].target());
        }
    }
    parts
}

fn join(parts: &[Part], old: &[Op], new: &[Op]) -> Blend {
    let mut ops = Vec::with_capacity(old.len().max(new.len()));
    let [mut old_places, mut places] = [old, new].map(|ops| Vec::with_capacity(ops.len() + 1));
    for part in parts {
        let start = ops.len() as u32;
        // The last instruction of a run is the likeliest to be the one that the run was there for.
        let (old_count, new_count) = (part.old.len(), part.new.len());
        if part.is_old {
            let counterpart = |index: usize| {
                (part.new.end + index)
                    .checked_sub(part.old.end)
                    .filter(|&at| at >= part.new.start)
            };
            ops.extend(part.old.clone().map(|index| Blended {
                op: old[index],
                old: Some(index),
                new: counterpart(index),
                before: part.new.start,
            }));
            old_places.extend((start..).take(old_count));
            places.extend((0..new_count).map(|index| {
                start
                    + if index == 0 {
                        0
                    } else {
                        (index + old_count).saturating_sub(new_count) as u32
                    }
            }));
        } else {
            let mut own = part
                .new
                .clone()
                .map(|index| Blended {
                    op: new[index],
                    old: None,
                    new: Some(index),
                    before: index,
                })
                .peekable();
            // A branch that only leads elsewhere keeps its width.
            if let (Some(only), [before]) = (
                own.peek_mut().filter(|_| new_count == 1),
                &old[part.old.clone()],
            ) && only.op.is_branch()
                && only.op.opcode == before.opcode
            {
                only.op.short = before.short;
            }
            ops.extend(own);
            old_places.extend(std::iter::repeat_n(start, old_count));
            places.extend((start..).take(new_count));
        }
    }
    old_places.push(ops.len() as u32);
    places.push(ops.len() as u32);
    for Blended { op, old, .. } in ops
        .iter_mut()
        .filter(|blended| blended.op.is_branch() && !blended.op.leads_nowhere())
    {
        let places = if old.is_some() { &old_places } else { &places };
        op.operands[0] = places[usize::from(op.operands[0])] as u16;
    }
    Blend {
        ops,
        places,
        is_old: parts.iter().all(|part| part.is_old),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ops;

    #[track_caller]
    fn check(old: &str, new: &str, expected: &str) {
        let blend = blend(&ops(old), &ops(new), Surroundings::default());
        assert_eq!(
            Vec::from_iter(blend.ops.iter().map(|blended| blended.op)),
            ops(expected)
        );
        assert_eq!(blend.is_old, expected == old);
    }

    #[test]
    fn the_old_forms_stay_around_an_edit() {
        let old = "pushi 1; pushi 5; callk 9 2; ldi 3; sag 1; ldi 3; sag 2; ret";
        check(
            old,
            "push1; pushi 5; callk 9 2; ldi 3; sag 1; sag 2; ret",
            old,
        );
        check(
            old,
            "push1; pushi 6; callk 9 2; ldi 3; sag 1; sag 2; ret",
            &old.replace('5', "6"),
        );
    }

    #[test]
    fn an_old_form_goes_once_the_edit_has_taken_what_it_relied_on() {
        let new = "ldi 4; sag 1; ldi 3; sag 2; ret";
        check("ldi 3; sag 1; sag 2; ret", new, new);
    }

    #[test]
    fn what_an_edit_removed_does_not_stay_on_the_stack_or_get_to_fail() {
        for (old, new) in [
            (
                "lsg 1; lag 2; add; sag 3; bt 0; ret",
                "lag 2; sag 3; bt 0; ret",
            ),
            ("push0; ldi 0; mod; push; ldi 5; add; ret", "ldi 5; ret"),
            ("lsg 1; lag 2; div; ldi 5; ret", "ldi 5; ret"),
            ("lat 0; ldi 5; sag 1; ret", "ldi 5; sag 2; ret"),
        ] {
            check(old, new, new);
        }
    }

    #[test]
    fn a_branch_leads_to_a_statement_that_is_added_at_its_target() {
        let new = "lag 1; bnt 3; sag 2; +ag 7; lag 3; ret";
        check("lag 1; bnt 3; sag 2; lag 3; ret", new, new);
    }
}
