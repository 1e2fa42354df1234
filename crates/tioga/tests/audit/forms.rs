//! Finds the functions and statements of a source by its brackets. The compiler's own parser is not
//! used, since its spans are what the audit checks.

use std::ops::Range;

pub(super) struct Form<'a> {
    pub(super) range: Range<usize>,
    pub(super) text: &'a [u8],
    pub(super) items: Vec<Form<'a>>,
}

pub(super) fn read(source: &[u8]) -> Vec<Form<'_>> {
    read_items(source, &mut 0)
}

/// Reads to the end of the source, or past a closing bracket.
fn read_items<'a>(source: &'a [u8], at: &mut usize) -> Vec<Form<'a>> {
    let mut forms = Vec::new();
    while let Some(&byte) = source.get(*at) {
        let (start, mut items) = (*at, Vec::new());
        *at += 1;
        let mut skip_until = |is_end: fn(u8) -> bool| {
            *at += source[*at..]
                .iter()
                .take_while(|&&byte| !is_end(byte))
                .count();
        };
        match byte {
            b')' | b']' => break,
            b'(' | b'[' => items = read_items(source, at),
            b';' => {
                skip_until(|byte| byte == b'\n');
                continue;
            }
            b'{' | b'"' => {
                let close = if byte == b'{' { b'}' } else { b'"' };
                while source[*at] != close {
                    *at += if source[*at] == b'\\' { 2 } else { 1 };
                }
                *at += 1;
            }
            _ if byte.is_ascii_whitespace() => continue,
            _ => skip_until(|byte| byte.is_ascii_whitespace() || b"()[]{;".contains(&byte)),
        }
        forms.push(Form {
            range: start..*at,
            text: &source[start..*at],
            items,
        });
    }
    forms
}

impl<'a> Form<'a> {
    fn word(&self, index: usize) -> &'a str {
        self.items
            .get(index)
            .and_then(|item| str::from_utf8(item.text).ok())
            .unwrap_or_default()
    }

    pub(super) fn head(&self) -> &'a str {
        self.word(0)
    }

    /// The procedures, methods and macros that this form is or holds, each with its name.
    pub(super) fn definitions(&self) -> Vec<(&'a str, &Self)> {
        match self.head() {
            "procedure" | "method" | "macro" => vec![(self.items[1].head(), self)],
            "class" | "instance" => self.items.iter().flat_map(Self::definitions).collect(),
            _ => Vec::new(),
        }
    }

    /// The lists of statements directly in this form.
    pub(super) fn bodies(&self) -> Vec<&[Self]> {
        let clauses = |from: usize, labels: usize| {
            self.items[from..]
                .iter()
                .map(|clause| &clause.items[labels..])
                .collect()
        };
        match self.head() {
            "procedure" | "method" | "while" => vec![&self.items[2..]],
            "repeat" => vec![&self.items[1..]],
            "for" => vec![&self.items[1].items, &self.items[3].items, &self.items[4..]],
            "if" => self.items[2..].split(|item| item.text == b"else").collect(),
            "cond" => clauses(1, 1),
            "switch" => clauses(2, 1),
            "switchto" => clauses(2, 0),
            _ => Vec::new(),
        }
    }
}
