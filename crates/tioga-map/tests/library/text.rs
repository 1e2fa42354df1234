use tioga_map::{Bias, Bytes, CodePoints, LineIndex, Origin, Position, Source, TextWriter, Utf16};

use crate::{at, show};

#[test]
fn each_unit_counts_its_own_way_and_a_line_break_is_no_column() {
    let index = LineIndex::new("a\r\né🎫x\ry\n");
    assert_eq!(index.line_column(Bytes(9)), Some((1, Bytes(6))));
    assert_eq!(index.line_column(Bytes(9)), Some((1, CodePoints(2))));
    assert_eq!(index.line_column(Bytes(9)), Some((1, Utf16(3))));
    assert_eq!(index.line_column(Bytes(2)), Some((0, Utf16(1))));
    assert_eq!(
        [
            index.offset(0, Utf16(2)),
            index.offset(2, Utf16(1)),
            index.offset(4, Utf16(0))
        ],
        [None, Some(Bytes(12)), None]
    );
}

#[test]
fn offsets_in_a_file_count_its_own_encoding() {
    let files: [(&[u8], u32); 4] = [
        ("é\nx".as_bytes(), 3),
        ("\u{feff}é\nx".as_bytes(), 6),
        (b"\x82\nx", 2),
        (b"\xff\xfe\xe9\0\n\0x\0", 6),
    ];
    for (file, offset) in files {
        let index = LineIndex::from_file(file);
        let in_text = index.text_offset(offset).unwrap();
        assert_eq!(
            (index.line_column(in_text), index.file_offset(in_text)),
            (Some((1, Utf16(0))), offset)
        );
    }
}

/// An output of one token, which comes from the start of `line` in `source`.
fn token(source: &'static str, line: u32, text: &str) -> TextWriter<'static> {
    let mut out = TextWriter::new();
    let source = out.add_source(Source::new(source));
    out.token(
        text,
        Origin::range(source, Position::new(line, 0), Position::new(line, 9)),
    );
    out
}

#[test]
fn a_token_has_a_start_and_an_end() {
    let (_, map) = token("a", 3, "🎫s").finish().unwrap();
    assert_eq!([at(&map, 0, 2), at(&map, 0, 3)], ["a:3:0", "a:3:9"]);
}

#[test]
fn where_tokens_meet_a_lookup_finds_the_one_that_begins() {
    let (_, map) = TextWriter::join([token("a", 1, "one"), token("b", 2, "two")], "")
        .finish()
        .unwrap();
    assert_eq!(
        [2, 3, 4].map(|column| at(&map, 0, column)),
        ["a:1:0", "b:2:0", "b:2:0"]
    );
    assert_eq!(
        map.locate(0, Position::new(1, 9), Bias::Exact)[0].generated,
        Position::new(0, 3)
    );
}

#[test]
fn each_line_of_a_token_is_mapped() {
    let mut out = TextWriter::new();
    let source = out.add_source(Source::new("a"));
    out.named_token(
        "/* a\r\n b */",
        Origin::range(source, Position::new(5, 2), Position::new(6, 5)),
        "note",
    );
    let (_, map) = out.finish().unwrap();
    assert_eq!(
        map.mappings()
            .map(|mapping| show(&map, Some(mapping)))
            .collect::<Vec<_>>(),
        ["a:5:2 note", "a:6:0", "a:6:5"]
    );
}

#[test]
fn prepending_shifts_only_the_first_line_sideways() {
    let mut out = TextWriter::join([token("a", 1, "one"), token("a", 2, "two")], "\n");
    out.prepend(token("b", 7, "x\nyz"));
    out.token("!", Origin::point(0, Position::new(4, 4)));
    let (text, map) = out.finish().unwrap();
    assert_eq!((text.as_str(), map.sources().len()), ("x\nyzone\ntwo!", 2));
    assert_eq!(
        [
            at(&map, 1, 1),
            at(&map, 1, 2),
            at(&map, 2, 0),
            at(&map, 2, 3)
        ],
        ["b:7:0", "a:1:0", "a:2:0", "a:4:4"]
    );
}

#[test]
fn appended_text_does_not_inherit_the_last_mapping() {
    let (mut out, mut plain) = (token("a", 1, "one"), TextWriter::new());
    plain.write("banner\r");
    out.append(plain);
    let (text, map) = TextWriter::join([TextWriter::new(), token("a", 2, "two")], "\n")
        .finish()
        .unwrap();
    out.append(TextWriter::from_output(&text, &map));
    let (_, map) = out.finish().unwrap();
    assert_eq!([at(&map, 0, 4), at(&map, 1, 0)], ["gap", "a:2:0"]);
}

#[test]
fn a_source_that_was_never_added_is_an_error() {
    let mut out = TextWriter::new();
    out.token("x", Origin::point(3, Position::default()));
    assert!(out.finish().unwrap_err().message().contains("source 3"));
}

#[test]
fn a_range_of_text_becomes_an_origin_in_its_file() {
    let index = LineIndex::from_file("\u{feff}a\r\n🎫 (b\nc)".as_bytes());
    let list = Origin::range(2, Position::new(1, 3), Position::new(2, 2)).with_bytes(11, 5);
    assert_eq!(index.origin(2, Bytes(8)..Bytes(13)), Some(list));
    assert_eq!(index.origin(2, Bytes(8)..Bytes(14)), None);
    assert_eq!(index.origin(2, Bytes(8)..Bytes(7)), None);
}
