//! ECMA-426 maps, by themselves or inline in JavaScript or CSS.
#![no_main]

use tioga_map::{MapLink, SourceMap};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(map) = SourceMap::from_bytes(bytes) {
        tioga_fuzz::map::exercise(&map);
    } else if let Ok(Some(MapLink::Inline(json))) = MapLink::find(&String::from_utf8_lossy(bytes)) {
        let _ = SourceMap::from_bytes(json.as_ref());
    }
});
