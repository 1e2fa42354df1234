//! `tioga.toml`.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tioga_compiler::{Diagnostic, Location};
use tioga_syntax::{SourceFile, Span};
use toml::Spanned;

use crate::error::Result;
use crate::files::decode;

pub(crate) const FILE_NAME: &str = "tioga.toml";

pub(crate) type Setting = Spanned<String>;

/// The settings as written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) game: Option<Setting>,
    pub(crate) sources: Option<Vec<Setting>>,
    pub(crate) include: Option<Spanned<Vec<Setting>>>,
    pub(crate) resources: Option<Vec<Setting>>,
    pub(crate) encoding: Option<Setting>,
    #[serde(default)]
    pub(crate) allow: Vec<Setting>,
}

/// Reads a TOML file; an error has the code `code`.
pub(crate) fn read_toml<T: DeserializeOwned>(
    root: &Path,
    path: &str,
    code: &'static str,
) -> Result<(T, Arc<SourceFile>)> {
    let file = decode::settings(root, path)?;
    match toml::from_str(&file.text) {
        Ok(value) => Ok((value, file)),
        Err(cause) => {
            let fault = Diagnostic::error(
                code,
                place(&file, cause.span().unwrap_or(0..0)),
                cause.message(),
            );
            let is_escape =
                cause.message().contains("escape") || cause.message().contains("unicode");
            Err(if is_escape {
                fault.help("write a Windows path with `/`, or in single quotes")
            } else {
                fault
            }
            .into())
        }
    }
}

pub(crate) fn place(file: &Arc<SourceFile>, range: Range<usize>) -> Location {
    Location {
        file: file.clone(),
        span: Span::new(range.start, range.end),
    }
}

/// A TOML string. TOML reads the escapes that JSON writes.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('\x7f', r"\u007f")
}
