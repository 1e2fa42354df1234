//! `.sct` files, and `tioga decompile` of what they make.

use tioga_resource::message::{Content, Key, Messages};
use tioga_resource::volume::{self, MapStyle, Packed};
use tioga_resource::{Game, ResourceType};

use crate::support::Engine;
use crate::talking::talking;
use crate::workshop::Workshop;

/// Gives the game a `20.msg` of this version, with one message.
fn with_version(version: u32) -> Workshop {
    let shop = talking();
    let mut messages = Messages::new(version).unwrap();
    messages
        .set(
            Key::new(1, 1, 0, 1),
            u8::from(version >= 3000),
            Content::Text(b"Old".into()),
        )
        .unwrap();
    shop.patch_file(
        "game",
        ResourceType::MESSAGE.id(20),
        &messages.write().unwrap().bytes,
    );
    shop
}

#[test]
fn rows_add_replace_and_remove_in_the_engine(engine: Engine) {
    let shop = talking();
    shop.rows(
        "(define AJAR {It is ajar.})
         (messages (+ 19 1)
            (N_DOOR V_LOOK 0 1 NARRATOR AJAR)
            (N_DOOR V_LOOK 0 2)
            #ifdef NEVER (N_DOOR V_LOOK 0 2 1 {No}) #endif
            (N_GATE V_LOOK 0 2 5 (same N_WELL V_LOOK 0)))
         (texts 3 (1 {Back again.}))",
    );
    for form in ["game", "repacked"] {
        let lines = "99 says It is ajar.\n99 says It is ajar.\n99 says =deep\nBack again.\nWelcome\nKeep out\nhall\nhall\n";
        assert_eq!(shop.played(&engine, form), lines);
    }
    assert_eq!(shop.run("check p --json").ok().stdout, "");
}

#[test]
fn the_engine_reads_versions_3_to_5_as_they_are_written(engine: Engine) {
    for version in [3300, 4210, 5000] {
        let shop = with_version(version);
        shop.rows("(messages 20 (N_DOOR V_LOOK 0 2 7 {New}))");
        assert!(
            shop.played(&engine, "game")
                .starts_with("1 says Old\n7 says New\nRestored."),
            "{version}"
        );
        assert_eq!(shop.built_messages(20).version(), version);
    }
}

#[test]
fn a_new_resource_has_the_games_version() {
    for (version, row) in [(2101, "(1 1 0 1 0 {New})"), (3411, "(1 1 3 1 9 {New})")] {
        let shop = with_version(version);
        shop.rows(&format!("(messages 77 {row})"));
        shop.run("build p").ok();
        assert_eq!(shop.built_messages(77).version(), version);
    }
}

#[test]
fn a_repacked_game_keeps_its_messages_where_they_were() {
    let shop = talking();
    let (old, new) = (ResourceType::MESSAGE.id(20), ResourceType::MESSAGE.id(77));
    let packed = Packed::stored(old, &shop.resource("game", old)).unwrap();
    let (map, volume) = volume::write(vec![packed], &MapStyle::default()).unwrap();
    shop.repack(|id, bytes| (id != old).then_some(bytes));
    shop.write("game/message.map", map);
    shop.write("game/resource.msg", volume);
    shop.rows("(messages 20 (3 1 0 1)) (messages 77 (1 1 0 1 1 {New}))");
    shop.run("build p").ok();
    shop.apply("patched", "repacked").ok();
    let game = Game::open(shop.path("patched")).unwrap();
    for id in [old, new] {
        assert!(game.locate(id).unwrap().ends_with("resource.msg"), "{id}");
        assert_eq!(
            Messages::read(&game.read(id).unwrap().unwrap()).unwrap(),
            shop.built_messages(id.number)
        );
    }
}

