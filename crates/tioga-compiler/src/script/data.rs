//! A script's data: exports, locals, objects and their values.

use rustc_hash::FxHashMap;
use tioga_resource::{Draft, DraftExport, DraftObject, Value};
use tioga_syntax::{Kind, Node};

use crate::constant::with_header_hint;
use crate::context::Context;
use crate::definitions::duplicate;
use crate::expander::ExpansionId;
use crate::link::{Datum, Layout, header_word};
use crate::lower::Owner;
use crate::module::{Declared, FunctionKind, Object};
use crate::{Diagnostic, keyword};

/// The word of an object's header that a source may set.
const INFO_WORD: u16 = 7;

pub(super) struct Data<'a> {
    /// Until the code is laid out, it has a function's index where its offset belongs.
    pub(super) draft: Draft,
    /// For each object.
    pub(super) owners: Vec<Owner<'a>>,
}

impl<'a> Data<'a> {
    pub(super) fn new(cx: &mut Context<'a>) -> Data<'a> {
        let declared = &cx.module.declared;
        // ScummVM refuses a script 0 that has no globals.
        let local_count = declared
            .local_count
            .max((cx.module.number() == Some(0)).into()) as usize;
        let mut draft = Draft {
            exports: cx.exports(),
            locals: vec![Value::Number(0); local_count],
            ..Draft::default()
        };
        for &(slot, constant, _) in &declared.initial {
            draft.locals[usize::from(slot)] = cx.value(Datum::new(constant, cx.index), None);
        }
        let mut owners = Vec::with_capacity(declared.objects.len());
        for (index, object) in declared.objects.iter().enumerate() {
            if cx.expander.exhausted {
                break;
            }
            let (owner, species) = cx.owner(index, object);
            let mut drafted = DraftObject {
                species,
                superclass: owner.superclass,
                methods: cx.methods(object),
                ..DraftObject::default()
            };
            if let Some(layout) = owner
                .layout
                .filter(|layout| cx.has_room(object.name, layout.slots.len()))
            {
                cx.properties(object, layout, &mut drafted);
            }
            draft.objects.push(drafted);
            owners.push(owner);
        }
        Data { draft, owners }
    }
}

impl<'a> Context<'a> {
    fn fail(&mut self, error: Diagnostic) {
        self.report(error, ExpansionId::default());
    }

    /// Counts words of data against the script's limit, which keeps a script far past 64 KB from filling the memory.
    fn has_room(&mut self, place: Node<'a>, words: usize) -> bool {
        if !self.expander.exhausted && !self.expander.spend(words) {
            self.expander.exhausted = true;
            let message = format!(
                "with this, the script's objects and strings are far past the limit of {} bytes",
                tioga_resource::limits::PAIR_BYTES
            );
            self.fail(
                Diagnostic::error("too-large", place, message)
                    .help("move some objects to other scripts"),
            );
        }
        !self.expander.exhausted
    }

    fn exports(&mut self) -> Vec<DraftExport> {
        let declared = &self.module.declared;
        let count = declared
            .exports
            .iter()
            .map(|&(_, index)| usize::from(index) + 1)
            .max()
            .unwrap_or(0);
        let mut exports = vec![DraftExport::Empty; count];
        let mut holders = FxHashMap::default();
        for &(name, index) in &declared.exports {
            if self.expander.exhausted {
                break;
            }
            if let Some(earlier) = holders
                .insert(index, name)
                .filter(|earlier| earlier.word() != name.word())
            {
                let error = Diagnostic::error(
                    "duplicate-export",
                    name,
                    format!(
                        "`{}` and `{}` are both export {index}",
                        earlier.text(),
                        name.text()
                    ),
                );
                self.fail(
                    error
                        .label(earlier, "the other is here")
                        .help("give one of them another number"),
                );
            }
            let Some(symbol) = name.word() else { continue };
            let (export, declaration) = match (
                declared.procedures.get(&symbol),
                declared.values.get(&symbol),
            ) {
                (Some(&function), _) => (
                    DraftExport::Procedure(function),
                    declared.functions[function].name,
                ),
                (_, Some(&Declared::Object(object))) => {
                    (DraftExport::Object(object), declared.objects[object].name)
                }
                _ if self.module.is_incomplete => {
                    self.error_count += 1;
                    continue;
                }
                _ => {
                    let error = Diagnostic::error(
                        "unknown-export",
                        name,
                        format!(
                            "this script has no procedure or object `{}` to export",
                            name.text()
                        ),
                    );
                    let procedures = declared
                        .procedures
                        .values()
                        .map(|&function| declared.functions[function].name);
                    self.fail(
                        error.suggest(
                            name.text(),
                            procedures
                                .chain(declared.objects.iter().map(|object| object.name))
                                .map(Node::text),
                        ),
                    );
                    continue;
                }
            };
            self.refer(name.into(), || Some(declaration));
            exports[usize::from(index)] = export;
        }
        exports
    }

