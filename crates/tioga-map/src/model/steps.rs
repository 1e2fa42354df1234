//! Adds a stretch of bytecode in one call.

use std::ops::Range;

use super::MAX_VALUE;
use super::segments::{Detail, Fields};
use crate::text::PlainLines;
use crate::{Bytes, Jump, LineIndex, MapBuilder, Mapping, Position};

/// What sets one instruction or datum apart from the others of its stretch. See [`MapBuilder::push_steps`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where the output starts.
    pub offset: u32,
    /// The part of the source's text that made it.
    pub text: Range<Bytes>,
    /// The jump kind.
    pub jump: Jump,
    /// Whether a statement begins here.
    pub begins_statement: bool,
}

impl Step {
    /// A step that neither jumps nor begins a statement.
    pub const fn new(offset: u32, text: Range<Bytes>) -> Self {
        Self {
            offset,
            text,
            jump: Jump::Regular,
            begins_statement: false,
        }
    }

    #[inline(always)]
    fn mapping(self, like: Mapping, source: u32, lines: &LineIndex<'_>) -> Mapping {
        Mapping {
            generated: Position::offset(self.offset),
            origin: lines.origin(source, self.text),
            jump: Some(self.jump),
            begins_statement: self.begins_statement,
            ..like
        }
    }
}

impl MapBuilder<'_> {
    /// Adds a mapping for each step, faster than [`push`](Self::push) would.
    ///
    /// Each has its [`origin`](LineIndex::origin) in `source`, whose text `lines` holds. Its name,
    /// expansion and depth, and whether it is an instruction, are those of `like`.
    pub fn push_steps(
        &mut self,
        like: Mapping,
        source: u32,
        lines: &LineIndex<'_>,
        steps: impl IntoIterator<Item = Step>,
    ) {
        let mut steps = steps.into_iter();
        // The first of a run is checked in full, and speaks for those that follow it.
        let mut first = steps.next();
        while let Some(step) = first {
            let mapping = step.mapping(like, source, lines);
            self.push(mapping);
            first = match lines
                .plain()
                .filter(|_| mapping.origin.is_some() && self.is_one_line())
            {
                Some(lines) => self.push_run(&mapping, lines, &mut steps),
                None => steps.next(),
            };
        }
    }

    /// Gives the first step that does not fit in the run.
    #[inline(never)]
    fn push_run(
        &mut self,
        first: &Mapping,
        lines: PlainLines<'_>,
        steps: &mut impl Iterator<Item = Step>,
    ) -> Option<Step> {
        let (fields, detail) = (Fields::of(first), Detail::of(first));
        let segments = &mut self.map.segments;
        let mut offset = first.offset();
        let misfit = loop {
            let Some(step) = steps.next() else { break None };
            let Some((start, end)) = lines
                .ends(&step.text)
                .filter(|_| (offset..=MAX_VALUE).contains(&step.offset))
            else {
                break Some(step);
            };
            offset = step.offset;
            segments.push_fields(
                offset,
                Fields {
                    line: start.line,
                    column: start.column,
                    ..fields
                },
            );
            let Range {
                start: Bytes(first),
                end: Bytes(last),
            } = step.text;
            segments.details.push(Detail {
                range: [first as i32, (last - first) as i32],
                end,
                jump: Some(step.jump),
                begins_statement: step.begins_statement,
                ..detail
            });
        };
        self.last = Position::offset(offset);
        misfit
    }
}
