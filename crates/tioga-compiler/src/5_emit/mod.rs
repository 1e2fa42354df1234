//! Pass 5: from expressions to instructions, in the shape that Sierra's compiler gave them.

mod assemble;
mod call;
mod code;
mod control;
mod encoding;
mod hooks;
mod known;
mod operation;
mod ops;

use std::ops::Range;

use tioga_resource::{Opcode, VariableAction};

pub(crate) use self::assemble::{Assembly, assemble};
use self::code::Label;
pub(crate) use self::code::{Code, Instruction};
pub(crate) use self::hooks::Hooking;

use crate::declare::{Function, FunctionKind};
use crate::lower::expression::{AsmLine, Block, Expr, ExprKind, Operands};
use crate::lower::{Lowered, LoweredFunction};
use crate::shared::expansion::{Origin, Within};

const NO_OPERANDS: Operands = Operands::Numbers([0; 3]);

/// What the functions of a script are emitted into.
#[derive(Default)]
pub(crate) struct Output {
    pub(crate) code: Code,
    /// Memory to rewrite the code into.
    pub(crate) spare: Code,
    /// The instructions of each use of a macro.
    pub(crate) expansions: Vec<(Within, Range<u32>)>,
    pub(crate) hooking: Option<Hooking>,
}

/// Empties `output`, which keeps its memory, and fills it with a script's functions.
pub(crate) fn script(lowered: &Lowered<'_, '_>, hooking: Option<Hooking>, output: &mut Output) {
    output.code.clear();
    output.expansions.clear();
    output.hooking = hooking;
    for (declared, lowered) in lowered
        .cx
        .module
        .declared
        .functions
        .iter()
        .zip(&lowered.functions)
    {
        function(declared, lowered, output);
    }
}

/// What the instructions before and after a function's statements come from: its signature, and its last bracket.
pub(crate) fn edges(function: &Function<'_>) -> (Origin, Origin) {
    let signature = function
        .form
        .tail()
        .next()
        .filter(|_| function.kind != FunctionKind::Verbs);
    let mut end = Origin::from(function.form);
    end.span.start = end.span.end - 1;
    (signature.unwrap_or(function.name).into(), end)
}

fn function(declared: &Function<'_>, frame: &LoweredFunction<'_, '_>, output: &mut Output) {
    let (start, end) = edges(declared);
    let Output {
        code,
        expansions,
        hooking,
        ..
    } = output;
    code.begin_function();
    let first_label = code.labels.len() as u32;
    for _ in 0..frame.label_count {
        code.new_label();
    }

    let mut emitter = Emitter {
        code,
        expansions,
        hooking: hooking.as_mut(),
        first_label,
        depth: 0,
        loops: Vec::new(),
    };
    emitter.enter_hook(start);
    if frame.temporary_count > 0 {
        emitter
            .code
            .stack(Opcode::LINK, frame.temporary_count, start);
    }
    emitter.block(frame.body);
    emitter.code.next_begins_statement = false;
    if !emitter.code.has_returned() {
        emitter.ret(end);
    }
    emitter.code.end_function();
}

struct Emitter<'o> {
    code: &'o mut Code,
    expansions: &'o mut Vec<(Within, Range<u32>)>,
    hooking: Option<&'o mut Hooking>,
    /// Where the labels of the function's `asm` blocks start.
    first_label: u32,
    /// The words that unfinished expressions have on the stack.
    depth: usize,
    loops: Vec<control::OpenLoop>,
}

