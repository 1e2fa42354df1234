//! Following a map's sources on through the map that generated them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::error::check_limit;
use crate::model::segments::{Detail, Fields, NONE, Segments, some};
use crate::{
    Bias, Format, MapBuilder, Origin, Position, Result, Source, SourceKind, SourceMap, limits,
};

impl<'a> SourceMap<'a> {
    /// Composes an ECMA-426 or native map with one of text.
    pub(super) fn traced(
        &self,
        replaced: &[u32],
        inner: &SourceMap<'a>,
        keep_names: bool,
    ) -> Result<SourceMap<'a>> {
        let mut map = self.without_segments();
        (map.sources, map.names, map.source_root) = (Vec::new(), Vec::new(), None);
        map.kept.forget_source_lists();
        map.kept.forget(&["names"]);
        let mut builder = MapBuilder::around(map);
        let tracer = Tracer::new(self, replaced, inner, &mut builder);
        let map = &mut builder.map;
        check_limit(map.sources.len(), limits::SOURCES, "sources")?;
        map.rewrite_origins(|origin| tracer.origin(origin));
        for expansion in &mut map.expansions {
            let kept = some(tracer.outer_sources[expansion.defined_in as usize]);
            expansion.defined_in = kept
                .or(expansion.called_in.map(|call| call.source))
                .unwrap_or(0);
        }
        if self.format == Format::Ecma426 {
            // The inner sources and names keep their indexes.
            map.scopes.original.clone_from(&inner.scopes.original);
        }
        if keep_names || self.has_range_mappings() || inner.has_range_mappings() {
            if self.format == Format::Ecma426 {
                map.names.clone_from(&inner.names);
            }
            tracer.push_each(&mut builder, keep_names)?;
            return builder.finish();
        }
        let (mut segments, names) = tracer.segments();
        map.names = names;
        segments.details = tracer.details();
        map.replace_segments(segments);
        Ok(builder.map)
    }
}

pub(super) struct Tracer<'m, 'a> {
    pub outer: &'m SourceMap<'a>,
    pub inner: &'m SourceMap<'a>,
    /// The new index of each source. `NONE` for one that is replaced.
    outer_sources: Vec<u32>,
}

impl<'m, 'a> Tracer<'m, 'a> {
    /// The inner sources come first and keep their indexes, so that inner segments can be copied as they are.
    fn new(
        outer: &'m SourceMap<'a>,
        replaced: &[u32],
        inner: &'m SourceMap<'a>,
        builder: &mut MapBuilder<'a>,
    ) -> Self {
        let replaced: BTreeSet<&u32> = replaced.iter().collect();
        let replaced_kind = replaced
            .first()
            .and_then(|&&index| outer.sources.get(index as usize))
            .map(|source| source.kind);
        for (index, source) in inner.sources.iter().enumerate() {
            // A script was made from its first source, which included the others.
            let is_included = replaced_kind == Some(SourceKind::Included)
                || (outer.format == Format::Native && index > 0);
            builder.add_source(Source {
                kind: if is_included {
                    SourceKind::Included
                } else {
                    source.kind
                },
                ..source.clone()
            });
        }
        let new_index = |(index, source)| {
            if replaced.contains(&index) {
                NONE
            } else {
                builder.merge_source(source)
            }
        };
        Self {
            outer,
            inner,
            outer_sources: (0..).zip(&outer.sources).map(new_index).collect(),
        }
    }

