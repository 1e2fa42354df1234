//! The layout of what stands at the top level or in an object.

use std::iter::once;

use super::parts::{HERE, is_word};
use super::writer::{Gap, Writer};
use crate::{Children, Kind, Node, is_directive};

impl Writer<'_> {
    pub(super) fn declaration(&mut self, form: Node<'_>, gap: Gap) {
        let has_signature = (form.tail().peek()).is_some_and(|part| part.kind() == Kind::List);
        match form.head_text() {
            "class" | "instance" => self.object(form, gap),
            "procedure" | "method" | "macro" if has_signature => self.function(form, gap),
            "properties" | "public" | "global" | "selectors" | "classes" => {
                self.entries(form, 2, gap)
            }
            "extern" => self.entries(form, 3, gap),
            "local" => self.entries(form, 1, gap),
            "procedure" | "methods" | "enum" | "classdef" => self.table(form, gap),
            "verbs" => {
                let rest = self.head(form, gap);
                self.clauses(form, rest);
            }
            "define" => self.define(form, gap),
            "messages" | "texts" => self.rows(form, 1, gap),
            "words" => self.rows(form, 0, gap),
            "synonyms" => {
                let rest = self.head(form, gap);
                self.lines(form, rest, |writer, row, _, gap| {
                    writer.expression(row, gap)
                });
            }
            _ => self.expression(form, gap),
        }
    }

    fn object(&mut self, form: Node<'_>, gap: Gap) {
        let (mut parts, depth) = self.head(form, gap);
        for word in parts.take_until(|part| part.kind() == Kind::List || is_directive(part)) {
            self.expression(word, Gap::Space(depth + 1));
        }
        self.lines(form, (parts, depth), |writer, member, _, gap| {
            writer.declaration(member, gap)
        });
    }

    fn function(&mut self, form: Node<'_>, gap: Gap) {
        let (mut parts, depth) = self.head(form, gap);
        if let Some(signature) = parts.next() {
            self.approach(signature, Gap::Space(depth + 1));
            if !self.flat(once(signature), HERE) {
                let (names, _) = self.head(signature, HERE);
                self.fill(names, depth + 2);
                self.close(signature, Gap::Tight(depth + 1));
            }
        }
        self.statements(form, (parts, depth));
    }

    /// A line for each entry, which has `length` parts and perhaps a first value.
    fn entries(&mut self, form: Node<'_>, length: usize, gap: Gap) {
        let rest = self.head(form, gap);
        self.lines(form, rest, |writer, name, parts: &mut Children<'_>, gap| {
            writer.expression(name, gap);
            let depth = writer.depth() + 1;
            // In an interface, a global has its number.
            let is_numbered = parts.peek().is_some_and(|next| next.kind() == Kind::Number);
            writer.follow(parts, (length - 1).max(is_numbered.into()), depth);
            if parts.peek().is_some_and(|next| is_word(next, "=")) {
                writer.follow(parts, 2, depth);
            }
        });
    }

    fn define(&mut self, form: Node<'_>, gap: Gap) {
        self.approach(form, gap);
        if !self.flat(once(form), HERE) {
            let rest = self.header(form, 1, HERE);
            self.operands(form, rest);
        }
    }

    /// Texts are a table whose columns the author has lined up, so each row stays as it is.
    fn rows(&mut self, form: Node<'_>, operands: usize, gap: Gap) {
        let rest = self.header(form, operands, gap);
        self.lines(form, rest, |writer, row, _, gap| match row.kind() {
            Kind::List => writer.token(row, gap),
            _ => writer.expression(row, gap),
        });
    }
}
