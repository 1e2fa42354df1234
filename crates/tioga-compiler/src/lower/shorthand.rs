//! Forms that stand for longer code: `&exists`, `foreach` and `verbs`.
//!
//! The code that the compiler supplies has the origin of the form.

use tioga_resource::{Opcode, VariableKind, kernel};
use tioga_syntax::{Kind, Symbol};

use super::control::is_else;
use super::names::Binding;
use super::{Fault, Lower, Lowered, operands};
use crate::definitions::expected_name;
use crate::expander::Form;
use crate::expression::{
    Block, Callee, Choice, Clause, Expr, ExprKind, Loop, Message, Place, Receiver, Storage,
};
use crate::operator::Operator;
use crate::{Diagnostic, keyword};

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn exists(&mut self, form: Form<'a>) -> Lowered<'b> {
        let [operand] = operands(form)?;
        let slot = self.parameter(operand).ok_or_else(|| {
            Diagnostic::error("syntax", operand, "`&exists` takes the name of a parameter")
        })?;
        let argc = ExprKind::Load(Place::variable(VariableKind::Parameter, 0));
        Ok(self.comparison(Opcode::GE, [argc, ExprKind::Number(slot)], form))
    }

    fn comparison(
        &self,
        opcode: Opcode,
        operands: [ExprKind<'b>; 2],
        form: Form<'a>,
    ) -> ExprKind<'b> {
        ExprKind::Operation(
            Operator::Comparison(opcode),
            self.arena.alloc(operands.map(|kind| Expr {
                kind,
                origin: form.origin(),
            })),
        )
    }

    /// A message of the compiler's own, to an object of the game's class system.
    pub(super) fn message(
        &mut self,
        selector: Symbol,
        arguments: &[Expr<'b>],
        form: Form<'a>,
    ) -> Result<Message<'b>, Fault> {
        let (selectors, names) = (&self.cx.program.selectors, &self.cx.program.files.names);
        let number = selectors.number(selector).ok_or_else(|| {
            Diagnostic::error(
                "unknown-name",
                form,
                format!(
                    "this form sends `{}:`, which no object in the game has",
                    names.name(selector)
                ),
            )
        })?;
        let selector = Expr {
            kind: ExprKind::Number(number),
            origin: form.origin(),
        };
        Ok(Message {
            selector,
            arguments: self.arena.alloc_slice_copy(arguments),
            may_run_code: !selectors.is_only_property(number),
        })
    }

    pub(super) fn send_to(
        &mut self,
        object: ExprKind<'b>,
        messages: &[Message<'b>],
        form: Form<'a>,
    ) -> ExprKind<'b> {
        let object = self.arena.alloc(Expr {
            kind: object,
            origin: form.origin(),
        });
        self.ordered_send(
            Receiver::Object(object),
            self.arena.alloc_slice_copy(messages),
            form,
        )
    }

    /// `(foreach name array ...)` or `(foreach name collection ...)`
    pub(super) fn foreach(&mut self, form: Form<'a>) -> Lowered<'b> {
        let mut nodes = form.node.tail();
        let (Some(name), Some(subject)) = (nodes.next(), nodes.next()) else {
            return Err(Diagnostic::error(
                "syntax",
                form,
                "`foreach` needs a name, and an array or a collection",
            )
            .into());
        };
        let [name, subject] =
            [name, subject].map(|node| self.cx.expander.substitute(form.at(node)));
        let key = (
            name.node.word().ok_or_else(|| expected_name(name.node))?,
            name.expansion,
        );
        let arena = self.arena;
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let set = |place, kind| at(ExprKind::Assign(place, None, arena.alloc(at(kind))));
        let call = |function, argument| {
            ExprKind::Call(
                Callee::Kernel(kernel::number(function).unwrap_or(0)),
                arena.alloc([at(argument)]),
            )
        };

        let cursor = self.scratch(form);
        let current = ExprKind::Load(cursor);
        let (item, index, start, test, mut body, step): (_, _, _, _, _, Block<'b>);
        if subject.node.kind() == Kind::Name
            && let Some(Binding::Place(array, length @ 2..)) = self.binding(subject)
        {
            // The name stands for the element itself, so that it can be assigned to.
            (item, index, start, body) =
                (array, Some(cursor.slot), ExprKind::Number(0), Vec::new());
            test = self.comparison(Opcode::LT, [current, ExprKind::Number(length)], form);
            step = arena.alloc([at(ExprKind::Increment(cursor))]);
        } else {
            let (collection, elements) = (
                self.expression(subject).kind,
                self.message(keyword::ELEMENTS, &[], form)?,
            );
            (item, index, test, step) = (self.scratch(form), None, current, &[]);
            start = call("FirstNode", self.send_to(collection, &[elements], form));
            // The cursor moves on before the body runs, which may then remove the item.
            body = vec![
                set(item, call("NodeValue", current)),
                set(cursor, call("NextNode", current)),
            ];
        }

        let Storage::Variable(kind) = item.storage else {
            return Err(Fault::Explained);
        };
        let hidden = self.frame.indexes.remove(&key);
        self.declare(name, kind, item.slot, 1);
        if let Some(variable) = self.frame.variables.last_mut() {
            (variable.is_used, variable.cursor) = (true, index);
        }
        body.extend_from_slice(self.in_loop(|lower| lower.block(form, nodes)));
        match hidden {
            Some(variable) => self.frame.indexes.insert(key, variable),
            None => self.frame.indexes.remove(&key),
        };
        let (start, body) = (
            arena.alloc([set(cursor, start)]),
            arena.alloc_slice_copy(&body),
        );
        Ok(ExprKind::Loop(arena.alloc(Loop {
            start,
            test: Some(at(test)),
            body,
            step,
        })))
    }

    /// `(verbs (V_LOOK ...) (V_DO, V_TALK ...))` is `doVerb`, which leaves other verbs to the superclass.
    pub(super) fn verbs(&mut self, form: Form<'a>) -> Block<'b> {
        self.frame.parameter_count = 1;
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let verb = ExprKind::Load(Place::variable(VariableKind::Parameter, 1));
        let (mut clauses, mut otherwise) = (Vec::new(), None);
        for clause in form.node.tail() {
            let mut parts = clause.children();
            if parts.next_if(is_else).is_some() {
                otherwise = Some(self.block(form, parts));
                continue;
            }
            let mut tests = Vec::new();
            for name in parts.by_ref() {
                let wanted = self.expression(name.into()).kind;
                tests.push(Expr {
                    kind: self.comparison(Opcode::EQ, [verb, wanted], name.into()),
                    origin: name.into(),
                });
                if !name.comma_follows() {
                    break;
                }
            }
            if tests.is_empty() {
                self.fail(
                    Diagnostic::error("syntax", clause, "expected a clause: `(VERB statement...)`"),
                    form,
                );
            }
            let test = ExprKind::Operation(
                Operator::Logic(Opcode::BT),
                self.arena.alloc_slice_copy(&tests),
            );
            clauses.push(Clause {
                test: Expr {
                    kind: test,
                    origin: clause.into(),
                },
                body: self.block(form, parts),
                origin: clause.into(),
            });
        }
        let otherwise = otherwise.or_else(|| {
            let message = self.message(keyword::DO_VERB, &[at(verb), at(ExprKind::Rest(2))], form);
            let send = self
                .superclass(form)
                .and_then(|receiver| Ok(ExprKind::Send(receiver, self.arena.alloc([message?]))));
            let send = send.map_err(|fault| self.fail(fault, form)).ok()?;
            Some(self.arena.alloc([at(send)]))
        });
        let choice = Choice {
            subject: None,
            clauses: self.arena.alloc_slice_copy(&clauses),
            otherwise,
            stops_at_tests: true,
        };
        self.arena
            .alloc([at(ExprKind::Choice(self.arena.alloc(choice)))])
    }
}
