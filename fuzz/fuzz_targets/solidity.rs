//! Solidity's containers with their bytecode and syntax trees, and bare `s:l:f:j:m` strings.
#![no_main]

use tioga_map::solidity::{compress, decompress};
use tioga_map::{ByteRange, ReadOptions, SourceMap};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(elements) = decompress(&text) {
        let again = decompress(&compress(elements.iter().copied()));
        assert_eq!(again.expect("compressed elements read back"), elements);
    }
    for creation in [false, true] {
        let mut options = ReadOptions::default();
        options.creation = creation;
        let Ok(map) = SourceMap::parse_with(&text, &options) else {
            continue;
        };
        if let Ok(Some(ast)) = map.ast(0) {
            ast.innermost(
                0,
                ByteRange {
                    start: 100,
                    length: 1,
                },
            );
        }
        tioga_fuzz::map::exercise(&map);
    }
});
