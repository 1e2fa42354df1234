//! `tioga decompile` on scripts.

use std::fs;
use std::path::{Path, PathBuf};

use tioga_map::SourceMap;
use tioga_resource::Game;

use crate::support::{Outcome, Scratch, bare_project, build_game, files_under, repository, tioga};

fn project_on(scratch: &Scratch, game: &Path) -> PathBuf {
    tioga(&[&"init", &game, &scratch.path("q")]).ok();
    scratch.path("q")
}

fn on_the_example(scratch: &Scratch) -> PathBuf {
    project_on(
        scratch,
        &scratch.copy(repository("examples/lighthouse/game"), "game"),
    )
}

/// Every script of a project's game, which must build to the same bytes and be formatted.
#[track_caller]
fn decompile_all(project: &Path, game: &Path) -> Outcome {
    let outcome = tioga(&[&"decompile", &"--all", &"--maps"])
        .dir(project)
        .ok();
    tioga(&[&"fmt", &"--check"]).dir(project).ok();
    tioga(&[&"build"]).dir(project).ok();
    let game = Game::open(game).unwrap();
    for number in game.script_numbers() {
        let built = ["script", "heap"]
            .map(|kind| fs::read(project.join(format!("build/patch/{number}.{kind}"))).unwrap());
        let original = game.pair(number).unwrap().unwrap();
        assert!(
            built == [original.script, original.heap],
            "script {number} differs"
        );
    }
    outcome
}

/// Compiles script 0 and decompiles it. White space is made one blank, and none stands before a bracket that closes.
#[track_caller]
fn round_trip(source: &str) -> String {
    let scratch = Scratch::new();
    let source = format!(
        "(script# 0) (include sci.sh) (use System) (public P 0) (local a b [row 4]) {source}"
    );
    let game = build_game(
        &scratch,
        &bare_project(&scratch, [("main.sc", source)]),
        None,
    );
    decompile_all(&project_on(&scratch, &game), &game);
    let words: Vec<_> = scratch
        .text("q/src/main.sc")
        .split_whitespace()
        .map(str::to_owned)
        .collect();
    words.join(" ").replace(" )", ")")
}

#[test]
fn the_example_comes_back_byte_for_byte_with_maps() {
    let scratch = Scratch::new();
    let project = on_the_example(&scratch);
    assert!(
        decompile_all(&project, &scratch.path("game"))
            .stdout
            .contains("none of them as asm")
    );
    let bytes = scratch.bytes("q/src/110.script.map");
    let map = SourceMap::from_bytes(&bytes).unwrap();
    assert_eq!(map.sources()[0].path(), Some("rm110.sc"));
    let press = map
        .functions()
        .iter()
        .find(|function| function.name == "rm110::press")
        .unwrap();
    let line = press.origin.unwrap().start.unwrap().line as usize;
    assert!(
        scratch
            .text("q/src/rm110.sc")
            .lines()
            .nth(line)
            .unwrap()
            .contains("(method (press")
    );
}

#[test]
fn forms_come_back_as_they_were_written() {
    for form in [
        "(if (and global0 (or global1 param1)) (++ global0) else (-- global1))",
        "(cond ((< param1 1) (= global0 1)) ((> param1 5) (= global0 2)) (else (= global0 3)))",
        "(switch param1 (1 (= global0 4)) (2 (= global0 5)) (else (= global0 6)))",
        "(for ((= global0 0)) (< global0 4) ((++ global0)) (+= global1 global0))",
        "(while global0 (breakif (== global0 param1)) (-- global0))",
        "(repeat (++ global1) (breakif (< global0 param1)) (-- global0))",
        "(param1 eachElementDo: #dispose &rest)",
        "(Graph grUPDATE_BOX 0 0 param1 9)",
    ] {
        let text = round_trip(&format!(
            "(class C (method (dispose)) (method (eachElementDo))) (procedure (P param1) {form} (= a 9))"
        ));
        assert!(text.contains(form), "no {form} in {text}");
    }
}

#[test]
fn an_array_has_its_length() {
    let text = round_trip("(procedure (P &tmp i [text 40] j) (= j (= i 1)) (= [text i] j))");
    assert!(text.contains("&tmp temp0 [temp1 40] temp41)"), "{text}");
}

#[test]
fn what_no_form_says_is_asm_with_its_reason() {
    let text = round_trip(
        "(procedure (P x) (asm lap x bt inside top: +ag a inside: +ag b lap x bt top ret))",
    );
    assert!(
        text.contains("; This is written as asm, because its branches do not nest"),
        "{text}"
    );
}

#[test]
fn the_detours_of_other_compilers_come_out_as_forms() {
    for (instructions, form) in [
        // Sierra's, for an `else` that only leaves a loop.
        (
            "ldi 0 sag a top: lsg a lap x lt? bnt end lag b bnt end -ag b jmp step jmp end step: +ag a jmp top end: ret",
            "(for ((= global0 0)) (and (< global0 param1) global1) ((++ global0)) (-- global1))",
        ),
        // Code that nothing leads to, and a jump to the next instruction.
        (
            "lap x bnt other +ag a jmp end -ag a jmp end other: +ag b jmp end end: ret",
            "(if param1 (++ global0) else (++ global1))",
        ),
        // SCI Companion's, for `+=` on an element.
        (
            "lsp x ldi 2 div push lsgi row ldi 5 add push0 eq? ldi 0 or pprev sagi row ret",
            "(+= [global2 (/ param1 2)] 5)",
        ),
    ] {
        let text = round_trip(&format!("(procedure (P x) (asm {instructions}))"));
        assert!(text.contains(form), "no {form} in {text}");
    }
}

