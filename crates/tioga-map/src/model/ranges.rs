//! Range mappings: each maps its output character by character, across lines, up to the next mapping.

use super::MAX_VALUE;
use crate::{Bias, Mapping, Origin, Position, SourceMap};

impl Position {
    /// How far this lies after `start`, in the terms of [`moved_to`](Self::moved_to).
    pub(crate) fn counted_from(self, start: Self) -> Self {
        let shift = if self.line == start.line {
            start.column
        } else {
            0
        };
        Self::new(self.line - start.line, self.column - shift)
    }
}

impl Mapping {
    /// The rest of a range mapping, from a later generated position on.
    #[inline(always)]
    pub(super) fn rest_from(self, generated: Position) -> Self {
        let distance = generated.counted_from(self.generated);
        let moved = |origin: Origin| Origin {
            start: origin.start.map(|start| {
                let Position { line, column } = distance.moved_to(start);
                Position::new(line.min(MAX_VALUE), column.min(MAX_VALUE))
            }),
            ..origin
        };
        Self {
            generated,
            origin: self.origin.map(moved),
            name: self.name.filter(|_| generated == self.generated),
            ..self
        }
    }
}

impl SourceMap<'_> {
    /// Whether any mapping [is a range](Mapping::is_range).
    pub fn has_range_mappings(&self) -> bool {
        self.segments.has_ranges
    }

    /// The line and the index of the range mapping that covers a position.
    #[cold]
    pub(super) fn range_over(&self, position: Position) -> Option<(u32, usize)> {
        let on_earlier_line = || self.segments.first_from(position).checked_sub(1);
        let before = self.search(position, Bias::Before).or_else(on_earlier_line);
        let index = before.filter(|&index| self.segments.is_range(index))?;
        Some((self.segments.line_of(index), index))
    }

    /// The part of the range mapping `index` that was made from `place`, if the range reaches it.
    pub(super) fn range_at_place(&self, index: usize, place: Position) -> Option<Mapping> {
        let range = self.segments.at(index);
        let start = range.origin?.start.filter(|&start| start < place)?;
        let generated = place.counted_from(start).moved_to(range.generated);
        let is_inside = self.range_end(index).is_none_or(|end| generated < end);
        is_inside.then(|| range.rest_from(generated))
    }

    /// Where the mapping after `index` starts.
    pub(crate) fn range_end(&self, index: usize) -> Option<Position> {
        (index + 1 < self.len()).then(|| self.segments.at(index + 1).generated)
    }
}
