//! Every limit of the reader.

/// Lists inside lists. Sierra's games reach about 30.
pub const MAX_NESTING: usize = 200;

/// Errors in one file, after which the reader only counts brackets.
pub const MAX_ERRORS: usize = 50;
