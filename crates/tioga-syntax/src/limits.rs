//! Every limit of the reader.

/// Lists inside lists. Sierra's games reach about 30.
pub const MAX_NESTING: usize = 200;

/// Words, numbers, strings and lists in one file. A script that fills its 64 KB has about 40,000.
pub const MAX_NODES: usize = 1_000_000;

/// Errors in one file, after which the reader only counts brackets.
pub const MAX_ERRORS: usize = 50;
