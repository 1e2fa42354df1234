//! What kind of word can stand at a place, going by the forms around it.

use tioga_resource::Opcode;
use tioga_syntax::{Kind, Node};

use crate::ide::forms::{self, Place};
use crate::ide::{Category, File};

/// A kind of word. A place may take several, the likeliest first.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    Keywords(&'static [&'static str]),
    Modules,
    Headers,
    Classes,
    /// The script's own procedures and objects.
    Exportable,
    /// Those that the object inherits, and does not give itself.
    Properties,
    Methods,
    Constants,
    Values,
    /// Procedures, macros, operators and control forms.
    Callables,
    /// Of the kernel function with this name.
    SubFunctions(Node<'a>),
    Instructions,
    /// What this receiver answers.
    MessagesOf(Node<'a>),
    Messages,
    /// After a `#`.
    Selectors,
}

const DECLARATIONS: &[&str] = &[
    "script#",
    "include",
    "use",
    "public",
    "local",
    "define",
    "enum",
    "macro",
    "procedure",
    "class",
    "instance",
    "extern",
    "global",
    "selectors",
    "text#",
    "synonyms",
];

impl<'a> File<'a> {
    pub(super) fn wanted(&self, place: &Place<'a>) -> Vec<Wanted<'a>> {
        use Wanted::*;
        let start = place.token.map_or(place.offset, |token| token.span().start);
        let earlier = self.text()[..start as usize].trim_end();
        if tioga_syntax::CONDITIONS
            .iter()
            .any(|directive| earlier.ends_with(directive))
        {
            return vec![Constants];
        }
        let Some(list) = place.outer(0) else {
            return Vec::new();
        };
        let before = place.before();
        if place
            .token
            .is_some_and(|token| token.text().starts_with('#'))
        {
            return vec![Selectors];
        }
        if let Some(function) = place
            .function()
            .filter(|function| function.span() != list.span() || !before.is_empty())
        {
            let is_in_signature =
                forms::signature(function).is_some_and(|own| own.span().contains(list.span()));
            return match (is_in_signature, list.kind(), before.len()) {
                (false, ..) => self.wanted_in_code(place, list, &before),
                (_, Kind::Array, 1) => vec![Constants],
                (_, Kind::List, 0) if function.head_text() == "method" => vec![Methods],
                (_, Kind::List, 1..) => vec![Keywords(&["&tmp"])],
                _ => Vec::new(),
            };
        }
        let is_in_object = matches!(place.lists[0].head_text(), "class" | "instance");
        match (
            place.lists.len(),
            before.first().map_or("", |head| head.text()),
            before.len(),
        ) {
            (1, _, 0) => vec![Keywords(DECLARATIONS)],
            (2, _, 0) if is_in_object => {
                vec![Keywords(&["properties", "method", "verbs", "procedure"])]
            }
            (1, "use", 1) => vec![Modules],
            (1, "include", 1) => vec![Headers],
            (1, "class" | "instance", 2) => vec![Keywords(&["of"])],
            (1, "class" | "instance", 3) => vec![Classes],
            (1, "use" | "include" | "class" | "instance", _) | (1, "define", 1) => Vec::new(),
            (1, "local" | "enum", _) if before.last().is_some_and(|last| last.text() != "=") => {
                Vec::new()
            }
            (1, "public", count) if count % 2 == 1 => vec![Exportable],
            (2, "properties", count) if count % 2 == 1 => vec![Properties],
            (2, "properties", _) => vec![Constants, Exportable],
            _ => vec![Constants],
        }
    }

    fn wanted_in_code(
        &self,
        place: &Place<'a>,
        list: Node<'a>,
        before: &[Node<'a>],
    ) -> Vec<Wanted<'a>> {
        use Wanted::*;
        let is_body = place
            .function()
            .is_some_and(|function| function.span() == list.span());
        let (&head, rest) = match before.split_first() {
            _ if list.kind() == Kind::Array || is_body => return vec![Values],
            _ if place.is_in_clause() => return vec![Values, Keywords(&["else"])],
            None => return vec![Values, Callables, Keywords(&["super"])],
            Some(parts) => parts,
        };
        let is_callable = head.kind() == Kind::Name
            && match self
                .meaning(head)
                .map(|definition| self.category(definition, |_| true))
            {
                Some(category) => matches!(
                    category,
                    Category::Procedure | Category::Macro | Category::Constant
                ),
                None => {
                    head.text() == "foreach"
                        || tioga_compiler::form_keywords().any(|word| word == head.text())
                }
            };
        let last = rest.last().copied().unwrap_or(head);
        let gap = self
            .text()
            .get(last.span().end as usize..place.offset as usize);
        let starts_line = gap.is_some_and(|gap| gap.contains(['\n', '\r']));
        let takes_operand =
            |opcode: Opcode| opcode.mnemonic() == last.text() && !opcode.operands().is_empty();
        match (head.text(), rest) {
            ("asm", _)
                if (0..=u8::MAX)
                    .filter_map(Opcode::from_byte)
                    .any(takes_operand) =>
            {
                match last.text().starts_with("call") {
                    true => vec![Callables],
                    false => vec![Values],
                }
            }
            ("asm", _) => vec![Instructions, Values, Callables],
            (_, [first, ..])
                if forms::is_message(*first)
                    && (last.kind() == Kind::Selector
                        || !starts_line && self.awaits_argument(list, place)) =>
            {
                vec![Values, MessagesOf(head), Messages]
            }
            (_, [first, ..]) if forms::is_message(*first) => {
                vec![MessagesOf(head), Values, Messages]
            }
            (_, []) if is_callable => vec![SubFunctions(head), Values],
            (_, []) => vec![MessagesOf(head), Messages],
            ("if", _) => vec![Values, Keywords(&["else"])],
            _ => vec![Values],
        }
    }
}
