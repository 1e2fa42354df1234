//! Bounds on what is read, each far above what real maps bring.
//!
//! Past one, unless it says otherwise, the result is an error of kind [`ErrorKind::Limit`](crate::ErrorKind::Limit).

/// Bytes in a map, a container of maps, or a source text.
pub const FILE_BYTES: usize = 256 << 20;
/// Segments in a map of text.
pub const SEGMENTS: usize = 16_000_000;
/// Segments in a map that has range mappings, where each takes four times the memory.
/// A larger one is read without its ranges, and with a warning.
pub const SEGMENTS_WITH_RANGES: usize = 8_000_000;
/// Segments in a native or Solidity map.
pub const INSTRUCTIONS: usize = 1_000_000;
/// Operations in an ExplorerScript map.
pub const OPERATIONS: usize = 250_000;
/// Generated lines in a map.
pub const LINES: usize = 16_000_000;
/// Entries in one JSON list or object that is read: names, sections, marks.
/// Also the variables of a map, its macro arguments, and the nodes of a syntax tree.
pub const ENTRIES: usize = 1_000_000;
/// Sources in a map, and so the highest Solidity file index.
pub const SOURCES: usize = 250_000;
/// Bytes in `sourceRoot`, which is joined to every source.
pub const SOURCE_ROOT_BYTES: usize = 1024;
/// Index maps within index maps.
pub const SECTION_DEPTH: usize = 8;
/// Macro expansions within macro expansions.
pub const MACRO_DEPTH: usize = 1024;
/// Lists and objects within one another in JSON. Syntax trees nest deeply.
pub const JSON_DEPTH: usize = 10_000;
/// Calls that have not returned, in a [`CallStack`](crate::CallStack).
pub const STACK_FRAMES: usize = 1_000_000;
/// Bytes in a source's name for it to be looked for on disk. A longer one is only a name.
pub const PATH_BYTES: usize = 4096;
/// Folder entries that are read in all to find sources whose names differ in letter case.
pub const FOLDER_ENTRIES: usize = 200_000;
/// Bytes in the artifacts or maps that are read in search of one. Later ones are left out.
pub const NEIGHBOUR_BYTES: usize = 1 << 30;
/// Bytes in one step of an EVM trace, and before the first or after the last. The whole trace may have any length.
pub const TRACE_STEP_BYTES: usize = 256 << 20;
/// Calls between contracts within one another. The EVM allows 1,024 below the transaction's own.
pub const TRACE_DEPTH: usize = 1025;
/// Contracts that are followed at once because a call's steps fit them all. With more, the call is told as ambiguous.
pub const TRACE_CANDIDATES: usize = 8;
/// Bytes in a line of a JavaScript stack trace. A longer line is no frame.
pub const FRAME_BYTES: usize = 64 << 10;
/// Words and punctuation marks in a script whose functions are looked for. A longer one gives no names.
pub const SCRIPT_TOKENS: usize = 2_000_000;
/// Seconds that parsing one script may take. After that it gives no names, and its thread is left to end with the program.
pub const SCRIPT_SECONDS: u64 = 5;
/// Original scopes in a map; its generated ranges.
pub const SCOPES: usize = 2_000_000;
/// Variables and bindings in all of a map's scopes.
pub const SCOPE_VARIABLES: usize = 8_000_000;
/// Warnings that are kept from the sections of an index map. Later ones are dropped.
pub const WARNINGS: usize = 20;
