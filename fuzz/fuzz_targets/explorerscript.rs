//! ExplorerScript's maps and inclusion maps.
#![no_main]

use tioga_map::{InclusionMap, SourceMap};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(map) = SourceMap::from_bytes(bytes) {
        tioga_fuzz::map::exercise(&map);
    } else if let Ok(inclusions) = InclusionMap::parse(&String::from_utf8_lossy(bytes)) {
        let again = InclusionMap::parse(&inclusions.to_json()).expect("a written list reads back");
        assert_eq!(again.outputs(), inclusions.outputs());
    }
});
