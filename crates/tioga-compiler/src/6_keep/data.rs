//! Compares a script's exports, locals and objects with the original's.

use index_vec::IndexVec;
use tioga_resource::{Draft, DraftExport, DraftObject, Export, INFO_CLASS, Object, Value};

use super::Model;
use crate::FunctionId;
use crate::lower::{INFO, ScriptContext};

/// Where each function's original starts, and where any of the original's does.
pub(super) struct Starts {
    pub(super) of: IndexVec<FunctionId, Option<usize>>,
    pub(super) all: Vec<usize>,
}

impl Model<'_> {
    /// Gives the draft the original's strings, order of methods and `-info-`, where the source does not decide.
    /// Tells whether the two have the same data.
    pub(super) fn keep_data(
        &mut self,
        cx: &ScriptContext<'_>,
        draft: &mut Draft,
        starts: &Starts,
    ) -> bool {
        let script = self.script;
        let info = cx.program.files.names.get(INFO);
        let mut is_same = self.keep_exports(&mut draft.exports, starts)
            & self.keep_values(&mut draft.locals, &script.locals);
        for (index, object) in draft.objects.iter_mut().enumerate() {
            let old = self.objects.originals[index].map(|old| &script.objects[old]);
            is_same &= self.keep_values(&mut object.values, old.map_or(&[], |old| &old.values));
            let properties = &cx.module.declared.objects[index].properties;
            if let Some(old) = old.filter(|_| {
                info.is_none_or(|info| properties.iter().all(|given| given.symbol != info))
            }) {
                object.info = old.info & !INFO_CLASS;
            }
            is_same &= old.is_some_and(|old| keep_object(object, old, starts));
        }
        is_same && draft.objects.len() == script.objects.len()
    }

    fn keep_exports(&self, exports: &mut Vec<DraftExport>, starts: &Starts) -> bool {
        let old = &self.script.exports;
        // A slot that leads to neither a function nor an object is as good as empty.
        let is_empty = |export: &Export| match export {
            Export::Procedure(start) => starts.all.binary_search(start).is_err(),
            Export::Object(_) => false,
            Export::Empty | Export::Dangling(_) => true,
        };
        // With as many slots as before, the code stays where it was.
        if old
            .get(exports.len()..)
            .is_some_and(|spare| spare.iter().all(is_empty))
        {
            exports.resize(old.len(), DraftExport::Empty);
        }
        let is_same = |(&new, old): (&DraftExport, &Export)| match (new, *old) {
            (DraftExport::Procedure(function), Export::Procedure(start)) => {
                starts.of[function] == Some(start)
            }
            (DraftExport::Object(new), Export::Object(old)) => {
                self.objects.originals[new] == Some(old)
            }
            _ => new == DraftExport::Empty && is_empty(old),
        };
        exports.len() == old.len() && exports.iter().zip(old).all(is_same)
    }

    fn keep_values(&mut self, values: &mut [Value], old: &[Value]) -> bool {
        let mut is_same = values.len() == old.len();
        for (index, value) in values.iter_mut().enumerate() {
            let old = old.get(index).copied();
            if let (Value::Number(new), Some(Value::Number(old))) = (*value, old) {
                is_same &= new == old;
                continue;
            }
            is_same &= old.and_then(|old| self.translate(old)) == Some(*value);
            *value = self.settle(*value, old);
        }
        is_same
    }
}

fn keep_object(new: &mut DraftObject, old: &Object, starts: &Starts) -> bool {
    let place = |selector| {
        old.methods
            .iter()
            .position(|method| method.selector == selector)
    };
    if !new
        .methods
        .iter()
        .map(|&(selector, _)| selector)
        .eq(old.methods.iter().map(|method| method.selector))
    {
        new.methods
            .sort_by_cached_key(|&(selector, _)| place(selector).unwrap_or(usize::MAX));
    }
    let methods = new
        .methods
        .iter()
        .map(|&(selector, function)| (selector, starts.of[function]));
    (new.species, new.superclass, new.info, &new.selectors)
        == (
            old.species,
            old.superclass,
            old.info & !INFO_CLASS,
            &old.selectors,
        )
        && methods.eq(old
            .methods
            .iter()
            .map(|method| (method.selector, Some(method.offset))))
}
