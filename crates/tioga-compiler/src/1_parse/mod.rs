//! Pass 1: parses the scripts and every header that they reach, each once and in parallel.

pub(crate) mod built_in;
mod generation;
pub(crate) mod unsupported;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tioga_syntax::{FileId, Interner, Node, NodeId, SourceFile, Span, SyntaxError, Tree, parse};

pub use self::built_in::is_built_in;
pub(crate) use self::built_in::with_header_hint;
pub use self::generation::generation_of;
use crate::{Code, Diagnostic, Inputs, Location, Severity, keyword, limits};

/// A file, or why there is none: `None` if it is simply not there.
type Found<T> = Result<T, Option<String>>;

#[derive(Default)]
pub(crate) struct Files {
    /// The scripts in the order given, then the headers.
    pub(crate) trees: Vec<Tree>,
    pub(crate) errors: Vec<Vec<SyntaxError>>,
    /// Whether each was parsed this time, and not taken over from an earlier run.
    pub(crate) is_new: Vec<bool>,
    pub(crate) names: Interner,
    /// How many names there were when every file was last parsed.
    first_name_count: usize,
    /// By `include` form.
    includes: FxHashMap<NodeId, Found<FileId>>,
}

impl Files {
    /// Takes over the trees of `earlier` whose texts are still the same.
    pub(crate) fn load(inputs: Inputs<'_>, earlier: Files) -> Result<Files, Diagnostic> {
        let (mut files, mut known_trees) = earlier.reusable();
        let mut by_path = FxHashMap::default();
        let parser = Parser {
            inputs,
            built_in: built_in::files(inputs.original.target),
            nodes: AtomicUsize::new(0),
        };
        let mut wave = inputs.scripts.to_vec();
        // A file that is only reached past the limit is never looked at: the include before it is an error.
        for _ in 0..=limits::INCLUDE_DEPTH {
            let with_known = |source: Arc<SourceFile>| {
                let known = known_trees.remove(&source.path).filter(|(tree, _)| {
                    Arc::ptr_eq(tree.source(), &source) || tree.source().text == source.text
                });
                files.is_new.push(known.is_none());
                (source, known)
            };
            let read: Option<Vec<_>> = Vec::from_iter(wave.into_iter().map(with_known))
                .into_par_iter()
                .map(|(source, known)| parser.read(known.unwrap_or_else(|| parse(source))))
                .collect();
            let Some(read) = read else {
                let largest = inputs
                    .scripts
                    .iter()
                    .max_by_key(|file| file.text.len())
                    .map_or("", |file| &file.path);
                let message = format!(
                    "the sources are past the limit of {} words and lists in all; the largest script is {largest}",
                    limits::NODES
                );
                return Err(Diagnostic::new(Severity::Error, Code::Limit, message));
            };
            // In real games about one node in forty is a name not seen before.
            if files.first_name_count == 0 {
                files
                    .names
                    .reserve(read.iter().map(|(tree, ..)| tree.node_count() / 40).sum());
            }
            let known = files.trees.len() + read.len();
            wave = Vec::new();
            for (mut tree, errors, includes) in read {
                tree.join(files.trees.last(), &mut files.names);
                for (found, (form, _)) in includes.into_iter().zip(include_forms(&tree)) {
                    let found = found.map(|header| {
                        *by_path.entry(header.path.clone()).or_insert_with(|| {
                            wave.push(header);
                            FileId::new(known + wave.len() - 1)
                        })
                    });
                    files.includes.insert(form.id(), found);
                }
                files.trees.push(tree);
                files.errors.push(errors);
            }
        }
        for interface in inputs.interfaces {
            for named in [&interface.exports, &interface.globals, &interface.classes]
                .into_iter()
                .flatten()
            {
                files.names.intern(&named.name);
            }
        }
        if files.first_name_count == 0 {
            files.first_name_count = files.names.iter().len();
        }
        Ok(files)
    }

    /// No files yet but their names, and the trees by their paths.
    fn reusable(self) -> (Files, FxHashMap<String, Parsed>) {
        // Each half-typed word leaves a name behind, so now and then everything starts afresh.
        if self.trees.is_empty()
            || self.names.iter().len() > self.first_name_count + limits::SPARE_NAMES
        {
            return (
                Files {
                    names: keyword::interner(),
                    ..Files::default()
                },
                FxHashMap::default(),
            );
        }
        let files = Files {
            names: self.names,
            first_name_count: self.first_name_count,
            ..Files::default()
        };
        let parsed = self.trees.into_iter().zip(self.errors);
        (
            files,
            parsed
                .map(|parsed| (parsed.0.source().path.clone(), parsed))
                .collect(),
        )
    }

    pub(crate) fn included_by(&self, include: Node<'_>) -> Option<&Found<FileId>> {
        self.includes.get(&include.id())
    }

    pub(crate) fn node(&self, id: NodeId) -> Node<'_> {
        Tree::find(&self.trees, id)
    }

    pub(crate) fn location(&self, file: FileId, span: Span) -> Location {
        Location {
            file: self.trees[file.index()].source().clone(),
            span,
        }
    }
}

type Parsed = (Tree, Vec<SyntaxError>);

/// For each `include` form of a file.
type Includes = Vec<Found<Arc<SourceFile>>>;

/// What the threads share while they read files.
struct Parser<'a> {
    inputs: Inputs<'a>,
    built_in: Vec<Arc<SourceFile>>,
    nodes: AtomicUsize,
}

impl Parser<'_> {
    /// `None` once the count of all nodes is past its limit.
    fn read(&self, (tree, errors): Parsed) -> Option<(Tree, Vec<SyntaxError>, Includes)> {
        let count = tree.node_count();
        if self.nodes.fetch_add(count, Ordering::Relaxed) + count > limits::NODES {
            return None;
        }
        let includes = include_forms(&tree)
            .map(|(_, name)| self.find(name, tree.source()))
            .collect();
        Some((tree, errors, includes))
    }

    fn find(&self, name: &str, from: &SourceFile) -> Found<Arc<SourceFile>> {
        let built_in = || {
            self.built_in
                .iter()
                .find(|file| built_in::is_named(file, name))
        };
        let own = self.inputs.headers.find(name, from)?;
        own.or_else(|| built_in().cloned()).ok_or(None)
    }
}

/// Each with the name of its header.
fn include_forms(tree: &Tree) -> impl Iterator<Item = (Node<'_>, &str)> {
    tree.forms().filter_map(|form| {
        let mut parts = form.children();
        parts.next().filter(|head| head.text() == "include")?;
        Some((form, file_name(parts.next()?)))
    })
}

/// The operand of `include` or `use`, which may be in quotes.
pub(crate) fn file_name(node: Node<'_>) -> &str {
    node.string_body().unwrap_or(node.text())
}

/// The name of each header that a script could include.
pub fn header_names(inputs: Inputs<'_>) -> Vec<String> {
    let mut names = inputs.headers.names();
    names.extend(built_in::headers(inputs.original.target).map(|(name, _)| name.to_owned()));
    names
}
