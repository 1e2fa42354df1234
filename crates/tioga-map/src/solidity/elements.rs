//! The compressed `s:l:f:j:m;...` notation.

use crate::digits::{Digits, Sink};
use crate::error::check_limit;
use crate::model::segments::{Detail, Segments, some};
use crate::{Error, Jump, Result, limits};

/// What solc says about one instruction. -1 stands for "none" in the first three fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Element {
    /// `s`: the offset of the range in its source, in bytes.
    pub start: i32,
    /// `l`: the length of the range, in bytes.
    pub length: i32,
    /// `f`: the file index.
    pub file: i32,
    /// `j`: the jump kind, unless the map has only three fields.
    pub jump: Option<Jump>,
    /// `m`: the modifier depth. Before 0.6, solc had none.
    pub depth: Option<u32>,
}

impl Element {
    /// What solc compares the first element with.
    const INITIAL: Self = Self {
        start: -1,
        length: -1,
        file: -1,
        jump: None,
        depth: None,
    };
}

/// Reads a compressed map. An empty string has no elements.
///
/// # Errors
/// If a field is not a number from -1 up or a jump kind, or an element has more than five.
pub fn decompress(map: &str) -> Result<Vec<Element>> {
    parse(map).map_err(|error| error.placed_in(map))
}

pub(crate) fn parse(map: &str) -> Result<Vec<Element>> {
    let bytes = map.as_bytes();
    if bytes.is_empty() {
        return Ok(Vec::new());
    }
    let count = memchr::memchr_iter(b';', bytes).count() + 1;
    check_limit(count, limits::INSTRUCTIONS, "instructions")?;
    let mut elements = Vec::with_capacity(count);
    let mut element = Element::INITIAL;
    let mut cursor = Cursor { bytes, at: 0 };
    while elements.len() < count {
        cursor.element(&mut element).map_err(|message| {
            Error::invalid(format!("element {}: {message}", elements.len())).at(cursor.at)
        })?;
        // Most elements are empty, and so repeat the one before.
        let separators = bytes[cursor.at..]
            .iter()
            .take_while(|&&byte| byte == b';')
            .count();
        cursor.at += separators;
        let repeats = separators + usize::from(cursor.at == bytes.len());
        elements.resize(elements.len() + repeats, element);
    }
    Ok(elements)
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(b';')
    }

    /// Steps over the colon after a field. False at the end of the element.
    #[inline(always)]
    fn next_field(&mut self, otherwise: &'static str) -> Result<bool, &'static str> {
        match self.peek() {
            b':' => {
                self.at += 1;
                Ok(true)
            }
            b';' => Ok(false),
            _ => Err(otherwise),
        }
    }

    #[inline(always)]
    fn digits(&mut self) -> Result<Option<i32>, &'static str> {
        let (start, mut value) = (self.at, 0u64);
        while let digit @ 0..=9 = self.peek().wrapping_sub(b'0') {
            value = value * 10 + u64::from(digit);
            if value > i32::MAX as u64 {
                return Err("this number needs more than 31 bits");
            }
            self.at += 1;
        }
        Ok((self.at > start).then_some(value as i32))
    }

    #[inline(always)]
    fn element(&mut self, element: &mut Element) -> Result<(), &'static str> {
        for field in [&mut element.start, &mut element.length, &mut element.file] {
            if let Some(value) = self.digits()? {
                *field = value;
            } else if self.peek() == b'-' && self.bytes.get(self.at + 1) == Some(&b'1') {
                *field = -1;
                self.at += 2;
            }
            if !self.next_field("a start, length or file index must be a number from -1 up")? {
                return Ok(());
            }
        }
        let jump = match self.peek() {
            b'i' => Some(Jump::Into),
            b'o' => Some(Jump::Out),
            b'-' => Some(Jump::Regular),
            _ => None,
        };
        self.at += usize::from(jump.is_some());
        element.jump = jump.or(element.jump);
        if self.next_field("a jump kind must be `i`, `o` or `-`")? {
            element.depth = self.digits()?.map(|depth| depth as u32).or(element.depth);
            if self.next_field("a modifier depth must be a number from 0 up")? {
                return Err("an element has at most five fields");
            }
        }
        Ok(())
    }
}

/// Writes elements as solc does: a field that repeats is empty, and empty fields at the end are left out.
pub fn compress(elements: impl IntoIterator<Item = Element>) -> String {
    let mut out = Vec::new();
    push_after(&mut out, Element::INITIAL, elements);
    out.into_iter().map(char::from).collect()
}

/// Like [`compress`], but spells the first element out in full. Readers differ on what comes before it.
pub(crate) fn push_compressed(out: &mut Vec<u8>, elements: impl IntoIterator<Item = Element>) {
    let unlike_any = Element {
        start: i32::MIN,
        length: i32::MIN,
        file: i32::MIN,
        ..Element::INITIAL
    };
    push_after(out, unlike_any, elements);
}

fn push_after(out: &mut Vec<u8>, mut last: Element, elements: impl IntoIterator<Item = Element>) {
    let start = out.len();
    Sink::fill(out, |sink| {
        for element in elements {
            sink.make_room();
            push_changes(sink, &last, &element);
            sink.push(Digits::byte(b';'));
            last = element;
        }
    });
    // The last separator goes. If it was all there is, the empty string would read as no elements.
    if out.len() > start && out.pop().is_some() && out.len() == start {
        out.extend_from_slice(b"-1");
    }
}

#[inline(always)]
fn push_changes(sink: &mut Sink<'_>, last: &Element, element: &Element) {
    let colons = |count| Digits {
        bytes: u64::from_le_bytes([b':'; 8]),
        count,
    };
    // These two change at random, so they are always written and then perhaps not counted.
    sink.push_if(
        element.start != last.start,
        #[inline(always)]
        |sink| sink.push_integer(element.start.into()),
    );
    sink.push_if(
        element.length != last.length,
        #[inline(always)]
        |sink| {
            sink.push(colons(1));
            sink.push_integer(element.length.into());
        },
    );
    // The last field that has been written.
    let mut field = usize::from(element.length != last.length);
    let mut before = |next: usize| colons(next - std::mem::replace(&mut field, next));
    if element.file != last.file {
        sink.push(before(2));
        sink.push_integer(element.file.into());
    }
    if let Some(jump) = element.jump.filter(|_| element.jump != last.jump) {
        sink.push(before(3));
        sink.push(Digits::byte(jump.letter() as u8));
    }
    if let Some(depth) = element.depth.filter(|_| element.depth != last.depth) {
        sink.push(before(4));
        sink.push_integer(depth.into());
    }
}

/// The element of each segment.
pub(crate) fn of_segments(segments: &Segments) -> impl Iterator<Item = Element> {
    let details = &segments.details;
    segments
        .packed
        .iter()
        .enumerate()
        .map(|(index, word)| (word, details.get(index).unwrap_or(&Detail::PLAIN)))
        .map(|(&word, detail)| Element {
            start: detail.range[0],
            length: detail.range[1],
            // `NONE` becomes -1.
            file: segments.unpack(word).source as i32,
            jump: detail.jump,
            depth: some(detail.depth),
        })
}
