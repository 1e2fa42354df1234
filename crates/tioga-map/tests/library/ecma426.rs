use serde_json::{Value, json};
use tioga_map::{Bias, DoubtKind, ErrorKind, LineIndex, MapLink, Position, SourceMap};

use crate::{at, parsed, show, with_mappings};

#[test]
fn a_lookup_never_leaves_its_line() {
    let map = with_mappings("AAAA;IACA;");
    assert_eq!(
        [
            at(&map, 0, 99),
            at(&map, 1, 3),
            at(&map, 1, 4),
            at(&map, 2, 0),
            at(&map, u32::MAX, 0)
        ],
        ["a:0:0", "-", "a:1:0", "-", "-"]
    );
    assert_eq!(map.lookup_with(Position::new(0, 1), Bias::After), None);
}

#[test]
fn unsorted_segments_are_sorted_and_an_exact_hit_takes_the_first() {
    // Columns 8, 4, 4, 0, from lines 0 to 3.
    let map = with_mappings("QAAA,JACA,AACA,JACA");
    assert_eq!(
        [0, 4, 5, 8].map(|column| at(&map, 0, column)),
        ["a:3:0", "a:1:0", "a:2:0", "a:0:0"]
    );
    let with = |column, bias| show(&map, map.lookup_with(Position::new(0, column), bias));
    assert_eq!(
        [
            with(1, Bias::After),
            with(4, Bias::After),
            with(4, Bias::Exact),
            with(5, Bias::Exact)
        ],
        ["a:1:0", "a:1:0", "a:1:0", "-"]
    );
}

#[test]
fn a_segment_of_one_field_ends_the_mapping_before_it() {
    let map = with_mappings("AAAAC,I,ICAE");
    assert_eq!(
        [3, 4, 7, 8].map(|column| at(&map, 0, column)),
        ["a:0:0 y", "gap", "gap", "b:0:2"]
    );
}

#[test]
fn locating_takes_the_nearest_place_when_asked() {
    // a:0:2 twice, a:0:6, and a:3:6.
    let map = with_mappings("AAAE,IAAI;AAAJ,EAGI");
    let found = |mappings: Vec<tioga_map::Mapping>| -> Vec<_> {
        mappings
            .iter()
            .map(|found| (found.generated.line, found.generated.column))
            .collect()
    };
    let near = |column, bias| found(map.locate(0, Position::new(0, column), bias));
    assert_eq!(
        [near(2, Bias::Exact), near(4, Bias::Before)],
        [[(0, 0), (1, 0)]; 2]
    );
    assert_eq!(near(4, Bias::After), [(0, 4)]);
    assert_eq!(
        [
            near(4, Bias::Exact),
            near(1, Bias::Before),
            near(7, Bias::After)
        ],
        [[]; 3]
    );
    assert_eq!(found(map.locate_line(0, 1, Bias::After)), [(1, 2)]);
    assert_eq!(
        found(map.locate_line(0, 1, Bias::Before)),
        [(0, 0), (0, 4), (1, 0)]
    );
    assert_eq!(found(map.locate_line(1, 0, Bias::After)), []);
}

fn index_map(sections: &[(u32, u32, &str, &str)]) -> String {
    let section = |&(line, column, source, mappings): &(u32, u32, &str, &str)| json!({"offset": {"line": line, "column": column}, "map": {"version": 3, "sources": [source], "mappings": mappings, "x": 1}});
    json!({"version": 3, "sections": sections.iter().map(section).collect::<Value>()}).to_string()
}

#[test]
fn only_the_first_line_of_a_section_is_shifted() {
    let text = index_map(&[(0, 0, "a", "AAAA"), (0, 10, "b", "EAAA;EACA")]);
    let map = parsed(&text);
    assert_eq!(
        [
            at(&map, 0, 9),
            at(&map, 0, 10),
            at(&map, 0, 12),
            at(&map, 1, 2)
        ],
        ["a:0:0", "gap", "b:0:0", "b:1:0"]
    );
    assert_eq!(map.to_json(), text);
}

#[test]
fn a_section_may_start_where_the_last_token_of_the_one_before_ends() {
    assert_eq!(
        at(
            &parsed(&index_map(&[(0, 0, "a", "AAAA,IAAI"), (0, 4, "b", "AAAA")])),
            0,
            4
        ),
        "b:0:0"
    );
    let error =
        SourceMap::parse(&index_map(&[(0, 0, "a", "AAAA,IAAI"), (0, 3, "b", "AAAA")])).unwrap_err();
    assert!(error.message().contains("overlaps"));
}

#[test]
fn a_source_root_needs_no_last_slash() {
    for (root, path) in [
        (json!("src"), "src/a"),
        (json!("src/"), "src/a"),
        (json!(""), "a"),
        (Value::Null, "a"),
    ] {
        let map = parsed(
            &json!({"version": 3, "sourceRoot": root, "sources": ["a", null], "mappings": ""})
                .to_string(),
        );
        assert_eq!(
            map.sources()
                .iter()
                .map(|source| source.path())
                .collect::<Vec<_>>(),
            [Some(path), None]
        );
    }
}