#[test]
fn unedited_sources_build_to_the_same_bytes_junk_included() {
    let shop = talking();
    // Junk in the records, texts out of order with a gap between them, one key twice, and bytes at the end.
    let messages = b"\xe4\x0c\0\0\x77\x77\x03\0\x01\x01\0\x01\x63\x2d\0abc\x01\x01\0\x01\x05\x26\0def\x02\x01\0\x03\x63\x2d\0ghi\
        x_}\x82\0??{a  b}\\\r\n\0tail";
    shop.patch_file("game", ResourceType::MESSAGE.id(20), messages);
    shop.patch_file("game", ResourceType::TEXT.id(20), b"\0 one \0\0no end");
    shop.run("decompile 20.msg 20.TEX 3.tex --project p").ok();
    assert!(
        shop.text("p/src/20.msg.sct")
            .contains("\t(1 1 0 1 99 {\\{a _b\\}\\\\\\r\\n})\n")
    );
    assert_eq!(shop.run("build p").ok().stderr, "");
    assert_eq!(shop.bytes("p/build/patch/20.message"), messages);
    assert_eq!(shop.bytes("p/build/patch/20.text"), b"\0 one \0\0no end");
    assert_eq!(
        shop.bytes("p/build/patch/3.text"),
        b"- Saved -\0Restored.\0"
    );
    shop.run("fmt p --check").ok();
}

#[test]
fn decompile_overwrites_nothing_unless_forced_and_never_the_game() {
    let shop = talking();
    shop.write("p/src/3.TEX.sct", "(broken");
    shop.run("decompile 20.msg 3.tex --project p")
        .fails()
        .says("--force");
    assert!(!shop.has("p/src/20.msg.sct"));
    shop.run("decompile 3.tex --project p --force").ok();
    assert_eq!(
        shop.text("p/src/3.TEX.sct"),
        "(texts 3\n\t(0 {- Saved -})\n\t(1 {Restored.})\n)\n"
    );
    shop.run("decompile 3.tex --project p --out elsewhere").ok();
    assert!(shop.has("elsewhere/3.tex.sct"));
    shop.run("decompile 3.tex --project p --out game/texts")
        .fails()
        .says("never written to");
    shop.run("decompile 4.tex --project p")
        .fails()
        .says("has no text 4");
}

#[test]
fn each_message_and_text_maps_back_to_its_row() {
    let shop = talking();
    shop.rows("(messages 20\n(N_WELL V_LOOK 0 1 1 {Dry}))\n(texts 3\n(1 {Back}))");
    shop.run("build p").ok();
    let line_of = |resource: &str, text: &[u8]| {
        let bytes = shop.bytes(&format!("p/build/patch/{resource}"));
        let at = bytes
            .windows(text.len())
            .position(|window| window == text)
            .unwrap();
        shop.run(&format!(
            "map lookup p/build/debug/{resource}.map {at} --json"
        ))
        .run()
        .json_lines()[0]["line"]
            .as_u64()
    };
    assert_eq!(line_of("20.message", b"Dry"), Some(3));
    assert_eq!(line_of("20.message", b"\x03\x01\0\x01\x01"), Some(3));
    assert_eq!(line_of("20.message", b"locked"), None);
    assert_eq!(line_of("3.text", b"Back"), Some(5));
    shop.run("map check p/build/debug/20.message.map").ok();
}

