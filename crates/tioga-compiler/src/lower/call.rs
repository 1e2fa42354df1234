//! Calls and sends.

use bumpalo::collections::Vec as BumpVec;
use tioga_resource::VariableKind;
use tioga_syntax::{Children, Kind, Node, Symbol};

use super::names::Binding;
use super::{Fault, Lower, Lowered, operands};
use crate::expander::{Form, mentions};
use crate::expression::{Callee, Expr, ExprKind, Message, Receiver};
use crate::{Diagnostic, keyword, limits};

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
        let Some(callee) = word.and_then(|word| self.callee(head, word)) else {
            let is_value = form.node.tail().next().is_none()
                && (head.node.kind() != Kind::Name || self.binding(head).is_some());
            if is_value || form.node.children().all(|node| node.kind() == Kind::List) {
                let warning =
                    Diagnostic::warning("extra-brackets", form, "these brackets call nothing");
                self.warn(
                    warning.help("remove them: what is inside is compiled as it stands"),
                    form,
                );
                return Ok(ExprKind::Sequence(self.block(form, form.node.children())));
            }
            let fault = self.unknown_procedure(form, head);
            // With a misspelt keyword, or brackets gone wrong, the operands are no arguments.
            if matches!(&fault, Fault::Error(error) if error.code == "unknown-procedure" && !suggests_keyword(error))
            {
                self.arguments(form, form.node.tail(), usize::MAX)?;
            }
            return Err(fault);
        };
        if let Callee::Local(index) = callee {
            self.check_owner(index, head);
        }
        let arguments = self.arguments(form, form.node.tail(), CALL_ARGUMENTS)?;
        Ok(self.ordered_call(callee, arguments, form))
    }

    /// A procedure inside an object reads properties by their place in that object.
    fn check_owner(&mut self, function: usize, head: Form<'a>) {
        let declared = &self.cx.module.declared;
        if let (Some(owner), None) = (declared.functions[function].owner, self.owner) {
            let (procedure, object) = (head.node.text(), declared.objects[owner].name.text());
            let warning = Diagnostic::warning(
                "foreign-procedure",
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

    fn arguments(
        &mut self,
        parent: Form<'a>,
        mut nodes: Children<'a>,
        most: usize,
    ) -> Result<&'b [Expr<'b>], Fault> {
        let mut arguments = self.list_for(&nodes);
        let mut rests = 0;
        while let Some(node) = nodes.next() {
            let form = self.cx.expander.substitute(parent.at(node));
            let at = |kind| Expr {
                kind,
                origin: form.origin(),
            };
            if form.node.word() == Some(keyword::REST) {
                let named = nodes
                    .peek()
                    .filter(|_| !node.comma_follows())
                    .and_then(|next| self.parameter(parent.at(next)));
                nodes.next_if(|_| named.is_some());
                arguments.push(at(ExprKind::Rest(
                    named.unwrap_or(self.frame.parameter_count + 1),
                )));
                rests += 1;
            } else if form.node.head() == Some(keyword::REST) {
                let [first] = operands(form)?;
                let slot = self.parameter(first).ok_or_else(|| {
                    Diagnostic::error("syntax", first, "expected a parameter's name")
                })?;
                arguments.push(at(ExprKind::Rest(slot)));
                rests += 1;
            } else if let (Kind::QuotedString, Some((resource, _))) =
                (form.node.kind(), self.cx.module.declared.text)
            {
                let bytes = self.cx.encode(form.node)?;
                self.cx.expander.spend(bytes.len() / 16);
                let entry = self.cx.texts.add(bytes, form.origin());
                arguments.extend([
                    at(ExprKind::Number(resource)),
                    at(ExprKind::Number(entry as u16)),
                ]);
            } else {
                arguments.push(self.expression(form));
            }
            if rests > 1 {
                return Err(Diagnostic::error(
                    "syntax",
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
            self.cx.refer(form, || Some(variable.name));
            variable.slot
        })
    }

    pub(super) fn send(&mut self, form: Form<'a>, head: Form<'a>) -> Lowered<'b> {
        let receiver = match head.node.word() {
            Some(keyword::SUPER) if self.frame.find(head, &self.cx.expander).is_none() => {
                self.superclass(head)
            }
            _ => Ok(Receiver::Object(self.boxed(head))),
        };
        let mut messages = BumpVec::with_capacity_in(1, self.arena);
        let mut nodes = form.node.tail();
        while let Some(node) = nodes.next() {
            let written = nodes.take_until(|node| self.is_selector(form.at(node)));
            let name = self.cx.expander.substitute(form.at(node));
            let is_to_variable =
                matches!(receiver, Ok(Receiver::Object(object)) if !object.is_fixed());
            let is_parameter = is_to_variable && self.means_parameter(name, written.clone());
            let (selector, is_property) = self.selector(name, is_parameter);
            let arguments = self.arguments(form, written, MESSAGE_ARGUMENTS)?;
            if is_property && arguments.len() > 1 && !arguments[1].is_rest() {
                let message = format!(
                    "`{}` is a property, and is sent {} arguments",
                    name.node.name().unwrap_or_default(),
                    arguments.len()
                );
                self.warn(
                    Diagnostic::warning("property-arguments", name, message)
                        .help("the engine sets it to the first"),
                    name,
                );
            }
            messages.push(Message {
                selector,
                arguments,
                may_run_code: !is_property,
            });
        }
        self.cx.expander.spend(messages.len());
        Ok(self.ordered_send(receiver?, messages.into_bump_slice(), form))
    }

    pub(super) fn superclass(&mut self, form: Form<'a>) -> Result<Receiver<'b>, Fault> {
        let Some(owner) = self.owner else {
            return Err(Diagnostic::error(
                "outside-object",
                form,
                "there is no `super` outside a class or an instance",
            )
            .into());
        };
        match (owner.superclass, owner.layout) {
            (Some(species), _) => Ok(Receiver::Super(species)),
            (None, None) => Err(Fault::Explained),
            (None, Some(_)) => {
                let error = Diagnostic::error(
                    "no-superclass",
                    form,
                    format!("`{}` has no superclass", owner.name.text()),
                );
                Err(error
                    .label(owner.name, "declared here")
                    .help("add `of` and a class after its name")
                    .into())
            }
        }
    }

    /// Settles `(object name: ...)` where `name` is both a selector and a parameter that has no other use.
    /// Passing on what follows that parameter is how `eachElementDo` and its kind send a selector.
    fn means_parameter(&mut self, name: Form<'a>, arguments: Children<'a>) -> bool {
        let is_written_here = name.expansion == Default::default();
        let Some(index) = self
            .frame
            .find(name, &self.cx.expander)
            .filter(|_| is_written_here)
        else {
            return false;
        };
        let variable = &mut self.frame.variables[index];
        if variable.kind != VariableKind::Parameter
            || !self.cx.program.selectors.has_answered(name.node)
            || *variable
                .is_mentioned
                .get_or_insert_with(|| mentions(self.body.clone(), name.node))
        {
            return false;
        }
        let variable = *variable;
        if arguments.map(Node::word).eq([Some(keyword::REST)]) {
            return true;
        }
        let text = variable.name.node.text();
        let warning = Diagnostic::warning(
            "ambiguous-selector",
            name,
            format!("this sends the selector `{text}`, and not the parameter of that name"),
        );
        self.warn(
            warning
                .label(variable.name, "which is never used")
                .help("rename the parameter, whichever you mean"),
            name,
        );
        false
    }

    /// `name:` is a selector, unless no object has one of that name and a variable does.
    /// Also tells whether it is a property of every object that has it.
    fn selector(&mut self, form: Form<'a>, is_parameter: bool) -> (Expr<'b>, bool) {
        let program = self.cx.program;
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let number = form
            .node
            .symbol()
            .and_then(|symbol| program.selectors.number(symbol));
        let answered =
            number.filter(|&number| !is_parameter && program.selectors.is_answered(number));
        if let Some(argument) = self.cx.expander.selector_argument(form, answered.is_some()) {
            return (self.expression(argument), false);
        }
        if let Some(number) = answered {
            return (
                at(ExprKind::Number(number)),
                program.selectors.is_only_property(number),
            );
        }
        if let Some(Binding::Place(place, _)) = self.binding(form) {
            return (at(ExprKind::Load(place)), false);
        }
        // The object that has it may be in a script that cannot be read.
        let is_sure = |number| {
            program.selectors.is_invented(number)
                || program.inputs.original.scripts.values().all(Result::is_ok)
        };
        let number = self.cx.selector(form.node);
        if number.is_some_and(is_sure) {
            self.cx.warn_of_selector(form);
        }
        (at(ExprKind::Number(number.unwrap_or(0))), false)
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
        return Err(Diagnostic::error("limit", form, message).help("pass the address of an array"));
    }
    Ok(())
}

fn suggests_keyword(error: &Diagnostic) -> bool {
    error
        .help
        .iter()
        .filter_map(|help| help.split('`').nth(1))
        .any(|name| keyword::forms().any(|form| form == name))
}
