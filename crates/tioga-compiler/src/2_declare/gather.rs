//! Follows a script's includes and conditionals, and lists the forms that count.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tioga_syntax::{ErrorKind, FileId, Node, NodeId, Symbol, Tree};

use super::only_operand;
use crate::parse::{Files, built_in, file_name, header_names, is_built_in, unsupported};
use crate::shared::diagnostics::{Diagnostics, Reported};
use crate::shared::expansion::Expander;
use crate::shared::expansion::conditional::{Conditionals, directive};
use crate::shared::expansion::definitions::{self, Item, Scope, Table, redefinition};
use crate::{Code, DefinitionId, Diagnostic, Inputs, ScriptNumber, keyword, limits};

/// The top level of every file.
pub(crate) struct Library<'a> {
    files: &'a Files,
    inputs: Inputs<'a>,
    items: Vec<Vec<Item<'a>>>,
    counts: Vec<u8>,
    target_flag: Option<Symbol>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(files: &'a Files, inputs: Inputs<'a>) -> Library<'a> {
        let items: Vec<_> = files.trees.par_iter().map(definitions::items).collect();
        let mut counts = vec![0u8; files.names.iter().len()];
        for item in items.iter().flatten() {
            if let Item::Definitions(table, _) = item {
                for symbol in table.by_name.keys() {
                    counts[symbol.index()] = counts[symbol.index()].saturating_add(1);
                }
            }
        }
        Library {
            files,
            inputs,
            items,
            counts,
            target_flag: files.names.get(built_in::flag(inputs.original.target)),
        }
    }

    /// The number that something other than its source gives a module.
    pub(super) fn listed_number(&self, module: &str) -> Option<ScriptNumber> {
        let interface = self
            .inputs
            .interfaces
            .iter()
            .find(|interface| interface.file.stem().eq_ignore_ascii_case(module));
        self.inputs
            .headers
            .listed_number(module)
            .or(interface.map(|interface| interface.script))
    }
}

/// A script with its headers read and its conditionals decided. The fields are those of a module.
pub(super) struct Gathered<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) headers: Vec<(&'a Tree, Node<'a>)>,
    pub(super) branches: Vec<(NodeId, bool)>,
    /// The top-level forms that count, but for includes and definitions.
    pub(super) forms: Vec<Node<'a>>,
    pub(super) references: Vec<(NodeId, DefinitionId)>,
    pub(super) diagnostics: Diagnostics,
    pub(super) incomplete: Option<Reported>,
}

pub(super) fn gather<'a>(library: &'a Library<'a>, tree: &'a Tree) -> Gathered<'a> {
    let scope = Scope {
        own: Vec::new(),
        built_in: Vec::new(),
        counts: &library.counts,
        script_number: None,
        target: library.inputs.original.target,
        target_flag: library.target_flag,
    };
    let module = Gathered {
        scope,
        headers: Vec::new(),
        branches: Vec::new(),
        forms: Vec::new(),
        references: Vec::new(),
        diagnostics: Diagnostics::default(),
        incomplete: None,
    };
    let mut gatherer = Gatherer {
        library,
        module,
        open: Vec::new(),
        seen: FxHashSet::default(),
    };
    match unsupported::studio_syntax(tree) {
        Some(error) => gatherer.report(Err(error)),
        None => gatherer.file(tree),
    }
    gatherer.module
}

struct Gatherer<'a> {
    library: &'a Library<'a>,
    module: Gathered<'a>,
    /// The files being read, outermost first.
    open: Vec<FileId>,
    seen: FxHashSet<FileId>,
}

impl<'a> Gatherer<'a> {
    fn file(&mut self, tree: &'a Tree) {
        let file = tree.file().index();
        let errors = &self.library.files.errors[file];
        self.module.diagnostics.extend(
            errors
                .iter()
                .map(|error| Diagnostic::from_syntax(tree.source(), error.clone())),
        );
        let loses_declaration = |form: Node<'_>| {
            tree.is_damaged(form.span()) && form.head() != Some(keyword::PROCEDURE)
        };
        if !errors.is_empty() && tree.forms().any(loses_declaration)
            || errors.iter().any(|error| error.kind == ErrorKind::Limit)
        {
            self.module.incomplete = self.module.diagnostics.failure();
        }

