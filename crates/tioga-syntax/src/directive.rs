//! The words of conditional compilation.

use crate::{Kind, Node};

/// Those that a condition follows.
pub const CONDITIONS: [&str; 4] = ["#if", "#ifdef", "#ifndef", "#elif"];
const OTHERS: [&str; 2] = ["#else", "#endif"];

pub fn is_directive(node: Node<'_>) -> bool {
    node.kind() == Kind::SelectorNumber
        && (CONDITIONS.contains(&node.text()) || OTHERS.contains(&node.text()))
}

/// The same for the name after a `#`.
pub(crate) fn is_directive_name(name: &str) -> bool {
    let mut all = CONDITIONS.iter().chain(&OTHERS);
    all.any(|directive| directive[1..] == *name)
}
