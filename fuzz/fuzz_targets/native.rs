//! Native maps. The entry is that of every format; the seeds lead it to `x_tioga`.
#![no_main]

use tioga_map::SourceMap;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(map) = SourceMap::from_bytes(bytes) {
        for function in map.functions() {
            map.function_at(function.offsets.start);
        }
        tioga_fuzz::map::exercise(&map);
    }
});
