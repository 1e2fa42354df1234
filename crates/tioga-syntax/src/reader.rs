//! Builds the tree from tokens, and goes on after errors.

use std::sync::Arc;

use crate::brackets::{likely_culprit, starts_declaration};
use crate::directive::is_directive_name;
use crate::lexer::{BadToken, Lexer, Token};
use crate::limits::{MAX_ERRORS, MAX_NESTING, MAX_NODES};
use crate::spelling::{ShortName, Spellings};
use crate::tree::RawNode;
use crate::{ErrorKind, Kind, SourceFile, Span, SyntaxError, Tree};

/// Reads a file. There is always a tree; [`Tree::is_damaged`] tells which parts not to trust.
pub fn parse(source: Arc<SourceFile>) -> (Tree, Vec<SyntaxError>) {
    let mut reader = Reader::read(&source.text, false);
    if !reader.damaged.is_empty() {
        reader = Reader::read(&source.text, true);
    }
    let Reader {
        nodes,
        names,
        damaged,
        comments,
        has_directives,
        errors,
        ..
    } = reader;
    (
        Tree {
            source,
            nodes,
            names,
            symbols: Vec::new(),
            damaged,
            comments,
            has_errors: !errors.is_empty(),
            has_directives,
            file: Default::default(),
            first_node: Default::default(),
        },
        errors,
    )
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    nodes: Vec<RawNode>,
    names: Vec<(Span, Option<ShortName>)>,
    name_indexes: Spellings,
    comments: Vec<Span>,
    has_directives: bool,
    open: Vec<usize>,
    /// How many of those are an `@` or a `&sizeof`.
    open_prefixes: usize,
    /// The node that ended last, which a comma belongs to.
    latest: usize,
    errors: Vec<SyntaxError>,
    damaged: Vec<Span>,
    /// Where the current declaration starts, and whether its brackets have gone wrong.
    section_start: usize,
    section_is_damaged: bool,
}

impl<'a> Reader<'a> {
    /// With `resynchronise`, a declaration at the left margin ends the one before it. That confines
    /// a bracket error to its declaration, but would misread a sound file with odd indentation.
    fn read(text: &'a str, resynchronise: bool) -> Reader<'a> {
        let mut reader = Reader {
            text,
            ..Reader::default()
        };
        reader.nodes.reserve((text.len() / 3).min(MAX_NODES));
        let names = (text.len() / 64).min(400);
        reader.names.reserve(names);
        reader.name_indexes.short.reserve(names);
        let mut lexer = Lexer::new(text);
        while reader.nodes.len() <= MAX_NODES {
            if !resynchronise && reader.open_prefixes == 0 {
                reader.take_usual(&mut lexer);
            }
            let Some((token, span)) = lexer.next() else {
                break;
            };
            reader.take(token, span, &mut lexer, resynchronise);
            if reader.open.len() > MAX_NESTING {
                let message =
                    format!("lists are nested more than {MAX_NESTING} deep, which is the limit");
                let help = "move the inner part into a procedure";
                return Reader::refusal(text, message, span, help);
            }
        }
        if reader.nodes.len() > MAX_NODES {
            let message = format!("the file is past the limit of {MAX_NODES} words and lists");
            return Reader::refusal(text, message, reader.nodes[MAX_NODES].span, "split it");
        }
        reader.end_section(text.len());
        reader.nodes.shrink_to_fit();
        reader.names.shrink_to_fit();
        reader
    }

    /// Takes the tokens that end no prefix, are no fault and pass no limit.
    #[inline(never)]
    fn take_usual(&mut self, lexer: &mut Lexer<'_>) {
        lexer.take_usual(
            #[inline(always)]
            |token, span, glimpse| {
                match token {
                    Token::Close(kind) if self.innermost() == Some(kind) => {
                        self.end_innermost(span.end)
                    }
                    _ if self.nodes.len() >= MAX_NODES => return false,
                    Token::Open(kind) if self.open.len() < MAX_NESTING => self.begin(kind, span),
                    Token::Named(kind, name) => {
                        let length = (name.end - name.start) as usize;
                        let index = self.name_index(name, ShortName::starting(glimpse, length));
                        self.add(kind, span, index);
                    }
                    Token::Number(value) => self.add(Kind::Number, span, value.into()),
                    _ => return false,
                }
                true
            },
        );
    }

    fn take(&mut self, token: Token, span: Span, lexer: &mut Lexer<'_>, resynchronise: bool) {
        match token {
            Token::Open(kind) => {
                if resynchronise && starts_declaration(self.text, span.start as usize) {
                    self.end_section(span.start as usize);
                }
                self.begin(kind, span);
            }
            Token::At => self.begin_prefix(Kind::Address, span),
            Token::Named(Kind::Name, _)
                if &self.text.as_bytes()[span.range()] == b"&sizeof"
                    && self.takes_bare_operand(lexer) =>
            {
                self.begin_prefix(Kind::SizeOf, span)
            }
            Token::Close(kind) => self.close(kind, span),
            Token::Comma => {
                if let Some(node) = self.nodes.get_mut(self.latest) {
                    node.note_comma();
                }
            }
            Token::Named(kind, name) => {
                if kind == Kind::SelectorNumber {
                    self.has_directives |= is_directive_name(&self.text[name.range()]);
                }
                let index = self.name_index(name, ShortName::at(self.text, name));
                self.leaf(kind, span, index);
            }
            Token::Number(value) => self.leaf(Kind::Number, span, value.into()),
            Token::Text(kind) => self.leaf(kind, span, 0),
            Token::Comment => self.comments.push(span),
            Token::Bad(token) => self.bad_token(token, span),
        }
    }

    /// Tells `&sizeof name` from the start of `(&sizeof name)`.
    #[cold]
    fn takes_bare_operand(&self, lexer: &mut Lexer<'_>) -> bool {
        let starts_list = self.innermost() == Some(Kind::List)
            && self.open.last() == Some(&(self.nodes.len() - 1));
        match lexer.peek() {
            [_, Some(Token::Close(Kind::List))] if starts_list => false,
            [operand, _] => matches!(operand, Some(Token::Named(Kind::Name, _))),
        }
    }

    /// Past a limit, nothing of the file is kept.
    fn refusal(text: &'a str, message: String, span: Span, help: &'static str) -> Reader<'a> {
        let error = SyntaxError {
            kind: ErrorKind::Limit,
            message,
            span,
            help,
        };
        Reader {
            text,
            errors: vec![error],
            ..Reader::default()
        }
    }

