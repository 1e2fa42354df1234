//! Errors, warnings and notes. Whoever prints them decides how they look.

use std::sync::Arc;

use tioga_syntax::{Node, SourceFile, Span, SyntaxError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl From<Node<'_>> for Location {
    fn from(node: Node<'_>) -> Location {
        Location {
            file: node.tree().source().clone(),
            span: node.span(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Label {
    pub location: Location,
    /// May be empty.
    pub message: String,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Stable: one for each kind, in lower case with hyphens.
    pub code: &'static str,
    pub message: String,
    /// The first is the place of the fault. The rest, perhaps in other files, explain it.
    pub labels: Vec<Label>,
    /// The ways out.
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            labels: Vec::new(),
            help: Vec::new(),
        }
    }

    pub fn error(
        code: &'static str,
        place: impl Into<Location>,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message).label(place, "")
    }

    pub fn warning(
        code: &'static str,
        place: impl Into<Location>,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message).label(place, "")
    }

    pub fn from_syntax(file: &Arc<SourceFile>, error: SyntaxError) -> Diagnostic {
        let location = Location {
            file: file.clone(),
            span: error.span,
        };
        Diagnostic::error(error.code, location, error.message).help(error.help)
    }

    #[must_use]
    pub fn label(mut self, place: impl Into<Location>, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label {
            location: place.into(),
            message: message.into(),
        });
        self
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    /// Offers the candidate that is nearest to a misspelt name, if any is near.
    #[must_use]
    pub fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match nearest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn location(&self) -> Option<&Location> {
        self.labels.first().map(|label| &label.location)
    }
}

fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > crate::limits::SUGGESTION_NAME_BYTES {
        return None;
    }
    let tolerance = (name.len() + 1) / 3;
    let lower = name.to_lowercase();
    let near = candidates.into_iter().filter(|&candidate| {
        candidate != name && candidate.len().abs_diff(name.len()) <= tolerance
    });
    let scored = near.map(|candidate| {
        (
            strsim::osa_distance(&lower, &candidate.to_lowercase()),
            candidate,
        )
    });
    scored
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}
