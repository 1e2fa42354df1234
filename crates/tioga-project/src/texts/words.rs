//! The parser's words as source: makes the changes that `(words ...)` states, and writes a game's words in that form.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use tioga_compiler::{Code, CodePage, Diagnostic, Location, WordRow};
use tioga_resource::words::{Form, Vocabulary, Word};
use tioga_resource::{ResourceId, Target, limits};
use tioga_syntax::string_literal;

use super::Patched;
use crate::files::encoding::Encoding;
use crate::limits::STATED_WORDS;

/// The groups from here on are the parser's own: articles, numbers and wildcards.
const FIRST_SPECIAL_GROUP: u16 = 0xf00;

impl Patched<'_> {
    /// The words, and their resource. A game without a parser may have anything in vocab 0.
    pub(crate) fn words(self, target: &Target) -> Option<(ResourceId, Vocabulary)> {
        let read = |form: Form| {
            let words = Vocabulary::read(&self.bytes(form.id()).ok()??).ok()?;
            (form == Form::Sci0 || words.form() == form).then_some((form.id(), words))
        };
        let order = if target.name() == "sci0" {
            [Form::Sci0, Form::Sci01]
        } else {
            [Form::Sci01, Form::Sci0]
        };
        order
            .into_iter()
            .filter(|_| target.has_parser())
            .find_map(read)
    }
}

/// The words of a project whose game has none.
pub(super) fn none_yet(target: &Target) -> (ResourceId, Vocabulary) {
    let form = if target.name() == "sci0" {
        Form::Sci0
    } else {
        Form::Sci01
    };
    (form.id(), Vocabulary::new(form, Vec::new()))
}

struct Editor<'a> {
    form: Form,
    encoding: &'a Encoding,
    meanings: BTreeMap<Vec<u8>, Vec<Word>>,
    /// Where a row first gave each word a meaning.
    stated: BTreeMap<Vec<u8>, Location>,
    taken_groups: BTreeSet<u16>,
    has_free_group: bool,
}

/// `old` with the changes of the rows that have no fault.
pub(super) fn changed(
    old: &Vocabulary,
    rows: &[WordRow],
    encoding: &Encoding,
    faults: &mut Vec<Diagnostic>,
) -> Vocabulary {
    if let Some((_, place)) = rows.iter().flat_map(|row| &row.words).nth(STATED_WORDS) {
        let message = format!("this is past the limit of {STATED_WORDS} words for the parser");
        faults.push(
            Diagnostic::error(Code::Limit, place.clone(), message).help("remove some of them"),
        );
        return old.clone();
    }
    let groups = old
        .words()
        .iter()
        .map(|word| word.group)
        .chain(rows.iter().filter_map(|row| row.group));
    let by_text = old
        .words()
        .chunk_by(|first, second| first.text == second.text);
    let mut editor = Editor {
        form: old.form(),
        encoding,
        meanings: by_text
            .map(|same| (same[0].text.clone(), same.to_vec()))
            .collect(),
        stated: BTreeMap::new(),
        taken_groups: groups.collect(),
        has_free_group: true,
    };
    faults.extend(rows.iter().filter_map(|row| editor.apply(row).err()));
    Vocabulary::new(
        old.form(),
        editor.meanings.into_values().flatten().collect(),
    )
}

/// `first` is the first row, for an error.
pub(super) fn resource(words: &Vocabulary, first: &WordRow) -> Result<Vec<u8>, Diagnostic> {
    words.write().ok_or_else(|| {
        let message = format!(
            "the parser's words are past the limit of {} bytes",
            limits::TEXT_BYTES
        );
        Diagnostic::error(Code::TooLarge, first.location.clone(), message)
            .help("remove some of them")
    })
}

