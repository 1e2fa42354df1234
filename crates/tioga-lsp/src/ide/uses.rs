//! Every place at which a name is used.

use std::sync::Arc;

use tioga_compiler::{DefinitionId, Location, Object};
use tioga_syntax::{Node, Tree};

use super::{File, forms};

impl<'a> File<'a> {
    /// Each name that means the same as the one at an offset, without punctuation, by file and place.
    pub(crate) fn uses(&self, offset: u32, is_only_here: bool) -> Vec<Location> {
        let Some((asked, definition)) = self.name_at(offset) else {
            return self.parser_word_uses(offset, is_only_here);
        };
        let analysis = self.analysis;
        let wanted = analysis.canonical(definition);
        let sources = analysis
            .sources()
            .filter(|source| !is_only_here || self.readers.contains(source));
        let names = sources.flat_map(|source| analysis.references(source));
        // The names of the language share one id.
        let names = names.filter(|&(name, meaning)| {
            analysis.canonical(meaning) == wanted
                && (wanted != DefinitionId::BuiltIn || name.text() == asked.text())
        });
        let names = names
            .map(|(name, _)| name)
            .chain(wanted.node().map(|name| analysis.node(name)))
            .chain(self.forward_declarations(wanted, asked));
        let mut places: Vec<_> = names
            .map(|name| Location {
                span: forms::bare(name),
                ..name.into()
            })
            .collect();
        let listed = analysis
            .interface_names()
            .filter(|(place, meaning)| *meaning == wanted && self.workspace.has_file(&place.file));
        places.extend(listed.map(|(place, _)| place));
        if let Some(own) = analysis.declaration(wanted) {
            let in_texts = self.workspace.loaded().text_references().iter();
            let in_texts = in_texts.filter(|(_, declared)| {
                declared.span == own.span && declared.file.path == own.file.path
            });
            places.extend(in_texts.map(|(name, _)| name.clone()));
        }
        places.retain(|place| !is_only_here || place.file.path == self.tree.source().path);
        places.sort_by(|first, second| {
            (&first.file.path, first.span).cmp(&(&second.file.path, second.span))
        });
        places.dedup_by(|first, second| {
            first.span == second.span && first.file.path == second.file.path
        });
        places
    }

    /// In Sierra's `(procedure A B)` and `(methods a b)`, which a build passes over.
    fn forward_declarations(&self, definition: DefinitionId, asked: Node<'_>) -> Vec<Node<'a>> {
        let lists: Vec<_> = match definition {
            DefinitionId::Procedure(name) => {
                let forms = self.analysis.node(name).tree().forms();
                forms
                    .filter(|form| {
                        form.head_text() == "procedure" && forms::signature(*form).is_none()
                    })
                    .collect()
            }
            DefinitionId::Selector(_) => {
                let members = self
                    .analysis
                    .trees()
                    .iter()
                    .flat_map(Tree::forms)
                    .flat_map(Node::children);
                members
                    .filter(|member| member.head_text() == "methods")
                    .collect()
            }
            _ => Vec::new(),
        };
        lists
            .into_iter()
            .flat_map(Node::tail)
            .filter(|name| name.name() == asked.name())
            .collect()
    }

    /// Tells whether one of the [`Self::uses`] is a declaration.
    pub(crate) fn declarations(&self, offset: u32) -> impl Fn(&Location) -> bool + use<> {
        let analysis = self.analysis;
        let meaning = self.name_at(offset);
        let places: Vec<Location> = match meaning.map(|(_, found)| analysis.canonical(found)) {
            None => self.parser_word_declarations(offset),
            Some(DefinitionId::Selector(selector)) => {
                let name = |object: &Object| {
                    object.method(selector).map_or_else(
                        || object.property(selector)?.declaration,
                        |method| method.declaration,
                    )
                };
                analysis
                    .objects()
                    .iter()
                    .filter_map(name)
                    .map(|name| analysis.node(name).into())
                    .collect()
            }
            Some(other) => analysis.declaration(other).into_iter().collect(),
        };
        move |used| {
            places
                .iter()
                .any(|place| place.span.contains(used.span) && Arc::ptr_eq(&place.file, &used.file))
        }
    }
}