    /// The outer segments with their new origins, and their names.
    fn segments(&self) -> (Segments, Vec<Cow<'a, str>>) {
        let (outer, inner) = (&self.outer.segments, &self.inner.segments);
        let keeps_names = self.outer.format == Format::Native;
        let mut names = if keeps_names {
            Vec::new()
        } else {
            self.inner.names.clone()
        };
        let mut outer_names = vec![NONE; self.outer.names.len()];
        let mut result = Segments {
            line_starts: outer.line_starts.clone(),
            columns: outer.columns.clone(),
            wide: inner.wide.clone(),
            ..Segments::default()
        };
        let (unmapped, mut previous) = (result.pack(Fields::UNMAPPED), 0);
        // The columns of an inner line from `previous` on, with the outer source and the line that they are of.
        let (mut ahead, mut ahead_on) = (&[][..], (NONE, NONE));
        let trace = |&word: &u64| {
            let mut fields = outer.unpack(word);
            if (fields.source, fields.line) == ahead_on
                && let [before, next, ..] = *ahead
                && (next == fields.column) & (before < next)
            {
                (previous, ahead) = (previous + 1, &ahead[1..]);
                return inner.packed[previous];
            }
            let name = fields.name;
            match self.outer_sources.get(fields.source as usize) {
                None => return unmapped,
                Some(&NONE) => {
                    let Some(found) =
                        self.search_near(previous, Position::new(fields.line, fields.column))
                    else {
                        return unmapped;
                    };
                    previous = found;
                    if !keeps_names {
                        ahead = &inner.columns[found..inner.line(fields.line).end];
                        ahead_on = (fields.source, fields.line);
                    }
                    if !keeps_names || inner.packed[found] == unmapped {
                        return inner.packed[found];
                    }
                    fields = inner.fields(found);
                }
                Some(&source) => fields.source = source,
            }
            let new_name = outer_names.get_mut(name as usize).map_or(NONE, |index| {
                if *index == NONE {
                    *index = names.len() as u32;
                    names.push(self.outer.names[name as usize].clone());
                }
                *index
            });
            result.pack(Fields {
                name: new_name,
                ..fields
            })
        };
        result.packed = outer.packed.iter().map(trace).collect();
        (result, names)
    }

    /// A look-up in the inner map. Output mostly follows its input, so the answer is often the segment after the previous one.
    #[inline(always)]
    fn search_near(&self, previous: usize, position: Position) -> Option<usize> {
        let segments = &self.inner.segments;
        let (line, next) = (segments.line(position.line), previous + 1);
        if line.contains(&next)
            && segments.columns[next] == position.column
            && (next == line.start) | (segments.columns[previous] < position.column)
        {
            return Some(next);
        }
        self.inner.search(position, Bias::Before)
    }

    /// The details of a native map. Bytes of a replaced source mean nothing in the new one.
    fn details(&self) -> Vec<Detail> {
        let segments = &self.outer.segments;
        let trace = |(index, &detail): (usize, &Detail)| match segments.get(0, index).origin {
            Some(origin) if self.is_replaced(origin.source) => {
                let end = self.origin(origin).and_then(|traced| traced.end);
                Detail {
                    range: Detail::PLAIN.range,
                    end: end.unwrap_or(Detail::PLAIN.end),
                    ..detail
                }
            }
            _ => detail,
        };
        segments.details.iter().enumerate().map(trace).collect()
    }

    pub(super) fn is_replaced(&self, source: u32) -> bool {
        self.outer_sources[source as usize] == NONE
    }

    pub(super) fn origin(&self, origin: Origin) -> Option<Origin> {
        if let Some(source) = some(self.outer_sources[origin.source as usize]) {
            return Some(Origin { source, ..origin });
        }
        let found = self.inner.lookup(origin.start?)?.origin?;
        let start = found.start?;
        Some(Origin {
            end: origin
                .end
                .and_then(|end| self.trace_end(end, found.source, start)),
            ..Origin::point(found.source, start)
        })
    }

    /// A range has an end only if the inner map has a segment exactly there, later in the same source.
    fn trace_end(&self, end: Position, source: u32, start: Position) -> Option<Position> {
        let segments = &self.inner.segments;
        let first = self.inner.search(end, Bias::Exact)?;
        let here = (first..segments.line(end.line).end)
            .take_while(|&index| segments.columns[index] == end.column);
        let places = here.take(SEGMENTS_AT_AN_END).map(|index| {
            let fields = segments.fields(index);
            (fields.source, Position::new(fields.line, fields.column))
        });
        // Where tokens meet, the last segment begins the next token, which may come from anywhere.
        let next = places.clone().last()?;
        let has_own_end = places.clone().any(|place| place != next);
        places
            .filter(|&place| !has_own_end || place != next)
            .filter_map(|(found, end)| (found == source && end > start).then_some(end))
            .min()
    }
}

/// Writers put a few segments where tokens meet. Looking no further keeps composing linear.
const SEGMENTS_AT_AN_END: usize = 8;
