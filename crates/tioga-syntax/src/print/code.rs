//! The layout of statements and expressions.

use std::iter::once;

use super::parts::{HERE, after_opener, is_word};
use super::writer::{Gap, Writer};
use crate::{Children, Kind, Node, is_directive};

/// Several messages on a line are hard to read, so such a send is broken this much sooner.
const MARGIN_OF_MESSAGES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    If,
    /// So many parts beside the keyword, then statements.
    Loop(usize),
    /// So many parts beside the keyword, then clauses.
    Choice(usize),
    SwitchTo,
    Asm,
    Assignment,
    Send,
    Call,
}

fn shape(list: Node<'_>) -> Shape {
    match list.head_text() {
        "asm" => Shape::Asm,
        // No word is reserved: `(repeat init:)` is a send.
        _ if list.tail().peek().is_some_and(is_message) => Shape::Send,
        "if" => Shape::If,
        "repeat" => Shape::Loop(0),
        "while" => Shape::Loop(1),
        "foreach" => Shape::Loop(2),
        "for" => Shape::Loop(3),
        "cond" => Shape::Choice(0),
        "switch" => Shape::Choice(1),
        "switchto" => Shape::SwitchTo,
        "=" | "+=" | "-=" | "*=" | "/=" | "mod=" | "<<=" | ">>=" | "&=" | "|=" | "^=" => {
            Shape::Assignment
        }
        _ => Shape::Call,
    }
}

fn is_message(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Selector | Kind::Query)
}

/// Whether a list that stands for a value goes on one line if it fits.
pub(super) fn may_be_flat(list: Node<'_>) -> bool {
    match shape(list) {
        Shape::If => {
            // No more than a value in each branch.
            let mut rest = list.children().skip(3);
            rest.next().is_none_or(|part| is_word(part, "else")) && rest.nth(1).is_none()
        }
        Shape::Loop(_) | Shape::Choice(_) | Shape::SwitchTo | Shape::Asm => false,
        Shape::Assignment | Shape::Send | Shape::Call => true,
    }
}

impl Writer<'_> {
    pub(super) fn statement(&mut self, node: Node<'_>, gap: Gap) {
        if node.kind() == Kind::List && shape(node) == Shape::If {
            self.conditional(node, gap);
        } else {
            self.expression(node, gap);
        }
    }

    pub(super) fn statements<'t>(&mut self, list: Node<'t>, rest: (Children<'t>, usize)) {
        self.lines(list, rest, |writer, part, _, gap| {
            writer.statement(part, gap)
        });
    }

    pub(super) fn expression(&mut self, node: Node<'_>, gap: Gap) {
        match node.kind() {
            Kind::List => {
                self.approach(node, gap);
                let has_messages = node.children().filter(|&part| is_message(part)).nth(1);
                let margin = has_messages.map_or(0, |_| MARGIN_OF_MESSAGES);
                if !self.flat_within(self.room().saturating_sub(margin), once(node), HERE) {
                    self.broken(node);
                }
            }
            Kind::Array => self.table(node, gap),
            Kind::Address | Kind::SizeOf => {
                self.open(node, gap);
                for operand in node.children() {
                    self.expression(operand, after_opener(node, self.depth() + 1));
                }
            }
            _ => self.token(node, gap),
        }
    }

    fn broken(&mut self, list: Node<'_>) {
        match shape(list) {
            Shape::If => self.conditional(list, HERE),
            Shape::Loop(count) => {
                let rest = self.header(list, count, HERE);
                self.statements(list, rest);
            }
            Shape::Choice(count) => {
                let rest = self.header(list, count, HERE);
                self.clauses(list, rest);
            }
            Shape::SwitchTo => {
                let rest = self.header(list, 1, HERE);
                self.lines(list, rest, Self::numbered_clause);
            }
            Shape::Asm => self.asm(list),
            Shape::Assignment => {
                let rest = self.header(list, 1, HERE);
                self.operands(list, rest);
            }
            Shape::Send => {
                let rest = self.head(list, HERE);
                self.lines(list, rest, Self::message);
            }
            Shape::Call if list.children().all(|part| part.kind() != Kind::List) => {
                let (parts, depth) = self.head(list, HERE);
                self.fill(parts, depth + 1);
                self.close(list, Gap::Outdent(depth));
            }
            Shape::Call => {
                let rest = self.head(list, HERE);
                self.operands(list, rest);
            }
        }
    }

    /// Writes the keyword and `count` parts, which go beside it if all of them fit.
    pub(super) fn header<'t>(
        &mut self,
        list: Node<'t>,
        count: usize,
        gap: Gap,
    ) -> (Children<'t>, usize) {
        let (mut parts, depth) = self.head(list, gap);
        let mut rest = parts.clone();
        if self.flat(rest.by_ref().take(count), Gap::Space(depth + 1)) {
            return (rest, depth);
        }
        for _ in 0..count {
            if let Some(part) = self.next_part(&mut parts, depth + 1) {
                self.expression(part, Gap::Line(depth + 1));
            }
        }
        (parts, depth)
    }

    pub(super) fn operands<'t>(&mut self, list: Node<'t>, rest: (Children<'t>, usize)) {
        self.lines(list, rest, |writer, part, _, gap| {
            writer.expression(part, gap)
        });
    }

    fn conditional(&mut self, list: Node<'_>, gap: Gap) {
        let (parts, depth) = self.header(list, 1, gap);
        self.lines(list, (parts, depth), |writer, part, _, gap| {
            if is_word(part, "else") {
                writer.token(part, Gap::Outdent(depth));
            } else {
                writer.statement(part, gap);
            }
        });
    }

    pub(super) fn clauses<'t>(&mut self, list: Node<'t>, rest: (Children<'t>, usize)) {
        self.lines(list, rest, |writer, part, _, gap| writer.clause(part, gap));
    }

    /// A clause that only gives a plain value stays on one line.
    fn clause(&mut self, clause: Node<'_>, gap: Gap) {
        if clause.kind() != Kind::List {
            return self.expression(clause, gap);
        }
        self.approach(clause, gap);
        let mut body = clause.tail();
        body.next_if(|value| value.kind() != Kind::List);
        if body.peek().is_none() && self.flat(once(clause), HERE) {
            return;
        }
        let (mut parts, depth) = self.head(clause, HERE);
        // The verbs of one clause have commas between them.
        let mut test = clause.children().next();
        while test.is_some_and(|test| test.kind() != Kind::List && test.comma_follows()) {
            test = parts.next_if(|next| next.kind() != Kind::List && !is_directive(next));
            if let Some(test) = test {
                self.beside_or_below(test, Gap::Space(depth + 1), depth + 1);
            }
        }
        self.statements(clause, (parts, depth));
    }

    fn numbered_clause(&mut self, clause: Node<'_>, _: &mut Children<'_>, gap: Gap) {
        if clause.kind() != Kind::List {
            return self.expression(clause, gap);
        }
        self.open(clause, gap);
        self.statements(clause, (clause.children(), self.depth()));
    }

    /// A selector and its arguments. Plain values, such as the points of a polygon, share lines.
    fn message(&mut self, selector: Node<'_>, parts: &mut Children<'_>, gap: Gap) {
        self.expression(selector, gap);
        let depth = self.depth() + 1;
        let arguments = parts.take_until(|part| is_message(part) || is_directive(part));
        if self.flat(arguments.clone(), Gap::Space(depth)) {
            return;
        }
        if arguments.clone().all(|part| part.kind() != Kind::List) {
            return self.fill(arguments, depth);
        }
        for argument in arguments {
            self.expression(argument, Gap::Line(depth));
        }
    }
}
