//! Reads a PO file, as gettext's tools and the editors write it.

use std::mem;
use std::sync::Arc;

use tioga_compiler::{Code, Diagnostic, Location};
use tioga_syntax::{SourceFile, Span};

use super::Header;
use crate::catalogue::{Entry, Id, too_many};
use crate::files::lines::lines;
use crate::limits;

type Result<T> = std::result::Result<T, Diagnostic>;

/// The parts of an entry, in their order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Field {
    Comments,
    Context,
    Original,
    Translation,
}

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    header: Option<Header>,
    entries: Vec<Entry>,
    entry: Entry,
    field: Field,
    /// Whether `#| "..."` goes on with the previous original, and not with its context.
    is_in_previous: bool,
    comments_and_flags: usize,
}

pub(in crate::catalogue) fn read(file: &Arc<SourceFile>) -> Result<(Header, Vec<Entry>)> {
    let mut reader = Reader {
        file,
        header: None,
        entries: Vec::new(),
        entry: Entry::default(),
        field: Field::Comments,
        is_in_previous: false,
        comments_and_flags: 0,
    };
    for (span, line) in lines(&file.text).filter(|(_, line)| !line.is_empty()) {
        reader.line(span, line)?;
    }
    reader.finish_entry()?;
    Ok((
        reader.header.unwrap_or_else(|| Header::new("")),
        reader.entries,
    ))
}

impl Reader<'_> {
    fn line(&mut self, span: Span, line: &str) -> Result<()> {
        let (is_unused, line) = line
            .strip_prefix("#~")
            .map_or((false, line), |rest| (true, rest.trim_start()));
        let comment = line
            .strip_prefix('#')
            .or(line.starts_with('|').then_some(line).filter(|_| is_unused));
        match comment {
            Some(comment) => self.comment(span, comment),
            None if line.is_empty() => Ok(()),
            None => {
                self.string(span, line)?;
                self.entry.is_unused |= is_unused;
                Ok(())
            }
        }
    }

    fn comment(&mut self, span: Span, comment: &str) -> Result<()> {
        if self.field == Field::Translation {
            self.finish_entry()?;
        }
        let flags = comment
            .starts_with(',')
            .then(|| comment.matches(',').count());
        self.comments_and_flags += flags.unwrap_or(1);
        if self.comments_and_flags > limits::CATALOGUE_PARTS {
            return Err(too_many(
                self.file,
                span,
                limits::CATALOGUE_PARTS,
                "comments and flags",
            ));
        }
        let rest = comment.get(1..).unwrap_or_default().trim_start();
        match comment.as_bytes().first() {
            Some(b'.' | b':') => {}
            Some(b',') => {
                for flag in rest
                    .split(',')
                    .map(str::trim)
                    .filter(|flag| !flag.is_empty())
                {
                    match flag {
                        "fuzzy" => self.entry.needs_review = true,
                        _ => self.entry.extras.push(flag.to_owned()),
                    }
                }
            }
            Some(b'|') => {
                let (keyword, string) = split(rest);
                self.is_in_previous =
                    keyword == "msgid" || keyword.is_empty() && self.is_in_previous;
                if self.is_in_previous {
                    unquote(string, &mut self.entry.previous)
                        .map_err(|fault| self.bad_string(span, fault))?;
                }
            }
            _ => self
                .entry
                .remarks
                .push(comment.strip_prefix(' ').unwrap_or(comment).to_owned()),
        }
        Ok(())
    }

    fn string(&mut self, span: Span, line: &str) -> Result<()> {
        let (keyword, string) = split(line);
        if self.field == Field::Translation && matches!(keyword, "msgctxt" | "msgid") {
            self.finish_entry()?;
        }
        self.field = match (keyword, self.field) {
            ("", field) if field != Field::Comments => field,
            ("msgctxt", Field::Comments) => Field::Context,
            ("msgid", Field::Comments | Field::Context) => Field::Original,
            ("msgstr", Field::Original) => Field::Translation,
            ("msgid_plural", _) => {
                return Err(self
                    .fault(span, "a game's texts have no plural forms")
                    .help("give the entry one `msgstr`"));
            }
            (_, field) => {
                let expected = match field {
                    Field::Comments | Field::Translation => "`msgctxt`, which starts an entry",
                    Field::Context => "`msgid`",
                    Field::Original => "`msgstr`",
                };
                let help = "each line of a text stands in straight double quotes, and a line break in it is written \\n";
                return Err(self.fault(span, &format!("expected {expected}")).help(help));
            }
        };
        let entry = &mut self.entry;
        entry.span = if keyword.is_empty() {
            Span {
                end: span.end,
                ..entry.span
            }
        } else {
            span
        };
        let text = match self.field {
            Field::Context => &mut entry.label,
            Field::Original => &mut entry.original,
            _ => &mut entry.translation,
        };
        unquote(string, text).map_err(|fault| self.bad_string(span, fault))
    }

    fn finish_entry(&mut self) -> Result<()> {
        let entry = mem::take(&mut self.entry);
        match mem::replace(&mut self.field, Field::Comments) {
            Field::Comments => {}
            Field::Context | Field::Original => {
                return Err(self
                    .fault(entry.span, "this entry has no `msgstr`")
                    .help("the file may have been cut short"));
            }
            _ if entry.label.is_empty() && entry.original.is_empty() => {
                self.header = Some(Header::of(entry))
            }
            _ if self.entries.len() == limits::CATALOGUE_ENTRIES => {
                return Err(too_many(
                    self.file,
                    entry.span,
                    limits::CATALOGUE_ENTRIES,
                    "entries",
                ));
            }
            _ => self.entries.push(Entry {
                id: Id::parse(&entry.label),
                ..entry
            }),
        }
        Ok(())
    }

    fn bad_string(&self, span: Span, message: &str) -> Diagnostic {
        self.fault(span, message).help(r#"put the text in straight double quotes; inside them, write \" for a quote and \\ for a backslash"#)
    }

    fn fault(&self, span: Span, message: &str) -> Diagnostic {
        Diagnostic::error(
            Code::Catalogue,
            Location {
                file: self.file.clone(),
                span,
            },
            message,
        )
    }
}

