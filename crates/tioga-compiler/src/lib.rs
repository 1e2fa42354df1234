//! Trees and the game's tables in; an [`Analysis`], scripts and maps out. No I/O.
//!
//! The numbered folders are the passes, and `compile.rs` runs them.
//!
//! This crate is internal to Tioga: its interface may change in any release.

#[path = "1_parse/mod.rs"]
mod parse;

#[path = "2_declare/mod.rs"]
mod declare;

#[path = "3_link/mod.rs"]
mod link;

#[path = "4_lower/mod.rs"]
mod lower;

#[path = "5_emit/mod.rs"]
mod emit;

#[path = "6_keep/mod.rs"]
mod keep;
#[path = "7_write/mod.rs"]
mod write;

mod analysis;
mod compile;
mod recompile;
mod shared;
mod views;

pub use analysis::{
    Analysis, DefinitionId, Expansion, Export, Extent, FirstValue, Function, Method, Object,
    Property, Variable,
};
pub use compile::{Compilation, analyze, compile};
pub use declare::{Speech, TextChange, TextForm, TextForms, TextRow, WordRow, text_forms};
pub use keep::{ChangedFunction, Changes};
pub use lower::MessageCall;
pub use parse::{generation_of, header_names, is_built_in};
pub use recompile::{Focus, Recompiler};
pub use shared::data_map::{MappedData, data_maps};
pub use shared::diagnostics::{
    Code, Diagnostic, Fix, Label, Location, Reported, Severity, nearest,
};
pub use shared::ids::{
    ClassId, ExpansionId, FunctionId, InterfaceNameId, ModuleId, ScriptNumber, SelectorId,
    SpeciesId,
};
pub use shared::input::{CodePage, Headers, Inputs, Interface, Named, Options, Original};
pub use shared::keyword::forms as form_keywords;
pub use shared::operator::{NoValue, Operand, Operator};
pub use shared::patterns::{PatternWriter, pattern_word_at, pattern_words};
pub use shared::spelling::in_source;
pub use shared::threads::{discard, in_parallel};
use shared::{keyword, limits, spelling};
pub use views::{ClassOutline, Outline, ast, expand, outline};
pub use write::{BuiltScript, Maps, Site};
