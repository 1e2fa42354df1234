//! Pass 3: joins the sources, the interfaces and the original game into one set of tables.

mod classes;
mod layout;
mod modules;
mod selection;
mod selectors;
mod species;

use std::sync::OnceLock;

use index_vec::IndexSlice;
use rustc_hash::FxHashMap;
use tioga_resource::Target;

pub(crate) use self::classes::{
    Body, Class, Classes, PROPERTY, UNKNOWN_CLASS, undefined_class, with_damage_hint,
};
pub(crate) use self::layout::{Initial, Layout};
pub(crate) use self::modules::{ExportKind, Exported, Global, LinkedModules};
pub(crate) use self::selection::Selection;
pub(crate) use self::selectors::{SelectorTable, unknown_number};
pub(crate) use self::species::match_originals;
use crate::declare::Module;
use crate::parse::Files;
use crate::shared::diagnostics::Diagnostics;
use crate::{Inputs, ModuleId, Reported};

/// The declarations of every source.
pub(crate) type Modules<'a> = IndexSlice<ModuleId, [Module<'a>]>;

pub(crate) struct Program<'a> {
    pub(crate) inputs: Inputs<'a>,
    pub(crate) files: &'a Files,
    pub(crate) modules: &'a Modules<'a>,
    pub(crate) linked: LinkedModules<'a>,
    pub(crate) selectors: SelectorTable<'a>,
    pub(crate) classes: Classes<'a>,
    /// The kernel functions that always give a value.
    pub(crate) valued_kernels: Vec<u16>,
    /// The group of each word, once a pattern has needed one and there is no vocabulary.
    pub(crate) made_up_groups: OnceLock<FxHashMap<String, u16>>,
}

impl<'a> Program<'a> {
    pub(crate) fn link(
        inputs: Inputs<'a>,
        files: &'a Files,
        modules: &'a Modules<'a>,
        diagnostics: &mut Diagnostics,
    ) -> Program<'a> {
        let linked = LinkedModules::new(inputs, files, modules, diagnostics);
        let selectors = SelectorTable::new(inputs, files, modules, &linked, diagnostics);
        let mut classes = Classes::new(inputs, files, modules, &linked, diagnostics);
        if classes.failure.is_none() {
            layout::lay_out(
                &mut classes,
                inputs,
                modules,
                &linked,
                &selectors,
                diagnostics,
            );
        }
        Program {
            inputs,
            files,
            modules,
            linked,
            selectors,
            classes,
            valued_kernels: inputs.original.kernel.valued().collect(),
            made_up_groups: OnceLock::new(),
        }
    }

    pub(crate) fn target(&self) -> &'static Target {
        self.inputs.original.target
    }

    /// An error after which every script would have more.
    pub(crate) fn failure(&self) -> Option<Reported> {
        self.selectors.failure.or(self.classes.failure)
    }
}

/// The `N` of a generated name such as `sel_N`.
pub(crate) fn number_after(prefix: &str, name: &str) -> Option<u16> {
    name.strip_prefix(prefix)
        .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?
        .parse()
        .ok()
}
