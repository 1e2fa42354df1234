//! How mappings are stored: columns of integers, 12 bytes for a segment of text.

use std::ops::Range;

pub(crate) use super::detail::Detail;
use super::word::{self, WIDE};
use crate::{Mapping, Origin, Position};

/// Stands for an absent index or position.
pub(crate) const NONE: u32 = u32::MAX;

/// What ECMA-426 knows of a segment's origin.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fields {
    pub source: u32,
    pub line: u32,
    pub column: u32,
    pub name: u32,
}

impl Fields {
    pub(crate) const UNMAPPED: Self = Self {
        source: NONE,
        line: 0,
        column: 0,
        name: NONE,
    };

    #[inline(always)]
    pub(super) fn of(mapping: &Mapping) -> Self {
        let start = mapping
            .origin
            .and_then(|origin| origin.start)
            .unwrap_or_default();
        Self {
            source: mapping.origin.map_or(NONE, |origin| origin.source),
            line: start.line,
            column: start.column,
            name: mapping.name.unwrap_or(NONE),
        }
    }

    /// What a segment with 1, 4 or 5 fields says, of the running `values`.
    #[inline]
    pub(crate) fn of_count(count: u8, values: Self) -> Self {
        let name = std::hint::select_unpredictable(count == 5, values.name, NONE);
        if count == 1 {
            Self::UNMAPPED
        } else {
            Self { name, ..values }
        }
    }
}

#[inline]
pub(crate) fn some(value: u32) -> Option<u32> {
    (value != NONE).then_some(value)
}

/// Segments in generated order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Segments {
    /// The index of each generated line's first segment, and then the number of segments.
    pub line_starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub packed: Vec<u64>,
    pub wide: Vec<Fields>,
    /// Empty, or one for each segment.
    pub details: Vec<Detail>,
    /// Whether any is a range mapping.
    pub has_ranges: bool,
}

impl Segments {
    pub(crate) fn len(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn line_count(&self) -> usize {
        self.line_starts.len().saturating_sub(1)
    }

    /// The segments of a generated line.
    #[inline]
    pub(crate) fn line(&self, line: u32) -> Range<usize> {
        match self.line_starts.get(line as usize..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    pub(crate) fn line_of(&self, index: usize) -> u32 {
        self.line_starts
            .partition_point(|&start| start as usize <= index) as u32
            - 1
    }

    #[inline(always)]
    pub(crate) fn pack(&mut self, fields: Fields) -> u64 {
        word::pack(fields).unwrap_or_else(|| {
            self.keep_wide(fields.source, fields.line, fields.column, fields.name)
        })
    }

    #[cold]
    fn keep_wide(&mut self, source: u32, line: u32, column: u32, name: u32) -> u64 {
        self.wide.push(Fields {
            source,
            line,
            column,
            name,
        });
        WIDE | (self.wide.len() - 1) as u64
    }

    #[inline]
    pub(crate) fn unpack(&self, word: u64) -> Fields {
        if word >= WIDE {
            return self.wide[word as u32 as usize];
        }
        word::unpack(word)
    }

    #[inline]
    pub(crate) fn fields(&self, index: usize) -> Fields {
        self.unpack(self.packed[index])
    }

    #[inline(always)]
    pub(crate) fn push_fields(&mut self, column: u32, fields: Fields) {
        let word = self.pack(fields);
        self.columns.push(column);
        self.packed.push(word);
    }

    pub(crate) fn end_line(&mut self) {
        self.line_starts.push(self.len() as u32);
    }

    /// Adds a segment. The caller keeps `line_starts`.
    #[inline(always)]
    pub(crate) fn push(&mut self, mapping: &Mapping) {
        let detail = Detail::of(mapping);
        self.has_ranges |= detail.is_range;
        if !self.details.is_empty() {
            self.details.push(detail);
        } else if detail != Detail::PLAIN {
            self.details.resize(self.len(), Detail::PLAIN);
            self.details.push(detail);
        }
        self.push_fields(mapping.generated.column, Fields::of(mapping));
    }

    #[inline(always)]
    pub(crate) fn get(&self, line: u32, index: usize) -> Mapping {
        let fields = self.fields(index);
        let origin = some(fields.source)
            .map(|source| Origin::point(source, Position::new(fields.line, fields.column)));
        let mut mapping = Mapping::new(Position::new(line, self.columns[index]), origin);
        mapping.name = some(fields.name);
        if let Some(detail) = self.details.get(index) {
            detail.add_to(&mut mapping);
        }
        mapping
    }

    /// [`get`](Self::get), where the line is not known.
    pub(crate) fn at(&self, index: usize) -> Mapping {
        self.get(self.line_of(index), index)
    }

    /// The index of the first segment at or after a position, on any line.
    pub(crate) fn first_from(&self, position: Position) -> usize {
        if position.line as usize >= self.line_count() {
            return self.len();
        }
        let line = self.line(position.line);
        line.start + self.columns[line].partition_point(|&column| column < position.column)
    }

    pub(crate) fn is_range(&self, index: usize) -> bool {
        self.details
            .get(index)
            .is_some_and(|detail| detail.is_range)
    }

    pub(crate) fn mark_ranges(&mut self, indexes: &[usize]) {
        for &index in indexes {
            self.details.resize(self.columns.len(), Detail::PLAIN);
            (self.details[index].is_range, self.has_ranges) = (true, true);
        }
    }

    /// Forgets all but the places and names, and so the ranges too.
    pub(crate) fn keep_plain(&mut self) {
        (self.details, self.has_ranges) = (Vec::new(), false);
    }

    /// Puts each line in order. Returns whether that moved any segment.
    pub(crate) fn sort_lines(&mut self) -> bool {
        let is_sorted = |line| self.columns[self.line(line)].is_sorted();
        let moves = !(0..self.line_count() as u32).all(is_sorted);
        if moves {
            self.sort_from(0, |all, index| (all.line_of(index), all.columns[index]));
        }
        moves
    }

    /// Keeps the first `count` segments.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.columns.truncate(count);
        self.packed.truncate(count);
        self.details.truncate(count);
        self.line_starts
            .iter_mut()
            .for_each(|start| *start = (count as u32).min(*start));
    }

    /// Puts the segments from `start` on in the order of `key`, which sees their indexes. Equal ones keep their order.
    pub(crate) fn sort_from<K: Ord>(&mut self, start: usize, key: impl Fn(&Self, usize) -> K) {
        fn reorder<T: Copy>(items: &mut Vec<T>, start: usize, order: &[u32]) {
            let sorted: Vec<T> = order.iter().map(|&index| items[index as usize]).collect();
            items.truncate(start);
            items.extend(sorted);
        }
        let mut order: Vec<u32> = (start as u32..self.len() as u32).collect();
        order.sort_by_key(|&index| key(self, index as usize));
        reorder(&mut self.columns, start, &order);
        reorder(&mut self.packed, start, &order);
        if !self.details.is_empty() {
            reorder(&mut self.details, start, &order);
        }
    }
}