    #[inline(always)]
    fn name_index(&mut self, name: Span, short: Option<ShortName>) -> u32 {
        match short.and_then(|short| self.name_indexes.short.get(&short)) {
            Some(&index) => index,
            None => self.long_or_new_name_index(name, short),
        }
    }

    #[inline(never)]
    fn long_or_new_name_index(&mut self, span: Span, short: Option<ShortName>) -> u32 {
        let (name, index) = (&self.text[span.range()], self.names.len() as u32);
        match short {
            Some(short) => drop(self.name_indexes.short.insert(short, index)),
            None if let Some(known) = self.name_indexes.get(name) => return known,
            None => self.name_indexes.insert(name, index),
        }
        self.names.push((span, short));
        index
    }

    fn begin_prefix(&mut self, kind: Kind, span: Span) {
        self.open_prefixes += 1;
        self.begin(kind, span);
    }

    #[inline(always)]
    fn begin(&mut self, kind: Kind, span: Span) {
        self.open.push(self.nodes.len());
        self.nodes.push(RawNode::new(kind, span, 0));
    }

    #[inline(always)]
    fn add(&mut self, kind: Kind, span: Span, data: u32) {
        self.latest = self.nodes.len();
        self.nodes.push(RawNode::new(kind, span, data));
    }

    fn leaf(&mut self, kind: Kind, span: Span, data: u32) {
        self.add(kind, span, data);
        self.end_prefixes(span.end);
    }

    #[inline(always)]
    fn innermost(&self) -> Option<Kind> {
        self.open.last().map(|&index| self.nodes[index].kind())
    }

    #[inline(always)]
    fn end_innermost(&mut self, end: u32) {
        if let Some(index) = self.open.pop() {
            let (kind, span) = (self.nodes[index].kind(), self.nodes[index].span);
            let descendants = self.nodes.len() - index - 1;
            self.nodes[index] = RawNode::new(kind, Span { end, ..span }, descendants as u32);
            self.latest = index;
        }
    }

    /// A prefix ends with its operand.
    fn end_prefixes(&mut self, end: u32) {
        while self.open_prefixes > 0 && self.innermost().is_some_and(Kind::is_prefix) {
            self.open_prefixes -= 1;
            self.end_innermost(end);
        }
    }

    fn close(&mut self, kind: Kind, span: Span) {
        if self.innermost() != Some(kind) && !self.recover(kind, span) {
            return;
        }
        self.end_innermost(span.end);
        self.end_prefixes(span.end);
    }

