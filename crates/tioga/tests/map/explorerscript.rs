use serde_json::{Value, json};
use tioga_map::SourceMap;

use crate::support::{Scratch, files_under};
use crate::{copy_of, data, from_one, items, look_up, map, members, place, read_json};

const NESTED: &str = "SCRIPT/MILL/nested.exps.sm";

fn for_each_map(check: impl Fn(&str, &Value)) {
    let expected = read_json(data("explorerscript/expected.json"));
    assert_eq!(members(&expected["maps"]).len(), 8);
    members(&expected["maps"])
        .iter()
        .for_each(|(file, expected)| check(file, expected));
}

fn source_name(file: &Value, expected: &Value) -> Value {
    if file.is_null() {
        expected["source"]
            .as_str()
            .unwrap()
            .rsplit('/')
            .next()
            .into()
    } else {
        file.clone()
    }
}

#[test]
fn every_lookup_and_no_other() {
    for_each_map(|file, expected| {
        let at = |file: &Value, line, column| json!({"source": source_name(file, expected), "line": from_one(line), "column": from_one(column)});
        for (offset, answer) in look_up(data("explorerscript"), file, 0..60)
            .into_iter()
            .enumerate()
        {
            let Some(row) = expected["lookups"].get(offset.to_string()) else {
                assert_eq!(answer, Value::Null, "{file} {offset}");
                continue;
            };
            let mut wanted = at(&row["file"], &row["line"], &row["column"]);
            let located = format!(
                "locate --json {file} {}:{}:{}",
                wanted["source"].as_str().unwrap(),
                wanted["line"],
                wanted["column"]
            );
            assert!(
                map(data("explorerscript"), &located)
                    .ok()
                    .json_lines()
                    .contains(&json!({"offset": offset}))
            );
            if !row["macro"].is_null() {
                wanted["macros"] = json!([{"name": row["macro"], "return_address": row["return_addr"], "parameters": row["params"]}]);
                if let Some(call) = row["called_in"].as_array() {
                    wanted["macros"][0]["called_in"] = at(&call[0], &call[1], &call[2]);
                }
            }
            assert_eq!(answer, wanted, "{file} {offset}");
        }
    });
}

#[test]
fn every_position_mark() {
    for_each_map(|file, expected| {
        let shown = |mark: &Value, source: &Value| {
            let mut mark = mark.clone();
            ["line", "column", "end_line", "end_column"]
                .into_iter()
                .for_each(|key| mark[key] = from_one(&mark[key]).into());
            mark["source"] = source_name(source, expected);
            mark
        };
        let own = items(&expected["pos_marks"])
            .iter()
            .map(|mark| shown(mark, &Value::Null));
        let of_macros = items(&expected["macro_pos_marks"]).iter().map(|row| {
            let mut mark = shown(&row["mark"], &row["file"]);
            mark["macro"] = row["macro"].clone();
            mark
        });
        let info = &map(data("explorerscript"), &format!("info --json {file}"))
            .ok()
            .json_lines()[0];
        assert_eq!(
            info["marks"],
            own.chain(of_macros).collect::<Value>(),
            "{file}"
        );
    });
}

#[test]
fn every_rewrite() {
    let scratch = copy_of("explorerscript");
    for_each_map(|file, expected| {
        for rewrite in items(&expected["rewrites"]) {
            scratch.write("table.json", rewrite["table"].to_string());
            map(
                scratch.root(),
                &format!("remap {file} --table table.json -o out.sm"),
            )
            .ok();
            assert_eq!(
                read_json(scratch.path("out.sm")),
                rewrite["result"],
                "{file} {}",
                rewrite["name"]
            );
        }
    });
}

