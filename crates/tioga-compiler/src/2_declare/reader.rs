//! Tells the top-level forms apart, and enters what they declare.

use super::{Declarations, Declared, Function, FunctionKind, only_operand};
use crate::shared::diagnostics::{Diagnostics, Reported};
use crate::shared::expansion::Expander;
use crate::shared::expansion::constant::Constant;
use crate::shared::expansion::definitions::{duplicate, expected_name};
use crate::shared::ids::{FunctionId, ObjectId};
use crate::{Code, Diagnostic, keyword};
use rustc_hash::FxHashMap;
use tioga_syntax::{Kind, Node, Symbol};

const TOP_LEVEL: [&str; 16] = [
    "synonyms",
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
    pub(super) diagnostics: &'s mut Diagnostics,
    /// By name, whichever object has it.
    pub(super) latest_methods: FxHashMap<Symbol, FunctionId>,
}

impl<'a> Reader<'_, 'a> {
    /// Fails if a declaration is lost.
    pub(super) fn declarations(&mut self, mut forms: Vec<Node<'a>>) -> Result<(), Reported> {
        // Locals come first, as `&sizeof` may stand anywhere.
        forms.sort_by_key(|form| !matches!(form.head(), Some(keyword::LOCAL | keyword::GLOBAL)));
        let mut outcome = Ok(());
        for form in forms {
            if let Err(error) = self.declaration(form) {
                outcome = Err(self.diagnostics.error(error));
            }
            self.flood().map_or(Ok(()), Err)?;
        }
        outcome
    }

    fn declaration(&mut self, form: Node<'a>) -> Result<(), Diagnostic> {
        match form.head() {
            Some(keyword::TEXT) => {
                if let Some((_, earlier)) = self.declared.text {
                    return Err(repeated_form(form, earlier));
                }
                self.declared.text =
                    Some((self.expander.number(only_operand(form)?.into())?, form));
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
                self.synonyms(form)?
            }
            _ => {
                let head = form.children().next().unwrap_or(form);
                let error = Diagnostic::error(
                    Code::Syntax,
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

    /// An error, if so much is wrong that the rest of the script is left unread.
    pub(super) fn flood(&self) -> Option<Reported> {
        let is_flooded = self.expander.budget.is_exhausted
            || self.diagnostics.len() > crate::limits::DIAGNOSTICS;
        self.diagnostics.failure().filter(|_| is_flooded)
    }

    pub(super) fn procedure(
        &mut self,
        form: Node<'a>,
        owner: Option<ObjectId>,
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
                    .insert(function.symbol, self.declared.functions.next_idx()),
            ),
        }
        self.declared.functions.push(function);
        Ok(())
    }

    /// Enters a local or an object. All locals come before any object.
    pub(super) fn declare_value(
        &mut self,
        name: Node<'a>,
        value: Declared,
    ) -> Result<(), Diagnostic> {
        let symbol = name.word().ok_or_else(|| expected_name(name))?;
        let declared = &mut *self.declared;
        let local = declared
            .local_names
            .get(&symbol)
            .map(|&index| declared.locals[index].name);
        let object = declared
            .object_names
            .get(&symbol)
            .map(|&index| declared.objects[index].name);
        match (value, local, object) {
            (Declared::Local(_), Some(earlier), _) | (_, _, Some(earlier)) => {
                self.diagnostics.push(duplicate(name, earlier))
            }
            (Declared::Local(index), ..) => drop(declared.local_names.insert(symbol, index)),
            (Declared::Object(index), ..) => {
                declared.object_names.insert(symbol, index);
                self.diagnostics.extend(local.map(|local| {
                    let message = format!(
                        "in this script's code, `{}` means the local and not this object",
                        name.text()
                    );
                    Diagnostic::warning(Code::ShadowedName, name, message)
                        .label(local, "the local")
                        .help("rename one of them")
                }));
            }
        }
        Ok(())
    }

    /// A value that is wrong is reported, and stands as 0, so that its neighbours are still checked.
    pub(super) fn value(&mut self, node: Node<'a>) -> Constant<'a> {
        if self.flood().is_some() {
            return Constant::Number(0);
        }
        self.expander.constant(node.into()).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            Constant::Number(0)
        })
    }
}

pub(super) fn repeated_form(form: Node<'_>, earlier: Node<'_>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, form, "a script has only one of these")
        .label(earlier, "the first is here")
}
