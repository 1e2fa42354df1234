//! What a file declares, going by its forms alone.

use tioga_syntax::{Kind, Node, Tree};

use super::{Category, forms};

pub(crate) struct Symbol<'a> {
    pub(crate) name: Node<'a>,
    /// Its whole declaration.
    pub(crate) form: Node<'a>,
    pub(crate) category: Category,
    pub(crate) members: Vec<Symbol<'a>>,
}

impl<'a> Symbol<'a> {
    fn new(name: Node<'a>, form: Node<'a>, category: Category) -> Option<Symbol<'a>> {
        name.name()
            .filter(|_| name.kind() != Kind::SelectorNumber)?;
        Some(Symbol {
            name,
            form,
            category,
            members: Vec::new(),
        })
    }

    pub(crate) fn title(&self) -> &'a str {
        match self.form.head_text() {
            "verbs" => "doVerb",
            _ => self.name.name().unwrap_or_default(),
        }
    }

    /// An object's class, or a function's parameters.
    pub(crate) fn detail(&self) -> String {
        let words: Vec<_> = match forms::signature(self.form) {
            Some(signature) => forms::parameters(signature).map(Node::text).collect(),
            None if matches!(self.category, Category::Class | Category::Instance) => self
                .form
                .tail()
                .skip(1)
                .take_while(|part| part.kind() == Kind::Name)
                .map(Node::text)
                .collect(),
            None => Vec::new(),
        };
        words.join(" ")
    }
}

pub(crate) fn outline(tree: &Tree) -> Vec<Symbol<'_>> {
    tree.forms().flat_map(declared_by).collect()
}

pub(super) fn declared_by(form: Node<'_>) -> Vec<Symbol<'_>> {
    let whole = |name: Option<_>, category| {
        Vec::from_iter(name.and_then(|name| Symbol::new(name, form, category)))
    };
    let function = || forms::signature(form)?.children().next();
    match form.head_text() {
        word @ ("class" | "instance") => {
            let mut objects = whole(
                form.tail().next(),
                if word == "class" {
                    Category::Class
                } else {
                    Category::Instance
                },
            );
            objects
                .iter_mut()
                .for_each(|object| object.members = form.tail().flat_map(declared_by).collect());
            objects
        }
        "procedure" => whole(function(), Category::Procedure),
        "method" => whole(function(), Category::Method),
        "macro" => whole(function(), Category::Macro),
        "verbs" => whole(form.children().next(), Category::Method),
        "define" => whole(form.tail().next(), Category::Constant),
        "properties" => entries(form, 2, Category::Property),
        "extern" => entries(form, 3, Category::Procedure),
        "global" => entries(form, 2, Category::Variable),
        "local" => entries(form, 1, Category::Variable),
        "enum" => entries(form, 1, Category::Constant),
        _ => Vec::new(),
    }
}

/// The names in a list whose entries have `length` parts, and perhaps `=` and a value.
fn entries(form: Node<'_>, length: usize, category: Category) -> Vec<Symbol<'_>> {
    let (mut parts, mut found) = (form.tail(), Vec::new());
    while let Some(part) = parts.next() {
        let rest = match part.text() {
            word if word == "=" || tioga_syntax::CONDITIONS.contains(&word) => 1,
            _ if tioga_syntax::is_directive(part) => 0,
            _ => {
                let name = part
                    .children()
                    .next()
                    .filter(|_| part.kind() == Kind::Array);
                found.extend(Symbol::new(name.unwrap_or(part), part, category));
                length - 1
            }
        };
        parts.by_ref().take(rest).for_each(drop);
    }
    found
}
