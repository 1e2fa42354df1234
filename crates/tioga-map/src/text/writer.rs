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

    /// Adds another output after this one. Sources with the same path and text become one.
    pub fn append(&mut self, mut other: Self) {
        let tables = &other.builder.map;
        let sources: Vec<u32> = tables
            .sources
            .iter()
            .map(|source| self.builder.merge_source(source))
            .collect();
        let names: Vec<u32> = tables
            .names
            .iter()
            .map(|name| self.builder.add_name(name.clone()))
            .collect();
        for mark in &mut other.marks {
            // An index that refers to nothing stays so, for `finish` to report.
            mark.origin = mark.origin.map(|(source, at)| {
                (
                    sources.get(source as usize).copied().unwrap_or(u32::MAX),
                    at,
                )
            });
            mark.name = mark.name.map(|name| names[name as usize]);
        }
        self.append_marked(&other.text, other.marks);
    }

    fn append_marked(&mut self, text: &str, marks: Vec<Mark>) {
        let line_is_mapped = self
            .marks
            .last()
            .is_some_and(|last| last.generated.line == self.position.line);
        let begins_unmapped = marks
            .first()
            .is_none_or(|first| first.generated != Position::default());
        if line_is_mapped
            && begins_unmapped
            && text.starts_with(|first| first != '\r' && first != '\n')
        {
            self.mark(None, None, false);
        }
        let shared_lines = u32::from(self.splits_crlf(text));
        for mark in marks {
            let generated = Position {
                line: mark.generated.line.saturating_sub(shared_lines),
                ..mark.generated
            };
            self.marks.push(Mark {
                generated: generated.moved_to(self.position),
                ..mark
            });
        }
        self.write(text);
    }

    /// Adds another output before this one. The source indexes of this one stay valid.
    pub fn prepend(&mut self, other: Self) {
        let (text, marks) = (
            std::mem::take(&mut self.text),
            std::mem::take(&mut self.marks),
        );
        self.position = Position::default();
        self.append(other);
        self.append_marked(&text, marks);
    }

    /// One output made of `parts`, with `separator` between them.
    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut joined = Self::new();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                joined.write(separator);
            }
            joined.append(part);
        }
        joined
    }

    /// Goes on from finished text and its map, to join it with others.
    pub fn from_output(text: &str, map: &SourceMap<'a>) -> Self {
        let mut output = Self::new();
        let sources: Vec<u32> = map
            .sources
            .iter()
            .map(|source| output.builder.merge_source(source))
            .collect();
        output.write(text);
        let end = output.position;
        for mapping in map
            .mappings()
            .take_while(|mapping| mapping.generated <= end)
        {
            let origin = mapping
                .origin
                .and_then(|origin| Some((sources[origin.source as usize], origin.start?)));
            let name = mapping
                .name
                .map(|name| output.builder.add_name(map.names[name as usize].clone()));
            output.marks.push(Mark {
                generated: mapping.generated,
                origin,
                name,
                ends_token: false,
            });
        }
        output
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
