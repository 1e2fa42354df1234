//! Tioga's own maps: ECMA-426 with byte offsets for columns, and an `x_tioga` object.
//!
//! ```
//! use tioga_map::native::Function;
//! use tioga_map::{Jump, MapBuilder, Mapping, Origin, Position, Source, SourceMap};
//!
//! let mut builder = MapBuilder::native("110.script", [0; 32], 40);
//! let source = builder.add_source(Source::new("../../src/rm110.sc").with_sha256([1; 32]));
//! let call = Origin::range(source, Position::new(3, 2), Position::new(3, 8)).with_bytes(61, 6);
//!
//! let mut mapping = Mapping::new(Position::offset(24), Some(call));
//! mapping.name = Some(builder.add_name("door::open"));
//! mapping.jump = Some(Jump::Into);
//! mapping.is_instruction = true;
//! builder.push(mapping);
//! builder.add_function(Function::new("door::open", 24..40, Some(call)));
//! let json = builder.finish()?.to_json();
//!
//! let map = SourceMap::parse(&json)?;
//! assert_eq!(map.lookup(Position::offset(26)).unwrap().origin, Some(call));
//! assert_eq!(map.function_at(26).unwrap().name, "door::open");
//! # Ok::<(), tioga_map::Error>(())
//! ```

mod read;
mod write;

use std::borrow::Cow;
use std::ops::Range;

pub(crate) use read::read;
pub(crate) use write::write;

use crate::{Format, MapBuilder, Origin, SourceKind, SourceMap};

/// The `version` of `x_tioga`.
const VERSION: u32 = 1;

// The flags that begin each entry of `details`.
const INSTRUCTION: u32 = 1;
const STATEMENT: u32 = 2;
const HAS_END: u32 = 4;
const CHANGES_EXPANSION: u32 = 8;

const KINDS: [(&str, SourceKind); 3] = [
    ("file", SourceKind::File),
    ("included", SourceKind::Included),
    ("generated", SourceKind::Generated),
];

/// A procedure or method.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// The name, as `object::method` for a method.
    pub name: String,
    /// The offsets of its code.
    pub offsets: Range<u32>,
    /// Its whole definition.
    pub origin: Option<Origin>,
    /// Its parameters.
    pub parameters: Vec<Variable>,
    /// Its temporaries, with those of the macros that it uses.
    pub temporaries: Vec<Variable>,
}

impl Function {
    /// A function with no variables yet.
    pub fn new(name: impl Into<String>, offsets: Range<u32>, origin: Option<Origin>) -> Self {
        Self {
            name: name.into(),
            offsets,
            origin,
            parameters: Vec::new(),
            temporaries: Vec::new(),
        }
    }
}

/// A parameter, temporary or local.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The name as written.
    pub name: String,
    /// The index that instructions use for it. The first parameter is 1, after the argument count.
    pub slot: u32,
    /// The number of slots, if it is an array.
    pub array_length: Option<u32>,
    /// Its declaration.
    pub declaration: Option<Origin>,
    /// The macro expansion that it belongs to, if it is a macro's temporary.
    pub expansion: Option<u32>,
}

impl Variable {
    /// A variable of one slot.
    pub fn new(name: impl Into<String>, slot: u32, declaration: Option<Origin>) -> Self {
        Self {
            name: name.into(),
            slot,
            array_length: None,
            declaration,
            expansion: None,
        }
    }
}

/// What only a native map holds.
#[derive(Debug, Clone, Default)]
pub(crate) struct Symbols {
    pub sha256: Option<[u8; 32]>,
    pub functions: Vec<Function>,
    pub locals: Vec<Variable>,
}

impl Symbols {
    pub(crate) fn variables(&self) -> impl Iterator<Item = &Variable> {
        let of_functions = self
            .functions
            .iter()
            .flat_map(|function| function.parameters.iter().chain(&function.temporaries));
        of_functions.chain(&self.locals)
    }
}

impl<'a> MapBuilder<'a> {
    /// An empty native map of the resource `file`, which has this SHA-256 and length.
    pub fn native(file: impl Into<Cow<'a, str>>, sha256: [u8; 32], length: u32) -> Self {
        let mut builder = Self::new(Format::Native);
        builder.set_file(file);
        builder.set_generated_length(length);
        builder.map.symbols.sha256 = Some(sha256);
        builder
    }
}

impl SourceMap<'_> {
    /// The SHA-256 of the resource that a native map describes.
    pub fn generated_sha256(&self) -> Option<&[u8; 32]> {
        self.symbols.sha256.as_ref()
    }

    /// The functions of a native map.
    pub fn functions(&self) -> &[Function] {
        &self.symbols.functions
    }

    /// The function whose code holds `offset`.
    pub fn function_at(&self, offset: u32) -> Option<&Function> {
        self.functions()
            .iter()
            .find(|function| function.offsets.contains(&offset))
    }

    /// The variables of the whole script, in a native map.
    pub fn locals(&self) -> &[Variable] {
        &self.symbols.locals
    }
}
