use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tioga_map::native::{Function, Variable};
use tioga_map::{
    Argument, Bytes, ColumnUnit, Expansion, Jump, LineIndex, MapBuilder, Mapping, Origin, Position,
    Source, SourceMap, TextWriter,
};

use crate::support::{Scratch, repository};
use crate::{copy_of, data, look_up, map, place, read_json};

const MAP: &str = "debug/110.script.map";

/// The first occurrence of `needle` in a text.
fn origin_in(source: u32, text: &LineIndex<'_>, needle: &str) -> Origin {
    let start = text.text().find(needle).unwrap() as u32;
    let [first, end] = [start, start + needle.len() as u32].map(Bytes);
    let position = |offset| text.position(offset, ColumnUnit::Utf16).unwrap();
    Origin::range(source, position(first), position(end)).with_bytes(
        text.file_offset(first),
        text.file_offset(end) - text.file_offset(first),
    )
}

/// A map with one of everything, of the sources in `folder`.
fn build(folder: &std::path::Path) -> SourceMap<'static> {
    let mut builder = MapBuilder::native("110.script", Sha256::digest([0; 40]).into(), 40);
    let texts = ["doors.sch", "rm110.sc", "game.sh"].map(|name| {
        let (bytes, path) = (
            std::fs::read(folder.join("src").join(name)).unwrap(),
            format!("../src/{name}"),
        );
        let source = if name.ends_with(".sc") {
            Source::new(path)
        } else {
            Source::included(path)
        };
        builder.add_source(source.with_sha256(Sha256::digest(&bytes).into()));
        LineIndex::from_file(&bytes)
    });
    let (header, script) = (
        |needle| origin_in(0, &texts[0], needle),
        |needle| origin_in(1, &texts[1], needle),
    );
    let supplied = origin_in(
        builder.add_source(Source::generated("<getpoly>", "(Polygon new:)")),
        &LineIndex::new("(Polygon new:)"),
        "new:",
    );
    let mut expand = |name, call, argument: Argument, parent, first| {
        let mut expansion = Expansion::new(name, 0);
        (
            expansion.called_in,
            expansion.parent,
            expansion.first_offset,
            expansion.return_address,
        ) = (Some(call), parent, Some(first), Some(30));
        expansion.arguments.push(argument);
        Some(builder.add_expansion(expansion))
    };
    let unlock = expand(
        "Unlock",
        script("(Unlock door)"),
        Argument::new("what", "door"),
        None,
        20,
    );
    let click = expand(
        "Click",
        header("(Click what)"),
        Argument::new("this", "what"),
        unlock,
        24,
    );
    let name = Some(builder.add_name("Enter"));
    builder.push(Mapping::new(Position::offset(0), None));
    builder.push(Mapping::new(Position::offset(8), Some(script("Enter 0"))));
    let code = [
        (16, script("(Knock)"), Jump::Into, None),
        (20, header("(= was 1)"), Jump::Regular, unlock),
        (24, header("(this open:)"), Jump::Into, click),
        (30, supplied, Jump::Regular, None),
        (39, script("(return)"), Jump::Out, None),
    ];
    for (offset, origin, jump, expansion) in code {
        let mut mapping = Mapping::new(Position::offset(offset), Some(origin));
        (mapping.name, mapping.jump, mapping.expansion) = (name, Some(jump), expansion);
        (mapping.is_instruction, mapping.begins_statement) = (true, offset != 30);
        builder.push(mapping);
    }
    let mut function = Function::new("Enter", 16..40, Some(script("(Enter door)")));
    function
        .parameters
        .push(Variable::new("door", 1, Some(script("door)"))));
    function
        .temporaries
        .push(Variable::new("was", 0, Some(header("was"))));
    function.temporaries[0].expansion = unlock;
    builder.add_function(function);
    let mut local = Variable::new("keys", 0, Some(script("keys")));
    local.array_length = Some(3);
    builder.add_local(local);
    builder.finish().unwrap()
}

fn places(scratch: &Scratch, file: &str, offsets: impl IntoIterator<Item = u32>) -> Vec<Value> {
    look_up(scratch.root(), file, offsets)
        .iter()
        .map(place)
        .collect()
}

#[test]
fn version_1_keeps_opening_with_all_that_was_put_in() {
    let (built, bytes) = (
        build(&data("native/1")),
        std::fs::read(data("native/1").join(MAP)).unwrap(),
    );
    let read = SourceMap::from_bytes(&bytes).unwrap();
    assert_eq!(
        read.mappings().collect::<Vec<_>>(),
        built.mappings().collect::<Vec<_>>()
    );
    assert_eq!(
        (read.expansions(), read.functions(), read.locals()),
        (built.expansions(), built.functions(), built.locals())
    );
    assert_eq!(read.to_json(), built.to_json());
    assert_eq!(read.to_json().as_bytes(), bytes);
}

