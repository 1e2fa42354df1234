//! Warnings about code that builds but is probably not what was meant.

use tioga_resource::VariableKind;

use crate::context::Context;
use crate::expander::{ExpansionId, Origin};
use crate::link::number_after;
use crate::lower::Frame;
use crate::{Diagnostic, files};

pub(super) fn temporaries<'a>(cx: &mut Context<'a>, frame: &Frame<'a>, unset: &[(u16, Origin)]) {
    if frame.has_errors || frame.has_asm {
        return;
    }
    let temporaries = || {
        frame
            .variables
            .iter()
            .filter(|variable| variable.kind == VariableKind::Temporary)
    };
    for &(slot, origin) in unset {
        let Some(variable) = temporaries().find(|variable| variable.slot == slot) else {
            continue;
        };
        let place = cx.program.files.location(origin.file, origin.span);
        let warning = Diagnostic::warning(
            "unset-temporary",
            place,
            format!(
                "temporary `{}` is read before anything sets it",
                variable.name.node.text()
            ),
        );
        cx.report(warning.help("give it a value first: temporaries do not start at 0, and ScummVM stops the game on such a read"), origin.expansion);
    }
    for variable in temporaries().filter(|variable| !variable.is_used) {
        // A decompiler writes `tempN` for each slot of the original's frame, used or not.
        let name = variable.name.node.text();
        if !name.starts_with('_') && number_after("temp", name).is_none() {
            let warning = Diagnostic::warning(
                "unused-temporary",
                variable.name,
                format!("temporary `{name}` is never used"),
            );
            cx.report(
                warning.help(format!(
                    "remove it, or call it `_{name}` if it is there for its room"
                )),
                ExpansionId::default(),
            );
        }
    }
}

pub(super) fn uses(cx: &mut Context<'_>) {
    let (module, units) = (cx.module, &cx.program.units);
    for (&name, unit) in module.declared.uses.iter().zip(&units.used[cx.index]) {
        // Every script may name script 0, by custom, and a header's `use` serves other scripts too.
        let is_unused = unit
            .and_then(|unit| units.all[unit].script)
            .is_some_and(|script| script != 0 && !cx.needed.contains(&script));
        if is_unused && name.tree().file() == module.tree.file() {
            let warning = Diagnostic::warning(
                "unused-use",
                name,
                format!(
                    "nothing of module `{}` is used here",
                    files::file_name(name)
                ),
            );
            cx.report(warning.help("remove this `use`"), ExpansionId::default());
        }
    }
}