/// A line's keyword, which may be empty, and the rest.
fn split(line: &str) -> (&str, &str) {
    let (keyword, rest) = line.split_at(line.find(['"', ' ', '\t']).unwrap_or(line.len()));
    (keyword, rest.trim_start())
}

/// Adds what a string in C's notation stands for to `text`.
fn unquote(string: &str, text: &mut String) -> std::result::Result<(), &'static str> {
    let mut rest = string
        .strip_prefix('"')
        .ok_or("expected a text in quotes")?;
    // Escapes of bytes, which together may be one letter.
    let mut bytes = Vec::new();
    loop {
        let at = memchr::memchr2(b'"', b'\\', rest.as_bytes())
            .ok_or("this text lacks its closing quote")?;
        let is_end = rest.as_bytes()[at] == b'"';
        if at > 0 || is_end {
            text.push_str(
                str::from_utf8(&mem::take(&mut bytes))
                    .map_err(|_| "these escapes make no letter of UTF-8")?,
            );
        }
        text.push_str(&rest[..at]);
        rest = &rest[at + 1..];
        if is_end {
            return if rest.is_empty() {
                Ok(())
            } else {
                Err("there is more on this line after the closing quote")
            };
        }
        let (byte, length) =
            escape(rest).ok_or("this text has a backslash that starts no escape")?;
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// The byte of what follows a backslash, and the length of that.
fn escape(after: &str) -> Option<(u8, usize)> {
    let number = |skipped: usize, most, radix| {
        let length = after[skipped..]
            .chars()
            .take(most)
            .take_while(|digit| digit.is_digit(radix))
            .count();
        Some((
            u8::from_str_radix(&after[skipped..][..length], radix).ok()?,
            skipped + length,
        ))
    };
    match *after.as_bytes().first()? {
        b'0'..=b'7' => number(0, 3, 8),
        b'x' => number(1, 2, 16),
        letter => Some((
            b"\n\r\t\"\\\x07\x08\x0c\x0b"[b"nrt\"\\abfv".iter().position(|&own| own == letter)?],
            1,
        )),
    }
}
