//! From a function's forms to its expressions.

mod array;
mod asm;
mod assign;
mod call;
mod control;
mod form;
mod frame;
mod names;
mod polygon;
mod send;
mod shadowing;
mod shorthand;
mod spill;
mod unknown;

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use tioga_syntax::{Children, Node};

pub(crate) use self::frame::{Frame, FrameVariable};
use crate::declare::{Function, FunctionKind};
use crate::link::Layout;
use crate::lower::ScriptContext;
use crate::lower::expression::{Block, Expr, ExprKind};
use crate::shared::expansion::conditional::Parts;
use crate::shared::expansion::{Form, Within};
use crate::shared::operator::check_operand_count;
use crate::{Diagnostic, Reported, SpeciesId};

/// The object that a function is in.
#[derive(Clone, Copy)]
pub(crate) struct Owner<'a> {
    pub(crate) name: Node<'a>,
    pub(crate) layout: Result<&'a Layout<'a>, Reported>,
    pub(crate) superclass: Option<SpeciesId>,
}

pub(crate) fn lower<'a, 'b>(
    cx: &mut ScriptContext<'a>,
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
        function_name: function.name,
        body: function.body.clone(),
        loops: 0,
        labels: Default::default(),
    };
    let form = Form::from(function.form);
    lower.signature(function.signature.clone());
    let body = match function.kind {
        FunctionKind::Verbs => lower.verbs(form).unwrap_or_else(|failure| {
            lower.fail(failure, form);
            &[]
        }),
        _ => lower.body(form, function.body.clone()),
    };
    lower.check_labels();
    if lower.frame.failure.is_some() {
        lower.note_unreached_names();
    }
    body
}

/// Why a form has no expression.
enum Failure {
    Error(Box<Diagnostic>),
    /// An error elsewhere is the cause.
    Explained(Reported),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Error(Box::new(error))
    }
}

impl From<Reported> for Failure {
    fn from(reported: Reported) -> Failure {
        Failure::Explained(reported)
    }
}

type Lowered<'b> = Result<ExprKind<'b>, Failure>;

struct Lower<'c, 'a, 'b> {
    cx: &'c mut ScriptContext<'a>,
    arena: &'b Bump,
    frame: &'c mut Frame<'a>,
    owner: Option<Owner<'a>>,
    function_name: tioga_syntax::Node<'a>,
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
    fn compound(&mut self, node: Node<'a>, expansion: Within) -> Expr<'b> {
        let form = self.cx.expander.substitute(Form { node, expansion });
        let kind = self
            .nested(form, |lower| lower.any_form(form))
            .unwrap_or_else(|failure| {
                self.fail(failure, form);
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
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if let Some(reported) = self.cx.stopped {
            return Err(reported.into());
        }
        self.cx.expander.budget.enter(form)?;
        let outcome = work(self);
        self.cx.expander.budget.leave();
        outcome
    }

    #[cold]
    fn fail(&mut self, failure: impl Into<Failure>, form: Form<'a>) {
        let reported = match failure.into() {
            Failure::Error(error) => self.cx.error(*error, form.expansion),
            Failure::Explained(reported) => reported,
        };
        (self.frame.failure, self.cx.failure) = (Some(reported), Some(reported));
    }

    /// Reports that a limit is passed.
    fn stop(&mut self, error: Diagnostic, form: Form<'a>) {
        self.frame.failure = Some(self.cx.stop(error, form.expansion));
    }

    fn warn(&mut self, warning: Diagnostic, form: Form<'a>) {
        self.cx.warn(warning, form.expansion);
    }

    fn boxed(&mut self, form: Form<'a>) -> &'b Expr<'b> {
        self.arena.alloc(self.expression(form))
    }

    /// An empty list with room for one item for each node, unless they are many.
    #[inline]
    fn list_for<T>(&self, nodes: &Parts<'a>) -> BumpVec<'b, T> {
        const USUAL_ITEMS: usize = 16;
        BumpVec::with_capacity_in(nodes.most().min(USUAL_ITEMS), self.arena)
    }

    /// The operands of a list, with their conditionals decided.
    #[inline(always)]
    fn tail(&mut self, list: Form<'a>) -> Result<Parts<'a>, Diagnostic> {
        self.cx.expander.parts(list.node.tail())
    }

    /// The same, for a form that takes from `least` to `most`.
    fn counted_tail(
        &mut self,
        list: Form<'a>,
        least: usize,
        most: usize,
    ) -> Result<Parts<'a>, Diagnostic> {
        let nodes = self.tail(list)?;
        check_operand_count(list.node, nodes.clone().count(), least, most)?;
        Ok(nodes)
    }

    /// The operands of a form that takes exactly `N`.
    fn operands<const N: usize>(&mut self, form: Form<'a>) -> Result<[Form<'a>; N], Diagnostic> {
        let mut nodes = self.counted_tail(form, N, N)?;
        Ok(std::array::from_fn(|_| {
            nodes.next().map_or(form, |node| form.at(node))
        }))
    }

    /// Statements whose conditionals are still to be decided.
    fn body(&mut self, parent: Form<'a>, nodes: Children<'a>) -> Block<'b> {
        match self.cx.expander.parts(nodes) {
            Ok(nodes) => self.block(parent, nodes),
            Err(error) => {
                self.fail(error, parent);
                &[]
            }
        }
    }

    fn block(&mut self, parent: Form<'a>, mut nodes: Parts<'a>) -> Block<'b> {
        let mut block = self.list_for(&nodes);
        while let Some(node) = self.next_item(&mut nodes) {
            block.push(self.statement(parent.at(node)));
        }
        block.into_bump_slice()
    }

    /// Each item of a list counts against the limit on expansion.
    #[inline]
    fn next_item(&mut self, nodes: &mut Parts<'a>) -> Option<Node<'a>> {
        let node = nodes.next_if(|_| self.cx.stopped.is_none())?;
        self.cx.expander.budget.spend(1);
        Some(node)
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
}
