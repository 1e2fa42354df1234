//! The source maps of solc.
//!
//! [`SourceMap::parse_with`] reads them from standard JSON output, combined JSON, Hardhat's
//! build-info and Foundry's artifacts. Generated positions are program counters.

mod ast;
mod bytecode;
mod container;
pub(crate) mod elements;
mod offsets_form;
mod read;

use std::borrow::Cow;
use std::ops::Range;

pub use ast::{Ast, Node, SourceRange};
pub use bytecode::{Bytecode, Instruction};
pub use elements::{Element, compress, decompress};
pub(crate) use read::{read, recognizes};

use crate::json::Json;
use crate::model::owned;
use crate::{Bias, Position, Result, SourceMap};

/// What a map has from its container, beyond the model.
#[derive(Debug, Clone)]
pub(crate) struct Compiled<'a> {
    container: Cow<'a, str>,
    /// Whether the container still says what the map does.
    pub as_read: bool,
    bytecode: Bytecode,
    /// Where in the container each source's syntax tree is.
    trees: Vec<(u32, Range<usize>)>,
    invalid_from: Option<u32>,
}

impl Compiled<'_> {
    pub(crate) fn into_owned(self) -> Compiled<'static> {
        let Self {
            container,
            as_read,
            bytecode,
            trees,
            invalid_from,
        } = self;
        Compiled {
            container: owned(container),
            as_read,
            bytecode,
            trees,
            invalid_from,
        }
    }
}

pub(crate) fn write(map: &SourceMap<'_>) -> String {
    match &map.compiled {
        Some(compiled) if compiled.as_read => compiled.container.to_string(),
        _ => offsets_form::write(map),
    }
}

impl SourceMap<'_> {
    /// The EVM code that a Solidity map describes, with the data that follows it.
    pub fn bytecode(&self) -> Option<&Bytecode> {
        self.compiled.as_ref().map(|compiled| &compiled.bytecode)
    }

    /// The program counter from which a `verbatim` block makes a Solidity map invalid.
    ///
    /// solc gives such a block one element, however many instructions it holds, so the elements
    /// after it fit no instructions. They are left out, and this part of the code is unmapped.
    pub fn invalid_from(&self) -> Option<u32> {
        self.compiled.as_ref()?.invalid_from
    }

    /// The index of the instruction that holds a program counter, which is also its element's.
    pub fn instruction_index(&self, program_counter: u32) -> Option<usize> {
        self.search(Position::offset(program_counter), Bias::Before)
    }

    /// The program counter of the instruction with this index.
    pub fn program_counter(&self, instruction_index: usize) -> Option<u32> {
        self.segments.columns.get(instruction_index).copied()
    }

    /// The `s:l:f:j:m` of each mapping. [`compress`] makes solc's string of them.
    pub fn elements(&self) -> impl Iterator<Item = Element> {
        elements::of_segments(&self.segments)
    }

    /// Reads the syntax tree of a source, if the map's container has it.
    ///
    /// # Errors
    /// If a node's `src` is malformed.
    pub fn ast(&self, source: u32) -> Result<Option<Ast>> {
        let Some(Compiled {
            container, trees, ..
        }) = self.compiled.as_deref()
        else {
            return Ok(None);
        };
        let tree = trees.iter().find(|(index, _)| *index == source);
        let ast = tree.map(|(_, span)| Ast::read(Json::new(container, span.clone())));
        ast.transpose().map_err(|error| error.placed_in(container))
    }
}
