//! Putting outputs together, with their maps.

use super::{Mark, TextWriter};
use crate::{Position, SourceMap};

impl<'a> TextWriter<'a> {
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
}