impl Editor<'_> {
    fn apply(&mut self, row: &WordRow) -> Result<(), Diagnostic> {
        if row.removes {
            let unknown = row
                .words
                .iter()
                .filter(|(text, _)| self.meanings.remove(text).is_none())
                .last();
            return unknown.map_or(Ok(()), |(text, place)| {
                let message = format!(
                    "the parser has no word `{}` to remove",
                    self.encoding.decode(text)
                );
                Err(Diagnostic::error(Code::UnknownWord, place.clone(), message)
                    .help("check its spelling, or leave it out"))
            });
        }
        let (classes, group) = self.meaning(row)?;
        for (text, place) in &row.words {
            let is_known = self.meanings.contains_key(text);
            if !is_known {
                self.check_spelling(text, place, row.group.is_some())?;
            }
            // A known word that only lends its meaning stays as it is.
            if is_known && row.classes == 0 && row.group.is_none() {
                continue;
            }
            let (word, meanings) = (
                Word::new(text.clone(), classes, group),
                self.meanings.entry(text.clone()).or_default(),
            );
            match self.stated.get(text) {
                None => *meanings = vec![word],
                Some(_) if self.form != Form::Sci0 || meanings.is_empty() => meanings.push(word),
                Some(first) => {
                    let message = format!(
                        "two rows state `{}`, and in this game a word has one meaning",
                        self.encoding.decode(text)
                    );
                    let error = Diagnostic::error(Code::BadWord, place.clone(), message)
                        .label(first.clone(), "the first");
                    return Err(
                        error.help("give all its parts of speech in one row: `(noun verb ...)`")
                    );
                }
            }
            self.stated
                .entry(text.clone())
                .or_insert_with(|| place.clone());
        }
        Ok(())
    }

    /// The parts of speech and the group. What the row leaves out is that of the words in it that are known.
    fn meaning(&mut self, row: &WordRow) -> Result<(u16, u16), Diagnostic> {
        if let Some(group) = row.group {
            return Ok((row.classes, group));
        }
        let mut known = row
            .words
            .iter()
            .filter_map(|(text, place)| Some((self.meanings.get(text)?.first()?, place)));
        let Some((first, first_place)) = known.next() else {
            if row.classes == 0 {
                let error = Diagnostic::error(
                    Code::BadWord,
                    row.location.clone(),
                    "the parser knows none of these words, so it needs their part of speech",
                );
                return Err(error.help("write it first, as in `(noun {lamp})`, or add a known word that means the same"));
            }
            return Ok((row.classes, self.new_group(row)?));
        };
        if let Some((_, place)) = known.find(|(other, _)| other.group != first.group) {
            let error = Diagnostic::error(
                Code::BadWord,
                place.clone(),
                "this word has another meaning already, which scripts may look for",
            );
            let help = format!(
                "leave it out; or to move it all the same, put the group's number, {}, before the words",
                first.group
            );
            return Err(error
                .label(first_place.clone(), "it is not that of this word")
                .help(help));
        }
        Ok((
            if row.classes == 0 {
                first.classes
            } else {
                row.classes
            },
            first.group,
        ))
    }

    /// After the last, since a gap may be a group that scripts still name.
    fn new_group(&mut self, row: &WordRow) -> Result<u16, Diagnostic> {
        let last = self
            .taken_groups
            .range(..FIRST_SPECIAL_GROUP)
            .next_back()
            .copied()
            .unwrap_or(0);
        let free = (last + 1..FIRST_SPECIAL_GROUP)
            .chain(1..last)
            .take_while(|_| self.has_free_group)
            .find(|&group| self.taken_groups.insert(group));
        self.has_free_group = free.is_some();
        free.ok_or_else(|| {
            Diagnostic::error(
                Code::Limit,
                row.location.clone(),
                "the parser has no group left for another meaning",
            )
            .help("add the words to a known one")
        })
    }

    /// A row with its group's number may be a game's own, whatever it spells.
    fn check_spelling(
        &self,
        text: &[u8],
        place: &Location,
        is_numbered: bool,
    ) -> Result<(), Diagnostic> {
        let is_typed = |byte: &u8| {
            byte.is_ascii_lowercase() || byte.is_ascii_digit() || *byte == b'-' || !byte.is_ascii()
        };
        let (message, help) = match self.form.holds(text) {
            true if is_numbered || text.iter().all(is_typed) => return Ok(()),
            true => ("the parser lowers what is typed and splits it at spaces and signs, so it would never meet this word".to_owned(), "write one word, in small letters"),
            false if self.form == Form::Sci0 && !text.is_ascii() => ("the words of this game can only have the letters of ASCII".to_owned(), "spell it without the others"),
            false => (format!("a word has from 1 to {} bytes, none of them zero", limits::WORD_BYTES), "write another"),
        };
        Err(Diagnostic::error(Code::BadWord, place.clone(), message).help(help))
    }
}

/// A row for each meaning, by group. A word's first meaning stays its first.
pub(crate) fn source(words: &Vocabulary, encoding: &Encoding) -> String {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for same in words
        .words()
        .chunk_by(|first, second| first.text == second.text)
    {
        // The parser of SCI0 knows one meaning of a word.
        let count = if words.form() == Form::Sci0 {
            1
        } else {
            same.len()
        };
        for (rank, word) in same[..count].iter().enumerate() {
            let literal = string_literal(&word.text, &|byte| CodePage::decode(encoding, byte));
            rows.entry((
                rank,
                word.group,
                word.classes,
                Vec::from_iter(word.class_names()),
            ))
            .or_default()
            .push(literal);
        }
    }
    let mut source = String::from("(words\n\t; parts of speech, group, words\n");
    for ((_, group, _, classes), texts) in rows {
        let named: String = classes.into_iter().flat_map(|name| [name, " "]).collect();
        let _ = writeln!(source, "\t({named}{group} {})", texts.join(" "));
    }
    source + ")\n"
}