        self.open.push(tree.file());
        let mut conditionals = Conditionals::default();
        for item in &self.library.items[file] {
            let outcome = match *item {
                Item::Definitions(ref table, ref diagnostics) if conditionals.is_active() => {
                    self.module.diagnostics.extend(diagnostics.iter().cloned());
                    if diagnostics.iter().any(Diagnostic::is_error) {
                        self.module.incomplete = self.module.diagnostics.failure();
                    }
                    self.definitions(table, tree);
                    Ok(())
                }
                Item::Definitions(..) => conditionals.expect_no_operand(),
                Item::Form(form) => match self.admits(&mut conditionals, form) {
                    Ok(true) if form.head() == Some(keyword::INCLUDE) => self.include(form),
                    admitted => admitted.map(|admitted| match admitted {
                        true => self.module.forms.push(form),
                        false => self
                            .module
                            .branches
                            .push((form.id(), conditionals.is_active())),
                    }),
                },
            };
            self.report(outcome);
            if self.module.incomplete.is_some()
                && self.module.diagnostics.len() > limits::DIAGNOSTICS
            {
                break;
            }
        }
        self.report(conditionals.finish());
        self.open.pop();
    }

    fn admits(
        &mut self,
        conditionals: &mut Conditionals<'a>,
        form: Node<'a>,
    ) -> Result<bool, Diagnostic> {
        let mut expander = Expander::new(&self.module.scope);
        let admitted = conditionals.admits(form, &mut expander);
        self.module.references.append(&mut expander.references);
        admitted
    }

    fn report(&mut self, outcome: Result<(), Diagnostic>) {
        if let Err(error) = outcome {
            self.module.incomplete = Some(self.module.diagnostics.error(error));
        }
    }

    fn definitions(&mut self, table: &'a Table<'a>, tree: &Tree) {
        let scope = &mut self.module.scope;
        if is_built_in(tree.source()) {
            return scope.built_in.push(table);
        }
        if !scope.own.is_empty() {
            let shared = table
                .by_name
                .iter()
                .filter(|(symbol, _)| scope.counts[symbol.index()] > 1);
            self.module.diagnostics.extend(
                shared.filter_map(|(&symbol, later)| redefinition(scope.own(symbol)?, later)),
            );
        }
        scope.own.push(table);
    }

    fn include(&mut self, form: Node<'a>) -> Result<(), Diagnostic> {
        let operand = only_operand(form)?;
        let name = file_name(operand);
        let file = match self.library.files.included_by(form) {
            Some(Ok(file)) => *file,
            Some(Err(Some(reason))) => {
                return Err(Diagnostic::error(Code::UnreadableHeader, operand, reason));
            }
            _ => {
                let names = header_names(self.library.inputs);
                let candidates = names.iter().map(String::as_str);
                let error = Diagnostic::error(
                    Code::MissingHeader,
                    operand,
                    format!("there is no header `{name}`"),
                )
                .suggest(name, candidates);
                return Err(error.help(
                    "put it with the sources, or add its folder to `include` in tioga.toml",
                ));
            }
        };
        let Some(tree) = self
            .library
            .files
            .trees
            .get(file.index())
            .filter(|_| self.open.len() <= limits::INCLUDE_DEPTH)
        else {
            let message = format!(
                "headers include each other past the limit of {} levels",
                limits::INCLUDE_DEPTH
            );
            return Err(Diagnostic::error(Code::Limit, operand, message)
                .help("include the inner headers from the script itself"));
        };
        let is_guarded = tree.forms().next().and_then(directive) == Some(keyword::IFNDEF);
        if self.open.contains(&file) && !is_guarded {
            let message = format!("`{name}` includes itself, in a cycle");
            return Err(Diagnostic::error(Code::Cycle, operand, message)
                .help("remove one of these includes"));
        }
        if self.seen.insert(file) {
            self.module.headers.push((tree, form));
            self.file(tree);
        }
        Ok(())
    }
}
