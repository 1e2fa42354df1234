//! Tells where a number is an event's type, its modifiers, a key or a direction. A wrong guess costs only a name.

use std::collections::BTreeMap;

use tioga_resource::{Opcode, VariableKind};

use super::Printer;
use crate::expression::{Expr, Place};

const KEYBOARD: u16 = 0x04;
const DIRECTION: u16 = 0x40;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Event,
    Type,
    Message,
    Modifiers,
}

/// What the text of a function has shown so far.
#[derive(Default)]
pub(super) struct Events {
    /// What each temporary was last given.
    temporaries: BTreeMap<u16, Part>,
    /// The type that the tests around this place ask for.
    tested_type: Option<u16>,
}

impl Printer<'_> {
    pub(super) fn event_part(&self, expr: &Expr) -> Option<Part> {
        match expr {
            Expr::Load(Place {
                kind: Some(kind),
                slot,
                index: None,
            }) => match kind {
                VariableKind::Parameter => {
                    (self.function.parameters.get(slot) == Some(&"event")).then_some(Part::Event)
                }
                VariableKind::Temporary => self.function.events.temporaries.get(slot).copied(),
                _ => None,
            },
            Expr::Assign(_, value) => self.event_part(value),
            Expr::Send(Some(receiver), messages) if let [message] = &messages[..] => {
                let names = self.scope.names;
                let query = names.original.target.query_bit();
                match (
                    &**receiver,
                    names.selector(message.selector.number()? & !query)?,
                ) {
                    (_, "curEvent") => Some(Part::Event),
                    (Expr::Class(species), "new") => {
                        let name = names.class(*species)?.object.name.as_deref();
                        (name == Some("Event")).then_some(Part::Event)
                    }
                    (_, property) => self.event_property(receiver, property),
                }
            }
            _ => None,
        }
    }

    pub(super) fn event_property(&self, receiver: &Expr, property: &str) -> Option<Part> {
        let part = match property {
            "type" => Part::Type,
            "message" => Part::Message,
            "modifiers" => Part::Modifiers,
            _ => return None,
        };
        (self.event_part(receiver)? == Part::Event).then_some(part)
    }

    pub(super) fn note_assignment(&mut self, place: &Place, value: &Expr) {
        if place.kind == Some(VariableKind::Temporary) && value.number().is_none() {
            match self.event_part(value) {
                Some(part) => self.function.events.temporaries.insert(place.slot, part),
                None => self.function.events.temporaries.remove(&place.slot),
            };
        }
    }

    /// Notes that what follows runs only if `test` holds. With a subject, it is the label of a case.
    pub(super) fn note_test(&mut self, subject: Option<&Expr>, test: &Expr) {
        match (subject, test) {
            (Some(subject), _) => self.note_value(self.event_part(subject), test),
            (None, Expr::Operation(Opcode::EQ | Opcode::AND, operands))
                if let [subject, value] = &operands[..] =>
            {
                self.note_test(Some(subject), value)
            }
            (None, Expr::Operation(Opcode::BNT, tests)) => {
                tests.iter().for_each(|test| self.note_test(None, test))
            }
            _ => {}
        }
    }

    pub(super) fn note_value(&mut self, part: Option<Part>, value: &Expr) {
        if part == Some(Part::Type) {
            self.function.events.tested_type = value.number();
        }
    }

    /// The tests that `print` notes hold only within it.
    pub(super) fn conditionally(&mut self, print: impl FnOnce(&mut Self)) {
        let outside = self.function.events.tested_type;
        print(self);
        self.function.events.tested_type = outside;
    }

    /// The name of a value that a part of an event can have.
    pub(super) fn event_constant(&self, part: Part, number: u16) -> Option<String> {
        match (part, self.function.events.tested_type) {
            (Part::Type, _) => self.constant("ev", number),
            (Part::Modifiers, _) => self.constant("em", number),
            (Part::Message, Some(DIRECTION)) => self.constant("JOY_", number),
            (Part::Message, Some(KEYBOARD)) => self.key(number),
            _ => None,
        }
    }

    /// `keys.sh` also has Windows' codes, which the engine never reports, and the two page keys swapped.
    fn key(&self, number: u16) -> Option<String> {
        let is_sure = u8::try_from(number).map_or(true, |code| {
            code.is_ascii_alphanumeric() || b"\x08\t\r\x1b ".contains(&code)
        });
        let names = self.constants("KEY_", number);
        // The second name of a key is the plainer one.
        let name = names.filter(|name| !name.starts_with("KEY_PAGE")).last();
        name.filter(|_| is_sure).map(str::to_owned)
    }
}
