//! The ways to place the parts of a list, which the layouts of all forms are made of.

use super::code::may_be_flat;
use super::writer::{Gap, Writer, opener_length};
use crate::{Children, Kind, Node, is_directive};

/// After an [`Writer::approach`], the gap is already there.
pub(super) const HERE: Gap = Gap::Tight(0);

impl Writer<'_> {
    /// The next part of a list. Directives before it are written on lines of their own.
    pub(super) fn next_part<'t>(
        &mut self,
        parts: &mut Children<'t>,
        depth: usize,
    ) -> Option<Node<'t>> {
        while let Some(directive) = parts.next_if(is_directive) {
            self.token(directive, Gap::Line(depth));
            if !matches!(directive.text(), "#else" | "#endif") {
                self.follow(parts, 1, depth + 1);
            }
            self.end_line();
        }
        parts.next()
    }

    /// Writes up to `count` parts after what is on the line.
    pub(super) fn follow(&mut self, parts: &mut Children<'_>, count: usize, depth: usize) {
        for _ in 0..count {
            if let Some(part) = parts.next_if(|part| !is_directive(part)) {
                self.expression(part, Gap::Space(depth));
            }
        }
    }

    /// Writes all of `nodes` on this line, with `gap` before the first, if they fit.
    pub(super) fn flat<'t>(&mut self, nodes: impl Iterator<Item = Node<'t>>, gap: Gap) -> bool {
        self.flat_within(self.room(), nodes, gap)
    }

    pub(super) fn flat_within<'t>(
        &mut self,
        mut room: usize,
        nodes: impl Iterator<Item = Node<'t>>,
        gap: Gap,
    ) -> bool {
        self.on_this_line(|writer| writer.flat_run(nodes, gap, &mut room))
    }

    fn flat_run<'t>(
        &mut self,
        nodes: impl Iterator<Item = Node<'t>>,
        mut gap: Gap,
        room: &mut usize,
    ) -> bool {
        for node in nodes {
            let kind = node.kind();
            let width = match kind {
                Kind::List if !may_be_flat(node) => return false,
                Kind::List | Kind::Array => 2,
                Kind::Address | Kind::SizeOf => opener_length(node),
                _ if is_directive(node) => return false,
                _ => self.width(node, *room),
            };
            match room.checked_sub(width + usize::from(matches!(gap, Gap::Space(_)))) {
                Some(left) => *room = left,
                None => return false,
            }
            if kind.has_children() {
                self.open(node, gap);
                if !self.flat_run(node.children(), after_opener(node, 0), room) {
                    return false;
                }
                if !kind.is_prefix() {
                    self.close(node, Gap::Tight(0));
                }
            } else {
                self.token(node, gap);
            }
            gap = Gap::Space(0);
        }
        true
    }

    /// The characters in a token. Past `room`, any larger number will do.
    fn width(&self, token: Node<'_>, room: usize) -> usize {
        let text = token.text();
        match token.kind() {
            _ if text.len() > room * 4 => text.len(),
            Kind::BraceString | Kind::QuotedString if text.contains(['\n', '\r']) => room + 1,
            _ => self.characters(text),
        }
    }

    /// Writes as many parts on each line as fit.
    pub(super) fn fill(&mut self, mut parts: Children<'_>, depth: usize) {
        while let Some(part) = self.next_part(&mut parts, depth) {
            self.beside_or_below(part, Gap::Space(depth), depth);
        }
    }

    /// Writes `node` on this line if it fits there, and tells whether it did.
    pub(super) fn beside_or_below(&mut self, node: Node<'_>, gap: Gap, depth: usize) -> bool {
        let fits = self.flat(std::iter::once(node), gap);
        if !fits {
            self.expression(node, Gap::Line(depth));
        }
        fits
    }

    /// A list of data, whose lines may be the rows of a table. The author's line breaks stay.
    pub(super) fn table(&mut self, list: Node<'_>, gap: Gap) {
        self.open(list, gap);
        let depth = self.depth();
        let (mut parts, mut gap) = (list.children(), Gap::Tight(depth + 1));
        while let Some(part) = self.next_part(&mut parts, depth + 1) {
            if self.starts_line(part) {
                self.expression(part, Gap::Line(depth + 1));
            } else {
                self.beside_or_below(part, gap, depth + 1);
            }
            gap = Gap::Space(depth + 1);
        }
        if self.depth() != depth || !self.close_here(list) {
            self.close(list, Gap::Outdent(depth));
        }
    }

    /// Writes the closing bracket on this line, unless a comment is in the way.
    pub(super) fn close_here(&mut self, list: Node<'_>) -> bool {
        self.on_this_line(|writer| {
            writer.close(list, Gap::Tight(0));
            true
        })
    }

    /// Writes the opening bracket and the first word, and gives the rest and the list's depth.
    pub(super) fn head<'t>(&mut self, list: Node<'t>, gap: Gap) -> (Children<'t>, usize) {
        self.open(list, gap);
        let (mut parts, depth) = (list.children(), self.depth());
        if let Some(head) = parts.next_if(|head| !is_directive(head)) {
            if head.kind().has_children() {
                self.beside_or_below(head, Gap::Tight(depth + 1), depth + 1);
            } else {
                self.token(head, Gap::Tight(depth + 1));
            }
        }
        (parts, depth)
    }

    /// Writes the rest of `list`, each part on a line by `write`, and its closing bracket.
    pub(super) fn lines<'t>(
        &mut self,
        list: Node<'t>,
        (mut parts, depth): (Children<'t>, usize),
        mut write: impl FnMut(&mut Self, Node<'t>, &mut Children<'t>, Gap),
    ) {
        if parts.peek().is_none() && self.depth() == depth && self.close_here(list) {
            return;
        }
        while let Some(part) = self.next_part(&mut parts, depth + 1) {
            write(self, part, &mut parts, Gap::Line(depth + 1));
        }
        self.close(list, Gap::Outdent(depth));
    }
}

pub(super) fn after_opener(node: Node<'_>, depth: usize) -> Gap {
    match node.kind() {
        Kind::SizeOf => Gap::Space(depth),
        _ => Gap::Tight(depth),
    }
}

pub(super) fn is_word(node: Node<'_>, word: &str) -> bool {
    node.kind() == Kind::Name && node.text() == word
}
