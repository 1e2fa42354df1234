//! What the language has built in for each target: headers, and a name for `#ifdef`.

use std::sync::Arc;

use tioga_resource::Target;
use tioga_resource::kernel::SoundCalls;
use tioga_syntax::SourceFile;

use crate::{Diagnostic, Fix};

const FOLDER: &str = "<built-in>/";

/// The name of each, and the parts of its text.
pub(crate) fn headers(target: &Target) -> impl Iterator<Item = (&'static str, [&'static str; 3])> {
    let own = match target.name() {
        "sci0" => include_str!("../../include/sci0.sh"),
        _ => include_str!("../../include/sci1.sh"),
    };
    let sound = match target.sound_calls() {
        SoundCalls::Sci0 => include_str!("../../include/sound_sci0.sh"),
        SoundCalls::EarlySci1 => include_str!("../../include/sound_early.sh"),
        _ => include_str!("../../include/sound_late.sh"),
    };
    [
        ("sci.sh", [include_str!("../../include/sci.sh"), own, sound]),
        ("keys.sh", [include_str!("../../include/keys.sh"), "", ""]),
    ]
    .into_iter()
}

/// The same as files.
pub(super) fn files(target: &Target) -> Vec<Arc<SourceFile>> {
    let file =
        |(name, text): (_, [_; _])| SourceFile::new(format!("{FOLDER}{name}"), text.concat());
    headers(target).map(file).map(Arc::new).collect()
}

pub(super) fn is_named(file: &SourceFile, name: &str) -> bool {
    file.path[FOLDER.len()..].eq_ignore_ascii_case(name)
}

/// Whether the file is a header that comes with the compiler, and so lies in no folder.
pub fn is_built_in(file: &SourceFile) -> bool {
    file.path.starts_with(FOLDER)
}

/// The name that is defined for a target. Like SCI Companion, it tells only the two kinds of script apart.
pub(crate) fn flag(target: &Target) -> &'static str {
    if target.has_heaps() {
        "SCI_1_1"
    } else {
        "SCI_0"
    }
}

/// Says which built-in header has the name, if one has.
pub(crate) fn with_header_hint(error: Diagnostic, name: &str, target: &Target) -> Diagnostic {
    let declares = |text: &str| {
        text.lines()
            .flat_map(|line| line.split(';').take(1))
            .flat_map(|code| code.split([' ', '\t', '(', ')']))
            .any(|word| word == name)
    };
    match headers(target).find(|(_, parts)| parts.iter().copied().any(declares)) {
        Some((header, _)) if !["define", "enum", "include"].contains(&name) => error
            .help(format!("`{name}` is in {header}: add `(include {header})`"))
            .fixed_by(Fix::Add {
                keyword: "include",
                operand: header.to_owned(),
            }),
        _ => error,
    }
}
