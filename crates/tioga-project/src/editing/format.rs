//! Formats files in place. Each keeps its encoding, its byte order mark and its line ends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use tioga_compiler::{Code, Diagnostic};
use tioga_syntax::{Kind, Node, SourceFile};

use crate::error::{Error, Result, cannot};
use crate::files::encoding::Encoding;
use crate::files::folders::Folders;
use crate::files::{decode, edit, paths, write::write_file};
use crate::project::{self, Project};
use crate::{Home, locate};

/// SCI Companion writes `.shm` and `.shp` files, and reads them back, in layouts of its own.
const FORMATTED: [&str; 5] = ["sc", "sh", "sch", "scri", "sct"];

/// Files to format, which share a code page.
pub struct Unformatted {
    root: PathBuf,
    paths: Vec<String>,
    encoding: Encoding,
}

/// A file whose layout is to change.
pub struct Formatted {
    pub path: PathBuf,
    bytes: Vec<u8>,
}

impl Unformatted {
    /// A file, the sources of a project, or those under any other folder. Without a path, the nearest project's.
    pub fn find(path: Option<&Path>) -> Result<Unformatted> {
        let is_source = |name: &str| {
            FORMATTED
                .iter()
                .any(|extension| paths::has_extension(name, extension))
        };
        let Some(path) = path.filter(|path| !locate::is_project(path)) else {
            let project = Project::find(path)?;
            let is_deep = matches!(project.kind, project::Kind::Tioga);
            let paths = Folders::new(&project.root).walk(&project.sources, is_deep, is_source)?;
            return Ok(Unformatted {
                root: project.root,
                paths,
                encoding: project.encoding,
            });
        };
        let (root, paths) = match (
            path.metadata().map_err(cannot("read", path))?.is_dir(),
            path.file_name(),
        ) {
            (false, Some(name)) => (
                path.parent().unwrap_or(path),
                vec![name.to_string_lossy().into_owned()],
            ),
            _ => (
                path,
                Folders::new(path).walk(&[String::new()], true, is_source)?,
            ),
        };
        // With any code page the bytes come back as they were, so faulty settings are no obstacle.
        let home = Home::of(&paths::real(root).join("file"));
        let encoding = home
            .project()
            .map(|project| project.encoding)
            .unwrap_or_default();
        Ok(Unformatted {
            root: root.to_owned(),
            paths,
            encoding,
        })
    }

    /// The folder that the paths in diagnostics start from.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// For each file: its new contents, `None` if it is formatted already, or why it is left alone.
    pub fn format(&self) -> Vec<Result<Option<Formatted>>> {
        let format = |path: &String| {
            let file = Arc::new(decode::source(&self.root, path, &self.encoding)?);
            let text = formatted_text(&file)?;
            Ok((text != file.text).then(|| Formatted {
                path: paths::shown(&self.root, path),
                bytes: edit::stored_like(&file, text, &self.encoding),
            }))
        };
        tioga_compiler::in_parallel(|| self.paths.par_iter().map(format).collect())
    }
}

impl Formatted {
    /// A link stays one, and the file that it leads to is written.
    pub fn write(&self) -> Result<()> {
        let path = if self.path.is_symlink() {
            paths::real(&self.path)
        } else {
            self.path.clone()
        };
        if path
            .metadata()
            .is_ok_and(|file| file.permissions().readonly())
        {
            return Err(cannot("write", &path)(
                std::io::ErrorKind::PermissionDenied.into(),
            ));
        }
        write_file(&path, &self.bytes)
    }
}

/// Fails for a file with syntax errors, or in another language.
pub fn formatted_text(file: &Arc<SourceFile>) -> Result<String> {
    let (tree, errors) = tioga_syntax::parse(file.clone());
    if let Some(error) = foreign(&tree) {
        return Err(error.into());
    }
    tioga_syntax::format(&tree).ok_or_else(|| Error {
        diagnostics: errors
            .into_iter()
            .map(|error| Diagnostic::from_syntax(file, error))
            .collect(),
    })
}

/// A shell script, or a script in the SCI Studio syntax, may well have brackets that balance.
fn foreign(tree: &tioga_syntax::Tree) -> Option<Diagnostic> {
    let mut after_directive = false;
    let stray = tree.forms().find(|form| {
        let is_directive = tioga_syntax::is_directive(*form);
        let is_operand = std::mem::replace(&mut after_directive, is_directive);
        form.kind() != Kind::List && !is_directive && !is_operand && !tree.is_damaged(form.span())
    });
    let is_studio = |form: &Node<'_>| {
        form.children()
            .next()
            .is_some_and(|head| head.text() == "script")
    };
    match tree.forms().find(is_studio) {
        Some(form) => Some(
            Diagnostic::error(
                Code::Unsupported,
                form,
                "this script is in the SCI Studio syntax",
            )
            .help("SCI Companion can convert it"),
        ),
        None => Some(Diagnostic::error(
            Code::Syntax,
            stray?,
            "expected a declaration, such as `(define ...)`",
        )),
    }
}
