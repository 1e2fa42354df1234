//! Guesses from the indentation where brackets went wrong.

use crate::tree::RawNode;
use crate::{Kind, Span};

/// Whether the bracket at `position` opens a declaration at the left margin.
pub(crate) fn starts_declaration(text: &str, position: usize) -> bool {
    const KEYWORDS: [&str; 11] = [
        "class",
        "instance",
        "procedure",
        "local",
        "public",
        "define",
        "enum",
        "macro",
        "include",
        "use",
        "extern",
    ];
    let after = &text[position + 1..];
    indentation(text, position) == Some(0)
        && KEYWORDS
            .iter()
            .filter_map(|keyword| after.strip_prefix(keyword))
            .any(|rest| rest.starts_with(char::is_whitespace))
}

/// The width of the blank space before `position`, if nothing else is before it on its line.
fn indentation(text: &str, position: usize) -> Option<usize> {
    let mut width = 0;
    for byte in text.as_bytes()[..position].iter().rev() {
        match byte {
            b'\n' | b'\r' => break,
            b'\t' => width += 4,
            b' ' => width += 1,
            _ => return None,
        }
    }
    Some(width)
}

/// The list whose layout first disagrees with its brackets, and whether it closed too early.
pub(crate) fn likely_culprit(text: &str, nodes: &[RawNode]) -> Option<(Span, bool)> {
    let suspects = nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| node.kind() == Kind::List)
        .filter_map(|(index, list)| {
            let margin = indentation(text, list.span.start as usize)?;
            let end = list.span.end as usize;
            // A list has run on if something inside it starts a line no further in than the list does.
            let inside = nodes.get(index + 1..=index + list.data() as usize)?;
            let outdented = inside.iter().find(|node| {
                node.kind() == Kind::List
                    && indentation(text, node.span.start as usize)
                        .is_some_and(|inner| inner <= margin)
            });
            if let Some(node) = outdented {
                return Some((node.span.start, list.span, false));
            }
            let closer_margin =
                indentation(text, end - 1).filter(|_| text.as_bytes()[end - 1] == b')')?;
            (closer_margin != margin).then_some((list.span.end, list.span, closer_margin > margin))
        });
    let (_, list, closed_early) = suspects
        .min_by_key(|&(noticed_at, list, _)| (noticed_at, std::cmp::Reverse(list.start)))?;
    Some((list, closed_early))
}
