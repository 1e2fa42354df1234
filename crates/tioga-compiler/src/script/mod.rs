//! Builds one script: its data, its code, and then the pair with its maps.

mod data;
mod lints;
mod map;
mod symbols;

use bumpalo::Bump;
use tioga_resource::{Draft, DraftExport, WriteError};
use tioga_syntax::{Node, Span, Symbol};

use self::data::Data;
pub(crate) use self::map::{Facts, FileFacts};
use crate::context::Context;
use crate::emit::{Assembly, Hooking, Output, assemble, emit};
use crate::expander::{ExpansionId, Origin};
use crate::link::Program;
use crate::lower::{FrameVariable, lower};
use crate::module::FunctionKind;
use crate::{BuiltScript, Diagnostic, Location, Options, files};

pub(crate) struct Outcome {
    pub(crate) built: Option<BuiltScript>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Selectors that need a number before it can be built.
    pub(crate) unnumbered: Vec<(Symbol, Location)>,
}

/// Memory that one script after another works in.
#[derive(Default)]
pub(crate) struct Workspace {
    arena: Bump,
    output: Output,
}

/// A script that is complete but for its layout.
struct Compiled<'a, 'w> {
    cx: Context<'a>,
    data: Data<'a>,
    output: &'w Output,
    /// For each function.
    frames: Vec<Vec<FrameVariable<'a>>>,
    is_sound: bool,
}

pub(crate) fn build<'a>(
    program: &'a Program<'a>,
    index: usize,
    options: Options<'_>,
    facts: &FileFacts<'_>,
    workspace: &mut Workspace,
) -> Outcome {
    let script = program.modules[index].number();
    let hooking = options
        .hooks
        .zip(script)
        .filter(|(monitor, script)| monitor != script);
    let hooking = hooking.map(|(monitor, script)| Hooking {
        monitor,
        script,
        sites: Vec::new(),
    });
    let has_hooks = hooking.is_some();
    let mut compiled = compile(Context::new(program, index), hooking, workspace);
    let mut written = compiled.write(options, facts);
    if has_hooks && written.is_err() {
        compiled = compile(Context::new(program, index), None, workspace);
        written = compiled.write(options, facts);
        if let Ok(Some(built)) = &written {
            let message = format!(
                "script {} has no room for the debugger's hooks within 64 KB",
                built.number
            );
            let warning =
                Diagnostic::warning("hooks-too-large", built.declaration.clone(), message);
            compiled.cx.diagnostics.push(
                warning.help("it runs without breakpoints or stepping; split it to debug it"),
            );
        }
    }
    let Context {
        mut diagnostics,
        unnumbered,
        ..
    } = compiled.cx;
    let built = written.unwrap_or_else(|error| {
        diagnostics.push(error);
        None
    });
    let unnumbered = unnumbered
        .into_iter()
        .filter_map(|node| Some((node.symbol()?, node.into())))
        .collect();
    Outcome {
        built,
        diagnostics,
        unnumbered,
    }
}

/// What is wrong with a script's data and code.
pub(crate) fn diagnostics<'a>(program: &'a Program<'a>, index: usize) -> Vec<Diagnostic> {
    compile(
        Context::new(program, index),
        None,
        &mut Workspace::default(),
    )
    .cx
    .diagnostics
}

/// Each use of a name in a script, with its declaration.
pub(crate) fn references<'a>(program: &'a Program<'a>, index: usize) -> Vec<(Origin, Location)> {
    let cx = Context {
        references: Some(Vec::new()),
        ..Context::new(program, index)
    };
    compile(cx, None, &mut Workspace::default())
        .cx
        .references
        .unwrap_or_default()
}

fn compile<'a, 'w>(
    mut cx: Context<'a>,
    hooking: Option<Hooking>,
    workspace: &'w mut Workspace,
) -> Compiled<'a, 'w> {
    let Workspace { arena, output } = workspace;
    output.restart(hooking);
    let data = Data::new(&mut cx);
    let mut is_sound =
        data.owners.iter().all(|owner| owner.layout.is_some()) && !cx.may_lack_names();
    let mut frames = Vec::with_capacity(cx.module.declared.functions.len());
    for function in &cx.module.declared.functions {
        if cx.expander.exhausted {
            is_sound = false;
            break;
        }
        arena.reset();
        let (body, frame) = lower(
            &mut cx,
            arena,
            function,
            function.owner.map(|owner| data.owners[owner]),
        );
        is_sound &= !frame.has_errors;
        if cx.expander.exhausted {
            is_sound = false;
            break;
        }
        let whole = Origin::from(function.form);
        let start = function
            .form
            .tail()
            .next()
            .filter(|_| function.kind != FunctionKind::Verbs)
            .map_or(function.name.into(), Origin::from);
        let end = Origin {
            span: Span {
                start: whole.span.end - 1,
                ..whole.span
            },
            ..whole
        };
        let unset = emit(output, body, &frame, start, end);
        lints::temporaries(&mut cx, &frame, &unset);
        frames.push(frame.variables);
    }
    is_sound &= cx.error_count == 0;
    if is_sound {
        lints::uses(&mut cx);
    }
    Compiled {
        cx,
        data,
        output,
        frames,
        is_sound,
    }
}

