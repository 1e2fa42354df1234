//! A game that is not the one the project was made for.

use tioga_resource::{ResourceId, ResourceType, Selectors};

use crate::workshop::Workshop;

/// With a second version of the game, in which only script 10 differs.
fn with_version_2() -> Workshop {
    let shop = Workshop::new();
    shop.edit("made/src/Tools.sc", "(* n 2)", "(* n 4)");
    shop.make_game("v2");
    shop
}

#[test]
fn the_interface_notices_a_changed_script() {
    let shop = with_version_2();
    shop.remove("p/tioga.lock");
    shop.pair_files("v2", 10, "game");
    shop.reports(
        "error",
        "changed-original",
        &["script 10", "10.scr", "Tools.scri:2:9", "--refresh"],
    );
    assert!(!shop.has("p/tioga.lock"));
}

#[test]
fn the_lock_notices_scripts_without_an_interface() {
    let shop = with_version_2();
    shop.remove("p/src/original");
    shop.pair_files("v2", 10, "game/PATCHES");
    shop.reports(
        "error",
        "changed-original",
        &["script 10", "PATCHES/10.scr", "tioga.lock:"],
    );
    shop.run("init game p").fails().says("--refresh");
    shop.remove("game/PATCHES");
    for kind in [ResourceType::SCRIPT, ResourceType::HEAP] {
        shop.patch_file("game", kind.id(77), &shop.resource("game", kind.id(30)));
    }
    shop.reports("error", "changed-original", &["script 77", "does not list"]);
    shop.repack(|id, bytes| (![30, 77].contains(&id.number)).then_some(bytes));
    shop.remove("game/77.scr");
    shop.remove("game/77.hep");
    shop.reports("error", "changed-original", &["has no script 30"]);
}

#[test]
fn the_lock_notices_changed_tables() {
    let shop = Workshop::new();
    let mut selectors = Selectors::read(&shop.resource("game", ResourceId::SELECTORS)).unwrap();
    selectors.add("novel").unwrap();
    shop.patch_file("game", ResourceId::SELECTORS, &selectors.write());
    shop.reports(
        "error",
        "changed-original",
        &["vocab 997 (the selector table)"],
    );
    shop.remove("game/997.voc");
    shop.patch_file(
        "game",
        ResourceId::SPECIES,
        &[shop.resource("game", ResourceId::SPECIES), vec![0; 4]].concat(),
    );
    shop.reports(
        "error",
        "changed-original",
        &["vocab 996 (the species table)"],
    );
}

#[test]
fn the_first_build_writes_the_lock_and_check_does_not() {
    let shop = Workshop::new();
    let lock = shop.text("p/tioga.lock");
    shop.remove("p/tioga.lock");
    let before = shop.files("p");
    shop.run("check p").ok();
    assert_eq!(shop.files("p"), before);
    shop.run("build p").ok();
    assert_eq!(shop.text("p/tioga.lock"), lock);
}

#[test]
fn refresh_keeps_names_and_says_what_changed() {
    let shop = Workshop::new();
    shop.edit("p/src/original/Tools.scri", "Twice 0", "Double 0 ; my name");
    shop.edit(
        "made/src/Tools.sc",
        "toolbox 1\n\tThrice 3",
        "Thrice 2\n\ttoolbox 4",
    );
    shop.edit("made/src/Main.sc", "gSpare", "gSpare gMore");
    shop.remove("made/src/Cellar.sc");
    shop.write(
        "made/src/Roof.sc",
        "(script# 60) (use System) (public roof 0) (instance roof of Object (properties))",
    );
    shop.make_game("v2");

    let report = shop.run("init v2 p --refresh").ok().stdout;
    for line in [
        "script 0 (main) changed: 5 locals instead of 4",
        "script 10 (Tools) changed: export 1 was object `toolbox` and is nothing; export 2 was nothing and is a procedure",
        "`toolbox` moved from export 1 to 4; export 3 (`Thrice`) is gone",
        "script 30 (Cellar) is gone",
        "script 60 is new",
    ] {
        assert!(report.contains(line), "no {line:?} in:\n{report}");
    }
    assert!(!report.contains("script 999"), "{report}");
    let tools = shop.text("p/src/original/Tools.scri");
    assert!(
        tools.contains(
            "(public\n\tDouble 0 ; my name\n\ttoolbox 4\n\t; gone: Thrice 3\n\tproc10_2 2\n)"
        ),
        "{tools}"
    );
    assert!(
        shop.text("p/src/original/main.scri")
            .contains("\tgSpare 3\n\tglobal4 4\n)")
    );
    assert!(shop.has("p/src/original/roof.scri") && shop.has("p/src/original/Cellar.scri.old"));
    assert!(shop.text("p/tioga.toml").contains("game = \"../v2\""));
    assert_eq!(shop.run("build p").ok().stderr, "");
}

#[test]
fn refresh_works_when_the_old_version_is_gone() {
    let shop = with_version_2();
    shop.remove("game");
    shop.rename("v2", "game");
    let settings = shop.text("p/tioga.toml");
    assert!(
        shop.run("init game p --refresh")
            .ok()
            .stdout
            .starts_with("script 10 (Tools) changed\n")
    );
    assert_eq!(shop.text("p/tioga.toml"), settings);
    shop.run("build p").ok();
}

#[test]
fn patches_in_the_game_count_as_the_original() {
    for folder in ["game", "game/PATCHES", "game/Fixes"] {
        let shop = with_version_2();
        shop.write("game/RESOURCE.CFG", "patchDir = fixes\r\n");
        shop.pair_files("v2", 10, folder);
        shop.run("init game q").ok();
        shop.run("init v2 r").ok();
        assert_eq!(
            shop.text("q/tioga.lock"),
            shop.text("r/tioga.lock"),
            "{folder}"
        );
    }
}

#[test]
fn a_script_patch_without_its_heap_gets_a_warning() {
    let shop = Workshop::new();
    shop.pair_files("game", 10, "game/patches");
    assert_eq!(shop.diagnostics().len(), 0);
    shop.remove("game/patches/10.hep");
    shop.reports(
        "warning",
        "half-patch",
        &["patches/10.scr has no 10.hep beside it"],
    );
}
