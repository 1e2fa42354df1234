//! Projects for SCI0, SCI01 and SCI1.

use tioga_resource::{Game, Target};

use crate::support::{
    Engine, Scratch, apply, bare_project_for, build_game, files_under, repository, tioga,
};
use crate::workshop::Workshop;

/// The example as `game`, and an empty patch to it as `p`.
fn on_well() -> Workshop {
    let shop = Workshop::empty();
    shop.copy(repository("examples/well"), "well");
    shop.run("build well").ok();
    shop.run("apply well/build/patch --to game").ok();
    shop.run("init game p --sources well/src").ok();
    shop
}

#[test]
fn scripts_and_words_come_back_as_they_were() {
    let shop = on_well();
    shop.run("decompile --all --project p").ok();
    shop.run("decompile 0.voc --project p").ok();
    assert!(
        shop.text("p/src/0.voc.sct")
            .contains("(noun 7 {bucket} {pail})")
    );
    shop.run("fmt --check p").ok();
    let printed = shop.run("build p --deny-warnings").ok().stdout;
    assert!(
        printed.contains("4 scripts have the original's very bytes"),
        "{printed}"
    );
    assert!(!shop.has("p/build/patch/0.vocab"));
}

#[test]
fn a_mistake_in_the_words_is_named() {
    let shop = on_well();
    let many = format!("(noun {})", "{a}".repeat(65_537));
    for (row, code, words) in [
        (&*many, "limit", "65536 words"),
        ("({lamp})", "bad-word", "part of speech"),
        ("(nuon {lamp})", "syntax", "`noun`"),
        ("(noun {Lamp})", "bad-word", "small letters"),
        ("(noun {kübel})", "bad-word", "ASCII"),
        ("({well} {rope})", "bad-word", "another meaning"),
        ("(noun {lamp}) (verb {lamp})", "bad-word", "one meaning"),
        ("(remove {lamp})", "unknown-word", "no word `lamp`"),
        ("(noun 5000 {lamp})", "bad-word", "4095"),
    ] {
        shop.write("p/src/new.sct", format!("(words {row})"));
        shop.run("check p")
            .fails()
            .says(&format!("[{code}]"))
            .says("new.sct:1:")
            .says(words);
    }
}

#[test]
fn a_mistake_in_a_pattern_is_named() {
    let shop = on_well();
    let room = shop.text("well/src/rm001.sc");
    for (pattern, status, code, words) in [
        ("'raise/buckit'", 1, "unknown-word", "`bucket`"),
        ("'raise bucket'", 0, "bad-pattern", "two words"),
        ("'raise[/bucket'", 0, "bad-pattern", "not closed"),
        ("'raise/bucket)'", 0, "bad-pattern", "closes nothing"),
        ("'raise/bucket/well/rope'", 0, "bad-pattern", "fourth part"),
    ] {
        shop.write("p/src/rm001.sc", room.replace("'raise/bucket'", pattern));
        shop.run("check p")
            .exits_with(status)
            .says(&format!("[{code}]"))
            .says(words);
    }
}

#[test]
fn sources_alone_tell_their_generation_and_need_no_words() {
    let shop = on_well();
    shop.remove("well/src/words.sct");
    shop.write("well/tioga.toml", "");
    assert!(
        shop.run("build well")
            .ok()
            .says("[no-words]")
            .stdout
            .contains("for SCI0")
    );
}

#[test]
fn the_heap_that_a_script_takes_is_shown_beside_the_originals() {
    let shop = on_well();
    let room = shop
        .text("well/src/rm001.sc")
        .replace("Splash!", "Splash! Splosh!");
    shop.write("p/src/rm001.sc", room);
    let printed = shop.run("build p --heap").ok().stdout;
    let row = printed
        .lines()
        .find(|line| line.ends_with("rm001"))
        .unwrap();
    let size = shop.bytes("p/build/patch/1.script").len().to_string();
    assert_eq!(
        Vec::from_iter(row.split_whitespace()),
        ["1", &size, "+8", "rm001"]
    );
}

#[test]
fn dropping_an_export_that_the_game_calls_is_reported() {
    let shop = on_well();
    shop.write(
        "p/src/Input.sc",
        shop.text("well/src/Input.sc").replace("ReadLine 1", ""),
    );
    shop.run("check p")
        .ok()
        .says("[dropped-export]")
        .says("original script 0");
}

#[test]
fn every_form_of_a_patch_plays(engine: Engine) {
    let main = |word: &str| {
        format!(
            "(script# 0) (include sci.sh) (use System) (public voyage 0) (local [unused 20])
        (instance voyage of Object (properties name {{sci-fanmade}})
            (method (play &tmp file)
                (FileIO fiWRITE_STRING (= file (FileIO fiOPEN {{out.txt}} fCREATE)) {{{word}}})
                (FileIO fiCLOSE file)))"
        )
    };
    for (target, file) in [
        (Target::SCI0, "script.000"),
        (Target::SCI01, "script.000"),
        (Target::SCI1, "0.scr"),
    ] {
        let (base, scratch) = (Scratch::new(), Scratch::new());
        let game = build_game(
            &base,
            &bare_project_for(target, &base, [("Main.sc", &*main("old"))]),
            None,
        );
        assert_eq!(Game::open(&game).unwrap().target().name(), target.name());
        tioga(&[
            &"init",
            &game,
            &scratch.path("p"),
            &"--sources",
            &base.path("p/src"),
        ])
        .ok();
        scratch.write(
            "p/src/Main.sc",
            crate::support::ported(&main("brand new"), target),
        );
        let patched = build_game(&scratch, &scratch.path("p"), Some(&game));

        let drop_in = apply(&scratch, Some(&game), "drop-in");
        assert_eq!(Vec::from_iter(files_under(&drop_in).into_keys()), [file]);
        scratch.copy(&game, "dropped");
        for game in [
            patched,
            apply(&scratch, Some(&game), "repacked"),
            scratch.copy(drop_in, "dropped"),
        ] {
            assert_eq!(engine.play(&game).output("out.txt"), "brand new");
        }
    }
}

#[test]
fn a_patch_is_not_applied_to_another_generation() {
    let shop = on_well();
    shop.copy(repository("examples/lighthouse/game"), "lighthouse");
    shop.run("apply well/build/patch --game lighthouse --to out")
        .fails()
        .says("SCI0")
        .says("SCI 1.1");
}
