//! Conditional compilation: `#ifdef`, `#ifndef`, `#if`, `#elif`, `#else` and `#endif` among sibling forms.

use std::rc::Rc;

use tioga_syntax::{Children, Kind, Node, Symbol};

use crate::shared::expansion::Expander;
use crate::{Code, Diagnostic, keyword};

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch has been taken yet.
    Waiting,
    /// One has, or the whole conditional is skipped.
    Done,
}

struct Open<'a> {
    start: Node<'a>,
    branch: Branch,
    /// Its `#else`, once that has come.
    otherwise: Option<Node<'a>>,
}

#[derive(Default)]
pub(crate) struct Conditionals<'a> {
    open: Vec<Open<'a>>,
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
            .is_none_or(|open| open.branch == Branch::Taken)
    }

    /// Takes the next sibling, and tells whether it is to be compiled.
    pub(crate) fn admits(
        &mut self,
        node: Node<'a>,
        expander: &mut Expander<'_, 'a>,
    ) -> Result<bool, Diagnostic> {
        if let Some(pending) = self.pending.take() {
            self.decide(pending, node, expander)?;
        } else if let Some(symbol) = directive(node) {
            self.follow(symbol, node)?;
        } else {
            return Ok(self.is_active());
        }
        Ok(false)
    }

    fn follow(&mut self, symbol: Symbol, node: Node<'a>) -> Result<(), Diagnostic> {
        if matches!(symbol, keyword::IF | keyword::IFDEF | keyword::IFNDEF) {
            self.open.push(Open {
                start: node,
                branch: if self.is_active() {
                    Branch::Waiting
                } else {
                    Branch::Done
                },
                otherwise: None,
            });
            self.pending = Some(node);
            return Ok(());
        }
        let Some(Open {
            branch, otherwise, ..
        }) = self.open.last_mut()
        else {
            return Err(Diagnostic::error(
                Code::Syntax,
                node,
                format!("`{}` has no `#if` or `#ifdef` before it", node.text()),
            ));
        };
        if let Some(earlier) = otherwise.filter(|_| symbol != keyword::ENDIF) {
            let error = Diagnostic::error(Code::Syntax, node, "this branch can never be taken");
            return Err(error
                .label(earlier, "`#else` takes every case")
                .help("make `#else` the last branch"));
        }
        *otherwise = (symbol == keyword::ELSE).then_some(node);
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
        expander: &mut Expander<'_, 'a>,
    ) -> Result<(), Diagnostic> {
        let Some(Open {
            branch: branch @ Branch::Waiting,
            ..
        }) = self.open.last_mut()
        else {
            return Ok(());
        };
        let holds = match directive.symbol() {
            Some(symbol @ (keyword::IFDEF | keyword::IFNDEF)) => {
                let name = operand
                    .word()
                    .ok_or_else(|| crate::shared::expansion::definitions::expected_name(operand))?;
                (expander.definition(operand.into(), name).is_some()
                    || Some(name) == expander.scope.target_flag)
                    == (symbol == keyword::IFDEF)
            }
            _ => expander.number(operand.into())? != 0,
        };
        if holds {
            *branch = Branch::Taken;
        }
        Ok(())
    }

    /// Called where a definition follows, which cannot be a directive's operand.
    pub(crate) fn expect_no_operand(&mut self) -> Result<(), Diagnostic> {
        self.pending.take().map_or(Ok(()), |node| {
            Err(Diagnostic::error(
                Code::Syntax,
                node,
                format!("`{}` needs a condition after it", node.text()),
            ))
        })
    }

    /// Called after the last sibling.
    pub(crate) fn finish(self) -> Result<(), Diagnostic> {
        match self.open.last() {
            Some(&Open { start: node, .. }) => Err(Diagnostic::error(
                Code::Syntax,
                node,
                format!("this `{}` has no `#endif`", node.text()),
            )
            .help("add one in the same list and file")),
            None => Ok(()),
        }
    }
}

/// The error for a directive in a place that has no conditionals.
pub(crate) fn misplaced(directive: Node<'_>) -> Diagnostic {
    let message = format!("`{}` cannot stand here", directive.text());
    Diagnostic::error(Code::Syntax, directive, message)
        .help("put the condition around the whole form")
}

/// The siblings that conditionals leave.
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    /// The next of them is never skipped.
    nodes: Children<'a>,
    /// The indexes of the others, rising.
    skipped: Option<Rc<Vec<u32>>>,
}

impl<'a> Expander<'_, 'a> {
    /// Decides the conditionals among some siblings.
    #[inline(always)]
    pub(crate) fn parts(&mut self, nodes: Children<'a>) -> Result<Parts<'a>, Diagnostic> {
        if nodes.tree().has_directives() {
            return self.decided(nodes);
        }
        Ok(Parts {
            nodes,
            skipped: None,
        })
    }

    #[cold]
    fn decided(&mut self, nodes: Children<'a>) -> Result<Parts<'a>, Diagnostic> {
        if nodes.clone().all(|node| directive(node).is_none()) {
            return Ok(Parts {
                nodes,
                skipped: None,
            });
        }
        let (mut conditionals, mut skipped) = (Conditionals::default(), Vec::new());
        for node in nodes.clone() {
            if !conditionals.admits(node, self)? {
                skipped.push(node.index());
                self.skipped.insert(node.id());
            }
        }
        conditionals.finish()?;
        self.budget.spend(skipped.len());
        let mut parts = Parts {
            nodes,
            skipped: Some(skipped.into()),
        };
        parts.skip_to_next();
        Ok(parts)
    }
}

impl<'a> Parts<'a> {
    #[inline]
    pub(crate) fn peek(&self) -> Option<Node<'a>> {
        self.nodes.peek()
    }

    #[inline]
    pub(crate) fn next_if(&mut self, wanted: impl FnOnce(Node<'a>) -> bool) -> Option<Node<'a>> {
        let node = self.nodes.next_if(wanted)?;
        if self.skipped.is_some() {
            self.skip_to_next();
        }
        Some(node)
    }

    /// At least as many as are left.
    pub(crate) fn most(&self) -> usize {
        self.nodes.most()
    }

    /// Takes those before the first that `stop` accepts.
    pub(crate) fn take_until(&mut self, stop: impl Fn(Node<'a>) -> bool) -> Parts<'a> {
        let skipped = self.skipped.clone();
        let is_skipped = |node: Node<'_>| {
            skipped
                .as_ref()
                .is_some_and(|all| all.binary_search(&node.index()).is_ok())
        };
        let nodes = self
            .nodes
            .take_until(|node| stop(node) && !is_skipped(node));
        Parts { nodes, skipped }
    }

    #[cold]
    #[inline(never)]
    fn skip_to_next(&mut self) {
        if let Some(skipped) = &self.skipped {
            self.nodes
                .take_until(|node| skipped.binary_search(&node.index()).is_err());
        }
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        self.next_if(|_| true)
    }
}
