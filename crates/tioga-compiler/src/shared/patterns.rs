//! The notation of the text parser's patterns, such as `'look,search[<at]/door'`, in both directions.

use rustc_hash::FxHashMap;
use tioga_resource::words::{ANY_WORD, NO_WORD, Token, Vocabulary, Word};
use tioga_syntax::{Node, Span};

use crate::{CodePage, Inputs};

/// They mean the same in every game.
const WILDCARDS: [(&str, u16); 2] = [("*", ANY_WORD), ("!*", NO_WORD)];

/// The words that a reader would look for first, among those of their groups.
const USUAL_WORDS: &str = "look get talk ask give open close use drop put read eat drink climb listen smell search \
push pull move turn throw hit kill break cut wear remove buy sit stand enter exit go show make play help yes no \
man woman me you door room floor wall ceiling window water tree rock sky ground in on at to up down out";

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Sign(char),
    Word(&'a str),
}

/// The parts of a pattern, each with its place in the file.
pub(crate) fn parts(pattern: Node<'_>) -> impl Iterator<Item = (Part<'_>, Span)> {
    let (text, start) = (pattern.text(), pattern.span().start as usize);
    let (end, mut at) = (
        text[1..]
            .strip_suffix('\'')
            .map_or(text.len(), |body| body.len() + 1),
        1,
    );
    std::iter::from_fn(move || {
        let rest = text[at..end].trim_start();
        let (first, from) = (rest.chars().next()?, end - rest.len());
        let (part, length) = match Token::sign(first) {
            Some(_) => (Part::Sign(first), 1),
            None => {
                let length = rest.find(ends_word).unwrap_or(rest.len());
                (Part::Word(&rest[..length]), length)
            }
        };
        at = from + length;
        Some((part, Span::new(start + from, start + at)))
    })
}

fn ends_word(letter: char) -> bool {
    letter.is_whitespace() || Token::sign(letter).is_some()
}

/// The group of a wildcard, or of a number in hex such as `$3f0`. These need no vocabulary.
pub(crate) fn fixed_group(word: &str) -> Option<u16> {
    let wildcard = WILDCARDS
        .iter()
        .find(|(own, _)| *own == word)
        .map(|&(_, group)| group);
    wildcard.or_else(|| {
        u16::from_str_radix(word.strip_prefix('$')?, 16)
            .ok()
            .filter(|&group| group < 0xf000)
    })
}

/// The parser lowers what is typed, so a word's case does not count.
pub(crate) fn group_in(
    vocabulary: &Vocabulary,
    word: &str,
    code_page: &dyn CodePage,
) -> Option<u16> {
    let find = |word: &str| {
        let byte = |letter: char| {
            if letter.is_ascii() {
                Some(letter as u8)
            } else {
                code_page.encode(letter)
            }
        };
        let bytes: Option<Vec<_>> = word.chars().map(byte).collect();
        Some(vocabulary.meanings(&bytes?).first()?.group)
    };
    find(word).or_else(|| find(&word.to_lowercase()))
}

impl<'a> Inputs<'a> {
    /// Each meaning of each word that the game's parser knows.
    pub fn parser_words(self) -> impl Iterator<Item = (String, &'a Word)> {
        let words = self.original.words.iter().flat_map(Vocabulary::words);
        words.map(move |word| (decoded(&word.text, self.code_page), word))
    }
}

/// The word of a pattern that an offset touches. Between two signs it is empty.
pub fn pattern_word_at(pattern: Node<'_>, offset: u32) -> Span {
    let mut spans = pattern_words(pattern).map(|(_, span)| span);
    let touched = spans.find(|span| (span.start..=span.end).contains(&offset));
    touched.unwrap_or(Span {
        start: offset,
        end: offset,
    })
}

/// Each word of a pattern, with its range.
pub fn pattern_words(pattern: Node<'_>) -> impl Iterator<Item = (&str, Span)> {
    parts(pattern).filter_map(|(part, span)| match part {
        Part::Word(word) => Some((word, span)),
        _ => None,
    })
}

fn decoded(word: &[u8], code_page: &dyn CodePage) -> String {
    word.iter()
        .map(|&byte| {
            if byte.is_ascii() {
                byte.into()
            } else {
                code_page.decode(byte)
            }
        })
        .collect()
}

/// Writes patterns as source, with one word for each group.
pub struct PatternWriter {
    words: FxHashMap<u16, String>,
}

impl PatternWriter {
    pub fn new(vocabulary: Option<&Vocabulary>, code_page: &dyn CodePage) -> PatternWriter {
        let usual: FxHashMap<_, _> = USUAL_WORDS.split(' ').zip(0..).collect();
        let mut usable = Vec::new();
        for (vocabulary, word) in vocabulary
            .iter()
            .flat_map(|all| all.words().iter().map(move |word| (all, word)))
        {
            let text = decoded(&word.text, code_page);
            let is_plain = !text.contains(|letter: char| {
                ends_word(letter) || letter.is_control() || "'\\".contains(letter)
            });
            if is_plain
                && fixed_group(&text).is_none()
                && group_in(vocabulary, &text, code_page) == Some(word.group)
            {
                // Else the shortest that is no abbreviation, which is most often the plain one.
                let rank = (
                    usual.get(&*text).copied().unwrap_or(usize::MAX),
                    text.len() < 3,
                    !text.chars().all(char::is_alphabetic),
                    text.len(),
                );
                usable.push((rank, word.group, text));
            }
        }
        usable.sort();
        let words = usable
            .into_iter()
            .rev()
            .map(|(_, group, text)| (group, text));
        PatternWriter {
            words: words
                .chain(WILDCARDS.map(|(text, group)| (group, text.to_owned())))
                .collect(),
        }
    }

    /// A group without a word is written as its number.
    pub fn word(&self, group: u16) -> String {
        self.words
            .get(&group)
            .cloned()
            .unwrap_or_else(|| format!("${group:x}"))
    }

    /// With its quotes. `None` if the bytes are no pattern.
    pub fn pattern(&self, bytes: &[u8]) -> Option<String> {
        let (mut text, mut follows_word) = (String::from('\''), false);
        for token in Token::read_all(bytes)? {
            match token {
                Token::Sign(sign) => text.push(sign),
                Token::Group(group) => {
                    text.extend([if follows_word { " " } else { "" }, &self.word(group)])
                }
            }
            follows_word = matches!(token, Token::Group(_));
        }
        Some(text + "'")
    }
}