#[test]
fn maps_follow_the_schema() {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler
        .add_resource(
            "urn:native-map",
            read_json(repository("docs/native-map.schema.json")),
        )
        .unwrap();
    let schema = compiler.compile("urn:native-map", &mut schemas).unwrap();
    let mut map: Value = serde_json::from_str(&build(&data("native/1")).to_json()).unwrap();
    schemas.validate(&map, schema).unwrap();
    let scratch = Scratch::new();
    crate::support::tioga(&[
        &"build",
        &repository("examples/lighthouse-patch"),
        &"--out",
        &scratch.root(),
    ])
    .ok();
    for built in ["debug/110.script.map", "debug/110.heap.map"] {
        schemas
            .validate(&read_json(scratch.path(built)), schema)
            .unwrap();
        crate::map(scratch.root(), &format!("check --strict {built}")).ok();
    }
    map["x_tioga"]["macros"][0]["first"] = (-1).into();
    assert!(schemas.validate(&map, schema).is_err());
}

#[test]
fn a_lookup_has_the_range_and_macro_frames_without_the_sources() {
    let scratch = copy_of("native/1");
    std::fs::remove_dir_all(scratch.path("src")).unwrap();
    let expected = json!({
        "source": "../src/doors.sch", "line": 1, "column": 21, "end_line": 1, "end_column": 33, "name": "Enter",
        "start": 20, "length": 12, "jump": "i", "depth": 2,
        "macros": [
            {"name": "Click", "called_in": {"source": "../src/doors.sch", "line": 4, "column": 2}, "return_address": 30, "parameters": {"this": "what"}},
            {"name": "Unlock", "called_in": {"source": "../src/rm110.sc", "line": 8, "column": 2}, "return_address": 30, "parameters": {"what": "door"}},
        ],
    });
    assert_eq!(
        look_up(scratch.root(), MAP, ["0x19", "3", "40"]),
        [expected, Value::Null, Value::Null]
    );
}

#[test]
fn a_macro_call_is_located_at_its_first_instruction() {
    assert_eq!(
        map(data("native/1"), &format!("locate --json {MAP} rm110.sc:8"))
            .ok()
            .json_lines(),
        [json!({"offset": 20})]
    );
}

#[test]
fn the_stack_shows_macros_and_forgets_a_send_that_came_straight_back() {
    let frames = map(data("native/1"), &format!("stack --json {MAP} 16 20 24"))
        .ok()
        .json_lines();
    let frames: Vec<Value> = frames
        .iter()
        .map(|frame| json!([frame["kind"], frame["macro"], frame["line"]]))
        .collect();
    assert_eq!(
        frames,
        [
            json!(["call", null, 1]),
            json!(["macro", "Click", 4]),
            json!(["macro", "Unlock", 8])
        ]
    );
}

#[test]
fn a_changed_source_or_resource_is_noticed() {
    let scratch = copy_of("native/1");
    scratch.write("patch/110.script", [0; 40]);
    map(scratch.root(), &format!("check --strict {MAP}")).ok();
    scratch.write("patch/110.script", [1; 40]);
    map(scratch.root(), &format!("check --strict {MAP}"))
        .fails()
        .says("not made for patch/110.script");
    scratch.write("src/rm110.sc", "\n".repeat(20));
    let outcome = map(scratch.root(), &format!("lookup {MAP} 16")).ok();
    assert_eq!(
        outcome.says("stale: src/rm110.sc").stdout,
        "src/rm110.sc:7:2 (Enter, call)\n"
    );
}

#[test]
fn headers_that_made_no_bytes_are_included_too() {
    let scratch = copy_of("native/1");
    let users = map(scratch.root(), "includes --json --write debug")
        .ok()
        .json_lines();
    assert_eq!(
        users,
        [json!({"src/doors.sch": ["110.script"], "src/game.sh": ["110.script"]})]
    );
    assert_eq!(
        read_json(scratch.path("debug/game.sh.im")),
        json!(["110.script"])
    );
}

