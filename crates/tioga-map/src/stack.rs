//! The call stack of a run, from the positions that it executed.

use crate::{Format, Jump, Mapping, Origin, Position, SourceMap};

/// Why a [`Frame`] is on the stack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameKind {
    /// It is where the run has got to.
    Current,
    /// It is a call that has not returned.
    Call,
    /// It is the last place before the depth rose: a modifier that waits at its `_`.
    Modifier,
    /// It is the use of a macro that is being run.
    Macro,
}

/// One entry of a call stack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// Why it is there.
    pub kind: FrameKind,
    /// The instruction. For [`FrameKind::Macro`] its origin is the macro's use, and its expansion the macro.
    pub mapping: Mapping,
}

/// Follows a run through a map of bytecode, by jump kinds and depth.
#[derive(Debug, Clone)]
pub struct CallStack<'m> {
    map: &'m SourceMap<'m>,
    /// The frames that wait, outermost first.
    waiting: Vec<Frame>,
    /// `None` at the start, and just after a call.
    current: Option<Mapping>,
}

impl<'m> CallStack<'m> {
    /// The stack before anything has run.
    pub fn new(map: &'m SourceMap<'m>) -> Self {
        Self {
            map,
            waiting: Vec::new(),
            current: None,
        }
    }

    /// Runs the instruction at `offset`. Returns false, and changes nothing, if the map has none there.
    pub fn step(&mut self, offset: u32) -> bool {
        let Some(mapping) = self.map.lookup(Position::offset(offset)) else {
            return false;
        };
        match self.map.format() {
            Format::ExplorerScript => self.follow_return_addresses(mapping),
            Format::Native => self.leave_unseen_call(mapping),
            _ => self.follow_depth(mapping),
        }
        self.current = Some(mapping);
        match mapping.jump {
            Some(Jump::Into) => {
                self.waiting.push(Frame {
                    kind: FrameKind::Call,
                    mapping,
                });
                self.current = None;
            }
            Some(Jump::Out) => {
                self.pop_while(|frame| frame.kind != FrameKind::Call);
                // The outermost function was entered before the run began, so there is no caller to go back to.
                self.current = self.waiting.pop().map(|call| call.mapping);
            }
            _ => {}
        }
        true
    }

    fn pop_while(&mut self, is_over: impl Fn(&Frame) -> bool) {
        while self.waiting.pop_if(|frame| is_over(frame)).is_some() {}
    }

    /// Each function counts its own modifiers, so only the frames since the last call are compared.
    fn follow_depth(&mut self, next: Mapping) {
        self.pop_while(|frame| {
            frame.kind == FrameKind::Modifier && frame.mapping.depth >= next.depth
        });
        if let Some(mapping) = self.current.filter(|current| current.depth < next.depth) {
            self.waiting.push(Frame {
                kind: FrameKind::Modifier,
                mapping,
            });
        }
    }

    /// A send may only read a property, or run another script: then no return is seen, and the next instruction follows.
    fn leave_unseen_call(&mut self, next: Mapping) {
        if self.current.is_none() {
            self.waiting
                .pop_if(|call| self.map.generated_end(&call.mapping) == Some(next.offset()));
        }
    }

    /// ExplorerScript records a call only on a macro's first operation, and the address at which it is over.
    fn follow_return_addresses(&mut self, next: Mapping) {
        let map = self.map;
        self.pop_while(|frame| {
            let end = map
                .macro_frames(&frame.mapping)
                .next()
                .and_then(|expansion| expansion.return_address);
            // In a converted map, an argument's operations lie within the macro, but are the caller's.
            next.offset() <= frame.mapping.offset()
                || end.map_or(next.expansion.is_none(), |end| next.offset() >= end)
        });
        if let Some(call) = map
            .macro_frames(&next)
            .next()
            .and_then(|expansion| expansion.called_in)
        {
            self.waiting.push(macro_frame(next, Some(call)));
        }
    }

    /// The number of calls, modifiers and macros that wait. The caller keeps it below [`STACK_FRAMES`](crate::limits::STACK_FRAMES).
    pub fn depth(&self) -> usize {
        self.waiting.len()
    }

    /// The frames, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let current = self.current.map(|mapping| Frame {
            kind: FrameKind::Current,
            mapping,
        });
        current
            .into_iter()
            .chain(self.waiting.iter().rev().copied())
            .flat_map(|frame| {
                // A native map knows all the macros around an instruction, whatever ran before it.
                let innermost = frame
                    .mapping
                    .expansion
                    .filter(|_| self.map.format() == Format::Native);
                let expansions = self.map.expansions();
                let indexes =
                    std::iter::successors(innermost, |&index| expansions[index as usize].parent);
                let uses = indexes.map(move |index| {
                    macro_frame(
                        Mapping {
                            expansion: Some(index),
                            ..frame.mapping
                        },
                        expansions[index as usize].called_in,
                    )
                });
                std::iter::once(frame).chain(uses)
            })
    }
}

fn macro_frame(mapping: Mapping, origin: Option<Origin>) -> Frame {
    Frame {
        kind: FrameKind::Macro,
        mapping: Mapping {
            origin,
            jump: None,
            depth: None,
            ..mapping
        },
    }
}
