//! Expressions as forms.

use tioga_resource::{Opcode, Value};

use super::Printer;
use crate::expression::{Choice, Expr, Leave, Loop, Message, Place};
use crate::limits;

impl Printer<'_> {
    pub(super) fn statements(&mut self, statements: &[Expr]) {
        self.flush_comments();
        for statement in statements {
            match statement {
                Expr::Return(Some(value)) if !self.is_result(value) => {
                    self.statements(std::slice::from_ref(value));
                    self.expr(&Expr::Return(None));
                }
                _ => self.expr(statement),
            }
            self.flush_comments();
        }
    }

    fn flush_comments(&mut self) {
        if !self.function.comments.is_empty() {
            let comments = std::mem::take(&mut self.function.comments);
            self.out.extend(["; ", &comments.join(", "), "\n"]);
        }
    }

    fn form(&mut self, head: &str, operands: impl FnOnce(&mut Self)) {
        self.open(head);
        match self.function.brackets {
            ..limits::BRACKETS => operands(self),
            _ => self.function.obstacle = Some("it is nested too deeply"),
        }
        self.close();
    }

    pub(super) fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(number) => self.display(number.cast_signed()),
            Expr::Address(offset) => match self.scope.script.address(*offset) {
                Value::Number(_) => {
                    self.display(format_args!("(asm lofsa {offset})"));
                    self.function
                        .comments
                        .push("there is nothing at this address".to_owned());
                }
                value => {
                    let text = self.value(value);
                    self.word(&text);
                }
            },
            Expr::Class(species) => {
                let name = self.class(*species);
                self.word(&name);
            }
            Expr::SelfObject => self.word("self"),
            Expr::Load(place) => self.place(place),
            Expr::AddressOf(place) => {
                self.out.push('@');
                self.place(place);
            }
            Expr::Assign(place, value) => {
                self.assignment(place, value);
                self.note_assignment(place, value);
            }
            Expr::Step(place, goes_up) => self
                .form(if *goes_up { "++" } else { "--" }, |printer| {
                    printer.place(place)
                }),
            Expr::Operation(opcode, operands) => self.form(operator(*opcode), |printer| {
                printer.operands(*opcode, operands)
            }),
            Expr::Call(call, arguments) => match self.callee(*call) {
                Some(name) => self.form(&name, |printer| {
                    printer.call_arguments(*call, &name, arguments)
                }),
                None => self.function.obstacle = Some("it calls code that is no procedure"),
            },
            Expr::Send(receiver, messages) => self.conditionally(|printer| {
                printer.form("", |printer| printer.send(receiver.as_deref(), messages))
            }),
            Expr::Choice(choice) => self.choice(choice),
            Expr::Loop(body) => self.repeat(body),
            Expr::Leave(leave) => self.leave(*leave, None),
            Expr::Return(value) => self.form("return", |printer| {
                value.iter().for_each(|value| printer.expr(value))
            }),
            Expr::Block(statements) => self.form("if 1", |printer| printer.statements(statements)),
            Expr::Rest(_) | Expr::Subject | Expr::Previous => {
                self.function.obstacle = Some("it uses the stack as no form does")
            }
        }
    }

    fn place(&mut self, place: &Place) {
        let Some((name, past)) = self.variable(place.kind, place.slot) else {
            self.function.obstacle = Some("it uses a variable or a property that it does not have");
            return;
        };
        match (&place.index, past) {
            (None, 0) => self.word(&name),
            (None, _) => self.display(format_args!("[{name} {past}]")),
            (Some(index), _) => {
                self.function.brackets += 1;
                self.display(format_args!("[{name}"));
                match past {
                    _ if self.function.brackets >= limits::BRACKETS => {
                        self.function.obstacle = Some("it is nested too deeply")
                    }
                    0 => self.expr(index),
                    _ => self.form("+", |printer| {
                        [index, &Expr::Number(past)]
                            .into_iter()
                            .for_each(|operand| printer.expr(operand))
                    }),
                }
                self.word("]");
                self.function.brackets -= 1;
            }
        }
    }

    fn assignment(&mut self, place: &Place, value: &Expr) {
        // `+=` computes its value before it reads an element, and the index only once.
        if let Expr::Operation(opcode, operands) = value
            && (Opcode::ADD..=Opcode::OR).contains(opcode)
            && let [Expr::Load(own), later] = &operands[..]
            && own == place
            && place
                .index
                .as_ref()
                .is_none_or(|index| index.is_plain() && later.is_plain())
        {
            return self.form(&format!("{}=", operator(*opcode)), |printer| {
                printer.place(place);
                printer.operands(*opcode, &operands[1..]);
            });
        }
        self.form("=", |printer| {
            printer.place(place);
            printer.expr(value);
        });
    }

    fn send(&mut self, receiver: Option<&Expr>, messages: &[Message]) {
        match receiver {
            Some(receiver) => self.expr(receiver),
            None => self.word("super"),
        }
        // Where the compiler would keep `&rest` from going astray, the original has not.
        let is_calm = |mut receiver: &Expr| {
            while let Expr::Assign(Place { index: None, .. }, value) = receiver {
                receiver = value;
            }
            receiver.is_plain()
        };
        let is_guarded = || {
            receiver.is_none_or(is_calm)
                && messages[1..]
                    .iter()
                    .flat_map(|later| &later.arguments)
                    .all(Expr::is_plain)
        };
        for (
            index,
            Message {
                selector,
                arguments,
            },
        ) in messages.iter().enumerate()
        {
            let query =
                selector.number().unwrap_or(0) & self.scope.names.original.target.query_bit();
            let name = match selector {
                Expr::Number(number) => Some(self.selector(number - query)),
                Expr::Load(Place {
                    kind,
                    slot,
                    index: None,
                }) => self
                    .variable(*kind, *slot)
                    .filter(|&(_, past)| past == 0)
                    .map(|(name, _)| name),
                _ => None,
            };
            let Some(name) = name else {
                self.function.obstacle = Some("it computes a selector");
                return;
            };
            self.out.push_str(&name);
            self.word(if query == 0 { ":" } else { "?" });
            let has_rest = arguments
                .iter()
                .any(|argument| matches!(argument, Expr::Rest(_)));
            let is_guarded = has_rest && index == 0 && is_guarded();
            self.message_arguments(receiver, &name, arguments, is_guarded);
            if index + 1 < messages.len() {
                self.flush_comments();
            }
        }
    }

    /// `word` gives the text for a number that has a name in its place. `is_guarded` says that nothing outside the
    /// list stands between a `&rest` and its call.
    pub(super) fn arguments(
        &mut self,
        arguments: &[Expr],
        is_guarded: bool,
        word: impl Fn(&Self, usize, u16) -> Option<String>,
    ) {
        for (index, argument) in arguments.iter().enumerate() {
            match *argument {
                Expr::Number(number) if let Some(word) = word(self, index, number) => {
                    self.word(&word)
                }
                Expr::Rest(first) => {
                    let later = &arguments[index + 1..];
                    let rest = if is_guarded && later.iter().all(Expr::is_plain) {
                        "&rest"
                    } else {
                        "&rest!"
                    };
                    match first.checked_sub(self.function.parameter_count) {
                        Some(1) => self.display(format_args!(
                            "{rest}{}",
                            if later.is_empty() { "" } else { "," }
                        )),
                        Some(2..) => {
                            self.function.obstacle =
                                Some("it passes on more parameters than a call can have")
                        }
                        _ => self.display(format_args!("{rest} {}", self.parameter(first))),
                    }
                    self.function.comments.extend(
                        (rest != "&rest")
                            .then(|| "any further arguments go astray here".to_owned()),
                    );
                }
                _ => self.expr(argument),
            }
        }
    }

    fn choice(&mut self, choice: &Choice) {
        let Choice {
            subject,
            clauses,
            otherwise,
        } = choice;
        match (
            subject,
            clauses.len(),
            clauses.front().map(|(test, body)| (test, &body[..])),
            &otherwise[..],
        ) {
            (None, 1, Some((test, [Expr::Leave(leave)])), []) => self.leave(*leave, Some(test)),
            // `(if 1 a b)` has no test.
            (None, 1, Some((test, body)), _) if test.number() != Some(1) || body.len() < 2 => self
                .form("if", |printer| {
                    printer.clause(None, test, body);
                    if !otherwise.is_empty() {
                        printer.word("else");
                        printer.statements(otherwise);
                    }
                }),
            _ => self.form(
                if subject.is_some() { "switch" } else { "cond" },
                |printer| {
                    subject.iter().for_each(|subject| printer.expr(subject));
                    printer.flush_comments();
                    // With no clause at all, it would have the value 0.
                    if clauses.is_empty() && otherwise.is_empty() {
                        printer.form("else", |_| {});
                    }
                    for (test, body) in clauses {
                        printer.form("", |printer| printer.clause(subject.as_ref(), test, body));
                    }
                    if !otherwise.is_empty() {
                        printer.form("else", |printer| printer.statements(otherwise));
                    }
                },
            ),
        }
    }

    fn repeat(
        &mut self,
        Loop {
            start,
            test,
            body,
            step,
            ..
        }: &Loop,
    ) {
        let is_for = !start.is_empty() || !step.is_empty();
        let head = if is_for {
            "for"
        } else if test.is_some() {
            "while"
        } else {
            "repeat"
        };
        self.form(head, |printer| {
            let list = |printer: &mut Self, statements: &[Expr]| {
                if is_for {
                    printer.form("", |printer| printer.statements(statements));
                }
            };
            list(printer, start);
            test.as_ref()
                .or(is_for.then_some(&Expr::Number(1)))
                .into_iter()
                .for_each(|test| printer.expr(test));
            list(printer, step);
            printer.statements(body);
        });
    }

    fn leave(&mut self, Leave { continues, level }: Leave, test: Option<&Expr>) {
        let head = [["break", "breakif"], ["continue", "contif"]][usize::from(continues)]
            [usize::from(test.is_some())];
        self.form(head, |printer| {
            test.into_iter().for_each(|test| printer.expr(test));
            if level > 1 {
                printer.display(level);
            }
        });
    }
}

fn operator(opcode: Opcode) -> &'static str {
    const BY_NUMBER: [&str; 25] = [
        "~", "+", "-", "*", "/", "mod", ">>", "<<", "^", "&", "|", "-", "not", "==", "!=", ">",
        ">=", "<", "<=", "u>", "u>=", "u<", "u<=", "or", "and",
    ];
    BY_NUMBER[usize::from(opcode.number())]
}
