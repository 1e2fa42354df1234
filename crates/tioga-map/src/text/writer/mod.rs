mod join;

use std::borrow::Cow;

use crate::{ColumnUnit, Format, MapBuilder, Mapping, Origin, Position, Result, Source, SourceMap};

/// Output text that knows its own position, and builds its map as it is written.
///
/// ```
/// use tioga_map::{Origin, Position, Source, TextWriter};
///
/// let mut out = TextWriter::new();
/// let scss = out.add_source(Source::new("main.scss"));
/// out.token(".board", Origin::range(scss, Position::new(4, 0), Position::new(4, 6)));
/// out.write("{}");
///
/// let mut charset = TextWriter::new();
/// charset.write("@charset \"UTF-8\";\n");
/// out.prepend(charset);
///
/// let (css, map) = out.finish()?;
/// assert_eq!(css, "@charset \"UTF-8\";\n.board{}");
/// let origin = map.lookup(Position::new(1, 2)).unwrap().origin.unwrap();
/// assert_eq!(origin.start, Some(Position::new(4, 0)));
/// # Ok::<(), tioga_map::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TextWriter<'a> {
    text: String,
    position: Position,
    /// Holds the sources and names. The mappings go in at the end, since `prepend` moves them.
    builder: MapBuilder<'a>,
    marks: Vec<Mark>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Mark {
    generated: Position,
    origin: Option<(u32, Position)>,
    name: Option<u32>,
    ends_token: bool,
}

impl Default for TextWriter<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> TextWriter<'a> {
    /// An empty output.
    pub fn new() -> Self {
        Self {
            text: String::new(),
            position: Position::default(),
            builder: MapBuilder::new(Format::Ecma426),
            marks: Vec::new(),
        }
    }

    /// Returns the index of a source, which is added if it is new.
    pub fn add_source(&mut self, source: Source<'a>) -> u32 {
        self.builder.merge_source(&source)
    }

    /// Where the next text will go, with the column in UTF-16 units.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Writes text without a mapping of its own, such as white space and punctuation.
    pub fn write(&mut self, text: &str) {
        let counted = &text[usize::from(self.splits_crlf(text))..];
        self.position = self.position.after(counted, |line| {
            ColumnUnit::Utf16.measure(line.as_bytes()) as usize
        });
        self.text.push_str(text);
    }

    /// Writes text, and marks it as made by no source.
    pub fn write_unmapped(&mut self, text: &str) {
        self.mark(None, None, false);
        self.write(text);
    }

    /// Writes a token. Its start maps to the origin's start, and its end to the origin's end, if that is known.
    /// The origin's columns count UTF-16 units.
    pub fn token(&mut self, text: &str, origin: Origin) {
        self.write_token(text, origin, None);
    }

    /// Writes a token that had another name in the source.
    pub fn named_token(&mut self, text: &str, origin: Origin, name: impl Into<Cow<'a, str>>) {
        let name = self.builder.add_name(name);
        self.write_token(text, origin, Some(name));
    }

    fn write_token(&mut self, text: &str, origin: Origin, name: Option<u32>) {
        let place = |position: Option<Position>| position.map(|position| (origin.source, position));
        self.mark(place(origin.start), name, false);
        // A mapping ends with its line, so each further line of the token needs its own.
        let mut written = 0;
        for (lines, line_start) in
            (1..).zip(super::line_starts(text).filter(|&start| start < text.len()))
        {
            self.write(&text[written..line_start]);
            written = line_start;
            let copied = origin
                .start
                .map(|start| Position::new(lines, 0).moved_to(start));
            self.mark(
                place(
                    copied
                        .filter(|&copied| Some(copied) < origin.end)
                        .or(origin.start),
                ),
                None,
                false,
            );
        }
        self.write(&text[written..]);
        if origin.end.is_some() {
            self.mark(place(origin.end), None, true);
        }
    }

    fn mark(&mut self, origin: Option<(u32, Position)>, name: Option<u32>, ends_token: bool) {
        self.marks.push(Mark {
            generated: self.position,
            origin,
            name,
            ends_token,
        });
    }

    fn splits_crlf(&self, next: &str) -> bool {
        self.text.ends_with('\r') && next.starts_with('\n')
    }

    /// The text and its map.
    ///
    /// # Errors
    /// If a token's source was not added, or the map is past a limit.
    pub fn finish(mut self) -> Result<(String, SourceMap<'a>)> {
        for group in self.marks.chunk_by(|a, b| a.generated == b.generated) {
            // Where one token ends and the next begins, readers take the first segment or the last.
            // Both must be the beginning, so the end goes between two copies of it.
            let beginning = group
                .last()
                .filter(|last| !last.ends_token && group[0].ends_token);
            let same_place =
                |mark: &Mark| beginning.is_some_and(|beginning| mark.origin == beginning.origin);
            let rest = if group.iter().all(same_place) {
                &[]
            } else {
                group
            };
            for mark in beginning.into_iter().chain(rest) {
                let origin = mark
                    .origin
                    .map(|(source, start)| Origin::point(source, start));
                self.builder.push(Mapping {
                    name: mark.name,
                    ..Mapping::new(mark.generated, origin)
                });
            }
        }
        Ok((self.text, self.builder.finish()?))
    }
}
