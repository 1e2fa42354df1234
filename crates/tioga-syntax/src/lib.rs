//! The parser of the Tioga compiler (internal).
