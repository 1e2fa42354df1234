use serde_json::{Value, json};
use tioga_map::solidity::compress;
use tioga_map::{ReadOptions, SourceMap};

use crate::{copy_of, data, from_one, items, look_up, map, members, place, read_json};

const SLUICE: &str = "output.json --input input.json --contract Sluice";

fn for_each_code(check: impl Fn(&str, &str, &str, &Value)) {
    for (case, expected) in members(&read_json(data("solidity/expected.json"))) {
        for (contract, codes) in members(&expected["contracts"]) {
            members(codes)
                .iter()
                .for_each(|(code, expected)| check(case, contract, code, expected));
        }
    }
}

fn expected_answer(row: &Value, files: &Value) -> Value {
    if row[4] == -1 {
        return Value::Null;
    }
    json!({"source": files[row[4].to_string()], "start": row[2], "length": row[3], "jump": row[5], "depth": row[6], "line": row[7], "column": from_one(&row[9])})
}

fn without_end(mut answer: Value) -> Value {
    if let Some(answer) = answer.as_object_mut() {
        answer.retain(|key, _| !key.starts_with("end_"));
    }
    answer
}

#[test]
fn every_instruction_of_every_contract() {
    for_each_code(|case, contract, code, expected| {
        let folder = data("solidity").join(case);
        let words = format!(
            "output.json --input input.json --contract {contract} {}",
            if code == "bytecode" { "--creation" } else { "" }
        );
        let (rows, end) = (
            items(&expected["instructions"]),
            expected["mapped_bytes"].as_u64().unwrap(),
        );
        for (counter, answer) in (0..).zip(look_up(&folder, &words, 0..end + 40)) {
            let row = rows
                .iter()
                .rfind(|row| row[0].as_u64() <= Some(counter))
                .filter(|_| counter < end);
            let wanted = row.map_or(Value::Null, |row| expected_answer(row, &expected["files"]));
            assert_eq!(without_end(answer), wanted, "{case} {words} {counter}");
        }
        assert_eq!(
            map(&folder, &format!("check --strict {words}")).ok().stderr,
            ""
        );
    });
}

#[test]
fn maps_compress_to_the_string_that_solc_wrote() {
    for_each_code(|case, contract, code, expected| {
        let text =
            std::fs::read_to_string(data("solidity").join(case).join("output.json")).unwrap();
        let mut options = ReadOptions::default();
        (options.contract, options.creation) = (Some(contract), code == "bytecode");
        let map = SourceMap::parse_with(&text, &options).unwrap();
        let (file, name) = contract.rsplit_once(':').unwrap();
        let output: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(
            compress(map.elements()),
            output["contracts"][file][name]["evm"][code]["sourceMap"],
            "{case} {contract} {code}"
        );
        assert_eq!(map.to_json(), text);
        for (index, row) in items(&expected["instructions"]).iter().enumerate() {
            let counter = row[0].as_u64().unwrap() as u32;
            assert_eq!(
                (map.program_counter(index), map.instruction_index(counter)),
                (Some(counter), Some(index))
            );
        }
    });
}

#[test]
fn the_other_containers_agree_and_name_no_file_that_they_lack() {
    let folder = data("solidity/simple");
    let standard = look_up(&folder, "output.json --input input.json", 0..400);
    assert_eq!(look_up(&folder, "build-info.json", 0..400), standard);
    assert!(
        standard
            .iter()
            .any(|answer| answer["source"] == "#utility.yul")
    );
    for container in ["combined.json", "foundry-artifact.json"] {
        for (answer, full) in look_up(&folder, container, 0..400).iter().zip(&standard) {
            let unknown = json!({"unknown_source": 1, "start": full["start"], "length": full["length"], "jump": full["jump"], "depth": 0});
            assert_eq!(
                answer,
                if full["source"] == "#utility.yul" {
                    &unknown
                } else {
                    full
                }
            );
        }
        assert_eq!(
            look_up(&folder, &format!("{container} --creation"), 0..40),
            look_up(&folder, "build-info.json --creation", 0..40)
        );
        map(&folder, &format!("check --strict {container}"))
            .fails()
            .says("does not name");
    }
}

#[test]
fn several_contracts_are_listed() {
    let folder = data("solidity/old");
    map(&folder, "lookup output.json 0")
        .fails()
        .says("Coins.sol:Coins\n  Jar.sol:Jar")
        .says("--contract");
    map(&folder, "lookup output.json --contract Pot 0")
        .fails()
        .says("no contract `Pot`")
        .says("Jar.sol:Jar");
    map(&folder, "lookup input.json 0")
        .fails()
        .says("solc's input");
}

#[test]
fn a_line_that_solcjs_prints_first_is_skipped() {
    let scratch = copy_of("solidity/simple");
    scratch.write(
        "noisy.json",
        format!(
            ">>> Cannot retry compilation with SMT because there are no SMT solvers available.\n{}",
            scratch.text("output.json")
        ),
    );
    assert_eq!(
        look_up(scratch.root(), "noisy.json", [101]),
        look_up(scratch.root(), "output.json", [101])
    );
}

