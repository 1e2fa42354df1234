//! The words that the text parser knows, and the patterns that scripts match them with.

use crate::bytes::{Bytes, FormatError, put_word};
use crate::{ResourceId, ResourceType, limits};

/// The signs of a pattern, from the byte [`FIRST_SIGN`] on.
const SIGNS: &str = ",&/()[]#<>";
/// A lower byte is the first of the two that give a group.
const FIRST_SIGN: u8 = 0xf0;
/// The byte that closes a pattern.
pub const END_OF_PATTERN: u8 = 0xff;

/// The group of `*`, which matches any word.
pub const ANY_WORD: u16 = 0xfff;
/// The group of `!*`, which matches no word at all.
pub const NO_WORD: u16 = 0xffe;

/// The name of each bit of [`Word::classes`], from the lowest.
pub const CLASSES: [&str; 12] = [
    "number",
    "punctuation",
    "conjunction",
    "association",
    "preposition",
    "article",
    "adjective",
    "pronoun",
    "noun",
    "indicative",
    "adverb",
    "verb",
];

/// One meaning of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// In the game's code page.
    pub text: Vec<u8>,
    /// The parts of speech that it can be, a bit for each of [`CLASSES`].
    pub classes: u16,
    /// Words of one group mean the same. It has twelve bits.
    pub group: u16,
}

/// The two forms of the resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Vocab 0, in ASCII.
    Sci0,
    /// Vocab 900, with any letter of the code page.
    Sci01,
}

/// A game's words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vocabulary {
    form: Form,
    /// By their text. The meanings of one word keep their order.
    words: Vec<Word>,
}

/// A part of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// One of `,&/()[]#<>`.
    Sign(char),
    Group(u16),
}

impl Word {
    /// The parts of speech that it can be, from [`CLASSES`].
    pub fn class_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let classes = self.classes;
        (0..)
            .zip(CLASSES)
            .filter(move |(bit, _)| classes >> bit & 1 == 1)
            .map(|(_, name)| name)
    }

    pub fn new(text: Vec<u8>, classes: u16, group: u16) -> Word {
        Word {
            text,
            classes,
            group,
        }
    }
}

impl Form {
    /// The resource that usually has this form.
    pub fn id(self) -> ResourceId {
        ResourceType::VOCAB.id(if self == Form::Sci0 { 0 } else { 900 })
    }

    /// Whether a word can have this text.
    pub fn holds(self, text: &[u8]) -> bool {
        (1..=limits::WORD_BYTES).contains(&text.len())
            && !text.contains(&0)
            && (self != Form::Sci0 || text.is_ascii())
    }

    /// The first letters that the index at the start has an offset for.
    fn indexed(self) -> std::ops::RangeInclusive<u8> {
        if self == Form::Sci0 {
            b'a'..=b'z'
        } else {
            0..=254
        }
    }
}

impl Vocabulary {
    pub fn new(form: Form, mut words: Vec<Word>) -> Vocabulary {
        words.sort_by(|first, second| first.text.cmp(&second.text));
        Vocabulary { form, words }
    }

    /// Reads either form. In SCI0, vocab 900 is the grammar, and no list of words.
    pub fn read(resource: &[u8]) -> Result<Vocabulary, FormatError> {
        let bytes = Bytes {
            data: resource,
            part: "list of words",
        };
        // No word starts with a control character, so the longer index starts with zeros.
        let is_long =
            bytes.words(0, 26, "the index")?.all(|offset| offset == 0) && resource.len() >= 510;
        let form = if is_long { Form::Sci01 } else { Form::Sci0 };
        let index = bytes.words(0, form.indexed().len(), "the index")?;
        if resource.len() > limits::TEXT_BYTES
            || index
                .into_iter()
                .any(|offset| usize::from(offset) > resource.len())
        {
            return Err(bytes.error(0, "the index leads past the end"));
        }
        let (mut words, mut text, mut at) = (Vec::new(), Vec::new(), 2 * form.indexed().len());
        // Some end with a byte or two of padding.
        while at + 4 < resource.len() {
            let (shared, rest) = (usize::from(resource[at]), &resource[at + 1..]);
            let last = rest
                .iter()
                .position(|&byte| if is_long { byte == 0 } else { byte >= 0x80 });
            let Some(last) = last.filter(|&last| {
                shared <= text.len() && shared + last < limits::WORD_BYTES + usize::from(is_long)
            }) else {
                return Err(bytes.error(at, "a word makes no sense"));
            };
            text.truncate(shared);
            text.extend(&rest[..last]);
            text.extend((!is_long).then_some(rest[last] & 0x7f));
            let bits = bytes
                .slice(at + last + 2, 3, "a word")?
                .iter()
                .fold(0, |bits, &byte| bits << 8 | u32::from(byte));
            words.push(Word::new(
                text.clone(),
                (bits >> 12) as u16,
                (bits & 0xfff) as u16,
            ));
            at += last + 5;
        }
        Ok(Vocabulary::new(form, words))
    }

