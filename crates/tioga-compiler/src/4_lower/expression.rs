//! A function's body once names are resolved and macros expanded. It lives in an arena.

use tioga_resource::{Opcode, Value, VariableKind};

use crate::shared::expansion::{Origin, Within};
use crate::shared::operator::Operator;
use crate::{FunctionId, ScriptNumber, SpeciesId};

#[derive(Clone, Copy)]
pub(crate) struct Expr<'b> {
    pub(crate) kind: ExprKind<'b>,
    pub(crate) origin: Origin,
}

/// Statements; the value is the last one's.
pub(crate) type Block<'b> = &'b [Expr<'b>];

#[derive(Clone, Copy)]
pub(crate) enum ExprKind<'b> {
    Number(u16),
    /// A string or an object in this script's heap.
    Heap(Value),
    Class(SpeciesId),
    SelfObject,
    Load(Place<'b>),
    AddressOf(Place<'b>),
    /// With an opcode, `+=` or one of its kind.
    Assign(&'b Place<'b>, Option<Opcode>, &'b Expr<'b>),
    Increment(Place<'b>),
    Decrement(Place<'b>),
    Operation(Operator, &'b [Expr<'b>]),
    /// A macro's body, or statements that are always run.
    Block(Within, Block<'b>),
    /// Steps that the compiler made of one expression.
    Sequence(&'b [Expr<'b>]),
    Choice(&'b Choice<'b>),
    Loop(&'b Loop<'b>),
    Leave(Leave, Option<&'b Expr<'b>>),
    Return(Option<&'b Expr<'b>>),
    Call(Callee, &'b [Expr<'b>]),
    Send(&'b Receiver<'b>, &'b [Message<'b>]),
    /// Only as an argument: the parameters from this one on.
    Rest(u16),
    /// `&rest!`: the engine's instruction where it stands, whichever call then takes the parameters.
    BareRest(u16),
    Asm(&'b [AsmLine]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    Variable(VariableKind),
    Property,
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'b> {
    pub(crate) storage: Storage,
    /// For a property, its offset in bytes.
    pub(crate) slot: u16,
    pub(crate) index: Option<&'b Expr<'b>>,
}

/// `if`, `cond` or, with a subject, `switch`.
pub(crate) struct Choice<'b> {
    pub(crate) subject: Option<Expr<'b>>,
    pub(crate) clauses: &'b [Clause<'b>],
    pub(crate) otherwise: Option<Block<'b>>,
    /// A debugger stops before each test of a `cond`.
    pub(crate) stops_at_tests: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Clause<'b> {
    pub(crate) test: Expr<'b>,
    pub(crate) body: Block<'b>,
    pub(crate) origin: Origin,
}

pub(crate) struct Loop<'b> {
    pub(crate) start: Block<'b>,
    pub(crate) test: Option<Expr<'b>>,
    pub(crate) body: Block<'b>,
    pub(crate) step: Block<'b>,
}

/// `break` or `continue`.
#[derive(Clone, Copy)]
pub(crate) struct Leave {
    pub(crate) continues: bool,
    /// 1 for the innermost loop.
    pub(crate) level: u16,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Callee {
    Local(FunctionId),
    Kernel(u16),
    Export { script: ScriptNumber, index: u16 },
}

#[derive(Clone, Copy)]
pub(crate) enum Receiver<'b> {
    Object(&'b Expr<'b>),
    Super(SpeciesId),
}

#[derive(Clone, Copy)]
pub(crate) struct Message<'b> {
    pub(crate) selector: Expr<'b>,
    pub(crate) arguments: &'b [Expr<'b>],
    /// False if every object that answers it does so with a property.
    pub(crate) may_run_code: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum AsmLine {
    /// Labels are numbered within their function.
    Label(u32),
    Instruction(Opcode, Operands, Origin),
}

#[derive(Clone, Copy)]
pub(crate) enum Operands {
    Numbers([u16; 3]),
    Heap(Value),
    Label(u32),
    /// A local call and its frame size.
    Function(FunctionId, u16),
}

impl Place<'_> {
    pub(crate) fn variable(kind: VariableKind, slot: u16) -> Self {
        Place {
            storage: Storage::Variable(kind),
            slot,
            index: None,
        }
    }
}

impl Callee {
    /// The instruction that calls it with `frame` bytes of arguments.
    pub(crate) fn instruction(self, frame: u16) -> (Opcode, Operands) {
        match self {
            Callee::Local(function) => (Opcode::CALL, Operands::Function(function, frame)),
            Callee::Kernel(number) => (Opcode::CALLK, Operands::Numbers([number, frame, 0])),
            Callee::Export {
                script: ScriptNumber::MAIN,
                index,
            } => (Opcode::CALLB, Operands::Numbers([index, frame, 0])),
            Callee::Export { script, index } => {
                (Opcode::CALLE, Operands::Numbers([script.0, index, frame]))
            }
        }
    }
}

/// The first operand of `lea`.
pub(crate) fn address_mode(kind: VariableKind, is_indexed: bool) -> u16 {
    2 * kind as u16 + if is_indexed { 0x10 } else { 0 }
}

impl Expr<'_> {
    pub(crate) fn number(&self) -> Option<u16> {
        match self.kind {
            ExprKind::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Whether its value is the same whenever it is computed.
    pub(crate) fn is_fixed(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Number(_) | ExprKind::Heap(_) | ExprKind::Class(_) | ExprKind::SelfObject
        )
    }

    /// Whether computing it calls nothing and changes nothing.
    pub(crate) fn is_plain(&self) -> bool {
        match self.kind {
            ExprKind::Load(place) | ExprKind::AddressOf(place) => {
                place.index.is_none_or(Expr::is_plain)
            }
            ExprKind::Operation(_, operands) => operands.iter().all(Expr::is_plain),
            _ => self.is_fixed(),
        }
    }

    /// Whether computing it calls nothing.
    pub(crate) fn is_calm(&self) -> bool {
        match self.kind {
            ExprKind::Assign(place, _, value) => {
                place.index.is_none_or(Expr::is_plain) && value.is_calm()
            }
            _ => self.is_plain(),
        }
    }

    pub(crate) fn is_rest(&self) -> bool {
        matches!(self.kind, ExprKind::Rest(_) | ExprKind::BareRest(_))
    }
}
