//! CSV files as spreadsheets save them.

use crate::talking::{DOOR, SHOUT, translating};
use crate::workshop::{Files, Workshop};

type Row = Vec<String>;

fn row(cells: &[&str]) -> Row {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

/// A sheet as the first release wrote it, filled in.
fn filled() -> Vec<Row> {
    vec![
        row(&["id", "original", "translation", "note"]),
        row(&[
            DOOR,
            "The door is locked.",
            "\"T\u{fc}r's zu\" - ...",
            "[message of room 20]",
        ]),
        row(&[
            "message.20.1.1.0.2",
            SHOUT,
            "Geh, Bob; los!\n|c2|%s|c|\t%d",
            "",
        ]),
        row(&["message.20.3.1.0.1", "'=deep", "'=tief", ""]),
        row(&["text.3.0", "'- Saved -", "- Fertig -", ""]),
        row(&["text.3.1", "Restored.", " ", ""]),
    ]
}

fn joined(rows: &[Row], separator: &str) -> String {
    let cell = |text: &String| match text.contains(['"', '\n']) || text.contains(separator) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.clone(),
    };
    rows.iter()
        .map(|row| row.iter().map(cell).collect::<Vec<_>>().join(separator) + "\n")
        .collect()
}

fn changed(change: impl Fn(&mut Vec<Row>)) -> String {
    let mut rows = filled();
    change(&mut rows);
    joined(&rows, ",")
}

#[track_caller]
fn built(shop: &Workshop, sheet: impl AsRef<[u8]>) -> (Files, String) {
    shop.write("p/de.csv", sheet);
    let printed = shop
        .run("build p --no-debug --allow missing-letter")
        .ok()
        .stderr;
    (shop.files("p/build/patch"), printed)
}

#[test]
fn a_sheet_gives_the_same_patch_however_it_is_saved() {
    let shop = translating("de.csv");
    let clean = joined(&filled(), ",");
    let expected = built(&shop, &clean);
    assert_eq!(expected.1, "");
    assert_eq!(
        (shop.built_text(1), shop.built_text(3)),
        (b"\"T\x81r's zu\" - ...".into(), b"=tief".into())
    );
    assert_eq!(
        shop.bytes("p/build/patch/3.text"),
        b"- Fertig -\0Restored.\0"
    );

    let utf16 = |text: String, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let variants: [(&str, Vec<u8>); _] = [
        ("semicolons", joined(&filled(), ";").into()),
        (
            "Excel's hint",
            format!("sep=;\n{}", joined(&filled(), ";")).into(),
        ),
        ("a space after each comma", joined(&filled(), ", ").into()),
        ("tabs", joined(&filled(), "\t").into()),
        (
            "a mark and CRLF",
            format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
        ),
        ("CR", clean.replace('\n', "\r").into()),
        ("no last line end", clean.trim_end().into()),
        (
            "UTF-16LE",
            utf16(
                format!("\u{feff}{}", joined(&filled(), "\t")),
                u16::to_le_bytes,
            ),
        ),
        (
            "UTF-16BE",
            utf16(format!("\u{feff}{clean}"), u16::to_be_bytes),
        ),
        ("accents apart", clean.replace('\u{fc}', "u\u{308}").into()),
        (
            "curly quotes",
            changed(|rows| {
                rows[1][2] = "\u{201e}T\u{fc}r\u{2019}s\u{a0}zu\u{201c} \u{2013} \u{2026}".into()
            })
            .into(),
        ),
        (
            "guillemets that no font has",
            changed(|rows| rows[1][2] = "\u{ab}T\u{fc}r's zu\u{bb} - ...".into()).into(),
        ),
        (
            "curly originals",
            changed(|rows| rows[2][1] = SHOUT.replace('"', "\u{201d}") + " ").into(),
        ),
        (
            "columns moved",
            changed(|rows| rows.iter_mut().for_each(|row| row.reverse())).into(),
        ),
        (
            "a column added",
            changed(|rows| rows.iter_mut().for_each(|row| row.insert(0, "done".into()))).into(),
        ),
        (
            "columns dropped",
            changed(|rows| {
                rows.iter_mut()
                    .for_each(|row| *row = vec![row[0].clone(), row[2].clone()])
            })
            .into(),
        ),
        (
            "other headings",
            changed(|rows| rows[0] = row(&["ID ", "Original", " Translation", "Note"])).into(),
        ),
        (
            "sorted with the header",
            changed(|rows| rows.sort_by(|a, b| b[2].cmp(&a[2]))).into(),
        ),
        (
            "empty rows",
            changed(|rows| {
                [0, 3, 4]
                    .into_iter()
                    .for_each(|at| rows.insert(at, vec![String::new(); at]))
            })
            .into(),
        ),
        (
            "a title and a sum",
            format!("My translation, 2nd try\n\n{clean}Total,5\n").into(),
        ),
        (
            "a row twice",
            changed(|rows| rows.push(rows[1].clone())).into(),
        ),
        ("apostrophes taken off", clean.replace(",'", ",").into()),
    ];
    for (name, bytes) in variants {
        assert!(built(&shop, bytes) == expected, "{name}");
        shop.run("strings p -o p/de.csv").ok();
        assert!(
            built(&shop, shop.bytes("p/de.csv")) == expected,
            "{name}, written again"
        );
    }

    let (patch, printed) = built(
        &shop,
        Vec::from_iter(clean.chars().map(|letter| letter as u8)),
    );
    assert!(
        patch == expected.0
            && printed.starts_with(
                "note[guessed-encoding]: cell C2: the file is not Unicode, and is read as cp1252"
            ),
        "{printed}"
    );
}

