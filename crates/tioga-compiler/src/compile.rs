//! The passes in their order.

use index_vec::IndexVec;
use rayon::prelude::*;

use crate::analysis::source::Source;
use crate::declare::{Library, Module};
use crate::link::{Modules, Program, Selection};
use crate::lower::{self, Lowered};
use crate::parse::{Files, unsupported};
use crate::shared::diagnostics::{Diagnostics, tidy, with_includes};
use crate::shared::source_index::SourceIndexes;
use crate::{
    Analysis, BuiltScript, Diagnostic, Inputs, Location, ModuleId, Options, Reported, emit,
    in_parallel, write,
};

pub struct Compilation {
    /// It has the sources only where the options ask for hooks or for some scripts. Other builds need just
    /// its tables and diagnostics, and are spared a tenth of their memory.
    pub analysis: Analysis,
    /// Every script that was asked for, by rising number, or none at all.
    pub scripts: Result<Vec<BuiltScript>, Reported>,
}

/// Works out what the sources mean, and makes no code.
pub fn analyze(inputs: Inputs<'_>) -> Analysis {
    run(inputs, None, &Selection::default()).analysis
}

/// Builds the scripts of a project.
pub fn compile(inputs: Inputs<'_>, options: Options<'_>) -> Compilation {
    if options.only.is_empty() {
        return run(inputs, Some(options), &Selection::default());
    }
    let selection = declared(inputs, |files, modules| {
        Selection::new(inputs, files, modules, options.only)
    });
    selection
        .and_then(|(selection, _)| selection)
        .map_or_else(refusal, |selection| {
            let inputs = Inputs {
                scripts: &selection.scripts,
                interfaces: &selection.interfaces,
                ..inputs
            };
            run(inputs, Some(options), &selection)
        })
}

/// Passes 1 and 2. Hands the declarations of every script to `work`, and gives the files back too.
pub(crate) fn declared<R: Send>(
    inputs: Inputs<'_>,
    work: impl for<'a> FnOnce(&'a Files, &'a Modules<'a>) -> R + Send,
) -> Result<(R, Files), Diagnostic> {
    declared_after(Files::default(), inputs, work)
}

/// The same, with the trees of `earlier` for the files that have not changed.
pub(crate) fn declared_after<R: Send>(
    earlier: Files,
    inputs: Inputs<'_>,
    work: impl for<'a> FnOnce(&'a Files, &'a Modules<'a>) -> R + Send,
) -> Result<(R, Files), Diagnostic> {
    in_parallel(|| {
        let files = Files::load(inputs, earlier)?;
        let outcome = {
            let library = Library::new(&files, inputs);
            let scripts = files.trees[..inputs.scripts.len()].par_iter();
            let modules =
                IndexVec::from_vec(scripts.map(|tree| Module::read(&library, tree)).collect());
            let outcome = work(&files, &modules);
            modules.raw.into_par_iter().for_each(drop);
            outcome
        };
        Ok((outcome, files))
    })
}

/// Pass 3. Also gives an error after which no script is worth building.
pub(crate) fn link<'a>(
    inputs: Inputs<'a>,
    files: &'a Files,
    modules: &'a Modules<'a>,
) -> (Program<'a>, Diagnostics, Option<Reported>) {
    let mut diagnostics = Diagnostics::default();
    let program = Program::link(inputs, files, modules, &mut diagnostics);
    let mut failure = program.failure();
    if let Some(error) = unsupported::foreign_engine(files, &files.trees[..modules.len()]) {
        diagnostics = Diagnostics::default();
        failure = Some(diagnostics.error(error));
    }
    (program, diagnostics, failure)
}

