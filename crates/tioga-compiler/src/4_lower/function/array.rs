//! The forms that need to know an array's length: `&sizeof` and `foreach`.

use tioga_resource::{Opcode, Value, VariableKind};

use super::names::Binding;
use super::{Failure, Lower, Lowered};
use crate::lower::expression::{Block, Expr, ExprKind, Loop, Place, Storage};
use crate::shared::expansion::Form;
use crate::shared::expansion::definitions::{Meaning, expected_name};
use crate::{Code, Diagnostic, Extent, ScriptNumber, keyword};

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn size_of(&mut self, array: Form<'a>) -> Lowered<'b> {
        let (place, extent) = self.sized_place(array)?;
        match self.known_extent(place, extent) {
            Extent::Unknown => Err(self.unknown_length(array, place.slot).into()),
            extent => Ok(ExprKind::Number(extent.words())),
        }
    }

    /// A global that is known only by its slot may have a length under another name.
    fn known_extent(&self, place: Place<'_>, extent: Extent) -> Extent {
        let others = self
            .cx
            .program
            .linked
            .globals
            .values()
            .filter(|_| extent == Extent::Unknown);
        let known =
            others.filter(|global| global.slot == place.slot && global.extent != Extent::Unknown);
        known
            .map(|global| global.extent)
            .max_by_key(|extent| extent.array_length())
            .unwrap_or(extent)
    }

    fn unknown_length(&self, name: Form<'a>, slot: u16) -> Diagnostic {
        let name = self.cx.expander.substitute(name);
        let text = name.node.text();
        let error = Diagnostic::error(
            Code::UnknownLength,
            name,
            format!("nothing says how long the global `{text}` is"),
        );
        let global = name
            .node
            .word()
            .and_then(|word| self.cx.program.linked.globals.get(&word));
        let error = global.into_iter().fold(error, |error, global| {
            error.label(global.declaration.clone(), "named here")
        });
        error.help(format!(
            "if it is an array, give its length in main.scri: `[{text} LENGTH] {slot}`"
        ))
    }

    /// The array that a name means, if it means one.
    fn array(&mut self, name: Form<'a>) -> Result<Option<(VariableKind, u16, u16)>, Failure> {
        let mut name = self.cx.expander.substitute(name);
        for _ in 0..crate::limits::EXPRESSION_DEPTH {
            let (place, extent) = match name.node.word().and_then(|_| self.binding(name)) {
                Some(Binding::Place(place, extent)) => (place, self.known_extent(place, extent)),
                Some(Binding::Defined(definition))
                    if let Meaning::Define(value) = definition.meaning =>
                {
                    name = name.at(value);
                    continue;
                }
                _ => break,
            };
            return match (place.storage, extent) {
                (Storage::Variable(kind), Extent::Array(length)) => {
                    Ok(Some((kind, place.slot, length)))
                }
                (_, Extent::Unknown) if self.may_be_array(place.slot) => {
                    let help = format!(
                        "if it holds a collection, write `[{} 0]` here",
                        name.node.text()
                    );
                    Err(self.unknown_length(name, place.slot).help(help).into())
                }
                _ => Ok(None),
            };
        }
        Ok(None)
    }

    /// Whether a global of unknown length shows a sign of being an array: the word after it has no
    /// name, or it starts with a number, which no variable for an object does.
    fn may_be_array(&self, slot: u16) -> bool {
        let (program, next) = (self.cx.program, slot.saturating_add(1));
        let is_named = program
            .linked
            .globals
            .values()
            .any(|global| global.slot == next)
            || self
                .cx
                .module
                .declared
                .globals
                .values()
                .any(|&(_, slot)| slot == next);
        let main = program.inputs.original.script(ScriptNumber::MAIN);
        let first = main
            .filter(|_| !program.linked.is_replaced(ScriptNumber::MAIN))
            .and_then(|main| main.locals.get(usize::from(slot)));
        !is_named && usize::from(next) < program.linked.global_count
            || matches!(first, Some(Value::Number(1..)))
    }

    /// `(foreach name array ...)` or `(foreach name collection ...)`
    pub(super) fn foreach(&mut self, form: Form<'a>) -> Lowered<'b> {
        let mut nodes = self.tail(form)?;
        let (Some(name), Some(subject)) = (nodes.next(), nodes.next()) else {
            let message = "`foreach` needs a name, and an array or a collection";
            return Err(Diagnostic::error(Code::Syntax, form, message).into());
        };
        let (name, subject) = (self.cx.expander.substitute(form.at(name)), form.at(subject));
        let key = (
            name.node.word().ok_or_else(|| expected_name(name.node))?,
            name.expansion,
        );
        let arena = self.arena;
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let set = |place, kind| {
            at(ExprKind::Assign(
                arena.alloc(place),
                None,
                arena.alloc(at(kind)),
            ))
        };
        let [first_node, node_value, next_node] =
            ["FirstNode", "NodeValue", "NextNode"].map(|name| self.cx.kernel(name));
        let call = |callee, argument| ExprKind::Call(callee, arena.alloc([at(argument)]));

        let cursor = self.scratch(form);
        let current = ExprKind::Load(cursor);
        let (item, index, start, test, mut body, step): (_, _, _, _, _, Block<'b>);
        if let Some((kind, slot, length)) = self.array(subject)? {
            // The name stands for the element itself, so that it can be assigned to.
            (item, index, start, body) = (
                (kind, slot),
                Some(cursor.slot),
                ExprKind::Number(0),
                Vec::new(),
            );
            test = self.comparison(Opcode::LT, [current, ExprKind::Number(length)], form);
            step = arena.alloc([at(ExprKind::Increment(cursor))]);
        } else {
            let collection = self.collection(subject)?;
            let (elements, held) = (
                self.message(keyword::ELEMENTS, &[], form)?,
                self.scratch(form),
            );
            (item, index, test, step) = ((VariableKind::Temporary, held.slot), None, current, &[]);
            start = call(first_node, self.send_to(collection, &[elements], form));
            // The cursor moves on before the body runs, which may then remove the item.
            body = vec![
                set(held, call(node_value, current)),
                set(cursor, call(next_node, current)),
            ];
        }

        let hidden = self.frame.indexes.remove(&key);
        self.declare(name, item.0, item.1, Extent::Word);
        if let Some(variable) = self.frame.variables.last_mut() {
            (variable.is_used, variable.cursor) = (true, index);
        }
        body.extend_from_slice(self.in_loop(|lower| lower.block(form, nodes)));
        match hidden {
            Some(variable) => self.frame.indexes.insert(key, variable),
            None => self.frame.indexes.remove(&key),
        };
        Ok(ExprKind::Loop(arena.alloc(Loop {
            start: arena.alloc([set(cursor, start)]),
            test: Some(at(test)),
            body: arena.alloc_slice_copy(&body),
            step,
        })))
    }

    fn collection(&mut self, subject: Form<'a>) -> Lowered<'b> {
        let kind = self.expression(subject).kind;
        let is_no_object = matches!(
            kind,
            ExprKind::Number(_) | ExprKind::AddressOf(_) | ExprKind::Heap(Value::String(_))
        );
        if is_no_object && self.frame.failure.is_none() {
            let error =
                Diagnostic::error(Code::Syntax, subject, "expected an array or a collection");
            return Err(error
                .help("name an array without `@`, or an object that has `elements`")
                .into());
        }
        Ok(kind)
    }
}
