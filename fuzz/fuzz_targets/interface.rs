//! `.scri` files, from their bytes to rendered diagnostics.
#![no_main]

use std::path::Path;
use std::sync::Arc;

use tioga_project::{Encoding, Renderer, decode, read_interface};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = decode("main.scri", bytes.to_vec(), &Encoding::default());
    if let Err(error) = file.and_then(|file| read_interface(Arc::new(file))) {
        let mut renderer = Renderer::new(Path::new(""), false);
        for diagnostic in error.diagnostics.iter().take(5) {
            renderer.text(diagnostic);
        }
    }
});
