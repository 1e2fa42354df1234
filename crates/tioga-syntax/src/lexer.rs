//! Splits text into tokens.

use crate::number::{key_code, number};
use crate::usual::{self, Glimpse};
use crate::{Kind, Span};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Token {
    Open(Kind),
    Close(Kind),
    At,

    Comma,
    /// A word or selector, with the range of its bare name.
    Named(Kind, Span),
    Number(u16),
    Text(Kind),
    Comment,
    Bad(BadToken),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BadToken {
    NumberTooLarge,
    BadKey,
    UnclosedString,
    UnclosedComment,
    StrayCharacter,
}

/// What DOS editors put at the end of a file.
const CTRL_Z: u8 = 0x1a;

pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    /// The closers that the rest of the text is known to lack, so that none is looked for twice.
    missing_closers: Vec<u8>,
    /// Where only blank space and control characters are left.
    padding: usize,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Lexer {
            text,
            position: 0,
            missing_closers: Vec::new(),
            padding: text
                .bytes()
                .rposition(|byte| byte > b' ')
                .map_or(0, |last| last + 1),
        }
    }

    /// Hands tokens to `take` for as long as they are [usual] and it accepts them.
    #[inline(always)]
    pub(crate) fn take_usual(&mut self, take: impl FnMut(Token, Span, &Glimpse) -> bool) {
        self.position = usual::tokens(self.text.as_bytes(), self.position, take);
    }

    pub(crate) fn next(&mut self) -> Option<(Token, Span)> {
        let bytes = self.text.as_bytes();
        loop {
            let start = self.position;
            let first = *bytes.get(start)?;
            self.position = start + 1;
            let token = match (first, bytes.get(self.position)) {
                (b' ' | b'\t'..=b'\r', _) => continue,
                (b'(', _) => Token::Open(Kind::List),
                (b')', _) => Token::Close(Kind::List),
                (b'[', _) => Token::Open(Kind::Array),
                (b']', _) => Token::Close(Kind::Array),
                (b'@', _) => Token::At,
                (b',', _) => Token::Comma,
                (b'{', _) => self.string(b'}', Kind::BraceString),
                (b'"', _) => self.string(b'"', Kind::QuotedString),
                (b'\'', _) => self.string(b'\'', Kind::Said),
                (b'`', _) => self.key(),
                (b';', _) | (b'/', Some(b'/')) => {
                    self.position = self.line_end(start);
                    Token::Comment
                }
                (b'/', Some(b'*')) => match self.text[start + 2..].find("*/") {
                    Some(length) => {
                        self.position = start + length + 4;
                        Token::Comment
                    }
                    None => {
                        self.position = bytes.len();
                        return Some((
                            Token::Bad(BadToken::UnclosedComment),
                            Span::new(start, start + 2),
                        ));
                    }
                },
                // Old editors padded the last sector after it.
                (CTRL_Z, _) if start >= self.padding => return None,
                (..b' ' | b'}' | b':' | b'?' | 0x7f, _) => self.stray(),
                (0x80.., _) if let Some(length) = self.space_at(start) => {
                    self.position = start + length;
                    continue;
                }
                _ => self.word(start),
            };
            return Some((token, Span::new(start, self.position)));
        }
    }

    /// The next tokens other than comments. They are still to be read.
    pub(crate) fn peek<const N: usize>(&mut self) -> [Option<Token>; N] {
        let position = self.position;
        let tokens = std::array::from_fn(|_| {
            std::iter::from_fn(|| Some(self.next()?.0)).find(|&token| token != Token::Comment)
        });
        self.position = position;

        tokens
    }

    /// A run of control characters is one fault.
    fn stray(&mut self) -> Token {
        while let Some(0..=8 | 0x0e..=0x1f) = self.text.as_bytes().get(self.position) {
            self.position += 1;
        }
        Token::Bad(BadToken::StrayCharacter)
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[from..])
            .map_or(self.text.len(), |length| from + length)
    }

    /// The length of a no-break space, or of another that word processors and web pages leave.
    fn space_at(&self, position: usize) -> Option<usize> {
        let character = self.text.get(position..)?.chars().next()?;
        (character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'))
            .then(|| character.len_utf8())
    }

    fn word(&mut self, start: usize) -> Token {
        let bytes = self.text.as_bytes();
        let mut end = self.position;
        let stop = loop {
            match bytes.get(end) {
                Some(&byte) if is_letter(byte) => {}
                Some(b'/') if !matches!(bytes.get(end + 1), Some(b'/' | b'*')) => {}
                Some(0x80..) if self.space_at(end).is_none() => {}
                stop => break stop.copied(),
            }
            end += 1;
        };
        self.position = end + usize::from(matches!(stop, Some(b':' | b'?')));
        let name = Span::new(start, end);
        match (bytes[start], stop) {
            (b'#', _) if end > start + 1 => {
                Token::Named(Kind::SelectorNumber, Span::new(start + 1, end))
            }
            (_, Some(b':')) => Token::Named(Kind::Selector, name),
            (_, Some(b'?')) => Token::Named(Kind::Query, name),
            (b'0'..=b'9' | b'-' | b'$' | b'%', _) => match number(&bytes[start..end]) {
                Some(value @ -32768..=65535) => Token::Number(value as u16),
                Some(_) => Token::Bad(BadToken::NumberTooLarge),
                None => Token::Named(Kind::Name, name),
            },
            _ => Token::Named(Kind::Name, name),
        }
    }

    fn string(&mut self, closer: u8, kind: Kind) -> Token {
        let bytes = self.text.as_bytes();
        let is_hopeless = self.missing_closers.contains(&closer);
        let mut position = if is_hopeless {
            bytes.len()
        } else {
            self.position
        };
        while let Some(length) = bytes
            .get(position..)
            .and_then(|rest| memchr::memchr2(closer, b'\\', rest))
        {
            position += length;
            if bytes[position] == closer {
                self.position = position + 1;
                return Token::Text(kind);
            }
            position += 2;
        }
        self.missing_closers
            .extend((!is_hopeless).then_some(closer));
        self.position = self.line_end(self.position);
        Token::Bad(BadToken::UnclosedString)
    }

    fn key(&mut self) -> Token {
        match key_code(&self.text.as_bytes()[self.position..]) {
            Some((code, length)) => {
                self.position += length;
                Token::Number(code)
            }
            None => {
                self.position += self.text[self.position..]
                    .chars()
                    .next()
                    .map_or(0, char::len_utf8);
                Token::Bad(BadToken::BadKey)
            }
        }
    }
}

/// Whether it is one of the ASCII characters that never end a word.
fn is_letter(byte: u8) -> bool {
    let is_bracket = matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}');
    let is_mark = matches!(byte, b'"' | b',' | b'/' | b':' | b';' | b'?');
    byte.is_ascii_graphic() && !is_bracket && !is_mark
}
