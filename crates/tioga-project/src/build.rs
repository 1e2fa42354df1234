//! Compiles a loaded project into a patch, in memory.

use std::collections::BTreeMap;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tioga_compiler::{
    Analysis, BuiltScript, Code, Compilation, Diagnostic, Location, Options, Recompiler,
    ScriptNumber,
};
use tioga_resource::{Pair, ResourceId, ResourceType};
use tioga_syntax::SourceFile;

use crate::error::{Error, Result, error, stop_at_errors, warning};
use crate::files::paths;
use crate::heap_use::HeapUse;
use crate::load::Loaded;
use crate::original::Snapshot;
use crate::patch::{Contents, Patch};
use crate::texts::Texts;
use crate::translation::Progress;
use crate::{breakage, lock, output};

#[derive(Clone, Copy, Default)]
pub struct BuildOptions<'a> {
    /// Asks for debug outputs that are to be written into this build folder.
    pub debug_in: Option<&'a Path>,
    /// Asks for debugger hooks that call the script with this number.
    pub hooks: Option<ScriptNumber>,
}

/// A build without errors.
pub struct Build {
    /// Warnings and notes, but for those that the project switches off.
    pub diagnostics: Vec<Diagnostic>,
    /// Their bytes have moved into `patch`.
    pub scripts: Vec<BuiltScript>,
    pub analysis: Arc<Analysis>,
    pub patch: Patch,
    /// How much of the game is translated, if the project has a translation.
    pub translated: Option<Progress>,
    /// For each of `scripts`.
    pub(crate) heap_use: Vec<HeapUse>,
    /// The file name and JSON of the map of each message and text resource.
    pub(crate) text_maps: Vec<(String, String)>,
    /// The path and text of the lock, if the project has none yet.
    pub(crate) new_lock: Option<(PathBuf, String)>,
    /// The game's folder, and whether the project lies in it.
    pub(crate) game: Option<(PathBuf, bool)>,
    /// Freeing it takes a while, which need not come before the build is written.
    _original: Option<Snapshot>,
}

/// A patch in the game's own language, whose messages and texts are still open to change.
pub(crate) struct Compiled {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) scripts: Vec<BuiltScript>,
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) contents: Contents,
    pub(crate) texts: Texts,
    /// The text resources that `(text# N)` made, each with its script.
    pub(crate) built_texts: BTreeMap<ResourceId, Location>,
}

/// Gives a source's path as a map should write it.
pub(crate) type MapPath<'a> = &'a (dyn Fn(&SourceFile) -> String + Sync);