/// Without `options`, it stops after pass 4.
fn run(inputs: Inputs<'_>, options: Option<Options<'_>>, selection: &Selection) -> Compilation {
    let outcome = declared(inputs, |files, modules| {
        let (mut program, mut diagnostics, failure) = link(inputs, files, modules);
        let (sources, scripts) = match (failure, options) {
            (None, _) => each_source(&mut program, options, selection, &mut diagnostics),
            (Some(reported), Some(_)) => (IndexVec::new(), Err(reported)),
            // What follows from such an error is not worth reporting, but the names still have meanings.
            (Some(reported), None) => (
                each_source(&mut program, None, selection, &mut Diagnostics::default()).0,
                Err(reported),
            ),
        };
        (
            Analysis::new(program, sources),
            scripts,
            diagnostics.into_vec(),
        )
    });
    outcome.map_or_else(
        refusal,
        |((mut analysis, scripts, mut diagnostics), files)| {
            analysis.files = files;
            diagnostics.extend(selection.warnings(&analysis));
            analysis.diagnostics = tidy(diagnostics, &analysis.files);
            analysis
                .diagnostics
                .iter_mut()
                .for_each(|found| selection.explain(found));
            Compilation { analysis, scripts }
        },
    )
}

/// For an error after which no source is looked at.
pub(crate) fn refusal(error: Diagnostic) -> Compilation {
    let (mut analysis, mut diagnostics) = (Analysis::default(), Diagnostics::default());
    let scripts = Err(diagnostics.error(error));
    analysis.diagnostics = diagnostics.into_vec();
    Compilation { analysis, scripts }
}

/// What is to become of one source.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// `None` if no code is asked for.
    pub(crate) options: Option<Options<'a>>,
    /// Otherwise only the errors in its declarations count.
    pub(crate) is_built: bool,
    /// Whether the analysis gets the meanings of its names.
    pub(crate) is_kept: bool,
}

impl Task<'_> {
    pub(crate) const RESOLVE: Self = Task {
        options: None,
        is_built: true,
        is_kept: true,
    };
}

/// What became of one source.
pub(crate) struct Outcome {
    pub(crate) id: ModuleId,
    pub(crate) source: Option<Source>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// `None` if no code was asked for.
    pub(crate) script: Option<Result<BuiltScript, Reported>>,
    /// The selectors that only its code names. Once they have numbers, it is lowered again.
    unnumbered: Vec<(tioga_syntax::Symbol, Location)>,
}

/// Passes 4 to 7.
fn each_source(
    program: &mut Program<'_>,
    options: Option<Options<'_>>,
    selection: &Selection,
    diagnostics: &mut Diagnostics,
) -> (
    IndexVec<ModuleId, Source>,
    Result<Vec<BuiltScript>, Reported>,
) {
    let is_kept = options.is_none_or(|options| options.hooks.is_some() || !options.only.is_empty());
    let task = |id| {
        Some(Task {
            options,
            is_built: !selection.unbuilt.contains(&id),
            is_kept,
        })
    };
    let outcomes = outcomes(program, task, &mut Vec::new(), diagnostics);
    let (mut sources, mut scripts) = (IndexVec::with_capacity(outcomes.len()), Vec::new());
    for outcome in outcomes {
        diagnostics.extend(outcome.diagnostics);
        sources.extend(outcome.source);
        scripts.extend(outcome.script);
    }
    (sources, all_or_none(scripts.into_iter(), diagnostics))
}

pub(crate) fn all_or_none(
    scripts: impl Iterator<Item = Result<BuiltScript, Reported>>,
    diagnostics: &Diagnostics,
) -> Result<Vec<BuiltScript>, Reported> {
    let mut scripts: Vec<_> = diagnostics
        .failure()
        .map_or_else(|| scripts.collect(), Err)?;
    scripts.sort_by_key(|script| script.number);
    Ok(scripts)
}

/// A selector that only code names, and that got its number after a round of lowering.
pub(crate) struct Invention {
    round: usize,
    pub(crate) module: ModuleId,
    symbol: tioga_syntax::Symbol,
    place: Location,
}

