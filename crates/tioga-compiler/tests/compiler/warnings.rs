//! Doubtful code builds, with a warning.

use tioga_compiler::WARNINGS;

use crate::project::{Project, listing, summary};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let diagnostics = Project::room(
        text,
        &[
            ("Twin.sc", "(script# 5) (class Twin of Object)"),
            ("Other.sc", "(script# 6) (class Twin of Object)"),
        ],
    )
    .build()
    .diagnostics;
    assert_eq!(summary(&diagnostics), expected);
    assert!(
        diagnostics
            .iter()
            .all(|found| WARNINGS.contains(&found.code))
    );
}

#[test]
fn temporaries_that_nothing_has_set() {
    check(
        "(procedure (F &tmp a) (= a (+ a 1)))",
        &["unset-temporary: a"],
    );
    check(
        "(procedure (F &tmp i) (while (< i 3) (++ i)))",
        &["unset-temporary: i"],
    );
    check("(procedure (F p &tmp a) (if p (= a 1)) a)", &[]);
    check("(procedure (F p &tmp a) (repeat (if p a) (= a 1)))", &[]);
    check("(procedure (F &tmp a b) (GetCWD @a) b)", &[]);
}

#[test]
fn what_is_never_used() {
    check(
        "(procedure (F &tmp spare _room temp7))",
        &["unused-temporary: spare"],
    );
    check("(use Main) (use System)", &["unused-use: System"]);
    check("(use System) (instance it of Actor)", &[]);
}

#[test]
fn selectors_that_no_object_has() {
    check(
        "(procedure (F p) (p fly: #swim))",
        &["unknown-selector: fly:", "unknown-selector: #swim"],
    );
    check("(procedure (F p) (p p: #title))", &[]);
    check("(procedure (F p) (p x: 1 2))", &["property-arguments: x:"]);
}

#[test]
fn names_that_only_carry_a_number() {
    let text = "(procedure (F) (proc7_2) Unknown_Class_3 global1)";
    check(
        text,
        &[
            "undefined-procedure: proc7_2",
            "undefined-class: Unknown_Class_3",
        ],
    );
    assert_eq!(
        listing(&Project::room(text, &[]).build(), 100),
        "push0; calle 7 2 0; class 3; lag 1; ret"
    );
}

#[test]
fn a_class_name_in_two_scripts() {
    check("(instance it of Twin)", &["ambiguous-class: Twin"]);
    check("(use Twin) (instance it of Twin)", &[]);
    check("(class Twin of Object) (instance it of Twin)", &[]);
}

#[test]
fn others() {
    check(
        "(procedure (F p client) (p client: 1))",
        &["ambiguous-selector: client:"],
    );
    check(
        "(procedure (F p) (and p ((++ p) (Abs p))))",
        &["extra-brackets: ((++ p) (Abs p))"],
    );
    check(
        "(class Room of Object (properties name {Rm})) (instance it of Rm)",
        &[],
    );
    check(
        "(procedure (F p) ((Abs (p))))",
        &["extra-brackets: ((Abs (p)))", "extra-brackets: (p)"],
    );
    check("(procedure (F) (self global1:))", &[]);
    check("(define A 1) (define A $1) (define A 2)", &["redefined: A"]);
    check("(procedure (F p) (/ p 0))", &["division-by-zero: (/ p 0)"]);
    check(
        "(class A of Actor (procedure (Own) x)) (procedure (F) (Own))",
        &["foreign-procedure: Own"],
    );
}