impl<'a> Compiled<'a, '_> {
    /// `None` for a script with errors, or one that is to be built again.
    fn write(
        &mut self,
        options: Options<'_>,
        facts: &FileFacts<'_>,
    ) -> Result<Option<BuiltScript>, Diagnostic> {
        let module = self.cx.module;
        let Some((number, declaration)) = module
            .declared
            .number
            .filter(|_| self.is_sound && self.cx.unnumbered.is_empty())
        else {
            return Ok(None);
        };
        let mut assembly = assemble(&self.output.code);
        let pair = self
            .draft(&mut assembly)
            .write()
            .map_err(|error| self.too_large(&error, &assembly, declaration))?;
        let text = module
            .declared
            .text
            .map(|(number, form)| self.text(number, form))
            .transpose()?;
        let maps = options
            .map_path
            .map(|path| map::maps(self, &assembly, &pair, facts, path))
            .transpose();
        let maps = maps.map_err(|error| {
            Diagnostic::error(
                "limit",
                declaration,
                format!("the script's map cannot be written: {error}"),
            )
        })?;

        let included = module
            .headers
            .iter()
            .map(|(tree, _)| *tree)
            .chain(&self.cx.polygons);
        let mut headers: Vec<_> = included
            .map(|tree| tree.source().clone())
            .filter(|file| !files::is_built_in(file))
            .collect();
        headers.sort_by(|first, second| first.path.cmp(&second.path));
        headers.dedup_by(|first, second| first.path == second.path);
        let hooks = options.hooks.map(|_| self.hooks());
        Ok(Some(BuiltScript {
            number,
            declaration: declaration.into(),
            script: pair.script,
            heap: pair.heap,
            text,
            headers,
            maps,
            hooks,
        }))
    }

    /// Where a function starts and ends in the code.
    fn function_range(&self, function: usize, assembly: &Assembly) -> std::ops::Range<u32> {
        let offset = |function| {
            self.output
                .code
                .functions
                .get(function)
                .map_or(assembly.offsets.len() - 1, |&first| first as usize)
        };
        assembly.offsets[offset(function)]..assembly.offsets[offset(function + 1)]
    }

    fn draft(&mut self, assembly: &mut Assembly) -> Draft {
        let mut draft = std::mem::take(&mut self.data.draft);
        let offset = |function| self.function_range(function, assembly).start as usize;
        for export in &mut draft.exports {
            if let DraftExport::Procedure(function) = export {
                *function = offset(*function);
            }
        }
        for (_, function) in draft
            .objects
            .iter_mut()
            .flat_map(|object| &mut object.methods)
        {
            *function = offset(*function);
        }
        Draft {
            strings: std::mem::take(&mut self.cx.strings.bytes),
            code: std::mem::take(&mut assembly.bytes),
            fixups: std::mem::take(&mut assembly.fixups),
            ..draft
        }
    }

    fn text(&mut self, number: u16, form: Node<'_>) -> Result<(u16, Vec<u8>), Diagnostic> {
        let bytes = std::mem::take(&mut self.cx.texts.bytes);
        match bytes.len().checked_sub(usize::from(u16::MAX)) {
            Some(excess @ 1..) => {
                let message = format!(
                    "text resource {number} is {excess} bytes over the limit of {}",
                    u16::MAX
                );
                Err(Diagnostic::error("too-large", form, message)
                    .help("move some of the text to another script"))
            }
            _ => Ok((number, bytes)),
        }
    }

    /// Names the largest parts, which are the ones worth moving.
    fn too_large(
        &self,
        error: &WriteError,
        assembly: &Assembly,
        declaration: Node<'_>,
    ) -> Diagnostic {
        let (module, program) = (self.cx.module, self.cx.program);
        let functions = module.declared.functions.iter().enumerate();
        let mut parts: Vec<(usize, String, Location)> = functions
            .map(|(index, function)| {
                (
                    self.function_range(index, assembly).len(),
                    format!("`{}`", module.function_name(function)),
                    function.name.into(),
                )
            })
            .collect();
        parts.extend(module.declared.locals.iter().map(|local| {
            (
                2 * usize::from(local.length),
                format!("`{}`", local.name.text()),
                local.name.into(),
            )
        }));
        parts.extend(self.data.owners.iter().map(|owner| {
            let words =
                tioga_resource::HEADER_WORDS + owner.layout.map_or(0, |layout| layout.slots.len());
            (
                2 * words,
                format!("`{}`", owner.name.text()),
                owner.name.into(),
            )
        }));
        parts.extend(self.cx.strings.entries.iter().map(|entry| {
            (
                entry.length,
                "this string".to_owned(),
                program.files.location(entry.origin.file, entry.origin.span),
            )
        }));
        parts.sort_by_key(|&(size, ..)| std::cmp::Reverse(size));
        let largest = parts.first().map_or(String::new(), |(size, name, _)| {
            format!("; the largest part is {name}, with {size} bytes")
        });
        let error = Diagnostic::error("too-large", declaration, format!("{error}{largest}"));
        let error = parts
            .into_iter()
            .take(3)
            .fold(error, |error, (size, name, place)| {
                error.label(place, format!("{name} takes {size} bytes"))
            });
        error.help("move some objects, procedures or arrays to another script")
    }

    /// The index of an expansion, for the lists that debuggers read.
    fn expansion_index(expansion: ExpansionId) -> Option<u32> {
        expansion.index().map(|index| index as u32)
    }
}