#[test]
fn a_windows_code_page_is_that_of_the_games_language() {
    let shop = translating("de.csv");
    shop.edit("p/tioga.toml", "cp437", "cp866");
    built(
        &shop,
        [b"id;translation\r\n", DOOR.as_bytes(), b";\xc4\xe0\r\n"].concat(),
    );
    assert_eq!(shop.built_text(1), b"\x84\xa0");
}

#[test]
fn a_fault_names_its_cell() {
    let shop = translating("de.csv");
    let plain = |sheet: String| sheet.replace('\u{fc}', "ue");
    for (sheet, severity, code, words) in [
        (
            changed(|rows| rows[3][2] = "#NAME?".into()),
            "error",
            "catalogue",
            "cell C4: the spreadsheet took",
        ),
        (
            changed(|rows| rows[3][0].clear()),
            "error",
            "catalogue",
            "cell A4: this row has a translation, but no id",
        ),
        (
            changed(|rows| rows[3][0] = "20.3".into()),
            "error",
            "catalogue",
            "cell A4: `20.3` is not the id",
        ),
        (
            changed(|rows| rows[3][0] = DOOR.into()),
            "error",
            "catalogue",
            "cell C4: message.20.1.1.0.1 is translated twice",
        ),
        (
            changed(|rows| rows[4].push("more".into())),
            "error",
            "catalogue",
            "cell E5: this row has more cells",
        ),
        (
            changed(|rows| rows[0][3] = "translation".into()),
            "error",
            "catalogue",
            "cell D1: a second column",
        ),
        (
            changed(|rows| drop(rows.remove(0))),
            "error",
            "catalogue",
            "no row has the headings",
        ),
        (
            changed(|_| ()).replace("- Fertig", "\"Fertig"),
            "error",
            "catalogue",
            "cell C5: this cell's opening quote",
        ),
        (
            changed(|_| ()).replace("- Fertig", "\"Ja\" Fertig"),
            "error",
            "catalogue",
            "cell C5: this cell starts with a quote",
        ),
        (
            changed(|rows| rows[4][2] = "5 \u{20ac}".into()),
            "error",
            "unencodable",
            "cell C5: the game's code page",
        ),
        (
            changed(|rows| rows[4][1] = "Restored.".into()),
            "warning",
            "stale-translation",
            "cell C5: this translation is not used",
        ),
        (
            changed(|rows| rows[4][0] = "text.3.7".into()),
            "warning",
            "stale-translation",
            "the game has no text.3.7",
        ),
        (
            changed(|rows| rows[4][2] = "Ulo?eno".into()),
            "warning",
            "lost-letters",
            "cell C5",
        ),
    ] {
        shop.write("p/de.csv", plain(sheet));
        shop.reports(severity, code, &["p/de.csv:", words]);
    }
    shop.write("p/de.csv", b"PK\x03\x04");
    shop.reports("error", "catalogue", &["spreadsheet's own file"]);
}

#[test]
fn a_text_that_looks_like_a_formula_stays_text_and_comes_back() {
    let shop = translating("de.csv");
    let texts = ["=1+1", "+1", "-x", "@a", "'=b", "1/2", "'tis", "TRUE"];
    let rows = texts
        .iter()
        .enumerate()
        .map(|(index, text)| format!("({index} {{{text}}})"));
    shop.rows(&format!("(texts 5 {})", rows.collect::<String>()));
    shop.run("strings p -o p/de.csv").ok();
    let sheet = shop.text("p/de.csv");
    assert!(sheet.starts_with("\u{feff}id,original,translation,note\r\n"));
    let cells: Vec<_> = sheet
        .lines()
        .filter(|line| line.starts_with("text.5."))
        .map(|line| line.split(',').nth(1).unwrap())
        .collect();
    assert_eq!(
        cells,
        [
            "'=1+1", "'+1", "'-x", "'@a", "''=b", "'1/2", "'tis", "'TRUE"
        ]
    );

    // Each text is translated by the cell of another.
    let rows = cells
        .iter()
        .zip(cells.iter().rev())
        .enumerate()
        .map(|(index, (original, other))| format!("text.5.{index},{original},{other}\n"));
    assert_eq!(
        built(
            &shop,
            format!("id,original,translation\n{}", rows.collect::<String>())
        )
        .1,
        ""
    );
    assert_eq!(
        shop.bytes("p/build/patch/5.text"),
        tioga_resource::text::write(texts.iter().rev())
    );
}

