//! The patterns and synonyms of a script, with the group of each word.

use rustc_hash::FxHashMap;
use tioga_resource::Value;
use tioga_resource::words::{END_OF_PATTERN, Token};
use tioga_syntax::{Kind, Node, Span};

use super::ScriptContext;
use crate::link::Program;
use crate::shared::expansion::{Origin, Within};
use crate::shared::patterns::{Part, fixed_group, group_in, parts};
use crate::{Code, Diagnostic, Location};

/// A sentence has a verb, a direct object and an indirect one.
const PARTS_OF_A_SENTENCE: usize = 3;

impl<'a> ScriptContext<'a> {
    /// The address of a pattern. `origin` is what a map gives for its bytes.
    pub(crate) fn pattern(&mut self, node: Node<'_>, origin: Origin) -> Result<Value, Diagnostic> {
        let target = self.program.target();
        if !target.has_parser() {
            let error = Diagnostic::error(
                Code::Unsupported,
                node,
                format!(
                    "text in single quotes is a pattern for the text parser, which {} lacks",
                    target.title()
                ),
            );
            return Err(error.help("write a string as `{text}` or `\"text\"`"));
        }
        let mut bytes = Vec::with_capacity(node.text().len());
        for (part, span) in parts(node) {
            match part {
                Part::Sign(sign) => Token::Sign(sign),
                Part::Word(word) => Token::Group(self.group(word, within(node, span))?),
            }
            .write(&mut bytes);
        }
        if let Some((span, message, help)) = flaw(node) {
            self.warn(
                Diagnostic::warning(Code::BadPattern, within(node, span), message).help(help),
                origin.expansion,
            );
        }
        self.expander.budget.spend(bytes.len() / 16);
        Ok(self.pattern_address(&bytes, origin))
    }

    pub(crate) fn pattern_address(&mut self, bytes: &[u8], origin: Origin) -> Value {
        let index = self.patterns.add(bytes, END_OF_PATTERN, origin);
        Value::pattern(self.patterns.entries[index].offset)
    }

    /// For each word that stands for another, the groups of the two.
    pub(super) fn synonyms(&mut self) -> Vec<(u16, u16)> {
        let mut pairs = Vec::new();
        for &(typed, meant) in &self.module.declared.synonyms {
            let group = |word: Node<'_>| self.group(bare(word), word.into());
            match group(typed).and_then(|typed| Ok((typed, group(meant)?))) {
                Ok(pair) => pairs.push(pair),
                Err(_) if self.stopped.is_some() => break,
                Err(error) => drop(self.error(error, Within::NO_MACRO)),
            }
        }
        pairs
    }

    fn group(&self, word: &str, place: Location) -> Result<u16, Diagnostic> {
        let (program, code_page) = (self.program, self.program.inputs.code_page);
        if let Some(group) = fixed_group(word) {
            return Ok(group);
        }
        let Some(vocabulary) = &program.inputs.original.words else {
            let groups = program
                .made_up_groups
                .get_or_init(|| made_up_groups(program));
            let too_many = || {
                Diagnostic::error(
                    Code::Limit,
                    place,
                    "the sources have more words than there are groups",
                )
                .help("give the project its game, or its words")
            };
            return groups
                .get(&word.to_lowercase())
                .copied()
                .ok_or_else(too_many);
        };
        group_in(vocabulary, word, code_page).ok_or_else(|| {
            let known: Vec<_> = program
                .inputs
                .parser_words()
                .map(|(text, _)| text)
                .collect();
            let error = Diagnostic::error(
                Code::UnknownWord,
                place,
                format!("the parser does not know the word `{word}`"),
            );
            error
                .suggest(word, known.iter().map(String::as_str))
                .help(format!(
                    "to add it, put `(words (noun {{{word}}}))` into a .sct file among the sources"
                ))
        })
    }
}

/// With no vocabulary, each word of the sources is a group of its own.
fn made_up_groups(program: &Program<'_>) -> FxHashMap<String, u16> {
    let nodes = program
        .files
        .trees
        .iter()
        .flat_map(|tree| tree.forms().flat_map(Node::descendants));
    let in_patterns = nodes
        .filter(|node| node.kind() == Kind::Said)
        .flat_map(parts);
    let in_patterns = in_patterns.filter_map(|(part, _)| {
        if let Part::Word(word) = part {
            Some(word)
        } else {
            None
        }
    });
    let synonyms = program
        .modules
        .iter()
        .flat_map(|module| &module.declared.synonyms);
    let mut words: Vec<_> = in_patterns
        .chain(synonyms.flat_map(|&(typed, meant)| [typed, meant].map(bare)))
        .map(str::to_lowercase)
        .collect();
    words.sort_unstable();
    words.dedup();
    words
        .into_iter()
        .zip(1..tioga_resource::words::NO_WORD)
        .collect()
}

/// A word of `synonyms` may stand in quotes.
fn bare(word: Node<'_>) -> &str {
    word.string_body()
        .unwrap_or_else(|| word.text().trim_matches('\''))
}

fn within(pattern: Node<'_>, span: Span) -> Location {
    Location {
        span,
        ..pattern.into()
    }
}

/// The first thing for which the parser cannot read a pattern, and so never matches it.
fn flaw(pattern: Node<'_>) -> Option<(Span, &'static str, &'static str)> {
    const BRACKETS: &str = "pair each `(` with a `)`, and each `[` with a `]`";
    let (mut open, mut slashes, mut follows_word) = (Vec::new(), 0, false);
    for (part, span) in parts(pattern) {
        match part {
            Part::Word(_) if follows_word => {
                return Some((
                    span,
                    "this pattern never matches: it has two words in a row",
                    "put `/`, `<` or `,` between them",
                ));
            }
            Part::Sign('(') => open.push((')', span)),
            Part::Sign('[') => open.push((']', span)),
            Part::Sign(sign @ (')' | ']'))
                if open.pop().map(|(closing, _)| closing) != Some(sign) =>
            {
                return Some((
                    span,
                    "this pattern never matches: this bracket closes nothing",
                    BRACKETS,
                ));
            }
            Part::Sign('/') if slashes + 1 == PARTS_OF_A_SENTENCE => {
                return Some((
                    span,
                    "this pattern never matches: it has a fourth part",
                    "write `verb/object/other object`",
                ));
            }
            Part::Sign('/') => slashes += 1,
            _ => {}
        }
        follows_word = matches!(part, Part::Word(_));
    }
    open.pop().map(|(_, span)| {
        (
            span,
            "this pattern never matches: this bracket is not closed",
            BRACKETS,
        )
    })
}
