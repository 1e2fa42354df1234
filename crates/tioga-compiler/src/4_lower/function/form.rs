//! Tells the kinds of expression apart.

use super::{Lower, Lowered, unknown};
use crate::lower::expression::{Expr, ExprKind};
use crate::shared::expansion::Form;
use crate::shared::expansion::conditional::directive;
use crate::shared::expansion::definitions::{Definition, Macro, Meaning};
use crate::shared::operator::{Operator, check_operand_count, compound_assignment};
use crate::{Code, DefinitionId, Diagnostic, keyword};
use tioga_resource::Opcode;
use tioga_syntax::{Children, Kind, Symbol};

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn any_form(&mut self, form: Form<'a>) -> Lowered<'b> {
        let node = form.node;
        match node.kind() {
            Kind::List => self.list(form),
            Kind::Name => self.name(form),
            Kind::Number => Ok(ExprKind::Number(node.number().unwrap_or(0))),
            Kind::Array => Ok(ExprKind::Load(self.place(form)?)),
            Kind::Address => self.address(form),
            Kind::SizeOf => self.size_of(node.children().next().map_or(form, |name| form.at(name))),
            Kind::SelectorNumber => Ok(ExprKind::Number(self.cx.selector_literal(form)?)),
            Kind::BraceString | Kind::QuotedString => {
                let bytes = self.cx.encode(node)?;
                self.cx.expander.budget.spend(bytes.len() / 16);
                Ok(ExprKind::Heap(
                    self.cx.strings.address(&bytes, form.origin()),
                ))
            }
            Kind::Selector | Kind::Query => {
                let (text, name) = (node.text(), node.name().unwrap_or_default());
                let error = Diagnostic::error(
                    Code::Syntax,
                    node,
                    format!("`{text}` starts a message, but there is no object to send it to"),
                );
                Err(error
                    .help(format!(
                        "write `(object {text} ...)`, or `#{name}` for the selector's number"
                    ))
                    .into())
            }
            Kind::Said => Ok(ExprKind::Heap(self.cx.pattern(node, form.origin())?)),
        }
    }

    #[inline(never)]
    fn list(&mut self, form: Form<'a>) -> Lowered<'b> {
        let mut tail = form.node.children();
        let first = tail.next().ok_or_else(|| {
            Diagnostic::error(Code::Syntax, form, "this list is empty").help("remove it")
        })?;
        let head = self.cx.expander.substitute(form.at(first));
        let is_send = self.has_messages(form, tail) && first.word() != Some(keyword::ASM);
        let mut word = head.node.word();
        if let Some(written) = word
            && let Some(defined) = self.cx.module.scope.own(written)
        {
            let meant = self.cx.module.scope.unalias(written);
            if meant != written {
                self.cx.refer(head, defined.id());
                word = Some(meant);
            }
            if let Some(Definition {
                meaning: Meaning::Macro(definition),
                ..
            }) = self.cx.module.scope.own(meant)
                && !crate::views::role::is_send(form.node)
            {
                return self.macro_use(definition, head, form);
            }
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

    /// Whether a list goes on with a selector. That of an `asm` block is a label.
    #[inline(always)]
    fn has_messages(&mut self, list: Form<'a>, tail: Children<'a>) -> bool {
        let second = match tail.peek() {
            Some(node) if directive(node).is_some() => {
                self.tail(list).ok().and_then(|nodes| nodes.peek())
            }
            second => second,
        };
        second.is_some_and(|node| self.is_selector(list.at(node)))
    }

    pub(super) fn is_send(&mut self, list: Form<'a>) -> bool {
        self.has_messages(list, list.node.tail()) && list.node.head() != Some(keyword::ASM)
    }

    #[inline]
    pub(super) fn is_selector(&self, form: Form<'a>) -> bool {
        matches!(
            self.cx.expander.substitute(form).node.kind(),
            Kind::Selector | Kind::Query
        )
    }

    #[inline(never)]
    fn macro_use(
        &mut self,
        definition: &'a Macro<'a>,
        head: Form<'a>,
        call: Form<'a>,
    ) -> Lowered<'b> {
        self.cx
            .refer(head, DefinitionId::Macro(definition.name.id()));
        let (expansion, body) = self.cx.expander.expand(definition, call)?;
        let inside = Form {
            node: definition.form,
            expansion,
        };
        self.temporaries(inside, definition.temporaries.clone());
        Ok(ExprKind::Block(expansion, self.body(inside, body)))
    }

    fn special_form(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        use keyword::*;
        match word {
            IF => self.if_form(form),
            COND | SWITCH | SWITCHTO => self.choice(word, form),
            WHILE | REPEAT | FOR => self.loop_form(word, form),
            BREAK | BREAKIF | CONTINUE | CONTIF => self.leave(word, form),
            RETURN => {
                let value = self.counted_tail(form, 0, 1)?.next();
                Ok(ExprKind::Return(
                    value.map(|value| self.boxed(form.at(value))),
                ))
            }
            ASM => self.asm(form),
            INCREMENT | DECREMENT => self.step(word, form),
            ASSIGN => self.assignment(None, form),
            EXISTS => self.exists(form),
            SIZEOF => {
                let [array] = self.operands(form)?;
                self.size_of(array)
            }
            GETPOLY => self.polygon(form),
            REST | BARE_REST => Err(unknown::misplaced_rest(form).into()),
            _ => match compound_assignment(word) {
                Some(opcode) => self.assignment(Some(opcode), form),
                None => self.operation(word, form),
            },
        }
    }

    fn operation(&mut self, word: Symbol, form: Form<'a>) -> Lowered<'b> {
        let nodes = self.tail(form)?;
        let mut operands = self.list_for(&nodes);
        for node in nodes {
            operands.push(self.expression(form.at(node)));
        }
        self.cx.expander.budget.spend(operands.len());
        let operands: &[Expr<'b>] = operands.into_bump_slice();
        let (operator, least, most) = Operator::find(word, operands.len())
            .ok_or_else(|| Diagnostic::error(Code::Syntax, form, "expected an operator"))?;
        check_operand_count(form.node, operands.len(), least, most)?;
        if let (Operator::Arithmetic(Opcode::DIV | Opcode::MOD), Some(0)) =
            (operator, operands.last().and_then(Expr::number))
        {
            let warning = Diagnostic::warning(Code::DivisionByZero, form, "this divides by zero");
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
