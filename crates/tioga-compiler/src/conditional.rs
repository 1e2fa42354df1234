//! Conditional compilation: `#ifdef`, `#ifndef`, `#if`, `#elif`, `#else` and `#endif` among sibling forms.

use tioga_syntax::{Kind, Node, Symbol};

use crate::definitions::Scope;
use crate::expander::Expander;
use crate::{Diagnostic, keyword};

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken yet.
    Waiting,
    /// One has, or the whole conditional is skipped.
    Done,
}

#[derive(Default)]
pub(crate) struct Conditionals<'a> {
    open: Vec<(Node<'a>, Branch)>,
    /// A directive whose operand is the next form.
    pending: Option<Node<'a>>,
}

#[inline]
pub(crate) fn directive(node: Node<'_>) -> Option<Symbol> {
    use keyword::{ELIF, ELSE, ENDIF, IF, IFDEF, IFNDEF};
    if node.kind() != Kind::SelectorNumber {
        return None;
    }
    node.symbol()
        .filter(|symbol| matches!(*symbol, IF | IFDEF | IFNDEF | ELIF | ELSE | ENDIF))
}

impl<'a> Conditionals<'a> {
    #[inline]
    pub(crate) fn is_active(&self) -> bool {
        self.open
            .last()
            .is_none_or(|&(_, branch)| branch == Branch::Taken)
    }

    /// Takes the next sibling, and tells whether it is to be compiled.
    #[inline(always)]
    pub(crate) fn admits(&mut self, node: Node<'a>, scope: &Scope<'a>) -> Result<bool, Diagnostic> {
        if self.open.is_empty() && node.kind() != Kind::SelectorNumber {
            return Ok(true);
        }
        self.admits_in_conditional(node, scope)
    }

    #[cold]
    fn admits_in_conditional(
        &mut self,
        node: Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<bool, Diagnostic> {
        if let Some(pending) = self.pending.take() {
            self.decide(pending, node, scope)?;
        } else if let Some(symbol) = directive(node) {
            self.follow(symbol, node)?;
        } else {
            return Ok(self.is_active());
        }
        Ok(false)
    }

    fn follow(&mut self, symbol: Symbol, node: Node<'a>) -> Result<(), Diagnostic> {
        if matches!(symbol, keyword::IF | keyword::IFDEF | keyword::IFNDEF) {
            self.open.push((
                node,
                if self.is_active() {
                    Branch::Waiting
                } else {
                    Branch::Done
                },
            ));
            self.pending = Some(node);
            return Ok(());
        }
        let Some((_, branch)) = self.open.last_mut() else {
            return Err(Diagnostic::error(
                "syntax",
                node,
                format!("`{}` has no `#if` or `#ifdef` before it", node.text()),
            ));
        };
        match (symbol, *branch) {
            (keyword::ENDIF, _) => drop(self.open.pop()),
            (keyword::ELSE, Branch::Waiting) => *branch = Branch::Taken,
            (_, Branch::Waiting) => {}
            _ => *branch = Branch::Done,
        }
        self.pending = (symbol == keyword::ELIF).then_some(node);
        Ok(())
    }

    fn decide(
        &mut self,
        directive: Node<'a>,
        operand: Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(), Diagnostic> {
        let Some((_, branch @ Branch::Waiting)) = self.open.last_mut() else {
            return Ok(());
        };
        let holds = match directive.symbol() {
            Some(symbol @ (keyword::IFDEF | keyword::IFNDEF)) => {
                let name = operand
                    .word()
                    .ok_or_else(|| crate::definitions::expected_name(operand))?;
                (name == keyword::SCI_1_1 || scope.any(name).is_some())
                    == (symbol == keyword::IFDEF)
            }
            _ => Expander::new(scope).number(operand.into())? != 0,
        };
        if holds {
            *branch = Branch::Taken;
        }
        Ok(())
    }

    /// Called after the last sibling.
    #[inline]
    pub(crate) fn finish(self) -> Result<(), Diagnostic> {
        match self.open.last() {
            Some(&(node, _)) => Err(Diagnostic::error(
                "syntax",
                node,
                format!("this `{}` has no `#endif`", node.text()),
            )
            .help("add one in the same list and file")),
            None => Ok(()),
        }
    }
}