#[test]
fn verbatim_is_reported_instead_of_a_wrong_line() {
    let scratch = copy_of("solidity/verbatim");
    let mut output = read_json(scratch.path("output.json"));
    output["sources"]["Stamp.yul"] = json!({"id": 0});
    scratch.write("bare.json", output.to_string());
    for words in [
        "output.json",
        "output.json --input input.json",
        "bare.json --input input.json",
        "bare.json",
    ] {
        assert_eq!(
            map(scratch.root(), &format!("lookup {words} 8"))
                .fails()
                .says("`verbatim`")
                .stdout,
            ""
        );
        map(scratch.root(), &format!("check {words}"))
            .fails()
            .says("`verbatim`");
        map(scratch.root(), &format!("check --creation {words}")).ok();
    }
    assert_eq!(
        place(&look_up(scratch.root(), "output.json --input input.json", [2])[0]),
        json!(["Stamp.yul", 8, 27])
    );
}

#[test]
fn the_innermost_node_of_a_range() {
    let answers = look_up(data("solidity/simple"), "build-info.json --ast", 0..140);
    let node_at = |start: u32, length: u32| {
        answers
            .iter()
            .find(|answer| answer["start"] == start && answer["length"] == length)
            .unwrap()["node"]
            .clone()
    };
    assert_eq!(
        json!([node_at(111, 63)["type"], node_at(111, 63)["name"]]),
        json!(["FunctionDefinition", "pass"])
    );
    assert_eq!(node_at(155, 12)["type"], "FunctionCall");
    // The statement has the same range as its expression, which is deeper.
    assert_eq!(node_at(146, 21)["type"], "Assignment");
}

#[test]
fn locating_needs_the_text() {
    let folder = data("solidity/modifiers");
    map(
        &folder,
        "locate output.json --contract Sluice Sluice.sol:12",
    )
    .fails()
    .says("--input");
    let answers = look_up(&folder, SLUICE, 0..400);
    let (counter, answer) = answers
        .iter()
        .enumerate()
        .find(|(_, answer)| answer["depth"] == 2)
        .unwrap();
    let call = format!(
        "locate --json {SLUICE} {}:{}:{}",
        answer["source"].as_str().unwrap(),
        answer["line"],
        answer["column"]
    );
    assert!(
        map(&folder, &call)
            .ok()
            .json_lines()
            .contains(&json!({"offset": counter}))
    );
}

fn stack(case: &str, words: &str, counters: &[u64]) -> Vec<(String, u64)> {
    let counters: Vec<String> = counters.iter().map(u64::to_string).collect();
    let frames = map(
        data("solidity").join(case),
        &format!("stack --json {words} -"),
    )
    .stdin(counters.join("\n"))
    .ok()
    .json_lines();
    frames
        .iter()
        .map(|frame| {
            (
                frame["kind"].as_str().unwrap().into(),
                frame["offset"].as_u64().unwrap(),
            )
        })
        .collect()
}

#[test]
fn the_stack_follows_jump_kinds() {
    // `pass` is called at 93, and calls `next` at 110, which returns at 138.
    let run = [0, 86, 93, 101, 110, 118, 138, 111];
    assert_eq!(
        stack("simple", "build-info.json", &run[..6]),
        [
            ("current".into(), 118),
            ("call".into(), 110),
            ("call".into(), 93)
        ]
    );
    assert_eq!(
        stack("simple", "build-info.json", &run),
        [("current".into(), 111), ("call".into(), 93)]
    );
}

#[test]
fn the_stack_follows_modifier_depth() {
    // The body runs at depth 2 from 137 to 166, and calls a function of depth 0 at 144, which returns at 180.
    let run = [47, 136, 137, 144, 168, 180, 145, 167];
    let waiting = [("modifier".into(), 136), ("call".into(), 47)];
    assert_eq!(
        stack("modifiers", SLUICE, &run[..5]),
        [
            &[("current".into(), 168), ("call".into(), 144)],
            &waiting[..]
        ]
        .concat()
    );
    assert_eq!(
        stack("modifiers", SLUICE, &run[..7]),
        [&[("current".into(), 145)], &waiting[..]].concat()
    );
    assert_eq!(stack("modifiers", SLUICE, &run), [("current".into(), 47)]);
}

#[test]
fn converted_and_remapped_maps_give_the_same_places() {
    let scratch = copy_of("solidity/simple");
    let places = |words: &str, positions: Vec<String>| -> Vec<Value> {
        look_up(scratch.root(), words, positions)
            .iter()
            .map(place)
            .collect()
    };
    let direct = places(
        "build-info.json",
        (0..400).map(|counter| counter.to_string()).collect(),
    );
    map(
        scratch.root(),
        "convert build-info.json --to ecma426 -o out.map",
    )
    .ok()
    .says("cannot hold jump kinds");
    assert_eq!(
        places(
            "out.map",
            (1..=400).map(|column| format!("1:{column}")).collect()
        ),
        direct
    );

    scratch.write(
        "table.json",
        (0..400)
            .map(|old| (old.to_string(), old + 1000))
            .collect::<Value>()
            .to_string(),
    );
    map(
        scratch.root(),
        "remap build-info.json --table table.json -o moved.json",
    )
    .ok();
    assert_eq!(
        places(
            "moved.json",
            (1000..1400).map(|counter| counter.to_string()).collect()
        ),
        direct
    );
}
