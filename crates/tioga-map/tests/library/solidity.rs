use serde_json::json;
use tioga_map::solidity::{Ast, Bytecode, SourceRange, compress, decompress};
use tioga_map::{ByteRange, Position, ReadOptions, SourceKind, SourceMap};

fn artifact(object: &str, map: &str) -> tioga_map::Result<SourceMap<'static>> {
    let text = json!({"deployedBytecode": {"object": object, "sourceMap": map}, "id": 1, "ast": {"absolutePath": "B.sol"}}).to_string();
    SourceMap::parse(&text).map(SourceMap::into_owned)
}

#[test]
fn empty_fields_repeat_the_element_before() {
    let long = decompress("1:2:1;1:9:1;2:1:2;2:1:2;2:1:2").unwrap();
    assert_eq!(decompress("1:2:1;:9;2:1:2;;").unwrap(), long);
    assert_eq!(compress(long), "1:2:1;:9;2:1:2;;");
}

#[test]
fn minus_one_is_no_file() {
    let map = artifact("5f5f5f", "1:2:1;8:9:-1;-1:-1").unwrap();
    assert_eq!(
        map.mappings()
            .map(|mapping| mapping.origin.is_some())
            .collect::<Vec<_>>(),
        [true, false, false]
    );
    assert_eq!(compress(map.elements()), "1:2:1;8:9:-1;-1:-1");
}

#[test]
fn a_malformed_element_says_where() {
    for (map, column) in [
        ("1:2;x", 4),
        ("1:-2", 2),
        ("1:2:0:j", 6),
        ("1:2:0:i:0:0", 10),
        ("1:2:0:i:-1", 8),
        (";9999999999", 10),
    ] {
        assert_eq!(
            decompress(map).unwrap_err().position(),
            Some(Position::new(0, column)),
            "{map}"
        );
    }
}

#[test]
fn push_widths_placeholders_and_a_push_cut_short() {
    let code = format!("0x5f600173__${}$__7f0102", "a".repeat(34));
    let counters: Vec<u32> = Bytecode::from_hex(&code)
        .unwrap()
        .instructions()
        .map(|instruction| instruction.program_counter)
        .collect();
    assert_eq!(counters, [0, 1, 3, 24]);
    let map = artifact(&code, "0:1:1;;;").unwrap();
    assert_eq!(
        [23, 26, 27].map(|counter| map.instruction_index(counter)),
        [Some(2), Some(3), None]
    );
    assert_eq!(map.bytecode().unwrap().placeholders(), [4]);
    assert!(
        ["5", "5g", "73__short"]
            .into_iter()
            .all(|code| Bytecode::from_hex(code).is_err())
    );
}

#[test]
fn data_after_the_mapped_code_is_not_code() {
    let map = artifact("6001fe6002", "0:1:1").unwrap();
    assert_eq!(
        (map.generated_length(), map.lookup(Position::offset(2))),
        (Some(2), None)
    );
    assert!(
        artifact("6001", "0:1:1;")
            .unwrap_err()
            .message()
            .contains("2 elements")
    );
}

#[test]
fn an_input_gives_texts_but_never_indexes() {
    let text = json!({"deployedBytecode": {"object": "5f5f", "sourceMap": "2:1:0;::1"}, "id": 1, "ast": {"absolutePath": "B.sol"}}).to_string();
    let input =
        json!({"sources": {"A.sol": {"content": "aaa"}, "B.sol": {"content": "b\nb"}}}).to_string();
    let mut options = ReadOptions::default();
    options.input = Some(&input);
    let map = SourceMap::parse_with(&text, &options).unwrap();
    assert_eq!(
        (map.sources()[0].kind(), map.sources()[0].path()),
        (SourceKind::Unknown, None)
    );
    assert_eq!(
        map.mappings()
            .map(|mapping| mapping.origin.unwrap().start)
            .collect::<Vec<_>>(),
        [None, Some(Position::new(1, 0))]
    );
}

#[test]
fn each_code_object_has_its_own_generated_sources() {
    let code = |text: &str| json!({"object": "5f", "sourceMap": "0:1:1", "generatedSources": [{"id": 1, "name": "#utility.yul", "contents": text}]});
    let text = json!({"contracts": {"A.sol": {"A": {"evm": {"bytecode": code("creation"), "deployedBytecode": code("deployed")}}}}}).to_string();
    for (creation, content) in [(true, "creation"), (false, "deployed")] {
        let mut options = ReadOptions::default();
        options.creation = creation;
        assert_eq!(
            SourceMap::parse_with(&text, &options).unwrap().sources()[1].content(),
            Some(content)
        );
    }
}

#[test]
fn the_innermost_node_holds_the_whole_range() {
    let node = |id: u32, src: &str, nodes| json!({"id": id, "nodes": nodes, "src": src});
    let leaves = json!([
        node(3, "10:5:0", json!([])),
        node(4, "20:5:0", json!([node(5, "20:5:0", json!([]))]))
    ]);
    let ast = Ast::parse(
        &node(
            1,
            "0:100:0",
            json!([node(2, "10:20:0", leaves), node(6, "-1:-1:-1", json!([]))]),
        )
        .to_string(),
    )
    .unwrap();
    let id = |file, start, length| {
        ast.innermost(file, ByteRange { start, length })
            .and_then(|node| node.id)
    };
    assert_eq!(
        [
            id(0, 11, 2),
            id(0, 12, 10),
            id(0, 20, 5),
            id(0, 26, 1),
            id(0, 40, 1)
        ],
        [3, 2, 5, 2, 1].map(Some)
    );
    assert_eq!([id(0, 90, 20), id(1, 11, 2)], [None, None]);
    assert_eq!(
        "4:2:-1".parse::<SourceRange>().unwrap().to_string(),
        "4:2:-1"
    );
    assert!(Ast::parse(r#"{"id": 1, "src": "1:2"}"#).is_err());
}
