//! The passes in their order.

use rayon::prelude::*;

use crate::facts::FileFacts;
use crate::files::Files;
use crate::link::{Program, match_originals};
use crate::module::{Library, Local, Module};
use crate::script::{self, Outcome, Workspace};
use crate::{
    ClassOutline, Compilation, Diagnostic, Inputs, Options, Outline, dialect, discard, in_parallel,
    report,
};

/// Reads the declarations of every script, and hands them to `work`.
pub(crate) fn with_modules<R: Send>(
    inputs: Inputs<'_>,
    work: impl for<'a> FnOnce(&'a Files, &'a [Module<'a>]) -> R + Send,
) -> Result<R, Vec<Diagnostic>> {
    in_parallel(|| {
        let files = Files::load(inputs).map_err(|error| vec![error])?;
        let library = Library::new(&files, inputs);
        let scripts = &files.trees[..inputs.scripts.len()];
        let modules: Vec<_> = scripts
            .par_iter()
            .map(|tree| Module::read(&library, tree))
            .collect();
        let outcome = work(&files, &modules);
        discard(modules);
        discard(library);
        discard(files);
        Ok(outcome)
    })
}

/// Builds every script of a project.
pub fn compile(inputs: Inputs<'_>, options: Options<'_>) -> Compilation {
    with_modules(inputs, |files, modules| {
        if let Some(error) =
            dialect::foreign_engine(files, &files.trees[..modules.len()], inputs.original)
        {
            return refusal(vec![error]);
        }
        let mut diagnostics = Vec::new();
        let mut program = Program::link(inputs, files, modules, &mut diagnostics);
        if !program.selectors.is_complete || !program.classes.is_complete {
            return refusal(report::tidy(diagnostics, files));
        }
        let facts = FileFacts::new(files);

        // The largest go first, so that no thread is left alone with one at the end.
        let mut pending: Vec<usize> = (0..modules.len()).collect();
        pending.sort_by_key(|&index| std::cmp::Reverse(modules[index].tree.source().text.len()));
        let mut outcomes = build_each(&program, &pending, options, &facts);
        if number_selectors(&mut program, &outcomes, &mut diagnostics) {
            let (again, done) = outcomes
                .into_iter()
                .partition::<Vec<_>, _>(|(_, outcome)| !outcome.unnumbered.is_empty());
            outcomes = build_each(
                &program,
                &again
                    .into_iter()
                    .map(|(index, _)| index)
                    .collect::<Vec<_>>(),
                options,
                &facts,
            );
            outcomes.extend(done);
            outcomes.sort_by_key(|&(index, _)| index);
        }

        let mut scripts = Vec::with_capacity(modules.len());
        for (index, outcome) in outcomes {
            let module = &modules[index];
            diagnostics.extend(
                module
                    .diagnostics
                    .iter()
                    .cloned()
                    .chain(outcome.diagnostics)
                    .map(|found| report::with_includes(found, module)),
            );
            scripts.extend(outcome.built);
        }
        scripts.sort_by_key(|script| script.number);
        let mut globals: Vec<_> = program.units.globals.values().cloned().collect();
        globals
            .sort_by(|first, second| (first.slot, &first.name).cmp(&(second.slot, &second.name)));
        let Program {
            selectors,
            mut classes,
            units,
            ..
        } = program;
        let species = std::mem::take(&mut classes.table);
        discard((classes, units));
        let selectors = (!selectors.is_lost).then_some(selectors.table);
        Compilation {
            diagnostics: report::tidy(diagnostics, files),
            scripts,
            selectors,
            species,
            globals,
        }
    })
    .unwrap_or_else(refusal)
}

/// For an error after which every script would have more.
fn refusal(diagnostics: Vec<Diagnostic>) -> Compilation {
    Compilation {
        diagnostics,
        scripts: Vec::new(),
        selectors: None,
        species: Default::default(),
        globals: Vec::new(),
    }
}

/// The outcomes come in the order of the modules.
fn build_each<'a>(
    program: &Program<'a>,
    modules: &[usize],
    options: Options<'_>,
    facts: &FileFacts<'a>,
) -> Vec<(usize, Outcome)> {
    let build = |workspace: &mut Workspace, &index: &usize| {
        (
            index,
            script::build(program, index, options, facts, workspace),
        )
    };
    let mut outcomes: Vec<_> = modules
        .iter()
        .par_bridge()
        .map_init(Workspace::default, build)
        .collect();
    outcomes.sort_by_key(|&(index, _)| index);
    outcomes
}

/// Numbers the selectors that only code names, and tells whether scripts are to be built again.
fn number_selectors(
    program: &mut Program<'_>,
    outcomes: &[(usize, Outcome)],
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let mut wanted: Vec<_> = outcomes
        .iter()
        .flat_map(|(_, outcome)| &outcome.unnumbered)
        .collect();
    wanted.sort_by_key(|(symbol, _)| program.files.names.name(*symbol));
    for &(symbol, place) in &wanted {
        if let Err(error) =
            program
                .selectors
                .invent(*symbol, program.files.names.name(*symbol), place)
        {
            diagnostics.push(error);
            return false;
        }
    }
    !wanted.is_empty()
}

/// The names that each source declares. No function is compiled.
pub fn outline(inputs: Inputs<'_>) -> (Vec<Outline>, Vec<Diagnostic>) {
    with_modules(inputs, |files, modules| {
        let outlines = modules
            .iter()
            .zip(match_originals(inputs, modules))
            .filter_map(|(module, species)| {
                let declared = &module.declared;
                let classes = declared
                    .objects
                    .iter()
                    .zip(species)
                    .filter(|(object, _)| object.is_class);
                Some(Outline {
                    file: module.tree.source().clone(),
                    number: module.number()?,
                    exports: declared
                        .exports
                        .iter()
                        .map(|&(name, index)| (name.text().to_owned(), index))
                        .collect(),
                    locals: declared.locals.iter().map(Local::variable).collect(),
                    classes: classes
                        .map(|(class, species)| ClassOutline {
                            name: class.name.text().to_owned(),
                            species,
                        })
                        .collect(),
                })
            });
        let diagnostics = modules.iter().flat_map(|module| {
            module
                .diagnostics
                .iter()
                .map(|found| report::with_includes(found.clone(), module))
        });
        (
            outlines.collect(),
            report::tidy(diagnostics.collect(), files),
        )
    })
    .unwrap_or_else(|errors| (Vec::new(), errors))
}
