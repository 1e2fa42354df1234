//! Finds reads of temporaries that have no value. It keeps quiet wherever it is unsure.
//!
//! A temporary that only some cases set is often read under a later test that holds in just those
//! cases. So a doubt is dropped behind any later test, and after a loop.

use tioga_resource::{Opcode, VariableKind};

use crate::lower::ScriptContext;
use crate::lower::expression::{
    Block, Callee, Choice, Expr, ExprKind, Loop, Place, Receiver, Storage,
};
use crate::lower::function::Frame;
use crate::shared::expansion::{Form, Origin};
use crate::shared::operator::Operator;
use crate::{Code, Diagnostic};

/// A bit for each of a function's first temporaries.
type Set = u128;

struct Read<'a> {
    variable: Form<'a>,
    origin: Origin,
    /// The choice that sets it in only some cases. `None` if nothing can have set it.
    gap: Option<Origin>,
}

pub(super) fn temporaries<'a>(cx: &mut ScriptContext<'a>, frame: &Frame<'a>, body: Block<'_>) {
    for Read {
        variable,
        origin,
        gap,
    } in unset_reads(cx, frame, body)
    {
        let (files, name) = (cx.program.files, variable.node.text());
        let place = files.location(origin.file, origin.span);
        let warning = match gap {
            None => Diagnostic::warning(
                Code::UnsetTemporary,
                place,
                format!("temporary `{name}` is read before anything sets it"),
            ),
            Some(gap) => {
                let message =
                    format!("temporary `{name}` is read here, but one way to here does not set it");
                Diagnostic::warning(Code::MaybeUnset, place, message).label(
                    files.location(gap.file, gap.span),
                    "only some cases of this set it",
                )
            }
        };
        let help =
            "give it a value first: temporaries do not start at 0, and ScummVM reports such a read";
        cx.warn(warning.help(help), origin.expansion);
    }
}

/// The first such read of each temporary.
fn unset_reads<'a>(cx: &ScriptContext<'_>, frame: &Frame<'a>, body: Block<'_>) -> Vec<Read<'a>> {
    let declared = frame
        .variables
        .iter()
        .filter(|variable| variable.kind == VariableKind::Temporary && variable.cursor.is_none());
    let variables: Vec<_> = declared
        .take(Set::BITS as usize)
        .map(|variable| (variable.slot, variable.name))
        .collect();
    if variables.is_empty() {
        return Vec::new();
    }
    let mut walk = Walk {
        gaps: vec![Origin::default(); variables.len()],
        variables,
        state: State::default(),
        stored: 0,
        reads: Vec::new(),
        noted: 0,
        random: cx.kernel("Random"),
    };
    walk.block(body);
    walk.reads.into_iter().map(|(_, read)| read).collect()
}

#[derive(Clone, Copy, Default)]
struct State {
    /// Set on every way to here, or taken to be.
    surely: Set,
    /// Set on some way.
    perhaps: Set,
    /// Control has left, by `return`, `break` or `continue`.
    has_left: bool,
}

impl State {
    fn without_doubts(self) -> State {
        State {
            surely: self.perhaps,
            ..self
        }
    }

    fn join(self, other: State) -> State {
        match (self.has_left, other.has_left) {
            (true, _) => other,
            (_, true) => self,
            _ => State {
                surely: self.surely & other.surely,
                perhaps: self.perhaps | other.perhaps,
                has_left: false,
            },
        }
    }
}

