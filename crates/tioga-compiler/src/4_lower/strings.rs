//! The strings of a script: those in its heap, and those in its text resource.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use tioga_resource::Value;
use tioga_syntax::{Node, Span, string_bytes};

use crate::shared::expansion::Origin;
use crate::{Code, CodePage, Diagnostic, Location};

#[derive(Default)]
pub(crate) struct Strings {
    /// Each once, with its closing byte.
    pub(crate) bytes: Vec<u8>,
    pub(crate) entries: Vec<Entry>,
    /// The hash and the number of each.
    indexes: HashTable<(u64, usize)>,
}

pub(crate) struct Entry {
    pub(crate) offset: usize,
    pub(crate) length: usize,
    /// Its first mention.
    pub(crate) origin: Origin,
}

impl Strings {
    /// Makes room for this many short strings, such as the names of objects.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.bytes.reserve(16 * count);
        self.entries.reserve(count);
        self.indexes.reserve(count, |&(hash, _)| hash);
    }

    /// The string's number.
    pub(crate) fn add(&mut self, string: &[u8], closing: u8, origin: Origin) -> usize {
        let is_it = |&(_, index): &(u64, usize)| {
            let Entry { offset, length, .. } = self.entries[index];
            self.bytes[offset..offset + length - 1] == *string
        };
        let hash = FxBuildHasher.hash_one(string);
        let known = self.indexes.entry(hash, is_it, |&(hash, _)| hash);
        let (_, index) = *known.or_insert((hash, self.entries.len())).get();
        if index == self.entries.len() {
            self.entries.push(Entry {
                offset: self.bytes.len(),
                length: string.len() + 1,
                origin,
            });
            self.bytes.extend_from_slice(string);
            self.bytes.push(closing);
        }
        index
    }

    pub(crate) fn address(&mut self, string: &[u8], origin: Origin) -> Value {
        let index = self.add(string, 0, origin);
        Value::String(self.entries[index].offset)
    }
}

/// A string literal in the game's code page.
pub(crate) fn encode(node: Node<'_>, code_page: &dyn CodePage) -> Result<Vec<u8>, Diagnostic> {
    string_bytes(node, &|character| code_page.encode(character)).map_err(|failure| {
        let place = Location { file: node.tree().source().clone(), span: failure.span };
        let message = format!("the game's code page, {}, has no `{}` (U+{:04X})", code_page.name(), failure.character.escape_debug(), u32::from(failure.character));
        Diagnostic::error(Code::Unencodable, place, message).help("use another character, give its byte as `\\NN` in hex, or set `encoding` in tioga.toml")
    })
}

/// A string in braces that has lost its `}` ends at that of the next string, and takes all that lies between for text.
pub(crate) fn run_on(node: Node<'_>) -> Option<Diagnostic> {
    let body = node.text().strip_prefix('{')?;
    let inner =
        memchr::memchr_iter(b'{', body.as_bytes()).find(|&at| !body[..at].ends_with('\\'))?;
    let between = &body[..inner];
    between
        .split_once(['\n', '\r'])
        .filter(|(first, _)| first.contains(')') || between.contains(['(', ':']))?;
    let start = node.span().start as usize;
    let brace = |at: usize| Location {
        file: node.tree().source().clone(),
        span: Span::new(at, at + 1),
    };
    let warning = Diagnostic::warning(
        Code::RunOnString,
        brace(start),
        "this string seems to lack its `}`",
    );
    Some(
        warning
            .label(brace(start + 1 + inner), "it takes in this one")
            .help("close it; for a brace in a text, write `\\{`"),
    )
}
