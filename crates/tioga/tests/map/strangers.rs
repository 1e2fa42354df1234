//! Maps that mean harm, or are far too large.

use serde_json::json;

use crate::support::{Scratch, files_under};
use crate::{copy_of, map};

#[test]
fn text_from_a_map_cannot_command_the_terminal() {
    let (scratch, text) = (Scratch::new(), "a\u{1b}[2J\u{9b}\u{202e}\u{7}b");
    scratch.write("a.map", json!({"version": 3, "file": text, "sources": [text], "sourcesContent": [text], "names": [text], "mappings": "AAAAA,CAEA"}).to_string());
    scratch.write("a.sm", json!({"map": {}, "macros": {"map": {"1": [text, text, 0, 0, [text, 0, 0], 2, {text: text}]}}}).to_string());
    scratch.write(
        "a.json",
        json!({"contracts": {text: {"A": {}, "B": {}}}}).to_string(),
    );
    let calls = [
        "lookup a.map 1:1",
        "lookup --json a.map 1:1",
        "info a.map",
        "check a.map",
        "locate a.map x:1",
        "lookup a.sm 1",
        "stack a.sm 1",
        "includes a.sm",
        "info a.json",
    ];
    for call in calls {
        let outcome = map(scratch.root(), call).run();
        let printed = outcome.stdout + &outcome.stderr;
        assert!(
            printed.contains("[2J") && !printed.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']),
            "{call}: {printed:?}"
        );
    }
}

#[test]
fn inclusion_maps_are_written_only_under_the_root() {
    let scratch = Scratch::new();
    scratch.write("private/notes.exps", "");
    let paths = [
        "../../private/notes.exps".to_owned(),
        scratch.path("private/notes.exps").display().to_string(),
        "../link/notes.exps".into(),
    ];
    let operations: serde_json::Value = (0..)
        .zip(paths)
        .map(|(key, path)| (key.to_string(), json!([path, "m", 0, 0, null, 9, {}])))
        .collect();
    scratch.write(
        "game/SCRIPT/a.exps.sm",
        json!({"map": {}, "macros": {"map": operations}}).to_string(),
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink(scratch.path("private"), scratch.path("game/link")).unwrap();
    map(scratch.root(), "includes --write game/SCRIPT/a.exps.sm")
        .ok()
        .says("wrote no inclusion map");
    assert_eq!(files_under(&scratch.path("private")).len(), 1);
}

#[test]
fn a_damaged_inclusion_map_is_not_overwritten() {
    let scratch = copy_of("explorerscript");
    scratch.write("Macros/chores.exps.im", "[\"a.ssb\",");
    map(scratch.root(), "includes --write SCRIPT")
        .fails()
        .says("chores.exps.im: line 1, column 10");
    assert_eq!(scratch.text("Macros/chores.exps.im"), "[\"a.ssb\",");
}

#[test]
fn past_a_limit_the_error_names_the_file_and_the_limit() {
    let scratch = Scratch::new();
    let section = |line: u32, inner| json!({"version": 3, "sections": [{"offset": {"line": line, "column": 0}, "map": inner}]});
    let plain = json!({"version": 3, "sources": ["a"], "mappings": "AAAA"});
    let operations: String = (0..250_001)
        .map(|key| format!(r#""{key}":[0,0],"#))
        .collect();
    let cases = [
        (
            format!(r#"{{"map": {{{operations}"0":[0,0]}}}}"#),
            "operations",
        ),
        (
            section(2_000_000_000, plain.clone()).to_string(),
            "generated lines",
        ),
        (
            (0..20)
                .fold(plain, |inner, _| section(0, inner))
                .to_string(),
            "index maps within",
        ),
        (
            format!("{{\"x\": {}", "[".repeat(1_000_000)),
            "levels of nesting",
        ),
        (
            json!({"sourceList": [], "sourceMap": "0:1:2000000000", "offsets": [0]}).to_string(),
            "sources",
        ),
    ];
    for (text, limit) in cases {
        scratch.write("a.map", text);
        map(scratch.root(), "check a.map")
            .fails()
            .says("a.map:")
            .says(limit)
            .says("the limit is");
    }
    std::fs::File::create(scratch.path("a.map"))
        .unwrap()
        .set_len(300 << 20)
        .unwrap();
    map(scratch.root(), "check a.map")
        .fails()
        .says("a.map: the file is too large: the limit is 256 MB");
}

#[test]
fn only_a_part_of_a_very_long_line_is_shown() {
    let scratch = Scratch::new();
    scratch.write(
        "a.js",
        format!("{}here{}", "é".repeat(512), "x".repeat(100_000)),
    );
    scratch.write(
        "a.map",
        r#"{"version": 3, "sources": ["a.js"], "mappings": "AAAggB"}"#,
    );
    let shown = map(scratch.root(), "lookup a.map 1:1").ok().stdout;
    let [_, line, mark] = shown.lines().collect::<Vec<_>>()[..] else {
        panic!("{shown}")
    };
    assert!(line.len() < 300);
    assert!(
        line.chars()
            .skip(mark.len() - 1)
            .collect::<String>()
            .starts_with("here")
    );
}
