//! Where in its source a run is, and where each of its calls was made.
//!
//! The optimizer lets functions share equal code, which solc then maps to only one of them. So the map alone
//! would name lines that never ran.

use std::collections::{HashMap, HashSet};

use crate::files::MapFile;
use crate::solidity::opcode::{JUMP, JUMPI};
use crate::{ByteRange, Jump, Origin, Position, SourceKind};

/// A function or a modifier, by its source and its bytes. `None` if its source cannot be read.
type Function = Option<(u32, ByteRange)>;

/// How much an instruction tells its contract's author.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// The compiler made it, from no source or from one of its own.
    Helper,
    /// It stands for a whole contract, as the dispatcher does.
    Contract,
    /// It stands for a whole function, as its entry and the dispatcher's call do.
    Outline(Function),
    Statement(Function),
}

/// A call within the contract that has not returned. Places are program counters.
#[derive(Clone, Copy)]
pub(super) struct InnerCall {
    /// The caller's last statement. The dispatcher and helpers have none.
    pub site: Option<u32>,
    pub entry: Option<u32>,
}

pub(super) struct Whereabouts<'c> {
    file: &'c MapFile,
    instructions: HashMap<u32, (Standing, Option<Jump>)>,
    calls: Vec<InnerCall>,
    /// How many of them led to `last_in_function`. The others went into helpers.
    calls_of_source: usize,
    entered: HashSet<Function>,
    /// The function whose code is running in place of another's.
    lender: Option<Function>,
    /// Whether a jump other than a call has been taken since the last instruction that the source made.
    has_jumped: bool,
    last: u32,
    /// Whether that was a jump other than a call.
    last_is_jump: bool,
    last_statement: Option<u32>,
    last_in_function: Option<u32>,
    last_in_contract: Option<u32>,
}

impl<'c> Whereabouts<'c> {
    pub(super) fn new(file: &'c MapFile) -> Self {
        Self {
            file,
            instructions: HashMap::new(),
            calls: Vec::new(),
            calls_of_source: 0,
            entered: HashSet::new(),
            lender: None,
            has_jumped: false,
            last: 0,
            last_is_jump: false,
            last_statement: None,
            last_in_function: None,
            last_in_contract: None,
        }
    }

    pub(super) fn step(&mut self, offset: u32, opcode: Option<u8>) {
        let known = self.instructions.entry(offset);
        let (standing, jump) = *known.or_insert_with(|| instruction(self.file, offset));
        if let Some(call) = self.calls.last_mut() {
            call.entry.get_or_insert(offset);
        }
        self.has_jumped |= self.last_is_jump && offset != self.last.wrapping_add(1);
        match standing {
            Standing::Helper => {}
            Standing::Contract => (self.last_in_contract, self.has_jumped) = (Some(offset), false),
            Standing::Outline(function) | Standing::Statement(function) => {
                if !self.borrows_from(function) {
                    (self.last_in_function, self.calls_of_source) =
                        (Some(offset), self.calls.len());
                    if matches!(standing, Standing::Statement(_)) {
                        self.last_statement = Some(offset);
                    }
                }
            }
        }
        self.last = offset;
        self.last_is_jump = matches!(opcode, Some(JUMP | JUMPI)) && jump != Some(Jump::Into);
        match jump {
            Some(Jump::Into) => {
                let site = self.last_statement.take();
                self.calls.push(InnerCall { site, entry: None });
                (self.has_jumped, self.lender) = (false, None);
            }
            Some(Jump::Out) => {
                self.last_statement = self.calls.pop().and_then(|call| call.site);
                self.calls_of_source = self.calls_of_source.min(self.calls.len());
            }
            _ => {}
        }
    }

    /// In the source, only a call leads into a function that has never begun.
    fn borrows_from(&mut self, function: Function) -> bool {
        let has_jumped = std::mem::take(&mut self.has_jumped);
        let is_borrowed = self.lender == Some(function)
            || has_jumped && !self.entered.is_empty() && !self.entered.contains(&function);
        self.lender = is_borrowed.then_some(function);
        if !is_borrowed {
            self.entered.insert(function);
        }
        is_borrowed
    }

    /// The last instruction that tells the most.
    pub(super) fn innermost(&self) -> u32 {
        (self.last_in_function.or(self.last_in_contract)).unwrap_or(self.last)
    }

    /// Innermost first. `None` for one that has run nothing but helpers.
    pub(super) fn calls(&self) -> impl Iterator<Item = Option<InnerCall>> {
        let calls = self.calls.iter().enumerate().rev();
        calls.map(|(depth, &call)| (depth < self.calls_of_source).then_some(call))
    }

    pub(super) fn is_in_function(&self, offset: u32) -> bool {
        let known = self.instructions.get(&offset);
        matches!(
            known,
            Some((Standing::Outline(_) | Standing::Statement(_), _))
        )
    }
}

fn instruction(file: &MapFile, offset: u32) -> (Standing, Option<Jump>) {
    let mapping = file.map().lookup(Position::offset(offset));
    let origin = mapping.and_then(|mapping| mapping.origin);
    (
        origin.map_or(Standing::Helper, |origin| standing(file, origin)),
        mapping.and_then(|mapping| mapping.jump),
    )
}

fn standing(file: &MapFile, origin: Origin) -> Standing {
    if file.map().source_of(&origin).kind() == SourceKind::Generated {
        return Standing::Helper;
    }
    let is_legible =
        file.text(origin.source).is_some() || matches!(file.ast(origin.source), Ok(Some(_)));
    match file.definition_at(origin) {
        Some(own) if origin.bytes == Some(own.bytes) => {
            Standing::Outline(Some((origin.source, own.bytes)))
        }
        Some(own) => Standing::Statement(Some((origin.source, own.bytes))),
        None if is_legible => Standing::Contract,
        None => Standing::Statement(None),
    }
}
