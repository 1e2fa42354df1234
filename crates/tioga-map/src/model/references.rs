//! Checks that every index in a map refers to something, so that no later use can fail.

use crate::error::check_limit;
use crate::{Error, Mapping, Origin, Result, SourceMap, limits};

/// The highest line, column, offset or index: what ECMA-426 allows.
pub(crate) const MAX_VALUE: u32 = i32::MAX as u32;

/// What the values seen so far ask of the finished map.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Needed {
    sources: u32,
    names: u32,
    expansions: u32,
    /// Every number, or-ed together.
    bits: u32,
}

impl Needed {
    #[inline(always)]
    fn index(count: &mut u32, index: Option<u32>) {
        *count = index.map_or(0, |index| index.saturating_add(1)).max(*count);
    }

    #[inline(always)]
    pub(super) fn mapping(&mut self, mapping: &Mapping) {
        self.origin(mapping.origin);
        Self::index(&mut self.names, mapping.name);
        Self::index(&mut self.expansions, mapping.expansion);
        self.bits |= mapping.generated.column | mapping.depth.unwrap_or(0);
    }

    #[inline(always)]
    fn origin(&mut self, origin: Option<Origin>) {
        let Some(origin) = origin else { return };
        Self::index(&mut self.sources, Some(origin.source));
        let (start, end) = (
            origin.start.unwrap_or_default(),
            origin.end.unwrap_or_default(),
        );
        let bytes = origin.bytes.unwrap_or_default();
        self.bits |= start.line | start.column | end.line | end.column | bytes.start | bytes.length;
    }
}

impl SourceMap<'_> {
    /// Checks every index outside the segments, and those that `needed` sums up. Returns each expansion's depth.
    pub(super) fn check_references(&self, mut needed: Needed) -> Result<Vec<u32>> {
        let mut depths: Vec<u32> = Vec::with_capacity(self.expansions.len());
        for expansion in &self.expansions {
            Needed::index(&mut needed.sources, Some(expansion.defined_in));
            needed.origin(expansion.called_in);
            let outer = expansion
                .parent
                .map_or(Some(&0), |parent| depths.get(parent as usize));
            let Some(&outer) = outer else {
                let index = depths.len();
                return Err(Error::invalid(format!(
                    "the parent of macro expansion {index} does not come before it"
                )));
            };
            check_limit(
                outer as usize + 1,
                limits::MACRO_DEPTH,
                "macros within macros",
            )?;
            depths.push(outer + 1);
        }
        for mark in &self.marks {
            needed.origin(Some(mark.origin));
        }
        for function in &self.symbols.functions {
            needed.origin(function.origin);
        }
        for variable in self.symbols.variables() {
            needed.origin(variable.declaration);
            Needed::index(&mut needed.expansions, variable.expansion);
        }
        let counts = [
            ("source", needed.sources, self.sources.len()),
            ("name", needed.names, self.names.len()),
            ("macro expansion", needed.expansions, self.expansions.len()),
        ];
        for (what, needed, count) in counts {
            if needed as usize > count {
                return Err(Error::invalid(format!(
                    "{what} {} is used, but the map has {count}",
                    needed - 1
                )));
            }
        }
        if needed.bits > MAX_VALUE {
            return Err(Error::invalid(format!(
                "a line, column or offset is above {MAX_VALUE}"
            )));
        }
        Ok(depths)
    }
}
