//! A script's data: its exports, locals and objects.

mod objects;
mod values;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use tioga_resource::{Draft, DraftExport, DraftObject, Value};
use tioga_syntax::Node;

use crate::link::Initial;
use crate::lower::Owner;
use crate::lower::ScriptContext;
use crate::shared::expansion::Within;
use crate::shared::ids::ObjectId;
use crate::{Code, DefinitionId, Diagnostic, Reported};

pub(crate) struct Data<'a> {
    /// Until the code is laid out, it has a function's index where its offset belongs.
    pub(crate) draft: Draft,
    pub(crate) synonyms: Vec<(u16, u16)>,
    pub(crate) owners: IndexVec<ObjectId, Owner<'a>>,
}

impl<'a> Data<'a> {
    pub(super) fn new(cx: &mut ScriptContext<'a>) -> Data<'a> {
        let declared = &cx.module.declared;
        // ScummVM refuses a script 0 that has no globals.
        let local_count = declared.local_count.max(cx.module.is_main().into()) as usize;
        let mut draft = Draft {
            exports: cx.exports(),
            locals: vec![Value::Number(0); local_count],
            objects: Vec::with_capacity(declared.objects.len()),
            ..Draft::default()
        };
        let target = cx.program.target();
        for &(slot, constant, node) in &declared.initial {
            let value = cx.value(Initial::new(constant, cx.id), None);
            if value != Value::Number(0) && !target.has_first_values() {
                let message = format!("in {}, every local starts as 0", target.title());
                cx.fail(
                    Diagnostic::error(Code::Unsupported, node, message)
                        .help("assign the value in a method, such as `init`"),
                );
            }
            draft.locals[usize::from(slot)] = value;
        }
        cx.strings.reserve(declared.objects.len());
        let mut owners = IndexVec::with_capacity(declared.objects.len());
        for (index, object) in declared.objects.iter_enumerated() {
            if cx.stopped.is_some() {
                break;
            }
            let (owner, species) = cx.owner(index, object);
            let mut drafted = DraftObject {
                species: species.map(|species| species.0),
                superclass: owner.superclass.map(|species| species.0),
                methods: cx.methods(object),
                ..DraftObject::default()
            };
            if let Ok(layout) = owner.layout
                && cx.has_room(object.name, layout.slots.len())
            {
                cx.properties(object, layout, &mut drafted);
            }
            draft.objects.push(drafted);
            owners.push(owner);
        }
        Data {
            draft,
            synonyms: cx.synonyms(),
            owners,
        }
    }
}

impl<'a> ScriptContext<'a> {
    pub(super) fn fail(&mut self, error: Diagnostic) -> Reported {
        self.error(error, Within::NO_MACRO)
    }

    /// Counts words of data against the script's limit, which keeps a script far past 64 KB from filling the memory.
    pub(super) fn has_room(&mut self, place: Node<'a>, words: usize) -> bool {
        if self.stopped.is_none() && !self.expander.budget.spend(words) {
            let message = format!(
                "with this, the script's objects and strings are far past the limit of {} bytes",
                self.program.target().script_bytes()
            );
            let error = Diagnostic::error(Code::TooLarge, place, message);
            self.stop(
                error.help("move some objects to other scripts"),
                Within::NO_MACRO,
            );
        }
        self.stopped.is_none()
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
            if self.stopped.is_some() {
                break;
            }
            if let Some(earlier) = holders
                .insert(index, name)
                .filter(|earlier| earlier.word() != name.word())
            {
                let error = Diagnostic::error(
                    Code::DuplicateExport,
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
            let (export, definition) = match (
                declared.procedures.get(&symbol),
                declared.object_names.get(&symbol),
            ) {
                (Some(&function), _) => (
                    DraftExport::Procedure(function.index()),
                    DefinitionId::Procedure(declared.functions[function].name.id()),
                ),
                (_, Some(&object)) => {
                    self.is_used[object] = true;
                    (
                        DraftExport::Object(object.index()),
                        DefinitionId::Object(declared.objects[object].name.id()),
                    )
                }
                _ if self.module.incomplete.is_some() => continue,
                _ => {
                    let error = Diagnostic::error(
                        Code::UnknownExport,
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
            self.refer(name, definition);
            exports[usize::from(index)] = export;
        }
        exports
    }
}
