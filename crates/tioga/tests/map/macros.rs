//! The maps of a real build, of a script that uses nested macros from headers.

use serde_json::{Value, json};

use crate::support::{Scratch, tioga};
use crate::{look_up, map, place};

const SOURCES: [(&str, &str); 4] = [
    (
        "inner.sch",
        "; Café, à la carte
(macro (Swap a b &tmp t)
	(= t a)
	(= a b)
	(= b t)
)
(macro (Twice x) (+ x x))
",
    ),
    (
        "outer.sch",
        "(include inner.sch)
(macro (Order a b &tmp t)
	(= t (Twice LIMIT))
	(if (> a b)
		(Swap a b)
	)
	(Note {é} t)
)
",
    ),
    ("plain.sh", "(define LIMIT 10)\n"),
    (
        "Main.sc",
        "(script# 0)
(include plain.sh)
(include outer.sch)
(public Sort 0)
(local low = (Twice 4) [list 4])
(procedure (Note text n) (return (+ text n)))
(procedure (Sort p q &tmp t)
	(Note {café} 1) (Order p q)
	(Order low [list (Twice p)])
	(= t (Twice (Twice q)))
	(Swap t
		low)
	(return t)
)
",
    ),
];

const MAP: &str = "p/build/debug/0.script.map";

pub(crate) type Saving = fn(&str) -> Vec<u8>;

/// Ways to save a source. The first is plain UTF-8.
pub(crate) const SAVINGS: [Saving; 4] = [
    |text| text.into(),
    |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
    |text| text.replace('\n', "\r").into(),
    |text| {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    },
];

/// A scratch folder with the project in `p`.
pub(crate) fn project(save: Saving) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p/tioga.toml", "sources = [\"src\"]\n");
    for (name, text) in SOURCES {
        scratch.write(&format!("p/src/{name}"), save(text));
    }
    scratch
}

fn built() -> Scratch {
    let scratch = project(SAVINGS[0]);
    tioga(&[&"build", &scratch.path("p")]).ok();
    scratch
}

#[test]
fn the_maps_and_the_inclusion_maps_name_the_same_headers_and_scripts() {
    let scratch = built();
    let users = |maps| {
        let call = map(scratch.path("p"), &format!("includes --json {maps}"));
        call.ok().json_lines().remove(0)
    };
    let script = ["0.script"];
    let all = json!({"src/inner.sch": script, "src/outer.sch": script, "src/plain.sh": script});
    assert_eq!(users("build/debug"), all);
    assert_eq!(
        users("build/debug/inner.sch.im build/debug/outer.sch.im build/debug/plain.sh.im"),
        all
    );
    let rewritten = map(scratch.path("p"), "includes --write build/debug").ok();
    assert_eq!(rewritten.stderr, "");
    map(scratch.path("p"), "includes src")
        .ok()
        .says("src has no .sm or .map files");
}

#[test]
fn explorerscript_keeps_the_call_of_a_macro_that_begins_with_an_argument_or_a_macro() {
    let scratch = built();
    let converted = "p/build/debug/0.sm";
    let call = format!("convert {MAP} --to explorerscript -o {converted}");
    map(scratch.root(), &call).ok();
    let length = scratch.bytes("p/build/patch/0.script").len();
    let calls = |file| -> Vec<Value> {
        let answers = look_up(scratch.root(), file, 0..length);
        let frames = answers.iter().map(|answer| &answer["macros"][0]);
        let mut calls = Vec::new();
        for frame in frames.filter(|frame| frame["called_in"].is_object()) {
            let site = place(&frame["called_in"]);
            let call = json!([frame["name"], site[1], site[2], frame["return_address"]]);
            if !calls.contains(&call) {
                calls.push(call);
            }
        }
        calls
    };
    let direct = calls(MAP);
    assert_eq!(direct.len(), 13);
    assert_eq!(calls(converted), direct);

    // A run up to `(= t a)` in the first `Swap`, with arguments between the macros' own operations.
    let answers = look_up(scratch.root(), converted, 0..length);
    let is_swap = |answer: &Value| answer["macros"][0]["name"] == "Swap";
    let last = answers.iter().position(is_swap).unwrap();
    let keys = (0..=last).filter(|&offset| answers[offset].is_object());
    let run: String = keys.map(|offset| format!("{offset}\n")).collect();
    let stack = map(scratch.root(), &format!("stack --json {converted} -"));
    let frames = stack.stdin(run).ok().json_lines();
    let macros: Vec<&Value> = frames[1..].iter().map(|frame| &frame["macro"]).collect();
    assert_eq!(macros, ["Swap", "Order"]);
}
