//! What a name means.

use tioga_resource::{Opcode, Value, VariableKind};
use tioga_syntax::{Kind, Symbol};

use super::{Lower, Lowered};
use crate::declare::Declared;
use crate::link::{ExportKind, PROPERTY, UNKNOWN_CLASS, number_after, undefined_class};
use crate::lower::expression::{Callee, Expr, ExprKind, Place, Storage};
use crate::lower::unreached;
use crate::shared::expansion::definitions::{Definition, Meaning};
use crate::shared::expansion::{Expander, Form};
use crate::shared::operator::Operator;
use crate::{Code, DefinitionId, Diagnostic, Extent, ScriptNumber, SpeciesId, keyword};

/// What a name that stands as a value refers to.
pub(super) enum Binding<'a, 'b> {
    Place(Place<'b>, Extent),
    Defined(&'a Definition<'a>),
    Value(ExprKind<'b>),
}

/// SCI Companion's names for the words at the start of an object, with the game's.
const HEADER_NAMES: [(&str, &str); 9] = [
    ("objectTotalProperties", "-size-"),
    ("objectLocal", "-propDict-"),
    ("objectFunctionArea", "-methDict-"),
    ("objectSpecies", "-script-"),
    ("objectSpecies", "species"),
    ("objectSuperclass", "-super-"),
    ("objectSuperclass", "superClass"),
    ("objectInfo", "-info-"),
    ("objectName", "name"),
];

impl<'a, 'b> Lower<'_, 'a, 'b> {
    pub(super) fn name(&mut self, form: Form<'a>) -> Lowered<'b> {
        let binding = self
            .binding(form)
            .or_else(|| self.lost_name(form).map(Binding::Value));
        match binding.ok_or_else(|| self.unknown_value(form))? {
            Binding::Place(place, _) => Ok(ExprKind::Load(place)),
            Binding::Value(value) => Ok(value),
            Binding::Defined(definition) => match definition.meaning {
                Meaning::Define(value) if let Some(number) = value.number() => {
                    Ok(ExprKind::Number(number))
                }
                Meaning::Define(value) => {
                    self.cx.expander.open_define(definition.name)?;
                    let value = self.expression(form.at(value));
                    self.cx.expander.close_define();
                    Ok(value.kind)
                }
                _ => Ok(ExprKind::Number(self.cx.expander.number(form)?)),
            },
        }
    }

    /// From the nearest scope to the widest.
    pub(super) fn binding(&mut self, form: Form<'a>) -> Option<Binding<'a, 'b>> {
        let symbol = form.node.symbol()?;
        if let Some(index) = self.frame.find(form, &self.cx.expander) {
            let variable = &mut self.frame.variables[index];
            variable.is_used = true;
            self.cx
                .refer(form, DefinitionId::Variable(variable.name.node.id()));
            let cursor = variable
                .cursor
                .map(|slot| ExprKind::Load(Place::variable(VariableKind::Temporary, slot)));
            let index = cursor.map(|kind| {
                &*self.arena.alloc(Expr {
                    kind,
                    origin: form.origin(),
                })
            });
            return Some(Binding::Place(
                Place {
                    index,
                    ..Place::variable(variable.kind, variable.slot)
                },
                variable.extent,
            ));
        }
        if let keyword::SELF | keyword::ARGC = symbol {
            self.cx.refer(form, DefinitionId::BuiltIn);
            return Some(match symbol {
                keyword::SELF => Binding::Value(ExprKind::SelfObject),
                _ => Binding::Place(Place::variable(VariableKind::Parameter, 0), Extent::Word),
            });
        }
        let scope = &self.cx.module.scope;
        // A macro is only ever the head of a list, so its name is free for a variable.
        self.defined(
            form,
            scope
                .own(symbol)
                .filter(|definition| !matches!(definition.meaning, Meaning::Macro(_))),
        )
        .or_else(|| self.property(form, symbol))
        .or_else(|| self.declared(form, symbol))
        .or_else(|| self.global(form, symbol))
        .or_else(|| {
            Some(Binding::Value(ExprKind::Class(
                self.cx.class(form, symbol)?,
            )))
        })
        .or_else(|| self.defined(form, scope.any(symbol)))
        .or_else(|| self.exported_object(form, symbol))
        .or_else(|| self.generated_name(form, symbol))
    }

    fn defined(
        &mut self,
        form: Form<'a>,
        definition: Option<&'a Definition<'a>>,
    ) -> Option<Binding<'a, 'b>> {
        self.cx.refer(form, definition?.id());
        definition.map(Binding::Defined)
    }

    fn property(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Binding<'a, 'b>> {
        let layout = self.owner?.layout.ok()?;
        let selector = self.cx.program.selectors.number(symbol)?;
        if let Some(word) = self.cx.program.selectors.header_word(selector) {
            self.cx.refer(form, DefinitionId::Selector(selector));
            return Some(Binding::Place(property_place(2 * word), Extent::Word));
        }
        let index = usize::from(*layout.indexes.get(&selector)?);
        self.cx.refer(form, layout.slots[index].definition());
        self.compare_property(form, symbol);
        let offset = self.cx.program.target().property_offset(index);
        Some(Binding::Place(property_place(offset), Extent::Word))
    }

    fn declared(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Binding<'a, 'b>> {
        let (module, classes) = (self.cx.module, &self.cx.program.classes);
        let value = module.declared.value(symbol)?;

        Some(match value {
            Declared::Local(index) => {
                let local = &module.declared.locals[index];
                self.cx.refer(form, DefinitionId::Local(local.name.id()));
                let kind = if module.is_main() {
                    VariableKind::Global
                } else {
                    VariableKind::Local
                };
                Binding::Place(Place::variable(kind, local.slot), local.extent)
            }
            Declared::Object(index) => {
                self.cx.is_used[index] = true;
                self.compare_object(form, symbol, index);
                let (name, class) = (
                    module.declared.objects[index].name,
                    classes.declared[self.cx.id][index],
                );
                self.cx.refer(
                    form,
                    class.map_or(DefinitionId::Object(name.id()), DefinitionId::Class),
                );
                Binding::Value(match class {
                    Some(class) => ExprKind::Class(classes.all[class].species),
                    None => ExprKind::Heap(Value::Object(index.index())),
                })
            }
        })
    }

    fn global(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Binding<'a, 'b>> {
        let (slot, extent) = match self.cx.module.declared.globals.get(&symbol) {
            Some(&(name, slot)) => {
                self.cx.refer(form, DefinitionId::Alias(name.id()));
                (slot, Extent::Unknown)
            }
            None => {
                let global = self.cx.program.linked.globals.get(&symbol)?;
                self.cx.refer(form, global.definition);
                (global.slot, global.extent)
            }
        };
        Some(Binding::Place(
            Place::variable(VariableKind::Global, slot),
            extent,
        ))
    }

    /// Another module's public instance, which only the kernel can find.
    fn exported_object(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Binding<'a, 'b>> {
        let (script, index) = self.cx.exported(form, symbol, ExportKind::Object)?;
        let arguments = [script.0, index].map(|number| Expr {
            kind: ExprKind::Number(number),
            origin: form.origin(),
        });
        Some(Binding::Value(ExprKind::Call(
            self.cx.kernel("ScriptID"),
            self.arena.alloc(arguments),
        )))
    }

    /// Names that carry their own number, and the like.
    fn generated_name(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Binding<'a, 'b>> {
        let name = form.node.name()?;
        if symbol == keyword::SCRIPT_NUMBER {
            self.cx.refer(form, DefinitionId::BuiltIn);
            return Some(Binding::Value(ExprKind::Number(
                self.cx.module.number().unwrap_or_default().0,
            )));
        }
        if let Some(slot) = number_after("global", name)
            .filter(|&slot| usize::from(slot) < self.cx.program.linked.global_count)
        {
            self.cx.refer(form, DefinitionId::GlobalSlot(slot));
            return Some(Binding::Place(
                Place::variable(VariableKind::Global, slot),
                Extent::Unknown,
            ));
        }
        if let Some(species) = number_after(UNKNOWN_CLASS, name).map(SpeciesId) {
            self.cx.refer(form, DefinitionId::Species(species));
            self.warn(undefined_class(form, species), form);
            return Some(Binding::Value(ExprKind::Class(species)));
        }
        let binding = self.owner.and_then(|_| self.header_name(form, name))?;
        self.cx.refer(form, DefinitionId::BuiltIn);
        Some(binding)
    }

    /// A property by its place, and SCI Companion's names for what an object's header holds.
    fn header_name(&self, form: Form<'a>, name: &str) -> Option<Binding<'a, 'b>> {
        let target = self.cx.program.target();
        if let Some(index) = number_after(PROPERTY, name)
            .map(usize::from)
            .filter(|&index| index < crate::limits::PROPERTIES)
        {
            return Some(Binding::Place(
                property_place(target.property_offset(index)),
                Extent::Word,
            ));
        }
        let header = target.header();
        // `name` is the first word after the header.
        let place = |word| {
            property_place(
                2 * header
                    .iter()
                    .position(|&own| own == word)
                    .unwrap_or(header.len()),
            )
        };
        let at = |kind| Expr {
            kind,
            origin: form.origin(),
        };
        let word = |word| ExprKind::Load(place(word));
        let apply = |opcode, left, right| {
            ExprKind::Operation(
                Operator::Arithmetic(opcode),
                self.arena.alloc([at(left), at(ExprKind::Number(right))]),
            )
        };
        match name {
            "objectSize" if header.contains(&"-size-") => {
                return Some(Binding::Value(apply(Opcode::MUL, word("-size-"), 2)));
            }
            // 1 for an instance and 6 for a class, whose `-info-` has its top bit set.
            "objectType" => {
                return Some(Binding::Value(apply(
                    Opcode::ADD,
                    apply(Opcode::MUL, apply(Opcode::SHR, word("-info-"), 15), 5),
                    1,
                )));
            }
            _ => {}
        }
        HEADER_NAMES
            .iter()
            .find(|&&(own, word)| own == name && (word == "name" || header.contains(&word)))
            .map(|&(_, word)| Binding::Place(place(word), Extent::Word))
    }

    /// After an error, gives a meaning to the names that were passed over.
    pub(super) fn note_unreached_names(&mut self) {
        let (mut names, mut evaluator) = (Vec::new(), Expander::new(&self.cx.module.scope));
        unreached::walk(&mut evaluator, self.body.clone(), false, &mut names);
        self.cx.expander.skipped.extend(evaluator.skipped);
        self.cx.is_quiet = true;
        for (node, is_head) in names {
            let Some(symbol) = node.symbol() else {
                continue;
            };
            if node.kind() != Kind::Name {
                let selector = self.cx.program.selectors.number(symbol);
                selector
                    .into_iter()
                    .for_each(|selector| self.cx.refer(node, DefinitionId::Selector(selector)));
            } else if !is_head || self.callee(node.into(), symbol).is_none() {
                self.binding(node.into());
            }
        }
        self.cx.is_quiet = false;
    }

    pub(super) fn callee(&mut self, form: Form<'a>, symbol: Symbol) -> Option<Callee> {
        let (module, program) = (self.cx.module, self.cx.program);
        let declared = &module.declared;
        if let Some(&function) = declared.procedures.get(&symbol) {
            self.cx.refer(
                form,
                DefinitionId::Procedure(declared.functions[function].name.id()),
            );
            self.compare_procedure(form, symbol, None);
            return Some(Callee::Local(function));
        }
        if let Some(external) = declared.externs.get(&symbol) {
            self.cx.refer(form, DefinitionId::Alias(external.name.id()));
            let index = external.index;
            return Some(
                external
                    .script
                    .map_or(Callee::Kernel(index), |script| Callee::Export {
                        script,
                        index,
                    }),
            );
        }
        if let Some((script, index)) = self.cx.exported(form, symbol, ExportKind::Procedure) {
            self.compare_procedure(form, symbol, Some(script));
            return Some(Callee::Export { script, index });
        }
        let name = program.files.names.name(symbol);
        if let Some(number) = program.inputs.original.kernel.number(name) {
            self.cx.refer(form, DefinitionId::Kernel(number));
            return Some(Callee::Kernel(number));
        }
        if let Some(callee) = self.beside_root_class(form, symbol) {
            return Some(callee);
        }
        let (script, index) = name
            .trim_start_matches('_')
            .strip_prefix("proc")?
            .split_once('_')?;
        let (script, index) = (
            ScriptNumber(number_after("", script)?),
            number_after("", index)?,
        );
        if program
            .linked
            .of_script(script)
            .is_some_and(|home| home.exports.contains_key(&symbol))
        {
            return None;
        }
        self.cx.needed.insert(script);
        self.cx.refer(form, DefinitionId::ExportSlot(script, index));
        if self.cx.may_lack_names().is_none() {
            let warning = Diagnostic::warning(
                Code::UndefinedProcedure,
                form,
                format!("no module exports `{name}`"),
            );
            self.warn(
                warning.help(format!(
                    "it is compiled as a call to export {index} of script {script}"
                )),
                form,
            );
        }
        Some(Callee::Export { script, index })
    }
}

fn property_place<'b>(offset: usize) -> Place<'b> {
    Place {
        storage: Storage::Property,
        slot: offset as u16,
        index: None,
    }
}
