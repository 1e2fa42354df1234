//! Listings, backtraces and the debug adapter of the Tioga compiler (internal).
