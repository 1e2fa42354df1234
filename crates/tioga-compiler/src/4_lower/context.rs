//! What all the functions and data of one script share while it is built.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use tioga_syntax::{Node, Symbol, Tree};

use super::expression::Callee;
use super::message_calls::Said;
use crate::declare::Module;
use crate::link::{ExportKind, Program};
use crate::lower::strings::{Strings, encode};
use crate::shared::diagnostics::{Diagnostics, Reported};
use crate::shared::expansion::conditional::{directive, misplaced};
use crate::shared::expansion::{Expander, Form, Within};
use crate::shared::ids::{ClassId, ModuleId, ObjectId, ScriptNumber, SelectorId, SpeciesId};
use crate::{Code, DefinitionId, Diagnostic, Location, limits};

pub(crate) struct ScriptContext<'a> {
    pub(crate) program: &'a Program<'a>,
    pub(crate) id: ModuleId,
    pub(crate) module: &'a Module<'a>,
    pub(crate) expander: Expander<'a, 'a>,
    pub(crate) strings: Strings,
    pub(crate) texts: Strings,
    pub(crate) patterns: Strings,
    pub(crate) diagnostics: Diagnostics,
    /// Why the script cannot be built. The error may be another script's.
    pub(crate) failure: Option<Reported>,
    /// A limit has been passed, and nothing more of the script is read.
    pub(crate) stopped: Option<Reported>,
    /// Selectors that nothing declares. Once they have numbers, the script is built again.
    pub(crate) unnumbered: Vec<(Symbol, Node<'a>)>,
    /// The scripts whose names it has used.
    pub(crate) needed: FxHashSet<ScriptNumber>,
    /// For each object, whether something names it.
    pub(crate) is_used: IndexVec<ObjectId, bool>,
    /// The names that have been checked for a second meaning, and whether as the head of a call.
    pub(crate) compared: FxHashSet<(Symbol, bool)>,
    /// The messages that calls say, each with its call.
    pub(super) said: Vec<(Said, Location)>,
    /// The polygon file, once `&getpoly` has asked for it.
    pub(crate) polygons: Option<Tree>,
    /// Names are only being looked up, so nothing is warned of.
    pub(crate) is_quiet: bool,
}