/// Does the task of each source that has one, and gives what came of them in the order of their ids.
/// `inventions` has those of the sources without a task, and gains those of the others.
pub(crate) fn outcomes<'o>(
    program: &mut Program<'_>,
    task: impl Fn(ModuleId) -> Option<Task<'o>>,
    inventions: &mut Vec<Invention>,
    diagnostics: &mut Diagnostics,
) -> Vec<Outcome> {
    let (modules, indexes) = (program.modules, SourceIndexes::new(program.files));
    // The largest go first, so that no thread is left alone with one at the end.
    let mut pending: Vec<_> = modules
        .indices()
        .filter_map(|id| Some((id, task(id)?)))
        .collect();
    pending.sort_by_key(|&(id, _)| std::cmp::Reverse(modules[id].tree.source().text.len()));
    let mut outcomes = Vec::with_capacity(pending.len());
    for round in 0.. {
        if pending.is_empty() && inventions.iter().all(|made| made.round < round) {
            break;
        }
        let work = |workspace: &mut Workspace, (id, task)| {
            one_source(program, id, task, &indexes, workspace)
        };
        let done: Vec<_> = pending
            .drain(..)
            .par_bridge()
            .map_init(Workspace::default, work)
            .collect();
        for outcome in &done {
            inventions.extend(outcome.unnumbered.iter().map(|(symbol, place)| Invention {
                round,
                module: outcome.id,
                symbol: *symbol,
                place: place.clone(),
            }));
        }
        let due = inventions.iter().filter(|made| made.round == round);
        let numbered = number_selectors(program, due.collect(), diagnostics);
        for mut outcome in done {
            match (&outcome.unnumbered[..], numbered) {
                ([], _) => {}
                (_, Err(reported)) => outcome.script = Some(Err(reported)),
                (_, Ok(())) => {
                    pending.extend(task(outcome.id).map(|task| (outcome.id, task)));
                    continue;
                }
            }
            outcomes.push(outcome);
        }
    }
    outcomes.sort_by_key(|outcome| outcome.id);
    outcomes
}

/// Memory that one script after another works in.
#[derive(Default)]
struct Workspace {
    arena: bumpalo::Bump,
    output: emit::Output,
    /// The length of the first source that it served.
    made_for: usize,
}

impl Workspace {
    /// Scripts come largest first, so the memory that those needed is let go for the outputs of the rest.
    fn clear_for(&mut self, length: usize) {
        if self.made_for == 0 || length < self.made_for / 4 {
            *self = Workspace {
                made_for: length,
                ..Workspace::default()
            };
        }
        self.arena.reset();
    }
}

fn one_source<'a>(
    program: &'a Program<'a>,
    id: ModuleId,
    Task {
        options,
        is_built,
        is_kept,
    }: Task<'_>,
    indexes: &SourceIndexes<'_>,
    workspace: &mut Workspace,
) -> Outcome {
    let module = &program.modules[id];
    workspace.clear_for(module.tree.source().text.len());
    let Workspace { arena, output, .. } = workspace;
    let mut lowered: Lowered<'a, '_> = lower::script(program, id, is_kept, arena);
    let unnumbered = lowered
        .unnumbered()
        .filter(|_| is_built)
        .collect::<Vec<_>>();
    let script = options
        .filter(|_| is_built && unnumbered.is_empty())
        .map(|options| {
            let numbered = lowered.cx.failure.map_or(module.numbered, Err)?;
            write::script(&mut lowered, numbered, options, indexes, output)
        });
    let source = is_kept.then(|| lowered.summary());
    let in_code = lowered.cx.diagnostics.into_vec();
    let found: Vec<_> = match is_built {
        true => module.diagnostics.iter().cloned().chain(in_code).collect(),
        false => module.declaration_errors().cloned().collect(),
    };
    Outcome {
        id,
        source,
        diagnostics: found
            .into_iter()
            .map(|found| with_includes(found, module))
            .collect(),
        script,
        unnumbered,
    }
}

fn number_selectors(
    program: &mut Program<'_>,
    mut due: Vec<&Invention>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let names = &program.files.names;
    due.sort_by_key(|made| (names.name(made.symbol), made.module));
    due.into_iter().try_for_each(|made| {
        let invented = program
            .selectors
            .invent(made.symbol, names.name(made.symbol), &made.place);
        invented.map_err(|error| diagnostics.error(error))
    })
}
