use crate::model::segments::{NONE, some};
use crate::{Bias, Error, ErrorKind, Format, MapBuilder, Origin, Position, Result, SourceMap};

impl<'a> SourceMap<'a> {
    /// Follows the sources with the indexes `replaced` on through `inner`, the map that generated them.
    ///
    /// A look-up in the result equals one in this map and then one in `inner`. Names come from
    /// `inner`, except that a native map keeps its functions. Paths are taken as they are, so both
    /// maps should be [relative to one folder](Self::rename_sources).
    ///
    /// # Errors
    /// If `inner` maps bytecode, or this map is Solidity's or ExplorerScript's: [`convert`](Self::convert) it first.
    pub fn compose(&self, replaced: &[u32], inner: &SourceMap<'a>) -> Result<SourceMap<'a>> {
        if inner.format.is_bytecode() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "an inner map must describe text, but this one describes bytecode",
            ));
        }
        if !matches!(self.format, Format::Ecma426 | Format::Native) {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "an outer map must be converted to ECMA-426 or the native format first",
            ));
        }
        let mut map = self.without_segments();
        (map.sources, map.names, map.source_root) = (Vec::new(), Vec::new(), None);
        map.kept.forget_source_lists();
        // Scopes and range mappings speak of the sources and segments that are replaced.
        map.kept.forget(&["names", "scopes", "rangeMappings"]);
        let mut builder = MapBuilder::around(map);
        let mut tracer = Tracer::new(self, replaced, inner, &mut builder);
        builder
            .map
            .rewrite_origins(|origin| Some(tracer.trace(origin)?.0));
        for expansion in &mut builder.map.expansions {
            let kept = some(tracer.outer_sources[expansion.defined_in as usize]);
            expansion.defined_in = kept
                .or(expansion.called_in.map(|call| call.source))
                .unwrap_or(0);
        }
        builder.reserve(self.len());
        builder.line_count = self.line_count();
        for line in 0..self.line_count() as u32 {
            for mut mapping in self.mappings_on_line(line) {
                let traced = mapping.origin.and_then(|origin| tracer.trace(origin));
                mapping.origin = traced.map(|(origin, _)| origin);
                mapping.name = match traced {
                    Some((_, Some(name))) if self.format != Format::Native => {
                        tracer.inner_names.get(name, inner, &mut builder)
                    }
                    Some(_) => tracer.outer_names.get(mapping.name, self, &mut builder),
                    None => None,
                };
                builder.push(mapping);
            }
        }
        builder.finish()
    }
}

struct Tracer<'m, 'a> {
    inner: &'m SourceMap<'a>,
    /// The new index of each source. `NONE` for one that is replaced.
    outer_sources: Vec<u32>,
    inner_sources: Vec<u32>,
    outer_names: Names,
    inner_names: Names,
}

/// The new index of each name that has been used.
struct Names(Vec<u32>);

impl Names {
    #[inline]
    fn get<'a>(
        &mut self,
        name: Option<u32>,
        map: &SourceMap<'a>,
        builder: &mut MapBuilder<'a>,
    ) -> Option<u32> {
        let name = name? as usize;
        if self.0[name] == NONE {
            self.0[name] = builder.add_name(map.names[name].clone());
        }
        Some(self.0[name])
    }
}

impl<'m, 'a> Tracer<'m, 'a> {
    fn new(
        outer: &SourceMap<'a>,
        replaced: &[u32],
        inner: &'m SourceMap<'a>,
        builder: &mut MapBuilder<'a>,
    ) -> Self {
        let mut outer_sources = vec![0; outer.sources.len()];
        replaced
            .iter()
            .filter(|&&index| (index as usize) < outer.sources.len())
            .for_each(|&index| outer_sources[index as usize] = NONE);
        let mut inner_sources = None;
        for (index, source) in outer_sources.iter_mut().zip(&outer.sources) {
            if *index == NONE {
                inner_sources.get_or_insert_with(|| {
                    inner
                        .sources
                        .iter()
                        .map(|source| builder.merge_source(source))
                        .collect()
                });
            } else {
                *index = builder.merge_source(source);
            }
        }
        let unused = |map: &SourceMap<'_>| Names(vec![NONE; map.names.len()]);
        Self {
            inner,
            outer_sources,
            inner_sources: inner_sources.unwrap_or_default(),
            outer_names: unused(outer),
            inner_names: unused(inner),
        }
    }

    /// The new origin, and for one that went through the inner map, its name there.
    #[inline]
    fn trace(&self, origin: Origin) -> Option<(Origin, Option<Option<u32>>)> {
        if let Some(source) = some(self.outer_sources[origin.source as usize]) {
            return Some((Origin { source, ..origin }, None));
        }
        let found = self
            .inner
            .segments
            .fields(self.inner.search(origin.start?, Bias::Before)?);
        let start = Position::new(found.line, found.column);
        let mut traced = Origin::point(self.inner_sources[some(found.source)? as usize], start);
        traced.end = origin
            .end
            .and_then(|end| self.trace_end(end, found.source, start));
        Some((traced, Some(some(found.name))))
    }

    /// A range has an end only if the inner map has a segment exactly there, later in the same source.
    fn trace_end(&self, end: Position, source: u32, start: Position) -> Option<Position> {
        let segments = &self.inner.segments;
        let first = self.inner.search(end, Bias::Exact)?;
        let here = (first..segments.line(end.line).end)
            .take_while(|&index| segments.columns[index] == end.column);
        let candidates = here
            .take(SEGMENTS_AT_AN_END)
            .map(|index| segments.fields(index))
            .filter(|fields| fields.source == source);
        candidates
            .map(|fields| Position::new(fields.line, fields.column))
            .filter(|&end| end > start)
            .min()
    }
}

/// Writers put a few segments where tokens meet. Looking no further keeps composing linear.
const SEGMENTS_AT_AN_END: usize = 8;
