//! Projects, builds and patches for the Tioga compiler (internal).
