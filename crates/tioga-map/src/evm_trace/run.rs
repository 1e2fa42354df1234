//! A call's steps, followed through the map of one contract.

use super::TraceFrame;
use super::contracts::Code;
use super::whereabouts::Whereabouts;
use crate::error::check_limit;
use crate::files::{Definition, MapFile};
use crate::{CallStack, Frame, FrameKind, Mapping, Origin, Position, Result, limits};

/// What a trace shows of one instruction.
pub(super) struct Sighting {
    pub program_counter: u32,
    pub opcode: Option<u8>,
    /// The lowest bits of the stack's top after it.
    pub result: Option<u64>,
}

pub(super) struct Run<'c> {
    pub code: &'c Code,
    file: &'c MapFile,
    stack: CallStack<'c>,
    whereabouts: Whereabouts<'c>,
    marked: Vec<Frame>,
}

impl<'c> Run<'c> {
    pub(super) fn new(code: &'c Code) -> Result<Self> {
        let file = code.file()?;
        Ok(Self {
            code,
            file,
            stack: CallStack::new(file.map()),
            whereabouts: Whereabouts::new(file),
            marked: Vec::new(),
        })
    }

    pub(super) fn follow(&mut self, steps: &[Sighting]) -> Result<()> {
        for step in steps {
            if !self.stack.step(step.program_counter) {
                self.file.cut_short().map_or(Ok(()), Err)?;
            }
            self.whereabouts.step(step.program_counter, step.opcode);
        }
        let what = "calls that have not returned";
        check_limit(self.stack.depth(), limits::STACK_FRAMES, what)
    }

    /// Notes the stack while another contract runs.
    pub(super) fn mark_call(&mut self) {
        self.marked = self.frames(FrameKind::Call);
    }

    pub(super) fn mark_end(&mut self) {
        self.marked = self.frames(FrameKind::Current);
    }

    pub(super) fn marked_frames(&self) -> impl Iterator<Item = TraceFrame<'c>> {
        let file = self.file;
        (self.marked.iter()).map(move |&frame| TraceFrame::Mapped { file, frame })
    }

    /// Whether two contracts, such as one and its empty heir, would be shown with the same places.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let places = |run: &Self| -> Vec<_> {
            let origins = run.marked.iter().filter_map(|frame| frame.mapping.origin);
            let place = |origin: Origin| {
                (
                    run.file.source_name(origin.source),
                    origin.start,
                    origin.bytes,
                )
            };
            origins.map(place).collect()
        };
        places(self) == places(other)
    }

    fn definition(&self, mapping: &Mapping) -> Option<Definition<'c>> {
        self.file.definition_at(mapping.origin?)
    }

    fn mapping(&self, offset: u32) -> Mapping {
        let position = Position::offset(offset);
        (self.file.map().lookup(position)).unwrap_or(Mapping::new(position, None))
    }

    /// The frames that the source has. The innermost is the last instruction that the source made.
    fn frames(&self, kind: FrameKind) -> Vec<Frame> {
        let mapping = self.mapping(self.whereabouts.innermost());
        let mut frames = vec![Frame { kind, mapping }];
        let is_modifier = |mapping| self.definition(&mapping).map(|own| own.is_modifier);
        let mut is_in_modifier = is_modifier(mapping) == Some(true);
        let mut calls = self.whereabouts.calls();
        for frame in self.stack.frames() {
            if frame.kind == FrameKind::Modifier
                && self.whereabouts.is_in_function(frame.mapping.offset())
                && is_modifier(frame.mapping) != Some(false)
            {
                frames.push(frame);
            }
            if frame.kind == FrameKind::Call
                && let Some(Some(call)) = calls.next()
            {
                // A modifier runs before its function's body, so only the function's entry tells whose it is.
                let entry = call.entry.filter(|_| is_in_modifier);
                let entry = entry.filter(|&entry| is_modifier(self.mapping(entry)).is_some());
                for mapping in (entry.into_iter().chain(call.site)).map(|at| self.mapping(at)) {
                    is_in_modifier = is_modifier(mapping) == Some(true);
                    frames.push(Frame { mapping, ..frame });
                }
            }
        }
        frames
    }
}
