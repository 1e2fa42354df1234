//! Parsing a compressed Solidity map.

use std::error::Error;

use foundry_compilers_artifacts_solc::sourcemap::parse;
use serde_json::Value;
use tioga_map::solidity::decompress;

use crate::measure::{Row, time};

const CASES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../crates/tioga/tests/data/maps/solidity"
);
/// About as many elements as the largest contract that can be deployed.
const ELEMENTS: usize = 10_000;

/// Joins solc's maps from the tests, over and over, into one of a real contract's size.
pub fn compare() -> Result<(usize, Row), Box<dyn Error>> {
    let mut maps = Vec::new();
    for case in ["library", "modifiers", "simple", "unicode", "via_ir"] {
        collect_maps(
            &serde_json::from_slice(&std::fs::read(format!("{CASES}/{case}/output.json"))?)?,
            &mut maps,
        );
    }
    let once = maps.join(";");
    let text = vec![once.as_str(); ELEMENTS.div_ceil(decompress(&once)?.len())].join(";");
    let (ours, theirs) = (decompress(&text)?, parse(&text)?);
    let their_files = theirs.iter().map(|element| element.index_i32());
    assert!(
        ours.iter().map(|element| element.file).eq(their_files),
        "the elements differ"
    );
    Ok((
        ours.len(),
        time(
            "parse",
            "foundry-compilers-artifacts-solc",
            || decompress(&text),
            || parse(&text),
        ),
    ))
}

fn collect_maps(value: &Value, maps: &mut Vec<String>) {
    for (key, member) in value.as_object().into_iter().flatten() {
        match member.as_str() {
            Some(map) if key == "sourceMap" && !map.is_empty() => maps.push(map.into()),
            _ => collect_maps(member, maps),
        }
    }
}
