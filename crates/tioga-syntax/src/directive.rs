//! The words of conditional compilation.

use crate::{Kind, Node};

/// Those that a condition follows.
pub const CONDITIONS: [&str; 4] = ["#if", "#ifdef", "#ifndef", "#elif"];

pub fn is_directive(node: Node<'_>) -> bool {
    node.kind() == Kind::SelectorNumber
        && (CONDITIONS.contains(&node.text()) || matches!(node.text(), "#else" | "#endif"))
}