#[test]
fn of_two_operations_that_get_one_offset_the_later_in_the_file_stays() {
    let map = SourceMap::parse(r#"{"map": {"5": [5, 0], "2": [2, 0]}, "pos_marks": []}"#).unwrap();
    let written = map.remap(&[(2, 9), (5, 9)].into()).unwrap().to_json();
    assert_eq!(
        written,
        r#"{"map": {"9": [2, 0]}, "pos_marks": [], "macros": {"map": {}, "pos_marks": []}}"#
    );
}

#[test]
fn maps_are_written_byte_for_byte_as_python_wrote_them() {
    for_each_map(|file, _| {
        let text = std::fs::read_to_string(data("explorerscript").join(file)).unwrap();
        assert_eq!(SourceMap::parse(&text).unwrap().to_json(), text);
    });
}

#[test]
fn the_documented_spelling_and_marks_are_read() {
    let scratch = Scratch::new();
    let old = r#"{"map": {}, "pos_marks": [[1, 20, 0, "pier", 2, 0, 12, 7]], "by": "me", "marcos": {"map": {"3": [null, "m", 4, 4, null, null, {"n": 5}]}, "pos_marks": [], "x": [1]}}"#;
    scratch.write("a.exps.sm", old);
    assert_eq!(
        look_up(scratch.root(), "a.exps.sm", [3])[0]["macros"],
        json!([{"name": "m", "parameters": {"n": 5}}])
    );
    let mark = &map(scratch.root(), "info --json a.exps.sm")
        .ok()
        .json_lines()[0]["marks"][0];
    assert_eq!(
        json!([
            mark["x"],
            mark["y"],
            mark["argument_index"],
            mark["end_line"]
        ]),
        json!([12.5, 7, 0, null])
    );
    assert_eq!(
        SourceMap::parse(old).unwrap().to_json(),
        old.replace("marcos", "macros")
    );
}

#[test]
fn inclusion_maps_are_computed_read_and_written() {
    for_each_map(|file, expected| {
        let users = &map(data("explorerscript"), &format!("includes --json {file}"))
            .ok()
            .json_lines()[0];
        assert_eq!(
            members(users).keys().cloned().collect::<Value>(),
            expected["included_files"]
        );
    });
    let scratch = copy_of("explorerscript");
    let before = files_under(scratch.root());
    for (file, outputs) in
        members(&read_json(data("explorerscript/expected.json"))["inclusion_maps"])
    {
        let users = map(scratch.root(), &format!("includes --json {file}"))
            .ok()
            .json_lines();
        assert_eq!(users, [json!({file.strip_suffix(".im").unwrap(): outputs})]);
        std::fs::remove_file(scratch.path(file)).unwrap();
    }
    map(scratch.path("SCRIPT/MILL"), "includes --write ..").ok();
    assert!(files_under(scratch.root()) == before);
}

#[test]
fn a_script_that_changes_its_imports_changes_only_its_own_entries() {
    let scratch = copy_of("explorerscript");
    scratch.write(
        NESTED,
        scratch.text(NESTED).replace("chores.exps", "unused.exps"),
    );
    map(scratch.root(), &format!("includes --write {NESTED}")).ok();
    assert_eq!(scratch.text("Macros/chores.exps.im"), "[]");
    assert_eq!(
        read_json(scratch.path("Macros/unused.exps.im")),
        json!(["SCRIPT/MILL/nested.ssb"])
    );
    assert_eq!(
        items(&read_json(scratch.path("Macros/base/steps.exps.im"))).len(),
        3
    );
}

#[test]
fn the_stack_follows_calls_and_return_addresses() {
    let frames = |positions: &str| -> Vec<Value> {
        let frames = map(
            data("explorerscript"),
            &format!("stack --json {NESTED} {positions}"),
        )
        .ok()
        .json_lines();
        frames
            .iter()
            .map(|frame| json!([frame["macro"], frame["line"]]))
            .collect()
    };
    assert_eq!(
        frames("1 2 3 4"),
        [
            json!([null, 4]),
            json!(["step_to_door", 5]),
            json!(["carry_sack", 6])
        ]
    );
    assert_eq!(
        frames("1 2 3 4 5"),
        [json!([null, 6]), json!(["carry_sack", 6])]
    );
    assert_eq!(frames("1 2 3 4 5 6 7"), [json!([null, 7])]);
}

#[test]
fn columns_after_an_emoji_are_recounted_for_ecma426() {
    let scratch = Scratch::new();
    scratch.write("a.exps", "🎫; x();");
    scratch.write("a.exps.sm", r#"{"map": {"1": [0, 3]}, "pos_marks": []}"#);
    map(scratch.root(), "convert a.exps.sm --to ecma426 -o a.map").ok();
    assert_eq!(
        place(&look_up(scratch.root(), "a.map", ["1:2"])[0]),
        json!(["a.exps", 1, 5])
    );
}