    /// Reports a closing bracket that does not fit, and tells whether it closes anything.
    #[cold]
    fn recover(&mut self, kind: Kind, span: Span) -> bool {
        self.end_prefixes(span.start);
        let closer = &self.text[span.range()];
        match self.innermost() {
            Some(innermost) if innermost == kind => true,
            Some(innermost) => {
                let expected = if innermost == Kind::List { ')' } else { ']' };
                let message = format!("expected `{expected}`, found `{closer}`");
                self.damage(
                    ErrorKind::Unbalanced,
                    message,
                    span,
                    "close the inner bracket first",
                );
                true
            }
            None => {
                let culprit = self.culprit().filter(|(_, closed_early)| *closed_early);
                match culprit {
                    Some((list, _)) => {
                        let closer = Span {
                            start: list.end - 1,
                            end: list.end,
                        };
                        let help = "going by the indentation, it is this one or one just before it";
                        self.damage(
                            ErrorKind::Unbalanced,
                            "there is one `)` too many".into(),
                            closer,
                            help,
                        );
                    }
                    None => self.damage(
                        ErrorKind::Unbalanced,
                        format!("this `{closer}` closes nothing"),
                        span,
                        "remove it",
                    ),
                }
                false
            }
        }
    }

    fn culprit(&self) -> Option<(Span, bool)> {
        if self.section_is_damaged || self.errors.len() >= MAX_ERRORS {
            return None;
        }
        let first = self
            .nodes
            .partition_point(|node| (node.span.start as usize) < self.section_start);
        likely_culprit(self.text, &self.nodes[first..])
    }

    fn end_section(&mut self, end: usize) {
        if let Some(&innermost) = self.open.last() {
            let unclosed = self.nodes[innermost].span;
            while !self.open.is_empty() {
                self.end_innermost(end as u32);
            }
            self.open_prefixes = 0;
            let start = self
                .culprit()
                .map_or(unclosed.start, |(list, _)| list.start);
            let opener = Span {
                start,
                end: start + 1,
            };
            let message = format!("this `{}` is never closed", &self.text[opener.range()]);
            self.damage(
                ErrorKind::Unbalanced,
                message,
                opener,
                "add the closing bracket where the form ends",
            );
        }
        if std::mem::take(&mut self.section_is_damaged) {
            self.damaged.push(Span::new(self.section_start, end));
        }
        self.section_start = end;
    }

    #[cold]
    fn bad_token(&mut self, token: BadToken, span: Span) {
        let opener = Span {
            end: span.start + 1,
            ..span
        };
        match token {
            BadToken::NumberTooLarge => {
                let help = "values run from -32768 to 65535";
                self.error(
                    ErrorKind::BadNumber,
                    "this number does not fit in 16 bits".into(),
                    span,
                    help,
                );
                self.leaf(Kind::Number, span, 1);
            }
            BadToken::BadKey => {
                let help = "write `a, `^a for Ctrl, `@a for Alt or `#1 for F1; for other characters use their number";
                self.error(
                    ErrorKind::BadNumber,
                    "a backtick needs an ASCII character after it".into(),
                    span,
                    help,
                );
                self.leaf(Kind::Number, span, 1);
            }
            BadToken::UnclosedString => self.damage(
                ErrorKind::UnclosedString,
                "this string is never closed".into(),
                opener,
                "add its closing delimiter",
            ),
            BadToken::UnclosedComment => self.damage(
                ErrorKind::UnclosedComment,
                "this comment is never closed".into(),
                span,
                "add `*/`",
            ),
            BadToken::StrayCharacter => {
                let message = format!("unexpected `{}`", self.text[opener.range()].escape_debug());
                let help = match &self.text[opener.range()] {
                    ":" | "?" => "a selector takes its `:` or `?` with no space before it",
                    "}" => "remove it; inside a string, write `\\}`",
                    _ => "remove it; if the file is UTF-16, save it with a byte order mark",
                };
                self.damage(ErrorKind::StrayCharacter, message, opener, help);
            }
        }
    }

    /// An error after which the rest of the declaration cannot be trusted.
    fn damage(&mut self, kind: ErrorKind, message: String, span: Span, help: &'static str) {
        if !std::mem::replace(&mut self.section_is_damaged, true) {
            self.error(kind, message, span, help);
        }
    }

    fn error(&mut self, kind: ErrorKind, message: String, span: Span, help: &'static str) {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(SyntaxError {
                kind,
                message,
                span,
                help,
            });
        }
    }
}
