//! Keeps the order of evaluation where the engine's instructions alone cannot.
//!
//! The `&rest` instruction adds to the next call, and to the first message of a send; and a send's
//! size is one byte. Where that would go wrong, values wait in temporaries.

use super::Lower;
use crate::limits;
use crate::lower::expression::{Callee, Expr, ExprKind, Message, Receiver};
use crate::shared::expansion::Form;

impl<'a, 'b> Lower<'_, 'a, 'b> {
    /// Adds a step that computes `value` into a temporary, and gives what reads it back.
    pub(super) fn held(
        &mut self,
        value: Expr<'b>,
        form: Form<'a>,
        steps: &mut Vec<Expr<'b>>,
    ) -> Expr<'b> {
        if value.is_fixed() || value.is_rest() {
            return value;
        }
        let place = self.scratch(form);
        steps.push(Expr {
            kind: ExprKind::Assign(self.arena.alloc(place), None, self.arena.alloc(value)),
            origin: value.origin,
        });
        Expr {
            kind: ExprKind::Load(place),
            origin: value.origin,
        }
    }

    fn all_held(
        &mut self,
        values: &[Expr<'b>],
        form: Form<'a>,
        steps: &mut Vec<Expr<'b>>,
    ) -> &'b [Expr<'b>] {
        let held: Vec<_> = values
            .iter()
            .map(|&value| self.held(value, form, steps))
            .collect();
        self.arena.alloc_slice_copy(&held)
    }

    pub(super) fn sequence(
        &self,
        mut steps: Vec<Expr<'b>>,
        last: ExprKind<'b>,
        form: Form<'a>,
    ) -> ExprKind<'b> {
        steps.push(Expr {
            kind: last,
            origin: form.origin(),
        });
        ExprKind::Sequence(self.arena.alloc_slice_copy(&steps))
    }

    pub(super) fn ordered_call(
        &mut self,
        callee: Callee,
        arguments: &'b [Expr<'b>],
        form: Form<'a>,
    ) -> ExprKind<'b> {
        if after_rest(arguments).iter().all(Expr::is_plain) {
            return ExprKind::Call(callee, arguments);
        }
        let mut steps = Vec::new();
        let arguments = self.all_held(arguments, form, &mut steps);
        self.sequence(steps, ExprKind::Call(callee, arguments), form)
    }

    pub(super) fn ordered_send(
        &mut self,
        receiver: Receiver<'b>,
        messages: &'b [Message<'b>],
        form: Form<'a>,
    ) -> ExprKind<'b> {
        // Sierra's compiler needed no temporaries here either, and an original's frame should stay as it is.
        let is_replacement = || {
            self.cx
                .module
                .number()
                .is_some_and(|number| self.cx.program.inputs.original.script(number).is_some())
        };
        let stand_in = Expr {
            kind: ExprKind::SelfObject,
            origin: form.origin(),
        };
        let is_calm = || matches!(receiver, Receiver::Object(object) if object.is_calm());
        if fits_one_send(receiver, messages)
            || is_calm() && is_replacement() && fits_one_send(Receiver::Object(&stand_in), messages)
        {
            return ExprKind::Send(self.arena.alloc(receiver), messages);
        }
        let mut steps = Vec::new();
        let mut held = Vec::new();
        for message in messages {
            let selector = self.held(message.selector, form, &mut steps);
            held.push(Message {
                selector,
                arguments: self.all_held(message.arguments, form, &mut steps),
                ..*message
            });
        }
        let receiver = match receiver {
            Receiver::Object(object) => {
                Receiver::Object(self.arena.alloc(self.held(*object, form, &mut steps)))
            }
            Receiver::Super(_) => receiver,
        };
        let mut left: &'b [Message<'b>] = self.arena.alloc_slice_copy(&held);
        loop {
            let count = (2..=left.len())
                .take_while(|&count| fits_one_send(receiver, &left[..count]))
                .last()
                .unwrap_or(1);
            let (group, later) = left.split_at(count);
            if later.is_empty() {
                return self.sequence(
                    steps,
                    ExprKind::Send(self.arena.alloc(receiver), group),
                    form,
                );
            }
            steps.push(Expr {
                kind: ExprKind::Send(self.arena.alloc(receiver), group),
                origin: form.origin(),
            });
            left = later;
        }
    }
}

fn is_guarded_rest(argument: &Expr<'_>) -> bool {
    matches!(argument.kind, ExprKind::Rest(_))
}

fn after_rest<'e, 'b>(arguments: &'e [Expr<'b>]) -> &'e [Expr<'b>] {
    arguments
        .iter()
        .position(is_guarded_rest)
        .map_or(&[], |rest| &arguments[rest + 1..])
}

fn words(messages: &[Message<'_>]) -> usize {
    let words = messages.iter().map(|message| 2 + message.arguments.len());
    words.sum()
}

fn fits_one_send(receiver: Receiver<'_>, messages: &[Message<'_>]) -> bool {
    let has_rest = |message: &Message<'_>| message.arguments.iter().any(is_guarded_rest);
    let Some((first, later)) = messages.split_first() else {
        return true;
    };
    if words(messages) - usize::from(has_rest(first)) > limits::CALL_WORDS
        || later.iter().any(has_rest)
    {
        return false;
    }
    if !has_rest(first) {
        return true;
    }
    let trailing = after_rest(first.arguments);
    let pushed_later = later
        .iter()
        .flat_map(|message| std::iter::once(&message.selector).chain(message.arguments));
    let receiver_is_plain = !matches!(receiver, Receiver::Object(object) if !object.is_plain());
    receiver_is_plain && trailing.iter().chain(pushed_later).all(Expr::is_plain)
}