struct Walk<'a> {
    /// By rising slot.
    variables: Vec<(u16, Form<'a>)>,
    /// For each, the choice that last left it in doubt.
    gaps: Vec<Origin>,
    state: State,
    /// Set anywhere so far.
    stored: Set,
    reads: Vec<(Set, Read<'a>)>,
    noted: Set,
    /// The kernel's `Random`.
    random: Callee,
}

impl Walk<'_> {
    fn block(&mut self, block: &[Expr<'_>]) {
        block.iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::Load(place) | ExprKind::Increment(place) | ExprKind::Decrement(place) => {
                self.read(place, expr.origin)
            }
            ExprKind::AddressOf(place) => self.store(place, true),
            ExprKind::Assign(&place, operation, value) => {
                if operation.is_some() {
                    self.read(place, expr.origin);
                }
                self.expr(value);
                self.store(place, place.index.is_some());
            }
            // Which of the later operands run is a test of its own.
            ExprKind::Operation(Operator::Logic(_), [first, later @ ..]) => {
                self.expr(first);
                let before = self.state;
                self.state = before.without_doubts();
                self.block(later);
                self.state = self.after_test(before, self.state);
                self.state.has_left = before.has_left;
            }
            ExprKind::Operation(_, parts)
            | ExprKind::Block(_, parts)
            | ExprKind::Sequence(parts)
            | ExprKind::Call(_, parts) => self.block(parts),
            ExprKind::Send(&receiver, messages) => {
                for message in messages {
                    self.expr(&message.selector);
                    self.block(message.arguments);
                }
                if let Receiver::Object(object) = receiver {
                    self.expr(object);
                }
            }
            ExprKind::Choice(choice) => self.choice(choice, expr.origin),
            ExprKind::Loop(body) => self.repeat(body),
            ExprKind::Leave(_, Some(test)) => {
                self.expr(test);
                self.state = self.state.without_doubts();
            }
            ExprKind::Leave(_, None) => self.state.has_left = true,
            ExprKind::Return(value) => {
                value.into_iter().for_each(|value| self.expr(value));
                self.state.has_left = true;
            }
            _ => {}
        }
    }

    /// The doubts from before a test hold again after it, but for what was stored behind it.
    fn after_test(&self, before: State, after: State) -> State {
        let doubts = before.perhaps & !before.surely & !self.stored;
        State {
            surely: after.surely & !doubts,
            ..after
        }
    }

    fn choice(&mut self, choice: &Choice<'_>, origin: Origin) {
        choice.subject.iter().for_each(|subject| self.expr(subject));
        choice
            .clauses
            .iter()
            .take(1)
            .for_each(|first| self.expr(&first.test));
        let (before, stored_before) = (self.state, std::mem::take(&mut self.stored));
        self.state = before.without_doubts();
        let (mut end, mut some_leave) = (None::<State>, false);
        let mut reach = |state: State| {
            end = Some(end.map_or(state, |end| end.join(state)));
            some_leave |= state.has_left;
        };
        for (index, clause) in choice.clauses.iter().enumerate() {
            if index > 0 {
                self.expr(&clause.test);
            }
            let untaken = self.state;
            self.block(clause.body);
            reach(std::mem::replace(&mut self.state, untaken));
        }
        self.block(choice.otherwise.unwrap_or_default());
        if choice.otherwise.is_some() || !takes_every_case(choice, self.random) {
            reach(self.state);
        }

        let end = end.unwrap_or(self.state);
        let new_doubts = end.perhaps & !end.surely & self.stored;
        for (index, gap) in self.gaps.iter_mut().enumerate() {
            if new_doubts >> index & 1 == 1 && gap.span.start < origin.span.start {
                *gap = origin;
            }
        }
        self.state = if some_leave {
            end
        } else {
            self.after_test(before, end)
        };
        self.stored |= stored_before;
    }

    fn repeat(&mut self, body: &Loop<'_>) {
        self.block(body.start);
        let (before, first_read) = (self.state, self.reads.len());
        body.test.iter().for_each(|test| self.expr(test));
        self.state = self.state.without_doubts();
        self.block(body.body);
        self.state = State {
            perhaps: self.state.perhaps | self.stored,
            ..before
        }
        .without_doubts();
        self.block(body.step);
        self.state = State {
            perhaps: self.state.perhaps | self.stored,
            ..before
        }
        .without_doubts();
        // A read in a loop may follow a store that stands after it.
        let (inside, stored) = (self.reads.split_off(first_read), self.stored);
        self.reads
            .extend(inside.into_iter().filter(|(bit, _)| bit & stored == 0));
    }

    fn read(&mut self, place: Place<'_>, origin: Origin) {
        if let Some(index) = place.index {
            return self.expr(index);
        }
        let found = self
            .variables
            .binary_search_by_key(&place.slot, |&(slot, _)| slot);
        let (Storage::Variable(VariableKind::Temporary), Ok(index)) = (place.storage, found) else {
            return;
        };
        let bit = 1 << index;
        if !self.state.has_left && (self.state.surely | self.noted) & bit == 0 {
            self.noted |= bit;
            let gap = (self.state.perhaps & bit != 0).then_some(self.gaps[index]);
            let variable = self.variables[index].1;
            self.reads.push((
                bit,
                Read {
                    variable,
                    origin,
                    gap,
                },
            ));
        }
    }

    /// A store by index or through an address may reach any later slot too.
    fn store(&mut self, place: Place<'_>, runs_on: bool) {
        place.index.into_iter().for_each(|index| self.expr(index));
        if place.storage != Storage::Variable(VariableKind::Temporary) {
            return;
        }
        let found = self
            .variables
            .binary_search_by_key(&place.slot, |&(slot, _)| slot);
        let bits = match found {
            Ok(index) | Err(index) if runs_on => Set::MAX.unbounded_shl(index as u32),
            Ok(index) => 1 << index,
            Err(_) => 0,
        };
        self.state.surely |= bits;
        self.state.perhaps |= bits;
        self.stored |= bits;
    }
}

/// Whether a `switch` has a case for each value that its subject plainly can have.
fn takes_every_case(choice: &Choice<'_>, random: Callee) -> bool {
    let values = match choice.subject.map(|subject| subject.kind) {
        Some(ExprKind::Call(callee, [low, high])) if callee == random => {
            low.number().zip(high.number())
        }
        Some(ExprKind::Operation(Operator::Arithmetic(Opcode::AND), [_, mask])) => {
            mask.number().map(|mask| (0, mask))
        }
        Some(ExprKind::Operation(Operator::Arithmetic(Opcode::MOD), [_, count])) => {
            count.number().map(|count| (0, count.wrapping_sub(1)))
        }
        _ => None,
    };
    let Some((low, high)) = values else {
        return false;
    };
    let mut labels: Vec<_> = choice
        .clauses
        .iter()
        .filter_map(|clause| clause.test.number())
        .collect();
    labels.sort_unstable();
    (low..=high).all(|value| labels.binary_search(&value).is_ok())
}