#[test]
fn a_compilers_slips_come_out_as_text_that_builds() {
    let text = round_trip("(class C (properties x 0) (method (doit) (return property7))) (instance long of C (properties property3 5))
        (instance lost of Unknown_Class_90) (procedure (P) (proc77_3 long lost) (= a (asm lofsa 1001)))");
    for slip in [
        "property7",
        "property3 5",
        "of Unknown_Class_90",
        "(proc77_3 long lost)",
        "(asm lofsa 1001)",
    ] {
        assert!(text.contains(slip), "no {slip} in {text}");
    }
}

#[test]
fn a_long_function_and_a_deep_nest_are_forms() {
    let long = round_trip(&format!(
        "(procedure (P x) {})",
        "(if (== x 300) (+= a b) else (= b 7)) ".repeat(2600)
    ));
    let deep = round_trip(&format!(
        "(procedure (P x) {}{})",
        "(while (< a x) (++ a) ".repeat(100),
        ")".repeat(100)
    ));
    assert_eq!(
        (
            long.matches("(if ").count(),
            deep.matches("(while ").count()
        ),
        (2600, 100)
    );
}

#[test]
fn a_name_that_is_changed_once_is_in_all_later_output() {
    let scratch = Scratch::new();
    let project = on_the_example(&scratch);
    let names = scratch
        .text("q/src/original/main.scri")
        .replace("global14 ", "gLampLit ")
        .replace("proc0_1 ", "Log ");
    scratch.write("q/src/original/main.scri", names);
    tioga(&[&"decompile", &"RM110"]).dir(&project).ok();
    assert!(
        scratch
            .text("q/src/rm110.sc")
            .contains("(Log {lamp %d} gLampLit)")
    );
}

#[test]
fn an_edited_source_is_never_overwritten_wherever_it_lies() {
    let scratch = Scratch::new();
    let project = on_the_example(&scratch);
    scratch.write("q/src/rooms/shore.sc", "(script# 110)");
    let before = files_under(&project);
    tioga(&[&"decompile", &"0", &"110"])
        .dir(&project)
        .fails()
        .says("shore.sc exists");
    assert_eq!(files_under(&project), before);
    tioga(&[&"decompile", &"110", &"--force"])
        .dir(&project)
        .ok();
    assert!(
        scratch
            .text("q/src/rooms/shore.sc")
            .contains("(instance rm110")
    );
}

#[test]
fn an_unknown_item_says_what_is_near() {
    let scratch = Scratch::new();
    let project = on_the_example(&scratch);
    tioga(&[&"decompile", &"111"])
        .dir(&project)
        .fails()
        .says("the nearest: 110, 200");
    tioga(&[&"decompile", &"rm11O"])
        .dir(&project)
        .fails()
        .says("rm110");
}

#[test]
fn a_damaged_script_is_named_and_the_others_are_written() {
    let scratch = Scratch::new();
    let game = scratch.copy(repository("examples/lighthouse/game"), "game");
    scratch.write("game/110.scr", b"\x82\0short");
    tioga(&[&"init", &game, &scratch.path("q"), &"--skip-damaged"]).ok();
    tioga(&[&"decompile", &"--all"])
        .dir(scratch.path("q"))
        .fails()
        .says("script 110");
    assert!(scratch.path("q/src/title.sc").exists() && !scratch.path("q/src/rm110.sc").exists());
}

#[test]
fn an_events_message_is_named_only_where_its_type_is_known() {
    for form in [
        "(if (and (== (event type:) evKEYBOARD) (== (event message:) KEY_ESCAPE)) (++ global0))",
        "(if (== (event message:) 27) (++ global0))",
        "(if (== (event type:) evKEYBOARD) (++ global0) else (= global0 (== (event message:) 27)))",
        "(if (& (event type:) evJOYSTICK) (switch (event message:) (JOY_UP (++ global0)) (JOY_LEFT (-- global0))))",
        "(= temp0 (event type:)) (++ global0) (switch temp0 (evKEYBOARD (= global0 (== (event message:) KEY_UP))) (evVERB (= global0 (== (event message:) 13))))",
        "(= temp0 (event type:)) (= temp0 global0) (++ global0) (= global0 (== temp0 4))",
        "(= temp0 (Event new:)) (++ global0) (temp0 type: evKEYBOARD message: KEY_a) (temp0 message: 97)",
        // Ctrl+P, which has the code that Windows gives to Shift.
        "(event type: evKEYBOARD message: 16)",
    ] {
        let text = round_trip(&format!(
            "(class Event (properties name {{Event}} type 0 message 0) (method (new))
               (method (handleEvent event &tmp temp0) {} (= a 9)))
             (procedure (P))",
            form.replace("global0", "a")
        ));
        assert!(text.contains(form), "no {form} in {text}");
    }
}
