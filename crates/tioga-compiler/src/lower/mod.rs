//! From a function's forms to its expressions: resolves names, expands macros and folds constants.

mod asm;
mod assign;
mod call;
mod control;
mod form;
mod frame;
mod names;
mod polygon;
mod send;
mod shorthand;
mod spill;
mod unknown;

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use tioga_syntax::{Children, Node};

pub(crate) use self::frame::{Frame, FrameVariable};
use crate::Diagnostic;
use crate::conditional::Conditionals;
use crate::context::Context;
use crate::expander::{ExpansionId, Form};
use crate::expression::{Block, Expr, ExprKind};
use crate::link::Layout;
use crate::module::{Function, FunctionKind};
use crate::operator::operand_fault;

/// The object that a function is in.
#[derive(Clone, Copy)]
pub(crate) struct Owner<'a> {
    pub(crate) name: Node<'a>,
    /// `None` if an error kept it from being worked out.
    pub(crate) layout: Option<&'a Layout<'a>>,
    pub(crate) superclass: Option<u16>,
}

pub(crate) fn lower<'a, 'b>(
    cx: &mut Context<'a>,
    arena: &'b Bump,
    function: &Function<'a>,
    owner: Option<Owner<'a>>,
    frame: &mut Frame<'a>,
) -> Block<'b> {
    let mut lower = Lower {
        cx,
        arena,
        frame,
        owner,
        body: function.body.clone(),
        loops: 0,
        labels: Default::default(),
    };
    let form = Form::from(function.form);
    lower.signature(function.signature.clone());
    let body = match function.kind {
        FunctionKind::Verbs => lower.verbs(form),
        _ => lower.block(form, function.body.clone()),
    };
    lower.check_labels();
    body
}

/// Why a form has no expression.
enum Fault {
    Error(Box<Diagnostic>),
    /// An error elsewhere is the cause, and has been reported.
    Explained,
}

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Fault {
        Fault::Error(Box::new(error))
    }
}

type Lowered<'b> = Result<ExprKind<'b>, Fault>;

struct Lower<'c, 'a, 'b> {
    cx: &'c mut Context<'a>,
    arena: &'b Bump,
    frame: &'c mut Frame<'a>,
    owner: Option<Owner<'a>>,
    body: Children<'a>,
    /// How many loops the current form is in.
    loops: u16,
    labels: asm::Labels<'a>,
}

impl<'a, 'b> Lower<'_, 'a, 'b> {
    /// A form with an error is reported, and stands as a number so that the rest is still checked.
    #[inline(always)]
    fn expression(&mut self, form: Form<'a>) -> Expr<'b> {
        match form.node.number() {
            Some(number) => Expr {
                kind: ExprKind::Number(number),
                origin: form.origin(),
            },
            None => self.compound(form.node, form.expansion),
        }
    }

    #[inline(never)]
    fn compound(&mut self, node: Node<'a>, expansion: ExpansionId) -> Expr<'b> {
        let form = self.cx.expander.substitute(Form { node, expansion });
        let kind = self
            .nested(form, |lower| lower.any_form(form))
            .unwrap_or_else(|fault| {
                self.fail(fault, form);
                ExprKind::Number(1)
            });
        Expr {
            kind,
            origin: form.origin(),
        }
    }

    /// Runs `work` one level deeper, within the limits.
    #[inline]
    fn nested<T>(
        &mut self,
        form: Form<'a>,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.cx.expander.exhausted {
            return Err(Fault::Explained);
        }
        self.cx.expander.enter(form)?;
        let outcome = work(self);
        self.cx.expander.leave();
        outcome
    }

    #[cold]
    fn fail(&mut self, fault: impl Into<Fault>, form: Form<'a>) {
        self.frame.has_errors = true;
        if let Fault::Error(error) = fault.into() {
            self.cx.report(*error, form.expansion);
        }
    }

    fn warn(&mut self, warning: Diagnostic, form: Form<'a>) {
        self.cx.report(warning, form.expansion);
    }

    fn boxed(&mut self, form: Form<'a>) -> &'b Expr<'b> {
        self.arena.alloc(self.expression(form))
    }

    /// An empty list with room for one item for each node, unless they are many.
    #[inline]
    fn list_for<T>(&self, nodes: &Children<'a>) -> BumpVec<'b, T> {
        const USUAL_ITEMS: usize = 16;
        BumpVec::with_capacity_in(nodes.most().min(USUAL_ITEMS), self.arena)
    }

    fn block(&mut self, parent: Form<'a>, nodes: Children<'a>) -> Block<'b> {
        let mut block = self.list_for(&nodes);
        self.admitted(parent, nodes, |lower, form| {
            block.push(lower.statement(form))
        });
        block.into_bump_slice()
    }

    /// A macro's parameter that stands alone is a statement of the macro, not of its caller.
    #[inline]
    fn statement(&mut self, form: Form<'a>) -> Expr<'b> {
        let statement = self.expression(form);
        if statement.origin.expansion == form.expansion {
            return statement;
        }
        Expr {
            kind: ExprKind::Sequence(self.arena.alloc([statement])),
            origin: form.origin(),
        }
    }

    /// Visits the nodes that conditional compilation leaves.
    fn admitted(
        &mut self,
        parent: Form<'a>,
        nodes: Children<'a>,
        mut visit: impl FnMut(&mut Self, Form<'a>),
    ) {
        let mut conditionals = Conditionals::default();
        for node in nodes {
            self.cx.expander.spend(1);
            match conditionals.admits(node, &self.cx.module.scope) {
                _ if self.cx.expander.exhausted => return,
                Ok(true) => visit(self, parent.at(node)),
                Ok(false) => {}
                Err(error) => self.fail(error, parent),
            }
        }
        if let Err(error) = conditionals.finish() {
            self.fail(error, parent);
        }
    }
}

fn check_operands(form: Form<'_>, least: usize, most: usize) -> Result<(), Diagnostic> {
    operand_fault(form.node, least, most).map_or(Ok(()), Err)
}

/// The operands of a form that takes exactly `N`.
fn operands<const N: usize>(form: Form<'_>) -> Result<[Form<'_>; N], Diagnostic> {
    check_operands(form, N, N)?;
    let mut nodes = form.node.tail();
    Ok(std::array::from_fn(|_| {
        nodes.next().map_or(form, |node| form.at(node))
    }))
}