#[test]
fn headers_of_one_name_get_an_inclusion_map_each() {
    let scratch = copy_of("native/1");
    scratch.write(
        "build/debug/110.script.map",
        scratch
            .text(MAP)
            .replace("../src/doors.sch", "../../a/x.sh")
            .replace("../src/game.sh", "../../b/x.sh"),
    );
    map(scratch.root(), "includes --write build/debug").ok();
    for file in ["build/debug/a+x.sh.im", "build/debug/b+x.sh.im"] {
        assert_eq!(read_json(scratch.path(file)), json!(["110.script"]));
    }
}

#[test]
fn converted_maps_give_the_same_positions_however_the_source_is_saved() {
    let text = std::fs::read_to_string(data("native/1/src/rm110.sc"))
        .unwrap()
        .replace("(Knock)", "é (Knock)");
    let utf16 = |text: String| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let code_page = text
        .chars()
        .map(|c| if c == 'é' { 0x82 } else { c as u8 })
        .collect();
    for saved in [
        text.clone().into_bytes(),
        format!("\u{feff}{text}").replace('\n', "\r").into(),
        utf16(format!("\u{feff}{text}")),
        code_page,
    ] {
        let scratch = copy_of("native/1");
        scratch.write("src/rm110.sc", saved);
        scratch.write(MAP, build(scratch.root()).to_json());
        assert_eq!(
            places(&scratch, MAP, [16]),
            [json!(["../src/rm110.sc", 7, 4])]
        );

        map(
            scratch.root(),
            &format!("convert {MAP} --to solidity -o other/out.json"),
        )
        .ok()
        .says("cannot hold macro calls");
        let without_frames = |mut answer: Value| {
            answer
                .as_object_mut()
                .into_iter()
                .for_each(|answer| answer.retain(|key, _| key != "name" && key != "macros"));
            answer
        };
        let direct: Vec<Value> = look_up(scratch.root(), MAP, 0..42)
            .into_iter()
            .map(without_frames)
            .collect();
        assert_eq!(look_up(scratch.root(), "other/out.json", 0..42), direct);

        map(
            scratch.root(),
            &format!("convert {MAP} --to explorerscript -o src/rm110.sc.sm"),
        )
        .ok()
        .says("cannot hold jump kinds");
        let keys = [0, 8, 16, 20, 24, 30, 39];
        assert_eq!(
            json!(places(&scratch, "src/rm110.sc.sm", keys)).to_string(),
            json!(places(&scratch, MAP, keys))
                .to_string()
                .replace("../src/", "")
        );
    }
}

#[test]
fn remapping_moves_functions_and_return_addresses() {
    let scratch = copy_of("native/1");
    scratch.write(
        "table.json",
        r#"{"0": 0, "8": 8, "0x10": 14, "20": 17.0, "24": 19, "39": 25}"#,
    );
    map(
        scratch.root(),
        &format!("remap {MAP} --table table.json -o {MAP}"),
    )
    .ok()
    .says("dropped 1 mapping");
    let bytes = scratch.bytes(MAP);
    let moved = SourceMap::from_bytes(&bytes).unwrap();
    assert_eq!(
        (
            moved.functions()[0].offsets.clone(),
            moved.generated_length()
        ),
        (14..26, Some(26))
    );
    assert_eq!(
        (
            moved.expansions()[1].first_offset,
            moved.expansions()[1].return_address
        ),
        (Some(19), Some(25))
    );
}

#[test]
fn composing_keeps_functions_and_finds_the_ranges_in_the_first_source() {
    let scratch = copy_of("native/1");
    let (first, expanded) = ("; first\n\n  (Knock)\n", scratch.text("src/rm110.sc"));
    scratch.write("src/first.sc", first);
    let (mut out, (before, after)) = (TextWriter::new(), expanded.split_once("(Knock)").unwrap());
    let source = out.add_source(Source::new("first.sc"));
    out.write(before);
    out.token(
        "(Knock)",
        origin_in(source, &LineIndex::new(first), "(Knock)"),
    );
    out.write_unmapped(after);
    scratch.write("src/rm110.sc.map", out.finish().unwrap().1.to_json());

    map(
        scratch.root(),
        &format!("compose {MAP} src/rm110.sc.map -o all.map"),
    )
    .ok();
    let expected = json!({"source": "src/first.sc", "line": 3, "column": 3, "end_line": 3, "end_column": 10, "name": "Enter", "start": 11, "length": 7, "jump": "i", "depth": 0});
    assert_eq!(
        look_up(scratch.root(), "all.map", [16, 39]),
        [expected, Value::Null]
    );
    assert_eq!(
        places(&scratch, "all.map", [24]),
        [json!(["src/doors.sch", 1, 21])]
    );
}
