//! The grammar of JSON, without recursion.

use super::string::{RawString, find_end};
use super::value::Json;
use crate::error::check_limit;
use crate::{Error, Result, limits};

/// What a walk meets.
pub(crate) enum Event<'a> {
    /// The start of an object that has members.
    Open,
    /// A member that is neither a list nor an object.
    Member(&'a str, Json<'a>),
    Close,
}

pub(super) struct Scanner<'a> {
    /// The whole input, so that every offset is a place in it.
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    /// The next byte after any white space.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                other => return other.copied(),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let message = match self.text[self.at..].chars().next() {
            Some(found) => format!("expected {what}, found {found:?}"),
            None => format!("expected {what}, but the file ends"),
        };
        Error::invalid(message).at(self.at)
    }

    #[inline]
    fn string(&mut self) -> Result<RawString<'a>> {
        if !self.eat(b'"') {
            return Err(self.expected("a string"));
        }
        let start = self.at;
        self.at = find_end(self.text.as_bytes(), start)? + 1;
        Ok(RawString {
            text: &self.text[start..self.at - 1],
        })
    }

    pub(super) fn key(&mut self) -> Result<RawString<'a>> {
        let key = self.string()?;
        if self.eat(b':') {
            Ok(key)
        } else {
            Err(self.expected("`:`"))
        }
    }

    /// Whether a comma follows an entry, as opposed to `close`.
    #[inline]
    fn has_more(&mut self, close: u8) -> Result<bool> {
        if self.eat(b',') {
            return Ok(true);
        }
        if self.eat(close) {
            Ok(false)
        } else {
            Err(self.expected(&format!("`,` or `{}`", char::from(close))))
        }
    }

    /// Steps over the opening bracket, then calls `entry` for each entry up to `close`.
    pub(super) fn entries(
        &mut self,
        close: u8,
        mut entry: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.at;
        self.at += 1;
        let mut more = !self.eat(close);
        let mut count = 0;
        while more {
            count += 1;
            check_limit(count, limits::ENTRIES, "entries in one list or object")
                .map_err(|error| error.at(start))?;
            entry(self)?;
            more = self.has_more(close)?;
        }
        Ok(())
    }

    /// Checks and steps over one value.
    #[inline]
    pub(super) fn value(&mut self) -> Result<Json<'a>> {
        let first = self.peek();
        let start = self.at;
        match first {
            Some(b'[' | b'{') => self.nested(|_| Ok(()))?,
            _ => self.scalar()?,
        }
        Ok(Json::new(self.text, start..self.at))
    }

    pub(super) fn end(&mut self) -> Result<()> {
        if self.peek().is_some() {
            Err(self.expected("the end of the file"))
        } else {
            Ok(())
        }
    }

    /// Checks and steps over a value of any depth.
    pub(super) fn nested(&mut self, mut visit: impl FnMut(Event<'a>) -> Result<()>) -> Result<()> {
        let mut closers = Vec::new();
        loop {
            let key = if closers.last() == Some(&b'}') {
                Some(self.key()?)
            } else {
                None
            };
            let (first, start) = (self.peek(), self.at);
            if let Some(open @ (b'[' | b'{')) = first {
                let close = if open == b'[' { b']' } else { b'}' };
                check_limit(closers.len() + 1, limits::JSON_DEPTH, "levels of nesting")
                    .map_err(|error| error.at(start))?;
                self.at += 1;
                if !self.eat(close) {
                    closers.push(close);
                    if open == b'{' {
                        visit(Event::Open)?;
                    }
                    continue;
                }
            } else {
                self.scalar()?;
                if let Some(key) = key {
                    visit(Event::Member(
                        key.text,
                        Json::new(self.text, start..self.at),
                    ))?;
                }
            }
            loop {
                let Some(&close) = closers.last() else {
                    return Ok(());
                };
                if self.has_more(close)? {
                    break;
                }
                if closers.pop() == Some(b'}') {
                    visit(Event::Close)?;
                }
            }
        }
    }

    #[inline]
    fn scalar(&mut self) -> Result<()> {
        match self.peek() {
            Some(b'"') => self.string().map(drop),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ => {
                let word = ["null", "true", "false"]
                    .into_iter()
                    .find(|word| self.text[self.at..].starts_with(word));
                self.at += word.ok_or_else(|| self.expected("a JSON value"))?.len();
                Ok(())
            }
        }
    }

    fn number(&mut self) -> Result<()> {
        self.take(b"-");
        if !self.take(b"0") {
            self.digits()?;
        }
        if self.take(b".") {
            self.digits()?;
        }
        if self.take(b"eE") {
            self.take(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    fn take(&mut self, choices: &[u8]) -> bool {
        let found = self
            .text
            .as_bytes()
            .get(self.at)
            .is_some_and(|byte| choices.contains(byte));
        self.at += usize::from(found);
        found
    }

    fn digits(&mut self) -> Result<()> {
        let count = self.text[self.at..]
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
        self.at += count;
        if count == 0 {
            Err(self.expected("a digit"))
        } else {
            Ok(())
        }
    }
}