impl Emitter<'_> {
    fn block(&mut self, statements: Block<'_>) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Expr<'_>) {
        self.begin_statement(statement.origin);
        match statement.kind {
            ExprKind::Block(expansion, []) => self.macro_body(expansion, &[], Self::value),
            _ => self.value(statement),
        }
    }

    fn begin_statement(&mut self, origin: Origin) {
        self.code.next_begins_statement = true;
        self.site_hook(origin);
    }

    /// `deliver` puts the last statement's value where it is wanted.
    fn macro_body(
        &mut self,
        expansion: Within,
        statements: Block<'_>,
        deliver: fn(&mut Self, &Expr<'_>),
    ) {
        let start = self.code.instructions.len() as u32;
        if let Some((last, others)) = statements.split_last() {
            self.block(others);
            self.begin_statement(last.origin);
            deliver(self, last);
        }
        self.expansions
            .push((expansion, start..self.code.instructions.len() as u32));
    }

    /// Leaves the value in the accumulator.
    fn value(&mut self, expr: &Expr<'_>) {
        let origin = expr.origin;
        match expr.kind {
            ExprKind::Number(number) => self.code.load_number(number, origin),
            ExprKind::Heap(value) => {
                self.code
                    .compute(Opcode::LOFSA, Operands::Heap(value), origin)
            }
            ExprKind::Class(species) => {
                self.code
                    .compute(Opcode::CLASS, Operands::Numbers([species.0, 0, 0]), origin)
            }
            ExprKind::SelfObject => self.code.compute(Opcode::SELF_ID, NO_OPERANDS, origin),
            ExprKind::Load(place) => self.access(place, VariableAction::Load, false, origin),
            ExprKind::Increment(place) => {
                self.access(place, VariableAction::Increment, false, origin)
            }
            ExprKind::Decrement(place) => {
                self.access(place, VariableAction::Decrement, false, origin)
            }
            ExprKind::AddressOf(place) => self.address(place, origin),
            ExprKind::Assign(&place, operation, value) => {
                self.assign(place, operation, value, origin)
            }
            ExprKind::Operation(operator, operands) => self.operation(operator, operands, origin),
            ExprKind::Block(expansion, statements) => {
                if expansion == Within::NO_MACRO {
                    // The test of an `(if 1 ...)`.
                    self.code.spare(Opcode::LDI, 1, origin);
                }
                self.macro_body(expansion, statements, Self::value);
                if statements.is_empty() {
                    self.code.load_number(0, origin);
                }
            }
            ExprKind::Sequence(steps) => steps.iter().for_each(|step| self.value(step)),
            ExprKind::Choice(choice) => self.choice(choice, origin),
            ExprKind::Loop(body) => self.repeat(body, origin),
            ExprKind::Leave(leave, test) => self.leave(leave, test, origin),
            ExprKind::Return(value) => {
                if let Some(value) = value {
                    self.value(value);
                }
                self.ret(origin);
            }
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, origin),
            ExprKind::Send(&receiver, messages) => self.send(receiver, messages, origin),
            ExprKind::Rest(first) | ExprKind::BareRest(first) => {
                self.code.stack(Opcode::REST, first, origin)
            }
            ExprKind::Asm(lines) => self.asm(lines),
        }
    }

    /// Leaves the value on the stack.
    #[inline(always)]
    fn push(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::Number(number) => self.push_number(number, expr.origin),
            _ => self.push_other(expr),
        }
    }

    #[inline(always)]
    fn push_number(&mut self, number: u16, origin: Origin) {
        self.code.push_number(number, origin);
        self.depth += 1;
    }

    fn push_other(&mut self, expr: &Expr<'_>) {
        match expr.kind {
            ExprKind::SelfObject => self.code.stack(Opcode::PUSH_SELF, 0, expr.origin),
            ExprKind::Load(place) => self.access(place, VariableAction::Load, true, expr.origin),
            ExprKind::Rest(_) | ExprKind::BareRest(_) => return self.value(expr),
            ExprKind::Sequence([only]) => return self.push(only),
            ExprKind::Block(expansion, statements @ [_, ..]) => {
                return self.macro_body(expansion, statements, Self::push);
            }
            _ => {
                self.value(expr);
                self.code.push(expr.origin);
            }
        }
        self.depth += 1;
    }

    fn ret(&mut self, origin: Origin) {
        self.leave_hook(origin);
        self.code.any(Opcode::RET, NO_OPERANDS, origin);
    }

    fn asm(&mut self, lines: &[AsmLine]) {
        for &line in lines {
            match line {
                AsmLine::Label(label) => self.code.place(Label(self.first_label + label)),
                AsmLine::Instruction(Opcode::RET, _, origin) => self.ret(origin),
                AsmLine::Instruction(opcode, operands, origin) => {
                    let operands = match operands {
                        Operands::Label(label) => Operands::Label(self.first_label + label),
                        other => other,
                    };
                    self.code.verbatim(opcode, operands, origin);
                }
            }
        }
    }
}
