//! A class or an instance as it lies in the heap.

use crate::lower::{INFO, ScriptContext};

use crate::declare::{Object, Property};
use crate::link::{
    Initial, Layout, PROPERTY, UNKNOWN_CLASS, number_after, undefined_class, unknown_number,
};
use crate::lower::Owner;
use crate::shared::diagnostics::Diagnostics;
use crate::shared::expansion::Within;
use crate::shared::ids::{FunctionId, ObjectId, SpeciesId};
use crate::{Code, Diagnostic, keyword, spelling};
use tioga_resource::{DraftObject, Value};
use tioga_syntax::Node;

impl<'a> ScriptContext<'a> {
    /// What an object's functions know of it, and its species if it is a class.
    pub(super) fn owner(
        &mut self,
        index: ObjectId,
        object: &Object<'a>,
    ) -> (Owner<'a>, Option<SpeciesId>) {
        let program = self.program;
        let (classes, own) = (&program.classes, program.classes.declared[self.id][index]);
        let own_layout = own.map(|class| classes.layout(class));
        if let Some(name) = object.superclass.filter(|_| !object.is_class)
            && let Some(word) = name.word()
            && let Some(species) =
                number_after(UNKNOWN_CLASS, program.files.names.name(word)).map(SpeciesId)
            && classes
                .find(word, || name.text(), self.id, &program.linked, None)
                .is_none()
        {
            self.warn(undefined_class(name, species), Within::NO_MACRO);
            self.failure = self.failure.or(classes.failure);
            let layout = classes.failure.map_or(Ok(&classes.orphan), Err);
            return (
                Owner {
                    name: object.name,
                    layout,
                    superclass: Some(species),
                },
                None,
            );
        }
        let mut diagnostics = Diagnostics::default();
        let parent = match (object.superclass, own_layout) {
            (_, Some(Err(reported))) => Some(Err(reported)),
            (None, _) => None,
            (Some(name), _) => {
                let (place, original) = ((self.id, index), program.inputs.original);
                let found = classes.superclass(
                    name,
                    place,
                    self.module,
                    &program.linked,
                    original,
                    &mut diagnostics,
                );
                Some(found.inspect(|&class| self.note_class(name.into(), class)))
            }
        };
        // Linking has reported what is wrong with a class's superclass.
        for found in diagnostics
            .into_vec()
            .into_iter()
            .filter(|_| !object.is_class)
        {
            if found.is_error() {
                self.fail(found);
            } else {
                self.warn(found, Within::NO_MACRO);
            }
        }
        let layout = match (own_layout, parent) {
            (Some(layout), _) => layout,
            (None, Some(parent)) => parent.and_then(|class| classes.layout(class)),
            (None, None) => Err(classes
                .failure
                .unwrap_or_else(|| self.fail(of_no_class(object.name)))),
        };
        self.failure = self.failure.or(layout.err());
        let owner = Owner {
            name: object.name,
            layout,
            superclass: parent
                .and_then(Result::ok)
                .map(|class| classes.all[class].species),
        };
        (owner, own.map(|class| classes.all[class].species))
    }

    pub(super) fn methods(&self, object: &Object<'a>) -> Vec<(u16, usize)> {
        let functions = &self.module.declared.functions;
        let selector = |method: FunctionId| self.program.selectors.number(functions[method].symbol);
        object
            .methods
            .iter()
            .map(|&method| (selector(method).unwrap_or_default().0, method.index()))
            .collect()
    }

    pub(super) fn properties(
        &mut self,
        object: &Object<'a>,
        layout: &Layout<'a>,
        drafted: &mut DraftObject,
    ) {
        let selectors = &self.program.selectors;
        let mut given: Vec<Option<&Property<'a>>> = vec![None; layout.slots.len()];
        let mut by_place = Vec::new();
        for property in &object.properties {
            if self.stopped.is_some() {
                return;
            }
            let selector = selectors.number(property.symbol);
            let value = Initial::new(property.value, self.id);
            match (
                selector.and_then(|selector| {
                    Some(self.program.target().header()[selectors.header_word(selector)?])
                }),
                selector.and_then(|selector| layout.indexes.get(&selector)),
                value,
            ) {
                (Some(INFO), _, Initial::Number(info)) => {
                    drafted.info = info & !tioga_resource::INFO_CLASS
                }
                // The other words of the header are the compiler's to fill in.
                (Some(_), ..) => {}
                (_, Some(&index), _) => {
                    self.refer(property.name, layout.slots[usize::from(index)].definition());
                    if let Some(earlier) = given[usize::from(index)].replace(property) {
                        let warning = Diagnostic::warning(
                            Code::Redefined,
                            property.name,
                            format!("property `{}` is given twice", property.name.text()),
                        );
                        self.warn(
                            warning
                                .label(earlier.name, "first given here")
                                .help("the later value holds"),
                            Within::NO_MACRO,
                        );
                    }
                }
                _ if let Some(index) =
                    number_after(PROPERTY, property.name.text()).map(usize::from)
                    && index < crate::limits::PROPERTIES =>
                {
                    by_place.push((index, value))
                }
                _ if selector.is_none() && selectors.refuses_names() => {
                    self.fail(unknown_number(property.name.text(), property.name));
                }
                _ => self.unknown_property(object, property.name, layout),
            }
        }
        let name = selectors.number(keyword::NAME);
        drafted.values = vec![Value::Number(0); layout.slots.len()];
        for ((slot, given), value) in layout.slots.iter().zip(given).zip(&mut drafted.values) {
            match given {
                Some(property) => *value = self.value(Initial::new(property.value, self.id), None),
                None if Some(slot.selector) == name => *value = self.own_name(object.name),
                None if let Initial::Number(number) = slot.value => *value = Value::Number(number),
                None => *value = self.value(slot.value, Some(object.name)),
            }
        }
        for (index, value) in by_place {
            drafted
                .values
                .resize(drafted.values.len().max(index + 1), Value::Number(0));
            drafted.values[index] = self.value(value, None);
        }
        if object.is_class {
            drafted.selectors = layout.slots.iter().map(|slot| slot.selector.0).collect();
        }
    }

    fn own_name(&mut self, name: Node<'a>) -> Value {
        let text = name
            .word()
            .map_or("", |word| self.program.files.names.name(word));
        let bytes = spelling::object_bytes(text, self.program.inputs.code_page);
        self.strings.address(&bytes, name.into())
    }

    fn unknown_property(&mut self, object: &Object<'a>, name: Node<'a>, layout: &Layout<'a>) {
        let class = object.superclass.map_or("", Node::text);
        let error = Diagnostic::error(
            Code::UnknownProperty,
            name,
            format!("class `{class}` has no property `{}`", name.text()),
        );
        let error = error.suggest(
            name.text(),
            layout
                .slots
                .iter()
                .filter_map(|slot| self.program.selectors.name(slot.selector)),
        );
        self.fail(error.help("an instance cannot add properties; a class can"));
    }
}

fn of_no_class(name: Node<'_>) -> Diagnostic {
    let text = name.text();
    Diagnostic::error(
        Code::NoSuperclass,
        name,
        format!("instance `{text}` is of no class"),
    )
    .help(format!("write `(instance {text} of Class ...)`"))
}