    /// What an object's functions know of it, and its species if it is a class.
    fn owner(&mut self, index: usize, object: &Object<'a>) -> (Owner<'a>, Option<u16>) {
        let program = self.program;
        let own =
            program.classes.declared[self.index][index].map(|class| &program.classes.all[class]);
        // Linking has reported what is wrong with a class's superclass.
        let mut diagnostics = Vec::new();
        let parent = object.superclass.and_then(|name| {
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

    fn methods(&mut self, object: &Object<'a>) -> Vec<(u16, usize)> {
        let functions = &self.module.declared.functions;
        let mut seen = FxHashMap::default();
        let mut methods = Vec::new();
        for index in object
            .functions
            .clone()
            .filter(|&index| functions[index].kind != FunctionKind::Procedure)
        {
            let method = &functions[index];
            if let Some(earlier) = seen.insert(method.symbol, method.name) {
                self.fail(duplicate(method.name, earlier));
            }
            methods.push((
                self.program.selectors.number(method.symbol).unwrap_or(0),
                index,
            ));
        }
        methods
    }

    fn properties(&mut self, object: &Object<'a>, layout: &Layout<'a>, drafted: &mut DraftObject) {
        let selectors = &self.program.selectors;
        let mut given: Vec<Option<(Node<'a>, Datum<'a>)>> = vec![None; layout.slots.len()];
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
                    if let Some((earlier, _)) =
                        given[usize::from(index)].replace((property.name, value))
                    {
                        let warning = Diagnostic::warning(
                            "redefined",
                            property.name,
                            format!("property `{}` is given twice", property.name.text()),
                        );
                        self.fail(
                            warning
                                .label(earlier, "first given here")
                                .help("the later value holds"),
                        );
                    }
                }
                _ if selectors.refuses_names() => self.unnumbered.push(property.name),
                _ => self.unknown_property(object, property.name, layout),
            }
        }
        let name = selectors.number(keyword::NAME);
        drafted.values.reserve(layout.slots.len());
        for (slot, given) in layout.slots.iter().zip(given) {
            drafted.values.push(match given {
                Some((_, value)) => self.value(value, None),
                None if Some(slot.selector) == name => self.own_name(object.name),
                None => self.value(slot.value, Some(object.name)),
            });
        }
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

    /// `heir` is the object that has the value without giving it.
    #[inline]
    fn value(&mut self, datum: Datum<'a>, heir: Option<Node<'a>>) -> Value {
        match datum {
            Datum::Number(number) => Value::Number(number),
            Datum::Bytes(bytes) => self
                .strings
                .address(bytes.to_vec(), heir.map(Into::into).unwrap_or_default()),
            Datum::Symbolic(node, module) => {
                self.symbolic(node, module, heir).unwrap_or_else(|error| {
                    self.fail(error);
                    Value::Number(0)
                })
            }
        }
    }

    fn symbolic(
        &mut self,
        node: Node<'a>,
        module: usize,
        heir: Option<Node<'a>>,
    ) -> Result<Value, Diagnostic> {
        if node.kind() == Kind::SelectorNumber {
            return Ok(Value::Number(self.selector_literal(node.into())));
        }
        if let Some(body) = node.string_body() {
            if !self.has_room(heir.unwrap_or(node), body.len() / 16) {
                return Ok(Value::Number(0));
            }
            let bytes = self.encode(node)?;
            // A map names only the script's own files.
            return Ok(self.strings.address(bytes, heir.unwrap_or(node).into()));
        }
        let name = node.children().next().unwrap_or(node);
        let declared = &self.program.modules[module].declared;
        let found = name
            .word()
            .and_then(|word| declared.values.get(&word))
            .copied();
        self.refer(name.into(), || Some(declared.name_of(found?)));
        let value = match (node.kind(), found) {
            (Kind::Address, Some(Declared::Local(local))) => {
                Value::Local(declared.locals[local].slot.into())
            }
            (Kind::Name, Some(Declared::Object(object))) => Value::Object(object),
            (Kind::Address, _) => {
                return Err(Diagnostic::error(
                    "not-constant",
                    node,
                    "here, `@` can only stand before a local of this script",
                ));
            }
            _ => return self.not_constant(name, module, found.is_some()),
        };
        match heir.filter(|_| module != self.index) {
            Some(heir) => {
                let error = Diagnostic::error(
                    "not-constant",
                    heir,
                    format!("`{}` inherits an address in another script", heir.text()),
                );
                Err(error
                    .label(node, "this one")
                    .help("give the property a value of its own here"))
            }
            None => Ok(value),
        }
    }

    fn not_constant(
        &mut self,
        name: Node<'a>,
        module: usize,
        is_local: bool,
    ) -> Result<Value, Diagnostic> {
        let (program, text) = (self.program, name.text());
        let is_class = |word| {
            program
                .classes
                .find(word, text, module, &program.units, None)
                .is_some()
        };
        if is_local
            || name
                .word()
                .is_some_and(|word| program.units.globals.contains_key(&word) || is_class(word))
        {
            return Err(Diagnostic::error(
                "not-constant",
                name,
                format!("`{text}` has no value until the game runs"),
            )
            .help("assign it in a method, such as `init`"));
        }
        if program.modules[module].is_incomplete {
            self.error_count += 1;
            return Ok(Value::Number(0));
        }
        let error = with_header_hint(
            Diagnostic::error(
                "unknown-name",
                name,
                format!("there is no constant `{text}`"),
            ),
            text,
        );
        Err(error.suggest(text, program.modules[module].scope.names().map(Node::text)))
    }
}
