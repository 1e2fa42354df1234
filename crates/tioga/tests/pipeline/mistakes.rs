//! A newcomer's slips, and several faults at once.

use crate::workshop::{Workshop, source};

/// The code and the file's name of each diagnostic, sorted.
fn found(shop: &Workshop) -> Vec<String> {
    let mut found: Vec<_> = shop
        .diagnostics()
        .iter()
        .map(|it| {
            let path = it["source"].as_str().unwrap_or("-");
            let name = path.rsplit(['/', '\\']).next().unwrap();
            format!("{} {name}", it["code"].as_str().unwrap())
        })
        .collect();
    found.sort();
    found
}

/// With a script that has an error of form and one of a name.
fn with_two_errors() -> Workshop {
    let shop = Workshop::new();
    shop.write(
        "p/src/Wrong.sc",
        "(script# 60)\n(procedure (One) (break))\n(procedure (Two) (++ nowhere))\n",
    );
    shop
}

#[test]
fn an_undecodable_source_hides_no_other_error_and_causes_none() {
    let text =
        "(script# 50)(public Shine 0)(procedure (Shine))(class Star of Object (properties rays 5))";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes);
    for bytes in [
        [b"\xef\xbb\xbf; caf\xe9\n", text.as_bytes()].concat(),
        [0xff, 0xfe, 0, 0xd8, b' ', 0]
            .into_iter()
            .chain(utf16)
            .collect(),
    ] {
        let shop = with_two_errors();
        shop.write("p/src/Sky.sc", bytes);
        shop.write(
            "p/src/Caller.sc",
            "(script# 51)(use sky)(procedure (Go) (Shine))",
        );
        shop.write(
            "p/src/Heir.sc",
            "(script# 52)(instance sun of Star (properties rays 9) (method (doit) (++ rays) (Star new:)))",
        );
        assert_eq!(
            found(&shop),
            [
                "encoding Sky.sc",
                "outside-loop Wrong.sc",
                "unknown-name Wrong.sc"
            ]
        );
        shop.run("build p").fails();
        assert!(!shop.has("p/build"));
    }
}

#[test]
fn a_bad_interface_hides_no_other_error_and_causes_none() {
    let shop = with_two_errors();
    shop.edit("p/src/original/main.scri", "gScore 1", "gScore");
    shop.edit("p/src/original/Tools.scri", "Twice 0", "Twice");
    shop.write("p/src/Hall.sc", source("Hall"));
    shop.write(
        "p/src/Scorer.sc",
        "(script# 50)(procedure (Go) (++ gScore))",
    );
    assert_eq!(
        found(&shop),
        [
            "interface Tools.scri",
            "interface main.scri",
            "outside-loop Wrong.sc",
            "unknown-name Wrong.sc"
        ]
    );
}

#[test]
fn a_script_number_that_a_bad_interface_would_give_is_not_missed() {
    let shop = Workshop::new();
    shop.replace("Hall", "(script# 20)", "(script# GREAT_ROOM)");
    shop.edit("p/src/original/Hall.scri", "hall 0", "hall");
    assert_eq!(found(&shop), ["interface Hall.scri"]);
}

#[test]
fn a_bad_lock_hides_no_other_error() {
    let shop = with_two_errors();
    shop.edit("p/tioga.lock", "[vocabs]", "<<<<<<< HEAD\n[vocabs]");
    assert_eq!(
        found(&shop),
        [
            "lock tioga.lock",
            "outside-loop Wrong.sc",
            "unknown-name Wrong.sc"
        ]
    );
}

#[test]
fn names_wait_for_a_file_that_cannot_be_read_at_all() {
    let shop = with_two_errors();
    shop.write("p/src/original/Huge.scri", " ".repeat(3 << 20));
    assert_eq!(found(&shop), ["limit -", "outside-loop Wrong.sc"]);
}

#[test]
fn a_script_that_is_passed_over_gets_a_warning() {
    for (path, way_out) in [
        ("p/src/Hall.sc.txt", "rename it"),
        ("p/Hall.sc", "move it into p/src"),
    ] {
        let shop = Workshop::new();
        shop.write(path, source("Hall"));
        shop.reports("warning", "ignored-file", &[path, way_out]);
    }
}

#[test]
fn refresh_starts_no_project() {
    let shop = Workshop::game();
    shop.run("init game typo --refresh")
        .fails()
        .says("no tioga.toml in typo");
    assert!(!shop.has("typo"));
}

#[test]
fn a_path_that_is_one_step_off_gets_the_way_out() {
    let shop = Workshop::new();
    shop.run("build p/src").fails().says("that it lies in: p\n");
    shop.run("init game/resource.map q")
        .fails()
        .says("Give the game's folder");
}

#[test]
fn slips_in_the_settings_get_the_way_out() {
    let shop = Workshop::new();
    for (line, way_out) in [
        ("game = ../game", "straight quotes"),
        ("game = game", "straight quotes"),
        ("game = “../game”", "straight quotes"),
        ("encoding = 437", "straight quotes"),
        ("sources = \"src\"", "a list"),
    ] {
        shop.write("p/tioga.toml", line);
        shop.reports("error", "config", &[way_out]);
    }
}

#[test]
fn init_finds_the_project_above_in_any_letter_case() {
    let shop = Workshop::new();
    shop.rename("p/tioga.toml", "p/TIOGA.TOML");
    let before = shop.files("p");
    shop.run("init ../../game").dir(shop.path("p/src")).ok();
    assert!(shop.files("p") == before);
}

#[test]
fn sources_of_another_version_get_a_warning() {
    let shop = Workshop::game();
    assert_eq!(shop.run("init game p --sources made/src").ok().stderr, "");
    shop.edit("made/src/Tools.sc", "Thrice 3", "Thrice 2");
    let warned = shop.run("init game q --sources made/src").ok().stderr;
    assert!(
        warned.contains("other-sources") && warned.contains("in: Tools.sc (script 10)\n"),
        "{warned}"
    );
}

#[test]
fn an_instance_of_no_class_is_told_beside_a_bad_interface() {
    let shop = Workshop::new();
    shop.edit("p/src/original/Tools.scri", "Twice 0", "Twice");
    shop.write("p/src/Odd.sc", "(script# 50)(instance odd (properties))");
    assert_eq!(
        found(&shop),
        ["interface Tools.scri", "no-superclass Odd.sc"]
    );
}