#[test]
fn running_strings_again_keeps_all_that_the_translator_added() {
    let shop = translating("de.csv");
    let sheet = format!(
        "Draft;;;;\nwho;translation;id;note;original\nme;Zu.;{DOOR};check [message of room 20] twice;The door is locked.\n\
         you;Da.;text.3.1;;Restored.\n;;;to do: fonts;\n"
    );
    shop.write("p/de.csv", sheet);
    shop.rows("(messages 20 (1 1 0 1 NARRATOR {The door is open.})) (texts 3 (1))");
    shop.run("strings p -o p/de.csv").ok();
    let again = shop.text("p/de.csv");
    let door = "CHANGED [message of room 20, said by talker 99 (NARRATOR); noun 1, verb 1, case 0, line 1] check twice\nWas: The door is locked.";
    let start = format!(
        "\u{feff}Draft;;;;\r\nwho;translation;id;note;original\r\nme;Zu.;{DOOR};\"{door}\";The door is open.\r\n"
    );
    assert!(again.starts_with(&start), "{again}");
    assert!(
        again.contains("\r\nyou;Da.;text.3.1;UNUSED [no longer in the game];Restored.\r\n")
            && again.contains("\r\n;;;to do: fonts;\r\n"),
        "{again}"
    );
    shop.run("strings p -o p/de.csv").ok();
    assert_eq!(shop.text("p/de.csv"), again);

    assert_eq!(built(&shop, &again).1, "");
    assert_eq!(shop.built_text(1), b"The door is open.");
    built(&shop, again.replace("CHANGED", ""));
    assert_eq!(shop.built_text(1), b"Zu.");
    shop.run("strings p -o p/de.csv").ok();
    assert!(!shop.text("p/de.csv").contains("Was:"));
}

#[test]
fn words_that_were_typed_over_an_original_are_pointed_out_and_kept() {
    let shop = translating("de.csv");
    shop.edit("p/de.csv", "The door is locked.", "Die Tuer ist zu.");
    shop.reports("warning", "edited-original", &["cell C2", "1 row"]);
    shop.run("strings p -o p/de.csv")
        .ok()
        .says("edited-original");
    assert_eq!(shop.run("strings p -o p/de.csv").ok().stderr, "");
    let sheet = shop.text("p/de.csv");
    assert!(sheet.contains("The door is locked.") && sheet.contains("\nWas: Die Tuer ist zu."));
}

#[test]
fn a_translation_is_used_whatever_its_note_starts_with_and_once_its_original_is_back() {
    let shop = translating("de.csv");
    let sheet =
        format!("id,original,translation,note\n{DOOR},The door is locked.,Zu.,UNUSED on the CD?\n");
    built(&shop, sheet);
    assert_eq!(shop.built_text(1), b"Zu.");
    for text in ["open", "locked"] {
        shop.rows(&format!(
            "(messages 20 (1 1 0 1 NARRATOR {{The door is {text}.}}))"
        ));
        shop.run("strings p -o p/de.csv").ok();
        assert_eq!(shop.text("p/de.csv").contains("CHANGED"), text == "open");
    }
    assert!(shop.text("p/de.csv").contains("UNUSED on the CD?"));
}

#[test]
fn a_sheet_whose_encoding_was_guessed_is_kept_as_it_was() {
    let shop = translating("de.csv");
    let sheet = [format!("id,translation\n{DOOR},T").as_bytes(), b"\xfcr\n"].concat();
    shop.write("p/de.csv", &sheet);
    shop.run("strings p -o p/de.po")
        .ok()
        .says("guessed-encoding");
    shop.run("strings p -o p/de.csv").ok().says("de.csv.bak");
    assert_eq!(shop.bytes("p/de.csv.bak"), sheet);
    shop.write("p/de.csv", &sheet);
    shop.write("p/de.csv.bak", "mine");
    shop.run("strings p -o p/de.csv").ok().says("de.csv.2.bak");
    assert_eq!(shop.bytes("p/de.csv.2.bak"), sheet);
    assert_eq!(shop.text("p/de.csv.bak"), "mine");
}

#[test]
fn a_new_catalogue_starts_with_the_projects_translation() {
    let shop = translating("de.csv");
    let expected = built(&shop, joined(&filled(), ",")).0;
    shop.run("strings p -o p/de.po").ok();
    shop.edit("p/tioga.toml", "de.csv", "de.po");
    assert!(built(&shop, "").0 == expected);
}

#[test]
fn a_catalogue_of_tiny_parts_is_refused_before_they_fill_the_memory() {
    let cells = "id,translation\n".to_owned() + &format!("a{}\n", ",".repeat(255)).repeat(15_626);
    let flags = format!("#, {}\n", "a,".repeat(4_000_000));
    for (name, text, what) in [
        ("de.csv", cells, "cells"),
        ("de.po", flags, "comments and flags"),
    ] {
        let shop = translating(name);
        shop.write(&format!("p/{name}"), text);
        shop.reports("error", "limit", &[&format!("4000000 {what}")]);
    }
}
