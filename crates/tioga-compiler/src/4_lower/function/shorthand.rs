//! Forms that stand for longer code: `&exists` and `verbs`.
//!
//! The code that the compiler supplies has the origin of the form.

use tioga_resource::{Opcode, VariableKind};
use tioga_syntax::Symbol;

use super::control::{after_else, is_else};
use super::{Failure, Lower, Lowered};
use crate::lower::expression::{Block, Choice, Clause, Expr, ExprKind, Message, Place, Receiver};
use crate::shared::expansion::Form;
use crate::shared::operator::Operator;
use crate::{Code, Diagnostic, keyword};

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn exists(&mut self, form: Form<'a>) -> Lowered<'b> {
        let [operand] = self.operands(form)?;
        let slot = self.parameter(operand).ok_or_else(|| {
            Diagnostic::error(
                Code::Syntax,
                operand,
                "`&exists` takes the name of a parameter",
            )
        })?;
        let argc = ExprKind::Load(Place::variable(VariableKind::Parameter, 0));
        Ok(self.comparison(Opcode::GE, [argc, ExprKind::Number(slot)], form))
    }

    pub(super) fn comparison(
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
    ) -> Result<Message<'b>, Failure> {
        let (selectors, names) = (&self.cx.program.selectors, &self.cx.program.files.names);
        let number = selectors.number(selector).ok_or_else(|| {
            Diagnostic::error(
                Code::UnknownName,
                form,
                format!(
                    "this form sends `{}:`, which no object in the game has",
                    names.name(selector)
                ),
            )
        })?;
        let selector = Expr {
            kind: ExprKind::Number(number.0),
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

    /// `(verbs (V_LOOK ...) (V_DO, V_TALK ...))` is `doVerb`, which leaves other verbs to the superclass.
    pub(super) fn verbs(&mut self, form: Form<'a>) -> Result<Block<'b>, Failure> {
        self.frame.parameter_count = 1;
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let verb = ExprKind::Load(Place::variable(VariableKind::Parameter, 1));
        let (mut clauses, mut labels, mut otherwise) = (Vec::new(), Vec::new(), None);
        let mut nodes = self.tail(form)?;
        while let Some(clause) = self.next_item(&mut nodes) {
            let Some(mut parts) = self.clause_parts(clause.into(), "(VERB statement...)", false)
            else {
                continue;
            };
            if parts.next_if(is_else).is_some() {
                match otherwise {
                    Some((earlier, _)) => self.fail(after_else(clause.into(), earlier), form),
                    None => otherwise = Some((clause.into(), self.block(form, parts))),
                }
                continue;
            }
            let mut tests = Vec::new();
            for name in parts.by_ref() {
                let wanted = labels.push_mut(self.expression(name.into())).kind;
                tests.push(Expr {
                    kind: self.comparison(Opcode::EQ, [verb, wanted], name.into()),
                    origin: name.into(),
                });
                if !name.comma_follows() {
                    break;
                }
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
        self.warn_of_repeated_cases(labels.into_iter());
        let otherwise = match otherwise {
            Some((_, body)) => body,
            None => {
                let receiver = self.superclass(form)?;
                let message =
                    self.message(keyword::DO_VERB, &[at(verb), at(ExprKind::Rest(2))], form)?;
                self.arena.alloc([at(ExprKind::Send(
                    self.arena.alloc(receiver),
                    self.arena.alloc([message]),
                ))])
            }
        };
        let choice = Choice {
            subject: None,
            clauses: self.arena.alloc_slice_copy(&clauses),
            otherwise: Some(otherwise),
            stops_at_tests: true,
        };
        Ok(self
            .arena
            .alloc([at(ExprKind::Choice(self.arena.alloc(choice)))]))
    }
}