#[test]
fn a_guard_line_is_skipped() {
    for line_break in ["\n", "\r\n", "\r"] {
        assert_eq!(
            parsed(&format!(
                r#")]}}',{{{line_break}{{"version":3,"sources":["a"],"mappings":"AAAA"}}"#
            ))
            .len(),
            1
        );
    }
}

#[test]
fn nothing_is_lost_in_writing() {
    let texts = [
        r#"{"x_first":[1e400,{"a":null}],"version":3,"file":null,"sources":["a",null,"c"],"sourcesContent":["\ud800\/"],"mappings":";;A;;"}"#,
        r#"{"version":3,"debugId":"85314830-023f-4cf1-a267-535f4e37bb17","sourceRoot":"r","sources":["a"],"ignoreList":[0,0],"names":[],"mappings":""}"#,
        r#"{"version":3,"debug_id":"1","sources":["a"],"sourcesContent":[null,"more"],"x_google_ignoreList":[0],"mappings":""}"#,
    ];
    for text in texts {
        assert_eq!(parsed(text).to_json(), text);
    }
    let [short, current, older] = texts.map(parsed);
    assert_eq!(
        short
            .sources()
            .iter()
            .map(|source| source.content())
            .collect::<Vec<_>>(),
        [Some("\u{fffd}/"), None, None]
    );
    assert!(current.sources()[0].is_ignored() && older.sources()[0].is_ignored());
    assert_eq!(older.debug_id(), Some("1"));
}

#[test]
fn escapes_in_mappings_are_decoded() {
    assert_eq!(
        with_mappings(r"AAgCA,CA\/BA").to_json(),
        with_mappings("AAgCA,CA/BA").to_json()
    );
}

#[test]
fn an_error_says_where() {
    let cases = [
        ("AAAA,AA!A", 7, "'!' is not a base64 digit"),
        ("AAAA;AAAg,A", 8, "lacks its last digit"),
        ("AAAA,AA", 5, "this one has 2"),
        ("AAAAAA", 0, "this one has 6"),
        ("AAAA,;", 5, "this one has 0"),
        ("AAAAE", 4, "name index 2 is past the end"),
        ("AADA", 2, "original line -1 is negative"),
        ("AAAB", 3, "original column -2147483648 is negative"),
        ("ggggggE", 0, "more than 32 bits"),
        ("+/////D,C", 8, "more than 31 bits"),
    ];
    for (mappings, column, message) in cases {
        let error = SourceMap::parse(&format!("{{\"version\":3,\"sources\":[\"a\"],\"names\":[\"x\",\"y\"],\"mappings\":\r\n\"{mappings}\"}}")).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(
            error.position(),
            Some(Position::new(1, column + 1)),
            "{error}"
        );
    }
    assert_eq!(
        SourceMap::parse("{\"name\": 1}").unwrap_err().kind(),
        ErrorKind::Unrecognized
    );
    assert_eq!(
        SourceMap::from_bytes(b"{\n\"\xe9\"}")
            .unwrap_err()
            .position(),
        Some(Position::new(1, 1))
    );
}

#[test]
fn positions_past_a_source_are_read_and_doubted() {
    let (map, text) = (
        with_mappings("AAAE,CAAC,CAAC,CAEJ"),
        LineIndex::new("🎫\r\n"),
    );
    let doubts = map.doubts(|_| Some(&text), None);
    let found: Vec<_> = doubts
        .iter()
        .map(|doubt| (doubt.kind, doubt.count, doubt.first.generated.column))
        .collect();
    assert_eq!(
        found,
        [
            (DoubtKind::PastEndOfSource, 1, 3),
            (DoubtKind::PastEndOfLine, 2, 1)
        ]
    );
}

#[test]
fn a_link_counts_only_among_the_last_comments() {
    let file = |name: &str| Some(MapLink::File(name.into()));
    let cases = [
        ("a()//# sourceMappingURL=a.map", file("a.map")),
        (
            "//# sourceMappingURL=old.map\n//@  sourceMappingURL=new.map \r\n//# debugId=1\n/* end */\n",
            file("new.map"),
        ),
        ("a{}/*# sourceMappingURL=a.map*/", file("a.map")),
        (
            "//# sourceMappingURL=file:///C:/a%20b.map",
            file("C:/a b.map"),
        ),
        (
            "//# sourceMappingURL=file://host/a.map",
            Some(MapLink::Remote("file://host/a.map".into())),
        ),
        (
            "/*# sourceMappingURL=data:application/json,%7B/*a,b+'%7D */",
            Some(MapLink::Inline(b"{/*a,b+'}".into())),
        ),
        (
            "//# sourceMappingURL=data:application/json;charset=utf-8;base64,e30",
            Some(MapLink::Inline(b"{}".into())),
        ),
        ("//# sourceMappingURL=a.map\nrun()", None),
        ("s = '//# sourceMappingURL=a.map'", None),
        ("s = `\n//# sourceMappingURL=a.map`", None),
    ];
    for (text, link) in cases {
        assert_eq!(MapLink::find(text).unwrap(), link, "{text}");
    }
    assert!(MapLink::find("//# sourceMappingURL=data:;base64,e!").is_err());
    let map = with_mappings("AAAA");
    assert_eq!(
        MapLink::find(&format!("//# sourceMappingURL={}", map.to_data_url())).unwrap(),
        Some(MapLink::Inline(map.to_json().into()))
    );
}