impl Loaded<'_> {
    /// Compiles, and checks the result against the original scripts that stay. Nothing is written.
    pub fn build(mut self, options: BuildOptions<'_>) -> Result<Build> {
        let build = tioga_compiler::in_parallel(|| self.build_with(None, options))?;
        Ok(Build {
            _original: Some(self.snapshot),
            ..build
        })
    }

    /// This uses up the warnings, the ready-made resources and the texts.
    pub(crate) fn build_with(
        &mut self,
        compiler: Option<&mut Recompiler>,
        options: BuildOptions<'_>,
    ) -> Result<Build> {
        let root = paths::real(&self.project.root);
        let debug = options
            .debug_in
            .map(|out| paths::real(&out.join(output::DEBUG)));
        let map_path = debug
            .as_ref()
            .map(|debug| |file: &SourceFile| paths::relative(debug, &root.join(&file.path)));
        let map_path = map_path.as_ref().map(|function| function as _);
        let mut compiled = self.compile(compiler, map_path, options.hooks)?;
        let mut faults = Vec::new();
        let translated = self.translate(&mut compiled, &mut faults);
        let Compiled {
            mut diagnostics,
            scripts,
            analysis,
            mut contents,
            texts,
            ..
        } = compiled;
        let text_maps = texts.finish(&mut faults, &mut contents.resources, map_path);
        self.project.drop_allowed(&mut faults);
        diagnostics.extend(stop_at_errors(faults).unwrap_or_else(|error| error.diagnostics));
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Error { diagnostics });
        }
        let game = self
            .project
            .game_folder()
            .map(|folder| paths::real(&folder));
        let original = &self.snapshot.original;
        let heap_use = scripts
            .iter()
            .map(|built| built.number.0)
            .map(|number| HeapUse {
                number,
                bytes: original.target.heap_bytes(&contents.pairs[&number]),
                before: original
                    .pairs
                    .get(&number)
                    .map(|pair| original.target.heap_bytes(pair)),
            });
        Ok(Build {
            _original: None,
            heap_use: heap_use.collect(),
            diagnostics,
            scripts,
            analysis,
            translated,
            text_maps,
            patch: Patch::new(contents, &self.snapshot),
            new_lock: self.lacks_lock.then(|| {
                (
                    self.project.disk_path(lock::FILE_NAME),
                    self.snapshot.hashes.text(),
                )
            }),
            game: game.map(|game| (game.clone(), root.starts_with(game))),
        })
    }

    /// All of a build but the translation.
    pub(crate) fn compile(
        &mut self,
        compiler: Option<&mut Recompiler>,
        map_path: Option<MapPath<'_>>,
        hooks: Option<ScriptNumber>,
    ) -> Result<Compiled> {
        let options = Options {
            map_path,
            hooks,
            only: &self.project.only,
        };
        let (analysis, scripts) = match compiler {
            Some(compiler) if hooks.is_none() && options.only.is_empty() => {
                compiler.build(self.inputs(), options)
            }
            _ => {
                let Compilation { analysis, scripts } =
                    tioga_compiler::compile(self.inputs(), options);
                (Arc::new(analysis), scripts)
            }
        };

        let mut diagnostics = mem::take(&mut self.warnings);
        diagnostics.extend_from_slice(&analysis.diagnostics);
        let Ok(mut scripts) = scripts else {
            diagnostics.append(&mut self.texts.diagnostics);
            self.project.drop_allowed(&mut diagnostics);
            return Err(Error { diagnostics });
        };
        let made = |built: &BuiltScript| {
            Some((
                ResourceType::TEXT.id(built.text.as_ref()?.0),
                built.declaration.clone(),
            ))
        };
        let built_texts = scripts.iter().filter_map(made).collect();
        let mut contents = mem::take(&mut self.ready_made.contents);
        diagnostics.extend(self.check_built(&mut scripts, &analysis, &mut contents));
        self.project.drop_allowed(&mut diagnostics);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Error { diagnostics });
        }
        Ok(Compiled {
            diagnostics,
            scripts,
            analysis,
            contents,
            texts: mem::take(&mut self.texts),
            built_texts,
        })
    }

    /// Moves the scripts into `contents`, and checks them against its other resources and the original.
    pub(crate) fn check_built(
        &self,
        scripts: &mut [BuiltScript],
        analysis: &Analysis,
        contents: &mut Contents,
    ) -> Vec<Diagnostic> {
        let mut faults = self.gather(scripts, analysis, contents);
        faults.extend(self.check_whole(contents));
        let mut faults = stop_at_errors(faults).unwrap_or_else(|error| error.diagnostics);
        let in_texts = || self.check_texts(scripts, analysis);
        let broken = || breakage::check(&self.snapshot, analysis, scripts, &contents.pairs);
        let (in_texts, broken) = tioga_compiler::in_parallel(|| rayon::join(in_texts, broken));
        faults.extend(in_texts.into_iter().chain(broken));
        faults
    }

    /// Adds what was compiled to the ready-made resources.
    fn gather(
        &self,
        scripts: &mut [BuiltScript],
        analysis: &Analysis,
        contents: &mut Contents,
    ) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for built in scripts {
            let pair = Pair {
                script: mem::take(&mut built.script),
                heap: mem::take(&mut built.heap),
            };
            contents.pairs.insert(built.number.0, pair);
            let text = built
                .text
                .as_mut()
                .map(|(number, bytes)| (ResourceType::TEXT.id(*number), mem::take(bytes)));
            for id in text.iter().map(|(id, _)| *id).chain(
                self.snapshot
                    .original
                    .target
                    .script_resources()
                    .iter()
                    .map(|kind| kind.id(built.number.0)),
            ) {
                if let Some(path) = self.ready_made.paths.get(&id) {
                    let message = format!("this source makes {id}, and so does {path}");
                    faults.push(
                        Diagnostic::error(
                            Code::DuplicateResource,
                            built.declaration.clone(),
                            message,
                        )
                        .help("remove one of the two"),
                    );
                    break;
                }
            }
            // The engine passes over an empty patch file, and a script without strings needs no text.
            contents
                .resources
                .extend(text.filter(|(_, bytes)| !bytes.is_empty()));
        }
        let original = &self.snapshot.original;
        if let Some(table) = analysis
            .selectors
            .as_ref()
            .filter(|&table| Some(table) != original.selectors.as_ref())
        {
            contents
                .resources
                .insert(ResourceId::SELECTORS, table.write());
        }
        // ScummVM tells the generation of a new game by this table.
        if self.snapshot.game.is_none() && !original.target.has_heaps() {
            let names = ResourceType::VOCAB.id(tioga_resource::kernel::Table::VOCAB);
            contents
                .resources
                .entry(names)
                .or_insert_with(|| original.kernel.write());
        }
        if analysis.species != original.species {
            contents
                .resources
                .insert(ResourceId::SPECIES, analysis.species.write());
        }
        faults
    }

    /// What only the finished patch shows.
    fn check_whole(&self, contents: &Contents) -> Vec<Diagnostic> {
        let kept = self
            .snapshot
            .damaged()
            .filter(|(number, _)| !contents.pairs.contains_key(number));
        let mut faults: Vec<_> = kept
            .map(|(_, why)| {
                warning(Code::UnreadableScript, why)
                    .help("the build does not need it, but the game will stop where it does")
            })
            .collect();
        if self.scripts.is_empty() && self.snapshot.game.is_none() && contents.pairs.is_empty() {
            let message = format!(
                "{} has no game and no .sc files",
                self.project.disk_path("").display()
            );
            faults.push(
                error(Code::NoSources, message).help("put the scripts into its `src` folder"),
            );
        }
        faults
    }
}
