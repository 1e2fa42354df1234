//! Recognises sources for other engines and syntaxes, so that each gets one clear error instead of a flood.

use tioga_syntax::{Kind, Node, Tree};

use crate::files::Files;
use crate::{Diagnostic, keyword};

/// Kernel functions that every SCI2 game calls, and no earlier engine has.
const SCI2_KERNEL: [&str; 5] = [
    "AddPlane",
    "AddScreenItem",
    "UpdateScreenItem",
    "UpdatePlane",
    "FrameOut",
];

/// Kernel functions of the text parser, which SCI 1.1 lacks.
const SCI0_FORMS: [&str; 2] = ["Said", "synonyms"];

/// An error if the scripts were written for another version of the engine.
pub(crate) fn foreign_engine(files: &Files, scripts: &[Tree]) -> Option<Diagnostic> {
    let sci2 = first_use(files, scripts, &SCI2_KERNEL, |_| true).map(|call| {
        let message = format!(
            "this project is for SCI2 or later: `{}` is a kernel function of that engine",
            call.text()
        );
        Diagnostic::error("unsupported", call, message)
    });
    let sci0 = || {
        let has_pattern = |form: Node<'_>| {
            form.tail().next().is_some_and(|first| {
                matches!(first.kind(), Kind::Said | Kind::List)
                    && first
                        .head()
                        .is_none_or(|_| form.text().starts_with("(synonyms"))
            })
        };
        let call = first_use(files, scripts, &SCI0_FORMS, has_pattern)?;
        Some(Diagnostic::error(
            "unsupported",
            call,
            format!(
                "this project is for SCI0: `{}` needs its text parser",
                call.text()
            ),
        ))
    };
    sci2.or_else(sci0)
        .map(|error| error.help("Tioga builds for SCI 1.1 only"))
}

/// The head of the first list that starts with one of `names`, unless the project declares that name.
fn first_use<'a>(
    files: &Files,
    scripts: &'a [Tree],
    names: &[&str],
    accept: impl Fn(Node<'a>) -> bool,
) -> Option<Node<'a>> {
    let declares = |form: Node<'_>, symbol| match form.head() {
        Some(keyword::PROCEDURE | keyword::MACRO) => {
            form.tail().next().and_then(Node::head) == Some(symbol)
        }
        Some(keyword::CLASS | keyword::INSTANCE) => {
            form.tail().next().and_then(Node::word) == Some(symbol)
        }
        _ => false,
    };
    let symbols = names.iter().filter_map(|name| files.names.get(name));
    symbols
        .filter(|&symbol| {
            !files
                .trees
                .iter()
                .flat_map(Tree::forms)
                .any(|form| declares(form, symbol))
        })
        .find_map(|symbol| {
            let mentions = scripts
                .iter()
                .filter(|tree| tree.symbols().contains(&symbol));
            let mut nodes = mentions.flat_map(Tree::forms).flat_map(Node::descendants);
            nodes
                .find(|&node| node.head() == Some(symbol) && accept(node))?
                .children()
                .next()
        })
}

/// An error if the script is in the syntax of SCI Studio.
pub(crate) fn studio_syntax(tree: &Tree) -> Option<Diagnostic> {
    let sign = tree.forms().find(|form| {
        let mut words = form.children().map(Node::text);
        match (words.next(), words.next(), words.next()) {
            (Some("script" | "version"), Some(_), None) => tree
                .forms()
                .all(|other| other.head() != Some(keyword::SCRIPT)),
            (Some("instance" | "procedure" | "class"), Some("public"), Some(next)) => next != "of",
            _ => false,
        }
    })?;
    let error = Diagnostic::error(
        "unsupported",
        sign.children().next()?,
        "this script is in the SCI Studio syntax",
    );
    Some(error.help("Tioga reads the Sierra syntax, in which a script starts with `(script# N)`; SCI Companion can convert to it"))
}