#[test]
fn mistakes_in_rows_are_told_apart() {
    let shop = talking();
    for (rows, severity, code, words) in [
        (
            "(messages 20 (N_DOOR V_LOOK 0 4 1 {x}))",
            "warning",
            "sequence-gap",
            "has sequence 4 but not 3",
        ),
        (
            "(messages 20 (N_WELL V_LOOK 0 1) (N_WELL V_LOOK 0 2 1 {x}))",
            "warning",
            "sequence-gap",
            "sequence 2 but not 1",
        ),
        (
            "(texts 3 (5 {x}))",
            "warning",
            "sequence-gap",
            "the next free number is 2",
        ),
        (
            "(messages 20 (4 1 0 1 1 (same 9 9 9)))",
            "warning",
            "dangling-reference",
            "noun 9, verb 9, case 9",
        ),
        (
            "(messages 20 (1 1 0 1) (1 1 0 2))",
            "warning",
            "dangling-reference",
            "noun 2, verb 1, case 0, sequence 1 refers",
        ),
        (
            "(messages 20 (3 1 0 2 1 (same 3 1 0)))",
            "warning",
            "dangling-reference",
            "circle",
        ),
        (
            "(messages 20 (9 1 0 1))",
            "warning",
            "missing-message",
            "to remove",
        ),
        (
            "(texts 3 (0 {né}) (1 {été}))",
            "warning",
            "missing-letter",
            "`é`, which is in 2 texts",
        ),
        ("(texts 3 (0 {5 €}))", "error", "unencodable", "€"),
        ("(texts 3 (0 {a\\00}))", "error", "bad-message", "zero byte"),
        (
            "(texts 3 (0 {a})) (texts 3 (0 {b}))",
            "error",
            "duplicate-text",
            "the first",
        ),
        (
            "(messages 20 (256 1 0 1 1 {x}))",
            "error",
            "bad-message",
            "from 0 to 255",
        ),
        (
            "(messages 20 (N_DOR 1 0 1 1 {x}))",
            "error",
            "unknown-name",
            "did you mean `N_DOOR`",
        ),
        ("(messages 20 (1 1 0 1 {x}))", "error", "syntax", "talker"),
        (
            "(messages 20 (1 1 0 1 1 (same 1 1 0 1)))",
            "error",
            "syntax",
            "it has no sequence",
        ),
        (
            "(messages (1 1 0 1 1 {x}))",
            "error",
            "syntax",
            "number must come first",
        ),
        ("(message 20)", "error", "syntax", "did you mean `messages`"),
    ] {
        shop.rows(rows);
        shop.reports(severity, code, &["p/src/new.sct:2:", words]);
    }
    shop.rows(&format!("(texts 3 (0 {{{}}}))", "a".repeat(0xffff - 10)));
    shop.reports("error", "too-large", &["3.tex would be 1 byte"]);
    shop.rows(&format!("(messages 20 {})", "(1 1 0 1)".repeat(16_385)));
    shop.reports("error", "limit", &["16384 rows for 20.msg"]);
}

#[test]
fn an_older_version_refuses_what_it_cannot_hold() {
    for (version, row, words) in [
        (3300, "(2 1 0 1 1 (same 1 1 0))", "cannot refer"),
        (2101, "(2 1 0 1 99 {x})", "0 for the talker"),
    ] {
        let shop = with_version(version);
        shop.rows(&format!("(messages 20 {row})"));
        shop.reports("error", "bad-message", &[words]);
    }
}

#[test]
fn a_removed_text_moves_no_other() {
    let shop = talking();
    for (rows, bytes) in [
        ("(0)", &b"\0Restored.\0"[..]),
        ("(1)", b"- Saved -\0"),
        ("(1) (0)", b"\0"),
    ] {
        shop.rows(&format!("(texts 3 {rows})"));
        shop.run("build p").ok();
        assert_eq!(shop.bytes("p/build/patch/3.text"), bytes);
    }
}

#[test]
fn rows_change_a_ready_made_resource_but_not_a_scripts_own() {
    let shop = talking();
    shop.patch_file("p/res", ResourceType::TEXT.id(9), b"a\0b\0");
    shop.rows("(texts 9 (1 {c}))");
    shop.run("build p").ok();
    assert_eq!(shop.bytes("p/build/patch/9.text"), b"a\0c\0");
    shop.remove("p/res");
    shop.rows("(texts 9 (0 {c}))");
    shop.write("p/src/New.sc", "(script# 77) (text# 9)");
    shop.reports("error", "duplicate-resource", &["(text# 9)"]);
}

#[test]
fn a_damaged_resource_is_named_with_its_file() {
    let shop = talking();
    shop.patch_file(
        "game",
        ResourceType::MESSAGE.id(20),
        b"\xa0\x0f\0\0\0\0\0\0\x09\0",
    );
    shop.run("strings p -o p/de.po")
        .ok()
        .says("20.msg")
        .says("cannot be translated");
    shop.rows("(messages 20 (1 1 0 1))");
    shop.reports("error", "damaged-game", &["game/20.msg"]);
}
