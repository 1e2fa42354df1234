use serde_json::json;
use tioga_map::ErrorKind;

use crate::{at, parsed, with_mappings};

#[test]
fn composing_keeps_gaps_and_the_other_sources() {
    // a:0:0 x, a gap, a:0:4, b:0:4 y, a:1:4.
    let outer = with_mappings("AAAAA,E,EAAI,ECAAC,EDCA");
    let inner = parsed(r#"{"version":3,"sources":["c"],"names":["z"],"mappings":"AAKAA,I"}"#);
    let map = outer.compose(&[0], &inner).unwrap();
    assert_eq!(
        [0, 2, 4, 6, 8].map(|column| at(&map, 0, column)),
        ["c:5:0 z", "gap", "gap", "b:0:4 y", "gap"]
    );
    assert_eq!(map.names().collect::<Vec<_>>(), ["z", "y"]);
}

#[test]
fn a_name_comes_from_the_innermost_map_or_not_at_all() {
    assert_eq!(
        at(
            &with_mappings("AAAAA")
                .compose(&[0], &with_mappings("ACAA"))
                .unwrap(),
            0,
            0
        ),
        "b:0:0"
    );
}

#[test]
fn two_sources_of_one_name_stay_apart_if_their_texts_differ() {
    let map = |sources, texts, mappings| {
        parsed(&json!({"version": 3, "sources": sources, "sourcesContent": texts, "ignoreList": [1], "mappings": mappings}).to_string())
    };
    let outer = map(["middle", "index.js"], ["", "outer"], "AAAA,CCAA");
    for (text, count) in [("inner", 3), ("outer", 2)] {
        let composed = parsed(
            &outer
                .compose(&[0], &map(["index.js", "lib.js"], [text, ""], "AAAA"))
                .unwrap()
                .to_json(),
        );
        let texts: Vec<_> = composed
            .mappings()
            .map(|mapping| {
                composed
                    .source_of(&mapping.origin.unwrap())
                    .content()
                    .unwrap()
            })
            .collect();
        assert_eq!(
            (texts, composed.sources().len()),
            (vec![text, "outer"], count)
        );
        assert!(
            composed
                .source_of(&composed.mappings().last().unwrap().origin.unwrap())
                .is_ignored()
        );
    }
}

#[test]
fn lines_of_text_cannot_be_remapped() {
    assert_eq!(
        with_mappings("AAAA;AACA")
            .remap(&[(0, 1)].into())
            .unwrap_err()
            .kind(),
        ErrorKind::Unsupported
    );
}
