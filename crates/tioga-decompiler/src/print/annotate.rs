//! What makes code readable and changes nothing in it: names for numbers, comments, and where `return` stands.

use tioga_bytecode::Op;
use tioga_resource::Opcode;

use super::Printer;
use super::events::Part;
use crate::expression::{Expr, Message};
use crate::limits;

/// A kernel function, one of its arguments, and how the names of that argument's values start in `sci.sh`.
#[rustfmt::skip]
const KERNEL_CONSTANTS: [(&str, usize, &str); 19] = [
    ("DoSound", 0, "snd"), ("Graph", 0, "gr"), ("Palette", 0, "pal"), ("PalVary", 0, "pv"), ("Message", 0, "msg"),
    ("DoAudio", 0, "aud"), ("DoSync", 0, "sync"), ("Load", 0, "rs"), ("UnLoad", 0, "rs"), ("Lock", 0, "rs"),
    ("ResCheck", 0, "rs"), ("Memory", 0, "mem"), ("MemoryInfo", 0, "mi"), ("FileIO", 0, "fi"), ("DeviceInfo", 0, "di"),
    ("GetTime", 0, "gt"), ("OnControl", 0, "oc"), ("Joystick", 0, "js"), ("GetEvent", 0, "ev"),
];

/// Messages whose first argument is a selector.
const TAKE_SELECTORS: [&str; 5] = [
    "eachElementDo",
    "firstTrue",
    "allTrue",
    "respondsTo",
    "eachLineDo",
];

/// Properties that hold bits.
const BITS: [&str; 5] = ["signal", "illegalBits", "scaleSignal", "onMeCheck", "flags"];

/// A message that shows a text of the game, the argument that holds its noun, and the one that holds its module.
const SPEAKERS: [(&str, usize, usize); 4] = [
    ("say", 0, 5),
    ("addText", 0, 6),
    ("addTitle", 0, 4),
    ("addButton", 1, 7),
];

