//! An SCI0 project: the parser's words, and that generation's kernel.

use crate::client::{Editor, each};
use crate::support::{Scratch, repository};

const YARD: &str = "src/rm001.sc";

fn on_well(scratch: &Scratch) -> Editor {
    Editor::start(&scratch.copy(repository("examples/well"), "well"))
}

#[test]
fn words_are_offered_in_patterns_and_synonyms() {
    let scratch = Scratch::new();
    let mut editor = on_well(&scratch);
    for (old, marked, offered) in [
        ("'raise/bucket'", "'raise/w^'", &["water", "well"][..]),
        ("'raise/bucket'", "'dr^/bucket'", &["drink", "drop"]),
        ("'raise/bucket')", "'raise[<fr^", &["from"]),
        ("'raise/bucket'", "'quit'^", &[]),
        ("(bucket rope)", "(bucket p^)", &["pail", "pull"]),
    ] {
        let before = editor.text(YARD);
        editor.replace(YARD, old, &marked.replace('^', ""));
        let answer = editor.ask("completion", YARD, marked);
        assert_eq!(each(&answer["items"], "label"), offered, "{marked}");
        editor.replace(YARD, &editor.text(YARD), &before);
    }
}

#[test]
fn a_word_shows_its_meaning_and_is_checked_against_unsaved_words() {
    let scratch = Scratch::new();
    let mut editor = on_well(&scratch);
    editor.replace(YARD, "'raise/bucket'", "'raise/pail,tub'");
    assert_eq!(
        editor.ask("hover", YARD, "raise/pa^il")["contents"]["value"],
        "`pail`: noun, group 7. It means the same as `bucket`."
    );
    assert!(editor.diagnostics()[0].contains("unknown-word"));
    editor.replace("src/words.sct", "{pail}", "{pail} {tub}");
    editor.await_diagnostics(&[]);
}

#[test]
fn a_word_leads_to_its_row_and_its_uses() {
    let scratch = Scratch::new();
    let mut editor = on_well(&scratch);
    let found = editor.ask("definition", YARD, "raise/bu^cket");
    assert_eq!(editor.lines(&found), ["words.sct: (noun ^{bucket} {pail})"]);
    let found = editor.ask("references", YARD, "raise/bu^cket");
    let lines = editor.lines(&found).join("\n").replace('^', "");
    for used in ["'raise/bucket'", "(bucket rope)", "{bucket}"] {
        assert!(lines.contains(used), "no {used} in {lines}");
    }
    let mut params = editor.at(YARD, "raise/bu^cket");
    params["context"] = serde_json::json!({"includeDeclaration": false});
    let uses = editor.request("textDocument/references", params).unwrap();
    let (all, uses) = (editor.lines(&found), editor.lines(&uses));
    assert_eq!(uses, all[..all.len() - 1]);
}

#[test]
fn the_kernel_is_that_of_the_generation() {
    let scratch = Scratch::new();
    let mut editor = on_well(&scratch);
    editor.replace(YARD, "(= isLowered TRUE)", "(FClose 1) (DoSound )");
    let hover = editor.ask("hover", YARD, "(FCl^ose");
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("closes a file.\n\nKernel function 44.")
    );
    let answer = editor.ask("completion", YARD, "(DoSound ^)");
    let labels = each(&answer["items"], "label");
    assert!(labels.contains(&"sndSTOP_ALL") && !labels.contains(&"sndSEND_MIDI"));
}
