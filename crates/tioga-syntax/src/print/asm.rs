//! The layout of `asm`: an instruction a line, with operands in a column and labels further out.

use tioga_resource::Opcode;

use super::parts::HERE;
use super::writer::{Gap, Writer};
use crate::{Kind, Node, is_directive};

/// The length of the longest mnemonic, `pushSelf`.
const MNEMONIC_WIDTH: usize = 8;

impl Writer<'_> {
    pub(super) fn asm(&mut self, block: Node<'_>) {
        let (parts, depth) = self.head(block, HERE);
        self.lines(block, (parts, depth), |writer, first, parts, gap| {
            if first.kind() == Kind::Selector {
                return writer.token(first, Gap::Line(depth));
            }
            writer.expression(first, gap);
            let may_follow = |part: Node<'_>| part.kind() != Kind::Selector && !is_directive(part);
            // A first operand may be spelled like an instruction, as in `lap add`.
            if opcode(first).is_some_and(|opcode| !opcode.operands().is_empty())
                && let Some(operand) = parts.next_if(may_follow)
            {
                let padding = MNEMONIC_WIDTH.saturating_sub(first.text().len());
                writer.padded(operand, padding, depth + 2);
            }
            while let Some(operand) = parts.next_if(|part| {
                may_follow(part) && !writer.starts_line(part) && opcode(part).is_none()
            }) {
                writer.expression(operand, Gap::Space(depth + 2));
            }
        });
    }

    fn padded(&mut self, operand: Node<'_>, padding: usize, depth: usize) {
        self.approach(operand, Gap::Space(depth));
        if self.depth() < depth {
            self.pad(padding);
        }
        self.expression(operand, HERE);
    }
}

fn opcode(word: Node<'_>) -> Option<Opcode> {
    match (word.kind(), word.text()) {
        (Kind::Name, "leai") => Some(Opcode::LEA),
        (Kind::Name | Kind::Query, mnemonic) => Opcode::from_mnemonic(mnemonic),
        _ => None,
    }
}