    /// `None` if it would pass [`limits::TEXT_BYTES`], or has a word that its form cannot hold.
    pub fn write(&self) -> Option<Vec<u8>> {
        let indexed = self.form.indexed();
        let (mut bytes, mut before) = (vec![0; 2 * indexed.len()], &[][..]);
        for Word {
            text,
            classes,
            group,
        } in &self.words
        {
            self.form.holds(text).then_some(())?;
            let shared = text
                .iter()
                .zip(before)
                .take_while(|(own, theirs)| own == theirs)
                .count();
            if shared == 0 && indexed.contains(&text[0]) && !text[0].is_ascii_control() {
                let end = bytes.len();
                put_word(&mut bytes, 2 * usize::from(text[0] - indexed.start()), end);
            }
            let shared = shared.min(text.len() - 1);
            bytes.push(shared as u8);
            bytes.extend(&text[shared..]);
            match self.form {
                Form::Sci0 => *bytes.last_mut()? |= 0x80,
                Form::Sci01 => bytes.push(0),
            }
            bytes
                .extend(&(u32::from(*classes) << 12 | u32::from(group & 0xfff)).to_be_bytes()[1..]);
            before = text;
        }
        // With no word from `a` to `z`, its index would pass for the start of the longer one.
        let start = 2 * indexed.len();
        if self.form == Form::Sci0
            && bytes.len() > start
            && bytes[..start].iter().all(|&byte| byte == 0)
        {
            put_word(&mut bytes, 0, start);
        }
        (bytes.len() <= limits::TEXT_BYTES).then_some(bytes)
    }

    pub fn form(&self) -> Form {
        self.form
    }

    /// By their text.
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// Each meaning of a word. A pattern takes the first.
    pub fn meanings(&self, text: &[u8]) -> &[Word] {
        let rest = &self.words[self.words.partition_point(|word| *word.text < *text)..];
        &rest[..rest.iter().take_while(|word| word.text == text).count()]
    }
}

impl Token {
    /// The sign that a character is, if it is one.
    pub fn sign(character: char) -> Option<Token> {
        SIGNS.contains(character).then_some(Token::Sign(character))
    }

    /// The parts of a pattern without its closing byte, or `None` if it makes no sense.
    pub fn read_all(pattern: &[u8]) -> Option<Vec<Token>> {
        let (mut tokens, mut bytes) = (Vec::new(), pattern.iter().copied());
        while let Some(byte) = bytes.next() {
            tokens.push(match byte.checked_sub(FIRST_SIGN) {
                Some(index) => Token::Sign(SIGNS.chars().nth(index.into())?),
                None => Token::Group(u16::from_be_bytes([byte, bytes.next()?])),
            });
        }
        Some(tokens)
    }

    /// Adds it to a pattern. A group must be below `0xf000`.
    pub fn write(self, pattern: &mut Vec<u8>) {
        match self {
            Token::Sign(sign) => {
                pattern.extend(SIGNS.find(sign).map(|index| FIRST_SIGN + index as u8))
            }
            Token::Group(group) => pattern.extend(group.to_be_bytes()),
        }
    }
}

/// The pattern that some bytes start with, without its closing byte.
pub fn first_pattern(bytes: &[u8]) -> &[u8] {
    let mut length = 0;
    while let Some(&byte) = bytes.get(length).filter(|&&byte| byte != END_OF_PATTERN) {
        length += if byte < FIRST_SIGN { 2 } else { 1 };
    }
    &bytes[..length.min(bytes.len())]
}