impl<'a> ScriptContext<'a> {
    pub(crate) fn new(program: &'a Program<'a>, id: ModuleId, is_kept: bool) -> ScriptContext<'a> {
        let module = &program.modules[id];
        let mut expander = Expander::new(&module.scope);
        // In real games about one node in three is a name.
        expander.drops_references = !is_kept;
        if is_kept {
            expander.references.reserve(module.tree.node_count() / 2);
        }
        ScriptContext {
            program,
            id,
            module,
            expander,
            strings: Strings::default(),
            texts: Strings::default(),
            patterns: Strings::default(),
            diagnostics: Diagnostics::default(),
            failure: program.linked.may_lack_names(id),
            stopped: None,
            unnumbered: Vec::new(),
            needed: FxHashSet::default(),
            is_used: index_vec![false; module.declared.objects.len()],
            compared: FxHashSet::default(),
            said: Vec::new(),
            polygons: None,
            is_quiet: false,
        }
    }

    pub(crate) fn error(&mut self, error: Diagnostic, expansion: Within) -> Reported {
        let most = limits::ERRORS_IN_SCRIPT;
        let reported = match self.diagnostics.failure() {
            Some(reported) if self.diagnostics.error_count() >= most => reported,
            _ => self
                .diagnostics
                .error(self.expander.trace(error, expansion)),
        };
        if self.diagnostics.error_count() == most
            && !std::mem::replace(&mut self.expander.budget.is_exhausted, true)
        {
            let start = Location::start_of(self.module.tree.source());
            let message = format!(
                "this script has reached the limit of {most} errors, and the rest of it is not checked"
            );
            self.diagnostics
                .push(Diagnostic::error(Code::Limit, start, message));
        }
        self.failure = Some(reported);
        self.stopped = self.expander.budget.is_exhausted.then_some(reported);
        reported
    }

    /// Reports that a limit is passed, unless one has been.
    pub(crate) fn stop(&mut self, error: Diagnostic, expansion: Within) -> Reported {
        self.expander.budget.is_exhausted = true;
        self.stopped.unwrap_or_else(|| self.error(error, expansion))
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic, expansion: Within) {
        if self.wants_warnings() {
            self.diagnostics
                .push(self.expander.trace(warning, expansion));
        }
    }

    fn wants_warnings(&self) -> bool {
        !self.is_quiet && self.diagnostics.len() <= limits::DIAGNOSTICS
    }

    /// An error that may be why a name is not found.
    pub(crate) fn may_lack_names(&self) -> Option<Reported> {
        self.program.linked.may_lack_names(self.id)
    }

    /// Notes what a name means.
    #[inline]
    pub(crate) fn refer(&mut self, name: impl Into<Form<'a>>, definition: DefinitionId) {
        self.expander.refer(name.into().node, definition);
    }

    /// Notes the message that a call says, if it says one. In a macro, the use is what chose the message.
    pub(super) fn note_said(&mut self, said: Option<Said>, call: Form<'a>) {
        if let Some(said) = said.filter(|_| !self.is_quiet) {
            let outermost = self.expander.chain(call.expansion).last();
            self.said
                .push((said, outermost.map_or(call, |used| used.call).into()));
        }
    }

    /// A kernel function that the compiler's own code calls, and that every target has.
    pub(crate) fn kernel(&self, name: &str) -> Callee {
        Callee::Kernel(
            self.program
                .inputs
                .original
                .kernel
                .number(name)
                .unwrap_or_default(),
        )
    }

    pub(crate) fn encode(&mut self, node: Node<'_>) -> Result<Vec<u8>, Diagnostic> {
        self.diagnostics.extend(super::strings::run_on(node));
        encode(node, self.program.inputs.code_page)
    }

    /// The species of the class with this name.
    pub(crate) fn class(&mut self, form: Form<'a>, symbol: Symbol) -> Option<SpeciesId> {
        let program = self.program;
        let (index, rival) = program.classes.find(
            symbol,
            || program.files.names.name(symbol),
            self.id,
            &program.linked,
            None,
        )?;
        if let Some(rival) = rival {
            self.warn(
                program.classes.ambiguity(form.node, index, rival),
                form.expansion,
            );
        }
        self.note_class(form, index);
        Some(program.classes.all[index].species)
    }

    /// Notes that a name means this class.
    pub(crate) fn note_class(&mut self, name: Form<'a>, class: ClassId) {
        self.needed.extend(self.program.classes.all[class].script);
        self.refer(name, DefinitionId::Class(class));
    }

    /// The script and slot of an export of a module that this one uses.
    pub(crate) fn exported(
        &mut self,
        form: Form<'a>,
        symbol: Symbol,
        kind: ExportKind,
    ) -> Option<(ScriptNumber, u16)> {
        let program = self.program;
        let mut found = program
            .linked
            .used_by(self.id)
            .filter_map(|used| Some((used, used.exports.get(&symbol)?)));
        let (used, export) =
            found.find(|(_, export)| export.kind == kind || export.kind == ExportKind::Unknown)?;
        self.needed.extend(used.script);
        self.refer(form, export.definition);
        Some((used.script.unwrap_or_default(), export.index))
    }

    /// The number of a selector, if it has one yet.
    pub(crate) fn selector(&mut self, node: Node<'a>) -> Option<SelectorId> {
        let symbol = node.symbol()?;
        let number = self.program.selectors.number(symbol);
        match number {
            Some(number) => self.refer(node, DefinitionId::Selector(number)),
            None => self.unnumbered.push((symbol, node)),
        }
        number
    }

    /// The value of `#name`.
    pub(crate) fn selector_literal(&mut self, form: Form<'a>) -> Result<u16, Diagnostic> {
        if directive(form.node).is_some() {
            return Err(misplaced(form.node));
        }
        let number = self.selector(form.node);
        if number.is_some_and(|number| self.program.selectors.is_invented(number)) {
            self.warn_of_selector(form);
        }
        Ok(number.unwrap_or_default().0)
    }

    pub(crate) fn warn_of_selector(&mut self, form: Form<'a>) {
        if self.wants_warnings() && self.may_lack_names().is_none() {
            let name = form.node.name().unwrap_or_default();
            let warning = Diagnostic::warning(
                Code::UnknownSelector,
                form,
                format!("no object in the game has a property or method `{name}`"),
            );
            self.warn(
                warning.suggest(name, self.program.selectors.answered_names()),
                form.expansion,
            );
        }
    }
}
