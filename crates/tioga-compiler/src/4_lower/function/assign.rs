//! Variables, array elements and properties: assignment and addresses.

use tioga_resource::Opcode;
use tioga_syntax::{Kind, Symbol};

use super::names::Binding;
use super::{Failure, Lower, Lowered};
use crate::lower::expression::{ExprKind, Place, Storage};
use crate::shared::expansion::Form;
use crate::shared::expansion::definitions::Meaning;
use crate::{Code, Diagnostic, Extent, keyword};

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn place(&mut self, form: Form<'a>) -> Result<Place<'b>, Failure> {
        Ok(self.sized_place(form)?.0)
    }

    pub(super) fn sized_place(&mut self, form: Form<'a>) -> Result<(Place<'b>, Extent), Failure> {
        let form = self.cx.expander.substitute(form);
        let not_a_variable = |what: &str| {
            Diagnostic::error(
                Code::NotAVariable,
                form,
                format!("expected a variable, an element or a property, found {what}"),
            )
        };
        match form.node.kind() {
            Kind::Array => Ok((self.element(form)?, Extent::Word)),
            Kind::Name => match self.binding(form).ok_or_else(|| self.unknown_value(form))? {
                Binding::Place(place, extent) => Ok((place, extent)),
                Binding::Defined(definition) => match definition.meaning {
                    Meaning::Define(value) if matches!(value.kind(), Kind::Name | Kind::Array) => {
                        self.cx.expander.open_define(definition.name)?;
                        let place = self.nested(form, |lower| lower.sized_place(form.at(value)));
                        self.cx.expander.close_define();
                        place
                    }
                    _ => Err(
                        not_a_variable(&format!("the constant `{}`", form.node.text()))
                            .label(definition.name, "defined here")
                            .into(),
                    ),
                },
                Binding::Value(_) => {
                    Err(not_a_variable(&format!("the object `{}`", form.node.text())).into())
                }
            },
            Kind::List if self.is_send(form) => Err(not_a_variable("a message")
                .help("to set another object's property, write `(object property: value)`")
                .into()),
            _ => Err(not_a_variable("a value").into()),
        }
    }

    fn element(&mut self, form: Form<'a>) -> Result<Place<'b>, Failure> {
        let mut parts = self.cx.expander.parts(form.node.children())?;
        let (Some(array), Some(index), None) = (parts.next(), parts.next(), parts.next()) else {
            return Err(Diagnostic::error(
                Code::Syntax,
                form,
                "an element is an array's name and one index",
            )
            .help("write `[array index]`")
            .into());
        };
        let index = self.boxed(form.at(index));
        let array = form.at(array);
        let message = match self.nested(form, |lower| lower.place(array))? {
            Place {
                storage: Storage::Property,
                ..
            } => format!(
                "`{}` is a property, which cannot be indexed",
                array.node.text()
            ),
            Place { index: Some(_), .. } => {
                "an element cannot be indexed: arrays have one dimension".into()
            }
            place => {
                return Ok(Place {
                    index: Some(index),
                    ..place
                });
            }
        };
        Err(Diagnostic::error(Code::NotAVariable, array, message).into())
    }

    pub(super) fn address(&mut self, form: Form<'a>) -> Lowered<'b> {
        let operand = form.node.children().next().ok_or_else(|| {
            Diagnostic::error(Code::Syntax, form, "expected a variable after `@`")
        })?;
        match self.place(form.at(operand))? {
            Place {
                storage: Storage::Property,
                ..
            } => {
                let error = Diagnostic::error(
                    Code::NotAVariable,
                    form,
                    format!("`{}` is a property, which has no address", operand.text()),
                );
                Err(error
                    .help("copy it to a temporary; if it holds a string, leave out the `@`")
                    .into())
            }
            place => Ok(ExprKind::AddressOf(place)),
        }
    }

    pub(super) fn step(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let [target] = self.operands(form)?;
        let place = self.place(target)?;
        Ok(if word == keyword::INCREMENT {
            ExprKind::Increment(place)
        } else {
            ExprKind::Decrement(place)
        })
    }

    pub(super) fn assignment(&mut self, operation: Option<Opcode>, form: Form<'a>) -> Lowered<'b> {
        let [target, value] = self.operands(form)?;
        let place = self.place(target);
        let value = self.expression(value);
        let place = place?;
        // Sierra's code for `(+= [a i] v)` reads the element first and computes `i` twice.
        // That serves only where nobody can tell.
        let Some(index) = place
            .index
            .filter(|index| operation.is_some() && !(index.is_plain() && value.is_plain()))
        else {
            return Ok(ExprKind::Assign(
                self.arena.alloc(place),
                operation,
                self.arena.alloc(value),
            ));
        };
        let mut steps = Vec::new();
        let value = self.held(value, form, &mut steps);
        let index = if index.is_plain() {
            *index
        } else {
            self.held(*index, form, &mut steps)
        };
        let place = Place {
            index: Some(self.arena.alloc(index)),
            ..place
        };
        Ok(self.sequence(
            steps,
            ExprKind::Assign(self.arena.alloc(place), operation, self.arena.alloc(value)),
            form,
        ))
    }
}
