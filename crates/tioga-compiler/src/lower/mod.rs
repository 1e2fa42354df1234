//! From a function's forms to its expressions: resolves names, expands macros and folds constants.

mod asm;
mod assign;
mod call;
mod control;
mod frame;
mod names;
mod polygon;
mod shorthand;
mod spill;
mod unknown;

use bumpalo::Bump;
use bumpalo::collections::Vec as BumpVec;
use tioga_resource::Opcode;
use tioga_syntax::{Children, Kind, Node, Symbol};

pub(crate) use self::frame::{Frame, FrameVariable};
use crate::conditional::Conditionals;
use crate::context::Context;
use crate::definitions::{Definition, Macro, Meaning};
use crate::expander::Form;
use crate::expression::{Block, Expr, ExprKind};
use crate::link::Layout;
use crate::module::{Function, FunctionKind};
use crate::operator::{Operator, compound_assignment, operand_fault};
use crate::{Diagnostic, keyword};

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
) -> (Block<'b>, Frame<'a>) {
    let mut lower = Lower {
        cx,
        arena,
        frame: Frame::default(),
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
    (body, lower.frame)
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
    frame: Frame<'a>,
    owner: Option<Owner<'a>>,
    body: Children<'a>,
    /// How many loops the current form is in.
    loops: u16,
    labels: asm::Labels<'a>,
}

impl<'a, 'b> Lower<'_, 'a, 'b> {
    /// A form with an error is reported, and stands as a number so that the rest is still checked.
    #[inline]
    fn expression(&mut self, form: Form<'a>) -> Expr<'b> {
        match form.node.number() {
            Some(number) => Expr {
                kind: ExprKind::Number(number),
                origin: form.origin(),
            },
            None => self.compound(form),
        }
    }

    fn compound(&mut self, form: Form<'a>) -> Expr<'b> {
        let form = self.cx.expander.substitute(form);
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

    /// An empty list with room for one item for each node.
    fn list_for<T>(&mut self, nodes: &Children<'a>) -> BumpVec<'b, T> {
        let count = nodes.clone().count();
        BumpVec::with_capacity_in(
            if self.cx.expander.spend(count) {
                count
            } else {
                0
            },
            self.arena,
        )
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

    fn any_form(&mut self, form: Form<'a>) -> Lowered<'b> {
        let node = form.node;
        match node.kind() {
            Kind::List => self.list(form),
            Kind::Name => self.name(form),
            Kind::Number => Ok(ExprKind::Number(node.number().unwrap_or(0))),
            Kind::Array => Ok(ExprKind::Load(self.place(form)?)),
            Kind::Address => self.address(form),
            Kind::SelectorNumber => Ok(ExprKind::Number(self.cx.selector_literal(form))),
            Kind::BraceString | Kind::QuotedString => {
                let bytes = self.cx.encode(node)?;
                self.cx.expander.spend(bytes.len() / 16);
                Ok(ExprKind::Heap(
                    self.cx.strings.address(bytes, form.origin()),
                ))
            }
            Kind::Selector | Kind::Query => {
                let (text, name) = (node.text(), node.name().unwrap_or_default());
                let error = Diagnostic::error(
                    "syntax",
                    node,
                    format!("`{text}` starts a message, but there is no object to send it to"),
                );
                Err(error
                    .help(format!(
                        "write `(object {text} ...)`, or `#{name}` for the selector's number"
                    ))
                    .into())
            }
            Kind::Said => {
                let error = Diagnostic::error(
                    "unsupported",
                    node,
                    "text in single quotes is a pattern for the parser of SCI0",
                );
                Err(error
                    .help("write a string as `{text}` or `\"text\"`")
                    .into())
            }
        }
    }

    fn list(&mut self, form: Form<'a>) -> Lowered<'b> {
        let head = form.node.children().next();
        let head = head.ok_or_else(|| {
            Diagnostic::error("syntax", form, "this list is empty").help("remove it")
        })?;
        let head = self.cx.expander.substitute(form.at(head));
        let word = head
            .node
            .word()
            .map(|word| self.cx.module.scope.unalias(word));
        let is_send = self.is_send(form);
        if let Some(Definition {
            meaning: Meaning::Macro(definition),
            ..
        }) = word.and_then(|word| self.cx.module.scope.own(word))
            && !crate::role::is_send(form.node)
        {
            return self.macro_use(definition, head, form);
        }
        match word {
            _ if is_send => self.send(form, head),
            Some(word) if keyword::starts_form(word) => self.special_form(word, form),
            Some(keyword::FOREACH)
                if !self
                    .cx
                    .module
                    .declared
                    .procedures
                    .contains_key(&keyword::FOREACH) =>
            {
                self.foreach(form)
            }
            _ => self.call(form, head, word),
        }
    }

    fn is_send(&self, list: Form<'a>) -> bool {
        list.node.head() != Some(keyword::ASM)
            && list
                .node
                .tail()
                .peek()
                .is_some_and(|node| self.is_selector(list.at(node)))
    }

    #[inline]
    fn is_selector(&self, form: Form<'a>) -> bool {
        matches!(
            self.cx.expander.substitute(form).node.kind(),
            Kind::Selector | Kind::Query
        )
    }

    fn macro_use(
        &mut self,
        definition: &'a Macro<'a>,
        head: Form<'a>,
        call: Form<'a>,
    ) -> Lowered<'b> {
        self.cx.refer(head, || Some(definition.name));
        let (expansion, body) = self.cx.expander.expand(definition, call)?;
        let inside = Form {
            node: definition.form,
            expansion,
        };
        self.temporaries(inside, definition.temporaries.clone());
        Ok(ExprKind::Block(expansion, self.block(inside, body)))
    }

    fn special_form(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        use keyword::*;
        match word {
            IF => self.if_form(form),
            COND | SWITCH | SWITCHTO => self.choice(word, form),
            WHILE | REPEAT | FOR => self.loop_form(word, form),
            BREAK | BREAKIF | CONTINUE | CONTIF => self.leave(word, form),
            RETURN => {
                check_operands(form, 0, 1)?;
                Ok(ExprKind::Return(
                    form.node
                        .tail()
                        .next()
                        .map(|value| self.boxed(form.at(value))),
                ))
            }
            ASM => self.asm(form),
            INCREMENT | DECREMENT => self.step(word, form),
            ASSIGN => self.assignment(None, form),
            EXISTS => self.exists(form),
            SIZEOF => Ok(ExprKind::Number(
                self.sized_place(operands::<1>(form)?[0])?.1,
            )),
            GETPOLY => self.polygon(form),
            REST => Err(unknown::misplaced_rest(form).into()),
            _ => match compound_assignment(word) {
                Some(opcode) => self.assignment(Some(opcode), form),
                None => self.operation(word, form),
            },
        }
    }

    fn operation(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let mut operands = self.list_for(&form.node.tail());
        operands.extend(form.node.tail().map(|node| self.expression(form.at(node))));
        let operands: &[Expr<'b>] = operands.into_bump_slice();
        let (operator, least, most) =
            Operator::find(word, operands.len()).ok_or(Fault::Explained)?;
        check_operands(form, least, most)?;
        if let (Operator::Arithmetic(Opcode::DIV | Opcode::MOD), Some(0)) =
            (operator, operands.last().and_then(Expr::number))
        {
            let warning = Diagnostic::warning("division-by-zero", form, "this divides by zero");
            self.warn(warning.help("engines differ in what they make of it"), form);
        }
        let is_constant = operands.iter().all(|operand| operand.number().is_some());
        let folded = if is_constant {
            operator.fold(operands.iter().filter_map(Expr::number))
        } else {
            None
        };
        Ok(folded.map_or(ExprKind::Operation(operator, operands), ExprKind::Number))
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
