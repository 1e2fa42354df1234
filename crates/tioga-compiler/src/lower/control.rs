//! Choices, loops, and the ways out of a loop.

use tioga_syntax::{Children, Kind, Node, Symbol};

use super::{Fault, Lower, Lowered, check_operands};
use crate::conditional::directive;
use crate::expander::Form;
use crate::expression::{Block, Choice, Clause, Expr, ExprKind, Leave, Loop};
use crate::{Diagnostic, keyword};

pub(super) fn is_else(node: Node<'_>) -> bool {
    node.word() == Some(keyword::ELSE)
}

impl<'a, 'b> Lower<'_, 'a, 'b> {
    /// The operand that a form cannot do without.
    fn required(
        &mut self,
        form: Form<'a>,
        nodes: &mut Children<'a>,
        what: &str,
    ) -> Result<Expr<'b>, Diagnostic> {
        let node = nodes.next_if(|node| !is_else(node) && directive(node).is_none());
        let node = node
            .ok_or_else(|| Diagnostic::error("syntax", form, format!("this form needs {what}")))?;
        Ok(self.expression(form.at(node)))
    }

    pub(super) fn if_form(&mut self, form: Form<'a>) -> Lowered<'b> {
        let mut nodes = form.node.tail();
        let test = self.required(form, &mut nodes, "a condition")?;
        let body = self.block(form, nodes.take_until(is_else));
        let otherwise = nodes.next().map(|_| self.block(form, nodes));
        // This is how plain source writes a block, so an expanded macro builds as the macro did.
        // A first statement that passes the accumulator on would miss the 1 in it.
        if let (Some(1), [first, _, ..], None) = (test.number(), body, otherwise)
            && !matches!(
                first.kind,
                ExprKind::Return(None) | ExprKind::Leave(..) | ExprKind::Asm(_)
            )
        {
            return Ok(ExprKind::Block(Default::default(), body));
        }
        let clauses = self.arena.alloc([Clause {
            test,
            body,
            origin: form.origin(),
        }]);
        Ok(ExprKind::Choice(self.arena.alloc(Choice {
            subject: None,
            clauses,
            otherwise,
            stops_at_tests: false,
        })))
    }

    /// `cond`, `switch` or `switchto`.
    pub(super) fn choice(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let mut nodes = form.node.tail();
        let subject = (word != keyword::COND)
            .then(|| self.required(form, &mut nodes, "a value to choose by"))
            .transpose()?;
        let mut clauses = self.list_for(&nodes);
        let mut otherwise: Option<(Form<'a>, Block<'b>)> = None;
        self.admitted(form, nodes, |lower, clause| {
            let mut parts = clause.node.children();
            if clause.node.kind() != Kind::List
                || word != keyword::SWITCHTO && parts.peek().is_none()
            {
                let shape = if word == keyword::SWITCHTO {
                    "(statement...)"
                } else {
                    "(test statement...)"
                };
                let help = format!(
                    "each clause is a list, `{shape}`, and the last may be `(else statement...)`"
                );
                return lower.fail(
                    Diagnostic::error("syntax", clause, "expected a clause").help(help),
                    clause,
                );
            }
            // A switch may have its `else` anywhere, and takes it last.
            if let Some((earlier, _)) =
                otherwise.filter(|_| word == keyword::COND || parts.peek().is_some_and(is_else))
            {
                let error = Diagnostic::error("syntax", clause, "this clause can never be reached")
                    .label(earlier, "`else` takes every case");
                return lower.fail(error.help("make `else` the last clause"), clause);
            }
            if parts.next_if(is_else).is_some() {
                otherwise = Some((clause, lower.block(clause, parts)));
                return;
            }
            let test = match parts.next_if(|_| word != keyword::SWITCHTO) {
                Some(test) => lower.expression(clause.at(test)),
                None => Expr {
                    kind: ExprKind::Number(clauses.len() as u16),
                    origin: clause.origin(),
                },
            };
            clauses.push(Clause {
                test,
                body: lower.block(clause, parts),
                origin: clause.origin(),
            });
        });
        let otherwise = otherwise.map(|(_, body)| body);
        let choice = Choice {
            subject,
            clauses: clauses.into_bump_slice(),
            otherwise,
            stops_at_tests: word == keyword::COND,
        };
        Ok(ExprKind::Choice(self.arena.alloc(choice)))
    }

    /// `while`, `repeat` or `for`.
    pub(super) fn loop_form(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let mut nodes = form.node.tail();
        let start = if word == keyword::FOR {
            self.statement_list(form, &mut nodes)?
        } else {
            &[]
        };
        self.in_loop(|lower| {
            let test = (word != keyword::REPEAT)
                .then(|| lower.required(form, &mut nodes, "a condition"))
                .transpose()?;
            let step = if word == keyword::FOR {
                lower.statement_list(form, &mut nodes)?
            } else {
                &[]
            };
            let body = lower.block(form, nodes);
            Ok(ExprKind::Loop(lower.arena.alloc(Loop {
                start,
                test,
                body,
                step,
            })))
        })
    }

    pub(super) fn in_loop<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.loops += 1;
        let outcome = work(self);
        self.loops -= 1;
        outcome
    }

    /// The first or the third part of a `for`.
    fn statement_list(
        &mut self,
        form: Form<'a>,
        nodes: &mut Children<'a>,
    ) -> Result<Block<'b>, Fault> {
        match nodes.next() {
            Some(list)
                if list.kind() == Kind::List && !list.head().is_some_and(keyword::starts_form) =>
            {
                Ok(self.block(form, list.children()))
            }
            found => {
                let error = Diagnostic::error(
                    "syntax",
                    found.unwrap_or(form.node),
                    "expected a list of statements",
                );
                Err(error.help("write `(for ((= i 0)) (< i 10) ((++ i)) ...)`, with double brackets around the first and third parts").into())
            }
        }
    }

    /// `break`, `breakif`, `continue` or `contif`.
    pub(super) fn leave(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let tests = usize::from(matches!(word, keyword::BREAKIF | keyword::CONTIF));
        check_operands(form, tests, tests + 1)?;
        let mut nodes = form.node.tail();
        let test = nodes
            .next_if(|_| tests == 1)
            .map(|test| self.boxed(form.at(test)));
        let level = nodes
            .next()
            .map_or(Ok(1), |level| self.cx.expander.number(form.at(level)))?;
        if !(1..=self.loops).contains(&level) {
            let message = match self.loops {
                0 => format!(
                    "`{}` is outside any loop",
                    self.cx.program.files.names.name(word)
                ),
                loops => format!("there is no loop at level {level}: this is inside {loops}"),
            };
            return Err(Diagnostic::error("outside-loop", form, message).into());
        }
        Ok(ExprKind::Leave(
            Leave {
                continues: matches!(word, keyword::CONTINUE | keyword::CONTIF),
                level,
            },
            test,
        ))
    }
}
