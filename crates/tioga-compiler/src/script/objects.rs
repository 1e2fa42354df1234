//! A class or an instance as it lies in the heap.

use crate::context::Context;
use crate::definitions::duplicate;
use crate::link::{Datum, Layout, header_word};
use crate::lower::Owner;
use crate::module::{FunctionKind, Object, Property};
use crate::{Diagnostic, keyword};
use rustc_hash::FxHashMap;
use tioga_resource::{DraftObject, Value};
use tioga_syntax::Node;

/// The word of an object's header that a source may set.
const INFO_WORD: u16 = 7;

impl<'a> Context<'a> {
    /// What an object's functions know of it, and its species if it is a class.
    pub(super) fn owner(&mut self, index: usize, object: &Object<'a>) -> (Owner<'a>, Option<u16>) {
        let program = self.program;
        let own =
            program.classes.declared[self.index][index].map(|class| &program.classes.all[class]);
        // Linking has reported what is wrong with a class's superclass.
        let mut diagnostics = Vec::new();
        let is_broken = own.is_some_and(|class| class.layout.is_none());
        let parent = object.superclass.filter(|_| !is_broken).and_then(|name| {
            let class = program.classes.superclass(
                name,
                (self.index, index),
                self.module,
                &program.units,
                program.inputs.original,
                &mut diagnostics,
            )?;
            let class = &program.classes.all[class];
            self.needed.extend(class.script);
            self.refer(name.into(), || class.declaration.clone());
            Some(class)
        });
        if !object.is_class {
            diagnostics
                .into_iter()
                .for_each(|diagnostic| self.fail(diagnostic));
            if object.superclass.is_none() {
                let error = Diagnostic::error(
                    "no-superclass",
                    object.name,
                    format!("instance `{}` is of no class", object.name.text()),
                );
                self.fail(error.help(format!(
                    "write `(instance {} of Class ...)`",
                    object.name.text()
                )));
            }
        }
        let layout =
            if object.is_class { own } else { parent }.and_then(|class| class.layout.as_ref());
        (
            Owner {
                name: object.name,
                layout,
                superclass: parent.map(|class| class.species),
            },
            own.map(|class| class.species),
        )
    }

    pub(super) fn methods(&mut self, object: &Object<'a>) -> Vec<(u16, usize)> {
        let functions = &self.module.declared.functions;
        let mut seen = FxHashMap::default();
        let mut methods = Vec::with_capacity(object.functions.len());
        for index in object
            .functions
            .clone()
            .filter(|&index| functions[index].kind != FunctionKind::Procedure)
        {
            let method = &functions[index];
            if object.functions.len() > 1
                && let Some(earlier) = seen.insert(method.symbol, method.name)
            {
                self.fail(duplicate(method.name, earlier));
            }
            methods.push((
                self.program.selectors.number(method.symbol).unwrap_or(0),
                index,
            ));
        }
        methods
    }

    pub(super) fn properties(
        &mut self,
        object: &Object<'a>,
        layout: &Layout<'a>,
        drafted: &mut DraftObject,
    ) {
        let selectors = &self.program.selectors;
        let mut given: Vec<Option<&Property<'a>>> = vec![None; layout.slots.len()];
        for property in &object.properties {
            if self.expander.exhausted {
                return;
            }
            let selector = selectors.number(property.symbol);
            let value = Datum::new(property.value, self.index);
            match (
                selector.and_then(header_word),
                selector.and_then(|selector| layout.indexes.get(&selector)),
                value,
            ) {
                (Some(INFO_WORD), _, Datum::Number(info)) => {
                    drafted.info = info & !tioga_resource::INFO_CLASS
                }
                // The other words of the header are the compiler's to fill in.
                (Some(_), ..) => {}
                (_, Some(&index), _) => {
                    self.refer(property.name.into(), || {
                        layout.slots[usize::from(index)]
                            .declaration
                            .filter(|declared| declared.span() != property.name.span())
                    });
                    if let Some(earlier) = given[usize::from(index)].replace(property) {
                        let warning = Diagnostic::warning(
                            "redefined",
                            property.name,
                            format!("property `{}` is given twice", property.name.text()),
                        );
                        self.fail(
                            warning
                                .label(earlier.name, "first given here")
                                .help("the later value holds"),
                        );
                    }
                }
                _ if selectors.refuses_names() => self.unnumbered.push(property.name),
                _ => self.unknown_property(object, property.name, layout),
            }
        }
        let name = selectors.number(keyword::NAME);
        drafted.values = (layout.slots.iter().zip(given))
            .map(|(slot, given)| match given {
                Some(property) => self.value(Datum::new(property.value, self.index), None),
                None if Some(slot.selector) == name => self.own_name(object.name),
                None if let Datum::Number(number) = slot.value => Value::Number(number),
                None => self.value(slot.value, Some(object.name)),
            })
            .collect();
        if object.is_class {
            drafted.selectors = layout.slots.iter().map(|slot| slot.selector).collect();
        }
    }

    fn own_name(&mut self, name: Node<'a>) -> Value {
        let text = name
            .word()
            .map_or("", |word| self.program.files.names.name(word));
        let code_page = self.program.inputs.code_page;
        let bytes = text.chars().map(|letter| {
            if letter.is_ascii() {
                letter as u8
            } else {
                code_page.encode(letter).unwrap_or(b'?')
            }
        });
        self.strings.address(bytes.collect(), name.into())
    }

    fn unknown_property(&mut self, object: &Object<'a>, name: Node<'a>, layout: &Layout<'a>) {
        let class = object.superclass.map_or("", Node::text);
        let error = Diagnostic::error(
            "unknown-property",
            name,
            format!("class `{class}` has no property `{}`", name.text()),
        );
        let error = error.suggest(
            name.text(),
            layout
                .slots
                .iter()
                .filter_map(|slot| self.program.selectors.table.name(slot.selector)),
        );
        self.fail(error.help("an instance cannot add properties; a class can"));
    }
}
