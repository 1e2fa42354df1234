//! A script as text. It has only the line breaks that mean something: the printer of `tioga_syntax` lays it out.

mod annotate;
mod asm;
mod declarations;
mod events;
mod function;
mod names;
mod scope;
mod statements;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Display, Write};

use tioga_bytecode::Body;

pub(crate) use self::scope::Scope;
use self::scope::Variables;
use crate::Texts;
use crate::lift::without_dead_code;

/// How a function is written.
#[derive(Clone, PartialEq)]
pub(crate) enum Manner {
    Forms,
    /// As forms too, but without the code that nothing leads to. A build keeps that.
    LiveForms,
    /// With the reason, which follows "because".
    Asm(String),
    /// Nothing leads to it, and a build keeps it behind the function before it.
    LeftOut,
}

pub(crate) struct Printed {
    pub(crate) text: String,
    /// The body of each procedure and method, in the order of the text, with the function's name.
    pub(crate) functions: Vec<(usize, String)>,
}

struct Printer<'a> {
    scope: &'a Scope<'a>,
    texts: &'a dyn Texts,
    /// By body.
    manners: &'a mut [Manner],
    out: String,
    functions: Vec<(usize, String)>,
    /// The scripts whose names it has used.
    used: BTreeSet<u16>,
    /// The exports and globals that no module names, and that it must therefore declare.
    externs: BTreeSet<(u16, u16)>,
    globals: BTreeSet<u16>,
    function: Function,
}

/// What is known while one function is written.
#[derive(Default)]
struct Function {
    owner: Option<usize>,
    parameters: BTreeMap<u16, &'static str>,
    parameter_count: u16,
    temporaries: Variables,
    events: events::Events,
    /// Whether some `return` in it plainly gives a value.
    gives_values: bool,
    /// For the end of the line.
    comments: Vec<String>,
    brackets: usize,
    /// Why the forms cannot be written after all.
    obstacle: Option<&'static str>,
}

/// A function that cannot be written in its manner gets the next.
pub(crate) fn script(scope: &Scope<'_>, manners: &mut [Manner], texts: &dyn Texts) -> Printed {
    let mut printer = Printer {
        scope,
        texts,
        manners,
        out: String::with_capacity(8 * scope.script.code.len()),
        functions: Vec::new(),
        used: BTreeSet::new(),
        externs: BTreeSet::new(),
        globals: BTreeSet::new(),
        function: Function::default(),
    };
    printer.declarations();
    let declarations = std::mem::take(&mut printer.out);
    printer.heading();
    Printed {
        text: printer.out + &declarations,
        functions: printer.functions,
    }
}

impl Manner {
    /// The one to try for a body once this has failed. `None` if there is no other.
    pub(crate) fn next(&self, bodies: &[Body], index: usize, reason: &str) -> Option<Manner> {
        match self {
            Manner::Forms if index > 0 && bodies[index].entry.is_none() => Some(Manner::LeftOut),
            Manner::Forms if without_dead_code(&bodies[index].ops).is_some() => {
                Some(Manner::LiveForms)
            }
            Manner::Forms | Manner::LiveForms => Some(Manner::Asm(reason.to_owned())),
            _ => None,
        }
    }
}

impl Printer<'_> {
    fn display(&mut self, word: impl Display) {
        let _ = write!(self.out, "{word} ");
    }

    fn word(&mut self, word: &str) {
        self.out.push_str(word);
        self.out.push(' ');
    }

    fn open(&mut self, head: &str) {
        self.function.brackets += 1;
        self.out.push('(');
        self.word(head);
    }

    fn close(&mut self) {
        self.function.brackets -= 1;
        self.out.push_str(") ");
    }

    fn blank_line(&mut self) {
        self.out.push_str("\n\n");
    }
}
