//! Calls, and lists of arguments.

use tioga_resource::VariableKind;
use tioga_syntax::{Kind, Symbol};

use super::{Failure, Lower, Lowered};
use crate::lower::expression::{Callee, Expr, ExprKind};
use crate::lower::message_calls;
use crate::shared::expansion::Form;
use crate::shared::expansion::conditional::Parts;
use crate::{Code, DefinitionId, Diagnostic, FunctionId, keyword, limits};

/// A call's size leaves out the count of its arguments; a message's includes it, and the selector.
const CALL_ARGUMENTS: usize = limits::CALL_WORDS;
pub(super) const MESSAGE_ARGUMENTS: usize = limits::CALL_WORDS - 2;

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn call(
        &mut self,
        form: Form<'a>,
        head: Form<'a>,
        word: Option<Symbol>,
    ) -> Lowered<'b> {
        let nodes = self.tail(form)?;
        let Some(callee) = word.and_then(|word| self.callee(head, word)) else {
            let is_value = nodes.peek().is_none()
                && (head.node.kind() != Kind::Name || self.binding(head).is_some());
            if is_value || form.node.children().all(|node| node.kind() == Kind::List) {
                let warning =
                    Diagnostic::warning(Code::ExtraBrackets, form, "these brackets call nothing");
                self.warn(
                    warning.help("remove them: what is inside is compiled as it stands"),
                    form,
                );
                return Ok(ExprKind::Sequence(self.body(form, form.node.children())));
            }
            let (failure, has_arguments) = self.unknown_procedure(form, head);
            if has_arguments {
                self.arguments(form, nodes, usize::MAX)?;
            }
            return Err(failure);
        };
        if let Callee::Local(index) = callee {
            self.check_owner(index, head);
        }
        let arguments = self.arguments(form, nodes, CALL_ARGUMENTS)?;
        self.cx
            .note_said(message_calls::in_call(self.cx, callee, arguments), form);
        Ok(self.ordered_call(callee, arguments, form))
    }

    /// A procedure inside an object reads properties by their place in that object.
    fn check_owner(&mut self, function: FunctionId, head: Form<'a>) {
        let declared = &self.cx.module.declared;
        if let (Some(owner), None) = (declared.functions[function].owner, self.owner) {
            let (procedure, object) = (head.node.text(), declared.objects[owner].name.text());
            let warning = Diagnostic::warning(
                Code::ForeignProcedure,
                head,
                format!(
                    "`{procedure}` belongs to `{object}`, and is called from outside any object"
                ),
            );
            self.warn(
                warning.help("it will use the properties of whichever object's method is running"),
                head,
            );
        }
    }

    pub(super) fn arguments(
        &mut self,
        parent: Form<'a>,
        mut nodes: Parts<'a>,
        most: usize,
    ) -> Result<&'b [Expr<'b>], Failure> {
        let mut arguments = self.list_for(&nodes);
        let mut rests = 0;
        while let Some(node) = nodes.next() {
            self.cx.expander.budget.spend(1);
            if node.kind() == Kind::Number {
                arguments.push(self.expression(parent.at(node)));
                continue;
            }
            let form = self.cx.expander.substitute(parent.at(node));
            let at = |kind| Expr {
                kind,
                origin: form.origin(),
            };
            let rest = |word, first| {
                at(if word == keyword::REST {
                    ExprKind::Rest(first)
                } else {
                    ExprKind::BareRest(first)
                })
            };
            if let Some(word @ (keyword::REST | keyword::BARE_REST)) = form.node.word() {
                let named = nodes
                    .peek()
                    .filter(|_| !node.comma_follows())
                    .and_then(|next| self.parameter(parent.at(next)));
                nodes.next_if(|_| named.is_some());
                arguments.push(rest(word, named.unwrap_or(self.frame.parameter_count + 1)));
                rests += 1;
            } else if let Some(word @ (keyword::REST | keyword::BARE_REST)) = form.node.head() {
                let [first] = self.operands(form)?;
                let slot = self.parameter(first).ok_or_else(|| {
                    Diagnostic::error(Code::Syntax, first, "expected a parameter's name")
                })?;
                arguments.push(rest(word, slot));
                rests += 1;
            } else if let (Kind::QuotedString, Some((resource, _))) =
                (form.node.kind(), self.cx.module.declared.text)
            {
                let bytes = self.cx.encode(form.node)?;
                self.cx.expander.budget.spend(bytes.len() / 16);
                let entry = self.cx.texts.add(&bytes, 0, form.origin());
                arguments.extend([
                    at(ExprKind::Number(resource)),
                    at(ExprKind::Number(entry as u16)),
                ]);
            } else {
                arguments.push(self.expression(form));
            }
            if rests > 1 {
                return Err(Diagnostic::error(
                    Code::Syntax,
                    form,
                    "one list of arguments can have only one `&rest`",
                )
                .into());
            }
        }
        check_argument_count(arguments.len() - rests, most, parent)?;
        Ok(arguments.into_bump_slice())
    }

    /// The slot of the parameter that a form names, if it names one.
    pub(super) fn parameter(&mut self, form: Form<'a>) -> Option<u16> {
        let form = self.cx.expander.substitute(form);
        form.node.word()?;
        let variable = self.frame.variables[self.frame.find(form, &self.cx.expander)?];
        (variable.kind == VariableKind::Parameter).then(|| {
            self.cx
                .refer(form, DefinitionId::Variable(variable.name.node.id()));
            variable.slot
        })
    }
}

pub(super) fn check_argument_count(
    count: usize,
    most: usize,
    form: Form<'_>,
) -> Result<(), Diagnostic> {
    if count > most {
        let message =
            format!("{count} arguments are past the limit of {most} that can be passed at once");
        return Err(
            Diagnostic::error(Code::Limit, form, message).help("pass the address of an array")
        );
    }
    Ok(())
}
