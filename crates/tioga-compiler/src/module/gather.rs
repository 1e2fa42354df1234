//! Follows a script's includes and conditionals, and lists the forms that count.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tioga_syntax::{Node, Tree};

use super::{Module, only_operand};
use crate::conditional::{Conditionals, directive};
use crate::definitions::{self, Item, Scope, Table, redefinition};
use crate::files::{BUILT_IN, Files, file_name, is_built_in};
use crate::{Diagnostic, Inputs, dialect, keyword, limits};

/// The top level of every file.
pub(crate) struct Library<'a> {
    files: &'a Files,
    inputs: Inputs<'a>,
    items: Vec<Vec<Item<'a>>>,
    counts: Vec<u8>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(files: &'a Files, inputs: Inputs<'a>) -> Library<'a> {
        let items: Vec<_> = files.trees.par_iter().map(definitions::items).collect();
        let mut counts = vec![0u8; files.names.iter().len()];
        for item in items.iter().flatten() {
            if let Item::Definitions(table, _) = item {
                for symbol in table.keys() {
                    counts[symbol.index()] = counts[symbol.index()].saturating_add(1);
                }
            }
        }
        Library {
            files,
            inputs,
            items,
            counts,
        }
    }

    /// The number that something other than its source gives a module.
    pub(super) fn listed_number(&self, module: &str) -> Option<u16> {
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

pub(super) fn gather<'a>(library: &'a Library<'a>, tree: &'a Tree) -> (Module<'a>, Vec<Node<'a>>) {
    let scope = Scope {
        own: Vec::new(),
        built_in: Vec::new(),
        counts: &library.counts,
        script_number: None,
    };
    let module = Module {
        tree,
        scope,
        headers: Vec::new(),
        branches: Vec::new(),
        declared: Default::default(),
        diagnostics: Vec::new(),
        is_incomplete: false,
    };
    let mut gatherer = Gatherer {
        library,
        module,
        forms: Vec::new(),
        open: Vec::new(),
        seen: FxHashSet::default(),
    };
    match dialect::studio_syntax(tree) {
        Some(error) => gatherer.module.diagnostics.push(error),
        None => gatherer.file(tree),
    }
    (gatherer.module, gatherer.forms)
}

struct Gatherer<'a> {
    library: &'a Library<'a>,
    module: Module<'a>,
    forms: Vec<Node<'a>>,
    /// The files being read, outermost first.
    open: Vec<u32>,
    seen: FxHashSet<u32>,
}

impl<'a> Gatherer<'a> {
    fn file(&mut self, tree: &'a Tree) {
        let file = tree.file() as usize;
        let errors = &self.library.files.errors[file];
        self.module.diagnostics.extend(
            errors
                .iter()
                .map(|error| Diagnostic::from_syntax(tree.source(), error.clone())),
        );
        self.module.is_incomplete |= tree
            .forms()
            .any(|form| tree.is_damaged(form.span()) && form.head() != Some(keyword::PROCEDURE))
            || errors.iter().any(|error| error.code == "limit");

        self.open.push(tree.file());
        let mut conditionals = Conditionals::default();
        for item in &self.library.items[file] {
            let outcome = match *item {
                Item::Definitions(ref table, ref diagnostics) if conditionals.is_active() => {
                    self.module.is_incomplete |= diagnostics.iter().any(Diagnostic::is_error);
                    self.module.diagnostics.extend_from_slice(diagnostics);
                    self.definitions(table, tree);
                    Ok(())
                }
                Item::Definitions(..) => Ok(()),
                Item::Form(form) => match conditionals.admits(form, &self.module.scope) {
                    Ok(true) if form.head() == Some(keyword::INCLUDE) => self.include(form),
                    admitted => admitted.map(|admitted| match admitted {
                        true => self.forms.push(form),
                        false => self
                            .module
                            .branches
                            .push(((tree.file(), form.index()), conditionals.is_active())),
                    }),
                },
            };
            self.report(outcome);
            if self.module.is_incomplete && self.module.diagnostics.len() > limits::DIAGNOSTICS {
                break;
            }
        }
        self.report(conditionals.finish());
        self.open.pop();
    }

    fn report(&mut self, outcome: Result<(), Diagnostic>) {
        if let Err(error) = outcome {
            self.module.diagnostics.push(error);
            self.module.is_incomplete = true;
        }
    }

    fn definitions(&mut self, table: &'a Table<'a>, tree: &Tree) {
        let scope = &mut self.module.scope;
        if is_built_in(tree.source()) {
            return scope.built_in.push(table);
        }
        if !scope.own.is_empty() {
            let shared = table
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
                return Err(Diagnostic::error("unreadable-header", operand, reason));
            }
            _ => {
                let names = self.library.inputs.headers.names();
                let candidates = names
                    .iter()
                    .map(String::as_str)
                    .chain(BUILT_IN.map(|(name, _)| name));
                let error = Diagnostic::error(
                    "missing-header",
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
            .get(file as usize)
            .filter(|_| self.open.len() <= limits::INCLUDE_DEPTH)
        else {
            let message = format!(
                "headers include each other past the limit of {} levels",
                limits::INCLUDE_DEPTH
            );
            return Err(Diagnostic::error("limit", operand, message)
                .help("include the inner headers from the script itself"));
        };
        let is_guarded = tree.forms().next().and_then(directive) == Some(keyword::IFNDEF);
        if self.open.contains(&file) && !is_guarded {
            let message = format!("`{name}` includes itself, in a cycle");
            return Err(
                Diagnostic::error("cycle", operand, message).help("remove one of these includes")
            );
        }
        if self.seen.insert(file) {
            self.module.headers.push((tree, form));
            self.file(tree);
        }
        Ok(())
    }
}
