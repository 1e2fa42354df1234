//! From generated positions to sources.

use super::column_index::ColumnIndex;
use crate::{Bias, Format, Mapping, Position, SourceMap};

// Inlined, a look-up computes only the fields that its caller reads.
impl SourceMap<'_> {
    /// The mapping that covers a generated position, by the format's own rule: the last one at or
    /// before it on its line, or for ExplorerScript the one exactly there.
    ///
    /// Output that no source made gives a mapping without an [`origin`](Mapping::origin).
    #[inline(always)]
    pub fn lookup(&self, position: Position) -> Option<Mapping> {
        let exact = self.format == Format::ExplorerScript;
        self.lookup_with(position, if exact { Bias::Exact } else { Bias::Before })
    }

    /// The mapping at a generated position, or else the nearest on the same line.
    ///
    /// Of several at one position, an exact hit takes the first, and any other the nearest in the map's order.
    #[inline(always)]
    pub fn lookup_with(&self, position: Position, bias: Bias) -> Option<Mapping> {
        if self.segments.has_ranges
            && let Some((line, index)) = self.range_over(position)
        {
            return Some(self.segments.get(line, index).rest_from(position));
        }
        let index = self.search(position, bias)?;
        Some(self.segments.get(position.line, index))
    }

    #[inline(always)]
    pub(crate) fn search(&self, position: Position, bias: Bias) -> Option<usize> {
        if self.length.is_some_and(|length| position.column >= length) {
            return None;
        }
        let index = || {
            self.forward
                .get_or_init(|| ColumnIndex::new(&self.segments))
        };
        let counted = if bias == Bias::Before {
            index().find(position)
        } else {
            None
        };
        counted.or_else(|| self.binary_search(position, bias))
    }

    #[cold]
    fn binary_search(&self, position: Position, bias: Bias) -> Option<usize> {
        let line = self.segments.line(position.line);
        let columns = &self.segments.columns[line.clone()];
        let at = columns.partition_point(|&column| column < position.column);
        let exact = columns.get(at) == Some(&position.column);
        let found = match bias {
            Bias::Before => (at + usize::from(exact)).checked_sub(1),
            Bias::After => (at < columns.len()).then_some(at),
            Bias::Exact => exact.then_some(at),
        };
        Some(line.start + found?)
    }

    /// Every mapping, in generated order.
    pub fn mappings(&self) -> impl Iterator<Item = Mapping> {
        (0..self.line_count() as u32).flat_map(|line| self.mappings_on_line(line))
    }

    /// The mappings of one generated line. Bytecode has only line 0.
    pub fn mappings_on_line(
        &self,
        line: u32,
    ) -> impl ExactSizeIterator<Item = Mapping> + DoubleEndedIterator {
        self.segments
            .line(line)
            .map(move |index| self.segments.get(line, index))
    }

    /// The column or offset at which a mapping's output ends. `None` if it lasts to the end of the line.
    pub fn generated_end(&self, mapping: &Mapping) -> Option<u32> {
        let columns = &self.segments.columns[self.segments.line(mapping.generated.line)];
        let next = columns.partition_point(|&column| column <= mapping.generated.column);
        columns.get(next).copied().or(self.length)
    }
}