impl Printer<'_> {
    pub(super) fn call_arguments(&mut self, call: Op, name: &str, arguments: &[Expr]) {
        let kernel = if call.opcode == Opcode::CALLK {
            name
        } else {
            ""
        };
        let numbers: Vec<_> = arguments.iter().map(Expr::number).collect();
        let options = if kernel == "Display" {
            display_options(&numbers)
        } else {
            Vec::new()
        };
        self.arguments(arguments, true, |printer, index, number| {
            let prefix = match (kernel, index, numbers[0]) {
                ("RespondsTo", 1, _) => {
                    return Some(format!("#{}", printer.scope.names.selector(number)?));
                }
                ("FileIO", 2, Some(0)) => "f",
                ("", ..) => return None,
                _ if options.contains(&index) => "ds",
                _ => {
                    KERNEL_CONSTANTS
                        .iter()
                        .find(|known| (known.0, known.1) == (kernel, index))?
                        .2
                }
            };
            printer.constant(prefix, number)
        });
        let comment = match (kernel, &numbers[..]) {
            ("Message", [Some(0 | 2), Some(module), key @ ..]) => self.message_text(*module, key),
            ("Format", [None, Some(resource), Some(index), ..])
            | ("Display", [Some(resource), Some(index), ..]) => {
                self.texts.text(*resource, *index).map(|text| quoted(&text))
            }
            ("ScriptID", [Some(script), slot @ ..]) => {
                let (exports, slot) = (
                    self.scope
                        .names
                        .modules
                        .get(script)
                        .map(|module| &module.exports),
                    slot.first().copied().unwrap_or(Some(0)),
                );
                exports
                    .and_then(|exports| exports.iter().find(|named| Some(named.number) == slot))
                    .map(|named| named.name.clone())
            }
            (_, [Some(resource), Some(index), ..])
                if kernel == "GetFarText" || self.takes_far_text(kernel, *resource) =>
            {
                self.texts.text(*resource, *index).map(|text| quoted(&text))
            }
            _ => None,
        };
        let comment = comment.filter(|comment| !self.function.comments.contains(comment));
        self.function.comments.extend(comment);
    }

    /// Before messages, a procedure is given a text as the numbers of its resource and its entry. The resource has
    /// the script's own number, or in SCI1 that and a thousand.
    fn takes_far_text(&self, kernel: &str, resource: u16) -> bool {
        kernel.is_empty()
            && !self.scope.names.original.target.has_heaps()
            && resource % 1000 == self.scope.number
    }

    pub(super) fn message_arguments(
        &mut self,
        receiver: Option<&Expr>,
        selector: &str,
        arguments: &[Expr],
        is_guarded: bool,
    ) {
        let part = receiver.and_then(|receiver| self.event_property(receiver, selector));
        self.arguments(
            arguments,
            is_guarded,
            |printer, index, number| match index {
                0 if TAKE_SELECTORS.contains(&selector) => {
                    Some(format!("#{}", printer.scope.names.selector(number)?))
                }
                0 if BITS.contains(&selector) => Some(printer.property_value(selector, number)),
                0 => printer.event_constant(part?, number),
                _ => None,
            },
        );
        if let [value] = arguments {
            self.note_value(part, value);
        }
        if let Some(&(_, noun, module)) = SPEAKERS.iter().find(|speaker| speaker.0 == selector) {
            let numbers: Vec<_> = arguments.iter().map(Expr::number).collect();
            // Without a module it is the current room's, which a room's own script can be taken to be.
            let module = numbers
                .get(module)
                .copied()
                .unwrap_or(Some(self.scope.number));
            let text = module
                .zip(numbers.get(noun..))
                .and_then(|(module, key)| self.message_text(module, key));
            self.function.comments.extend(text);
        }
    }

    /// A part of the key that is left out is 0, and a sequence of 0 starts with 1.
    fn message_text(&self, module: u16, key: &[Option<u16>]) -> Option<String> {
        let part = |index: usize| {
            u8::try_from(
                key.get(index)
                    .copied()
                    .unwrap_or(Some(0))
                    .filter(|_| !key.is_empty())?,
            )
            .ok()
        };
        Some(quoted(&self.texts.message(
            module,
            [part(0)?, part(1)?, part(2)?, part(3)?.max(1)],
        )?))
    }

    pub(super) fn constants(&self, prefix: &str, number: u16) -> impl Iterator<Item = &str> {
        let names = self.scope.names.constants(prefix, number);
        names.filter(|name| !self.scope.taken.contains(*name))
    }

    pub(super) fn constant(&self, prefix: &str, number: u16) -> Option<String> {
        self.constants(prefix, number).next().map(str::to_owned)
    }

    pub(super) fn property_value(&self, name: &str, number: u16) -> String {
        if BITS.contains(&name) && number != 0 {
            format!("${number:04x}")
        } else {
            number.cast_signed().to_string()
        }
    }

    pub(super) fn operands(&mut self, opcode: Opcode, operands: &[Expr]) {
        if opcode == Opcode::BNT {
            return self.conditionally(|printer| {
                for test in operands {
                    printer.expr(test);
                    printer.note_test(None, test);
                }
            });
        }
        let is_bitwise = matches!(opcode, Opcode::AND | Opcode::OR | Opcode::XOR);
        let is_equality = matches!(opcode, Opcode::EQ | Opcode::NE);
        let part = (is_bitwise || is_equality)
            .then(|| self.event_part(&operands[0]))
            .flatten()
            .filter(|&part| is_equality || part != Part::Message);
        self.arguments(operands, true, |printer, _, number| {
            part.and_then(|part| printer.event_constant(part, number))
                .or_else(|| is_bitwise.then(|| format!("${number:04x}")))
        });
    }

    /// The test of a clause, and what it guards.
    pub(super) fn clause(&mut self, subject: Option<&Expr>, test: &Expr, body: &[Expr]) {
        let name = subject
            .zip(test.number())
            .and_then(|(subject, number)| self.event_constant(self.event_part(subject)?, number));
        match name {
            Some(name) => self.word(&name),
            None => self.expr(test),
        }
        self.conditionally(|printer| {
            printer.note_test(subject, test);
            printer.statements(body);
        });
    }

    /// Whether an expression is there for its value, and not for what it does.
    fn is_value(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Send(_, messages) => messages.last().is_some_and(
                |Message {
                     selector,
                     arguments,
                 }| {
                    arguments.is_empty()
                        && selector
                            .number()
                            .is_some_and(|selector| !self.scope.names.methods.contains(&selector))
                },
            ),
            Expr::Call(call, _) => {
                call.opcode == Opcode::CALLK
                    && self.scope.names.valued_kernels.contains(&call.operands[0])
            }
            Expr::Choice(choice) => choice
                .clauses
                .iter()
                .map(|(_, body)| body)
                .chain([&choice.otherwise])
                .any(|body| body.last().is_some_and(|last| self.is_value(last))),
            Expr::Assign(..)
            | Expr::Step(..)
            | Expr::Loop(_)
            | Expr::Leave(_)
            | Expr::Return(_) => false,
            _ => true,
        }
    }

    /// Whether what stands before a `ret` is meant as the function's result. The code is the same either way.
    pub(super) fn is_result(&self, expr: &Expr) -> bool {
        self.is_value(expr)
            || self.function.gives_values
                && matches!(expr, Expr::Send(..) | Expr::Call(..) | Expr::Assign(..))
    }

    pub(super) fn returns_value(&self, statement: &Expr) -> bool {
        let any = |statements: &[Expr]| {
            statements
                .iter()
                .any(|statement| self.returns_value(statement))
        };
        match statement {
            Expr::Return(Some(value)) => self.is_value(value) || self.returns_value(value),
            Expr::Choice(choice) => {
                choice.clauses.iter().any(|(_, body)| any(body)) || any(&choice.otherwise)
            }
            Expr::Loop(body) => any(&body.body),
            _ => false,
        }
    }
}

/// Which arguments of `Display` are options. Each takes one value, but for the first with two and the eighth with none.
fn display_options(numbers: &[Option<u16>]) -> Vec<usize> {
    let first = if numbers.first().is_some_and(Option::is_some) {
        2
    } else {
        1
    };
    let next = |&index: &usize| match numbers.get(index)?.as_ref()? {
        100 => Some(index + 3),
        107 => Some(index + 1),
        _ => Some(index + 2),
    };
    std::iter::successors(Some(first), next).collect()
}

/// A text as one line of a comment.
fn quoted(text: &str) -> String {
    let words: Vec<_> = text
        .split(|letter: char| letter.is_whitespace() || letter.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    let line = words.join(" ");
    match line.char_indices().nth(limits::COMMENT_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", &line[..end]),
        None => format!("\"{line}\""),
    }
}
