//! What all the functions and data of one script share while it is built.

use rustc_hash::FxHashSet;
use tioga_syntax::{Node, Symbol, Tree};

use crate::expander::{Expander, ExpansionId, Form, Origin};
use crate::link::{ExportKind, Program};
use crate::module::Module;
use crate::strings::{Strings, encode};
use crate::{Diagnostic, Location, limits};

pub(crate) struct Context<'a> {
    pub(crate) program: &'a Program<'a>,
    /// Of the module, among the program's.
    pub(crate) index: usize,
    pub(crate) module: &'a Module<'a>,
    pub(crate) expander: Expander<'a, 'a>,
    pub(crate) strings: Strings,
    pub(crate) texts: Strings,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) error_count: usize,
    /// Selectors that nothing declares. Once they have numbers, the script is built again.
    pub(crate) unnumbered: Vec<Node<'a>>,
    /// The scripts whose names it has used.
    pub(crate) needed: FxHashSet<u16>,
    /// The polygon file, once `&getpoly` has asked for it.
    pub(crate) polygons: Option<Tree>,
    /// If wanted: each use of a name, with its declaration.
    pub(crate) references: Option<Vec<(Origin, Location)>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(program: &'a Program<'a>, index: usize) -> Context<'a> {
        let module = &program.modules[index];
        Context {
            program,
            index,
            module,
            expander: Expander::new(&module.scope),
            strings: Strings::default(),
            texts: Strings::default(),
            diagnostics: Vec::new(),
            error_count: 0,
            unnumbered: Vec::new(),
            needed: FxHashSet::default(),
            polygons: None,
            references: None,
        }
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic, expansion: ExpansionId) {
        let is_error = diagnostic.is_error();
        if if is_error {
            self.error_count < limits::ERRORS_IN_SCRIPT
        } else {
            self.wants_warnings()
        } {
            self.diagnostics
                .push(self.expander.trace(diagnostic, expansion));
        }
        self.error_count += usize::from(is_error);
        if self.error_count == limits::ERRORS_IN_SCRIPT
            && !std::mem::replace(&mut self.expander.exhausted, true)
        {
            let start = Location {
                file: self.module.tree.source().clone(),
                span: Default::default(),
            };
            let message = format!(
                "this script has reached the limit of {} errors, and the rest of it is not checked",
                limits::ERRORS_IN_SCRIPT
            );
            self.diagnostics
                .push(Diagnostic::error("limit", start, message));
        }
    }

    fn wants_warnings(&self) -> bool {
        self.diagnostics.len() <= limits::DIAGNOSTICS
    }

    /// Whether an error that has been reported may be why a name is not found.
    pub(crate) fn may_lack_names(&self) -> bool {
        self.program.units.may_lack_names(self.index)
    }

    #[inline]
    pub(crate) fn refer<L: Into<Location>>(
        &mut self,
        name: Form<'a>,
        declaration: impl FnOnce() -> Option<L>,
    ) {
        if let Some(references) = &mut self.references {
            references.extend(declaration().map(|declaration| (name.origin(), declaration.into())));
        }
    }

    pub(crate) fn encode(&self, node: Node<'_>) -> Result<Vec<u8>, Diagnostic> {
        encode(node, self.program.inputs.code_page)
    }

    /// The species of the class with this name.
    pub(crate) fn class(&mut self, form: Form<'a>, symbol: Symbol) -> Option<u16> {
        let program = self.program;
        let (index, rival) = program.classes.find(
            symbol,
            || program.files.names.name(symbol),
            self.index,
            &program.units,
            None,
        )?;
        if let Some(rival) = rival {
            self.report(
                program.classes.ambiguity(form.node, index, rival),
                form.expansion,
            );
        }
        let class = &program.classes.all[index];
        self.needed.extend(class.script);
        self.refer(form, || class.declaration.clone());
        Some(class.species)
    }

    /// The script and slot of an export of a module that this one uses.
    pub(crate) fn exported(
        &mut self,
        form: Form<'a>,
        symbol: Symbol,
        kind: ExportKind,
    ) -> Option<(u16, u16)> {
        let program = self.program;
        let mut found = program
            .units
            .used_by(self.index)
            .filter_map(|unit| Some((unit, unit.exports.get(&symbol)?)));
        let (unit, export) =
            found.find(|(_, export)| export.kind == kind || export.kind == ExportKind::Unknown)?;
        self.needed.extend(unit.script);
        self.refer(form, || Some(export.declaration.clone()));
        Some((unit.script.unwrap_or(0), export.index))
    }

    /// The number of a selector, if it has one yet.
    pub(crate) fn selector(&mut self, node: Node<'a>) -> Option<u16> {
        let number = self.program.selectors.number(node.symbol()?);
        if number.is_none() {
            self.unnumbered.push(node);
        }
        number
    }

    /// The value of `#name`.
    pub(crate) fn selector_literal(&mut self, form: Form<'a>) -> u16 {
        let number = self.selector(form.node);
        if number.is_some_and(|number| self.program.selectors.is_invented(number)) {
            self.warn_of_selector(form);
        }
        number.unwrap_or(0)
    }

    pub(crate) fn warn_of_selector(&mut self, form: Form<'a>) {
        if self.wants_warnings() && !self.may_lack_names() {
            let name = form.node.name().unwrap_or_default();
            let warning = Diagnostic::warning(
                "unknown-selector",
                form,
                format!("no object in the game has a property or method `{name}`"),
            );
            self.report(
                warning.suggest(name, self.program.selectors.answered_names()),
                form.expansion,
            );
        }
    }
}
