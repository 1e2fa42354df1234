//! Tells the top-level forms apart, and enters what they declare.

use super::{Declarations, Declared, Function, FunctionKind, only_operand};
use crate::constant::Constant;
use crate::definitions::{duplicate, expected_name};
use crate::expander::Expander;
use crate::{Diagnostic, keyword};
use tioga_syntax::{Kind, Node};

const TOP_LEVEL: [&str; 15] = [
    "script#",
    "text#",
    "include",
    "use",
    "public",
    "local",
    "global",
    "define",
    "enum",
    "macro",
    "extern",
    "selectors",
    "procedure",
    "class",
    "instance",
];

pub(super) struct Reader<'s, 'a> {
    pub(super) declared: &'s mut Declarations<'a>,
    pub(super) expander: Expander<'s, 'a>,
    pub(super) diagnostics: &'s mut Vec<Diagnostic>,
}

impl<'a> Reader<'_, 'a> {
    pub(super) fn declaration(&mut self, form: Node<'a>) -> Result<(), Diagnostic> {
        match form.head() {
            Some(keyword::SCRIPT) => {
                self.declared.number = Some(self.resource_number(form, self.declared.number)?)
            }
            Some(keyword::TEXT) => {
                self.declared.text = Some(self.resource_number(form, self.declared.text)?)
            }
            Some(keyword::USE) => self.declared.uses.push(only_operand(form)?),
            Some(keyword::PUBLIC) => self.exports(form)?,
            Some(keyword::LOCAL) => self.locals(form)?,
            Some(keyword::GLOBAL) => self.globals(form)?,
            Some(keyword::EXTERN) => self.externs(form)?,
            Some(keyword::SELECTORS) => self.selectors(form)?,
            Some(keyword::CLASSDEF) => self.classdef(form)?,
            Some(keyword::CLASS | keyword::INSTANCE) => self.object(form)?,
            Some(keyword::PROCEDURE) => self.procedure(form, None)?,
            Some(_)
                if form
                    .children()
                    .next()
                    .is_some_and(|head| head.text() == "synonyms") =>
            {
                return Err(Diagnostic::error(
                    "unsupported",
                    form,
                    "`synonyms` needs the text parser of SCI0",
                )
                .help("remove it: Tioga builds for SCI 1.1 only"));
            }
            _ => {
                let head = form.children().next().unwrap_or(form);
                let error = Diagnostic::error(
                    "syntax",
                    head,
                    "expected a declaration, such as `(instance ...)` or `(procedure ...)`",
                );
                return Err(match form.head() {
                    Some(keyword::METHOD | keyword::PROPERTIES) => error.help("this belongs inside a class or an instance; look for a `)` too many above it"),
                    _ => error.suggest(head.text(), TOP_LEVEL),
                });
            }
        }
        Ok(())
    }

    /// Whether so much is wrong that the rest of the script is left unread.
    pub(super) fn is_flooded(&self) -> bool {
        let last_is_error = self.diagnostics.last().is_some_and(Diagnostic::is_error);
        self.expander.exhausted
            || last_is_error && self.diagnostics.len() > crate::limits::DIAGNOSTICS
    }

    fn resource_number(
        &mut self,
        form: Node<'a>,
        earlier: Option<(u16, Node<'a>)>,
    ) -> Result<(u16, Node<'a>), Diagnostic> {
        if let Some((_, earlier)) = earlier {
            return Err(
                Diagnostic::error("syntax", form, "a script has only one of these")
                    .label(earlier, "the first is here"),
            );
        }
        Ok((self.expander.number(only_operand(form)?.into())?, form))
    }

    pub(super) fn procedure(
        &mut self,
        form: Node<'a>,
        owner: Option<usize>,
    ) -> Result<(), Diagnostic> {
        // Sierra's compiler needed procedures announced, as in `(procedure First Second)`.
        if form.tail().all(|node| node.kind() == Kind::Name) {
            return Ok(());
        }
        let function = Function::read(form, FunctionKind::Procedure, owner)?;
        match self.declared.procedures.get(&function.symbol) {
            Some(&earlier) => self.diagnostics.push(duplicate(
                function.name,
                self.declared.functions[earlier].name,
            )),
            None => drop(
                self.declared
                    .procedures
                    .insert(function.symbol, self.declared.functions.len()),
            ),
        }
        self.declared.functions.push(function);
        Ok(())
    }

    /// Enters a local or an object, which share one set of names.
    pub(super) fn declare_value(
        &mut self,
        name: Node<'a>,
        value: Declared,
    ) -> Result<(), Diagnostic> {
        let symbol = name.word().ok_or_else(|| expected_name(name))?;
        match self.declared.values.get(&symbol) {
            Some(&earlier) => self
                .diagnostics
                .push(duplicate(name, self.declared.name_of(earlier))),
            None => drop(self.declared.values.insert(symbol, value)),
        }
        Ok(())
    }

    /// A value that is wrong is reported, and stands as 0, so that its neighbours are still checked.
    pub(super) fn value(&mut self, node: Node<'a>) -> Constant<'a> {
        if self.is_flooded() {
            return Constant::Number(0);
        }
        self.expander.constant(node.into()).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            Constant::Number(0)
        })
    }
}
