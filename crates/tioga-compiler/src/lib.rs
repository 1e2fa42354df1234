//! The code generator of the Tioga compiler (internal).
