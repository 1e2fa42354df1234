//! Temporaries, modules and instances that nothing uses.

use tioga_resource::VariableKind;

use crate::link::number_after;
use crate::lower::ScriptContext;
use crate::lower::function::Frame;
use crate::parse::file_name;
use crate::shared::expansion::Within;
use crate::{Code, Diagnostic, ScriptNumber, limits};

pub(super) fn temporaries<'a>(cx: &mut ScriptContext<'a>, frame: &Frame<'a>) {
    // A decompiler writes `tempN` for each slot of the original's frame, used or not.
    let is_placeholder = |name: &str| name.starts_with('_') || number_after("temp", name).is_some();
    let mut unused = frame
        .variables
        .iter()
        .filter(|variable| variable.kind == VariableKind::Temporary && !variable.is_used)
        .map(|variable| variable.name.node)
        .filter(|name| !is_placeholder(name.text()));
    let Some(first) = unused.next() else { return };
    let others: Vec<_> = unused.take(limits::NAMES_LISTED).collect();
    let names: String = others
        .iter()
        .map(|name| format!(", `{}`", name.text()))
        .collect();
    let message = match others.len() {
        0 => format!("temporary `{}` is never used", first.text()),
        _ => format!("temporaries `{}`{names} are never used", first.text()),
    };
    let warning = others.into_iter().fold(
        Diagnostic::warning(Code::UnusedTemporary, first, message),
        |warning, name| warning.label(name, ""),
    );
    cx.warn(warning.help("remove what is not needed; a name that starts with `_` keeps its room without this warning"), Within::NO_MACRO);
}

pub(super) fn uses(cx: &mut ScriptContext<'_>) {
    let (module, linked) = (cx.module, &cx.program.linked);
    for (&name, used) in module.declared.uses.iter().zip(&linked.used[cx.id]) {
        // Every script may name script 0, by custom, and a header's `use` serves other scripts too.
        let is_unused = used
            .ok()
            .and_then(|used| linked.all[used].script)
            .is_some_and(|script| script != ScriptNumber::MAIN && !cx.needed.contains(&script));
        if is_unused && name.tree().file() == module.tree.file() {
            let warning = Diagnostic::warning(
                Code::UnusedUse,
                name,
                format!("nothing of module `{}` is used here", file_name(name)),
            );
            cx.warn(warning.help("remove this `use`"), Within::NO_MACRO);
        }
    }
}

pub(super) fn instances(cx: &mut ScriptContext<'_>) {
    // A value with an error may have named one.
    if cx.module.diagnostics.failure().is_some() {
        return;
    }
    for (index, object) in cx.module.declared.objects.iter_enumerated() {
        let name = object.name.text();
        let is_own = object.name.tree().file() == cx.module.tree.file();
        if is_own && !object.is_class && !cx.is_used[index] && !name.starts_with('_') {
            let warning = Diagnostic::warning(
                Code::UnusedInstance,
                object.name,
                format!("nothing uses instance `{name}`"),
            );
            let help = "use it, export it or remove it; a name that starts with `_` stays without this warning";
            cx.warn(warning.help(help), Within::NO_MACRO);
        }
    }
}
