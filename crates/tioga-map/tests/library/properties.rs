//! Seeded random maps. A failure names its seed.

use fastrand::Rng;
use tioga_map::explorerscript::{Coordinate, Mark};
use tioga_map::solidity::{compress, decompress};
use tioga_map::{
    Argument, Bias, Bytes, CallStack, ColumnUnit, Expansion, Format, Jump, LineIndex, MapBuilder,
    Mapping, Origin, Position, Source, SourceMap, Step,
};

use crate::{at, show};

const FORMATS: [Format; 4] = [
    Format::Ecma426,
    Format::Native,
    Format::Solidity,
    Format::ExplorerScript,
];

fn for_seeds(count: u64, check: impl Fn(&mut Rng)) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check(&mut Rng::with_seed(seed))
        }));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

/// Mostly small, and now and then of any width up to `bits`.
fn number(rng: &mut Rng, bits: u32) -> u32 {
    let width = if rng.u8(..8) == 0 {
        rng.u32(0..=bits)
    } else {
        3
    };
    rng.u32(..1 << width)
}

fn text(rng: &mut Rng, most: usize) -> String {
    let pieces = [
        "a",
        "bc",
        " ",
        "é",
        "🎫",
        "\"",
        "\\",
        "\\\\",
        "\n",
        "\r\n",
        "\r",
        "\t",
        "\u{1}",
        "/",
        "a longer run of plain text",
    ];
    (0..rng.usize(..=most))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect()
}

/// A map with all that `format` holds, and numbers of up to `bits` bits.
fn random_map(rng: &mut Rng, format: Format, bits: u32) -> SourceMap<'static> {
    let mut builder = MapBuilder::new(format);
    let sources = rng.u32(1..4);
    for index in 0..sources {
        let source = Source::new(format!("{index}{}", text(rng, 3)));
        builder.add_source(match format {
            Format::Ecma426 => source.with_content(text(rng, 80)),
            Format::ExplorerScript if index == 0 => Source::unnamed(),
            _ => source,
        });
    }
    let mut offset = 0;
    for _ in 0..number(rng, 9) * 4 {
        let mut position = || Position::new(number(rng, bits), number(rng, bits));
        let (start, end, source) = (position(), position(), rng.u32(..sources));
        let ranged =
            Origin::range(source, start, end).with_bytes(number(rng, bits), number(rng, bits));
        offset += 1 + number(rng, 10);
        let mut mapping =
            Mapping::new(Position::offset(offset), Some(Origin::point(source, start)));
        mapping.is_instruction = format != Format::Ecma426;
        match format {
            Format::Ecma426 => mapping.generated = Position::new(rng.u32(..6), number(rng, bits)),
            Format::Native => {
                (mapping.origin, mapping.begins_statement) = (Some(ranged), rng.bool())
            }
            Format::Solidity => {
                mapping.origin = ranged.bytes.map(|bytes| Origin::of_bytes(source, bytes))
            }
            _ if rng.u8(..8) == 0 => builder.add_mark(Mark::new(
                text(rng, 3),
                Origin::range(0, start, end),
                Coordinate::new(rng.i32(..), 2),
                Coordinate::new(1, 0),
            )),
            _ => {}
        }
        if matches!(format, Format::Native | Format::Solidity) {
            (mapping.jump, mapping.depth) = (
                rng.choice([Jump::Regular, Jump::Into, Jump::Out]),
                Some(rng.u32(..3)),
            );
        }
        if format != Format::ExplorerScript && rng.u8(..6) == 0 {
            mapping.origin = None;
        } else if matches!(format, Format::Ecma426 | Format::Native) && rng.bool() {
            mapping.name = Some(builder.add_name(text(rng, 2)));
        }
        if matches!(format, Format::Native | Format::ExplorerScript) && source > 0 {
            let mut expansion = Expansion::new(text(rng, 2), source);
            (
                expansion.called_in,
                expansion.first_offset,
                expansion.return_address,
            ) = (Some(Origin::point(0, end)), Some(offset), Some(offset + 1));
            expansion
                .arguments
                .push(Argument::new(text(rng, 2), text(rng, 2)));
            mapping.expansion = Some(builder.add_expansion(expansion));
        }
        builder.push(mapping);
    }
    builder.finish().unwrap()
}

/// Everything that a map says, with paths in place of indexes.
fn contents(map: &SourceMap<'_>) -> Vec<String> {
    let describe = |mut mapping: Mapping| {
        let source = mapping.origin.map(|origin| {
            (
                map.source_of(&origin).path(),
                map.source_of(&origin).content(),
            )
        });
        let frames: Vec<_> = map
            .macro_frames(&mapping)
            .map(|frame| {
                (
                    &frame.name,
                    frame.called_in,
                    &frame.arguments,
                    frame.return_address,
                )
            })
            .collect();
        mapping
            .origin
            .iter_mut()
            .for_each(|origin| origin.source = 0);
        format!("{mapping:?} {source:?} {:?} {frames:?}", map.name(&mapping))
    };
    map.mappings()
        .map(describe)
        .chain(map.marks().iter().map(|mark| format!("{mark:?}")))
        .collect()
}

#[test]
fn every_format_reads_what_it_writes() {
    for_seeds(150, |rng| {
        for format in FORMATS {
            let built = random_map(rng, format, 31);
            let json = built.to_json();
            let read = SourceMap::parse(&json).unwrap();
            assert_eq!((read.format(), contents(&read)), (format, contents(&built)));
            assert_eq!(read.to_json(), json);
            serde_json::from_str::<serde_json::Value>(&json).unwrap();
            assert_eq!(
                decompress(&compress(built.elements())).unwrap(),
                built.elements().collect::<Vec<_>>()
            );
        }
    });
}

#[test]
fn composing_equals_looking_up_twice() {
    for_seeds(200, |rng| {
        let (outer, inner) = (
            random_map(rng, Format::Ecma426, 4),
            random_map(rng, Format::Ecma426, 4),
        );
        let composed = outer.compose(&[0], &inner).unwrap();
        for position in
            (0..7).flat_map(|line| (0..18).map(move |column| Position::new(line, column)))
        {
            let first = outer.lookup(position);
            let twice = match first.and_then(|first| first.origin) {
                Some(Origin {
                    source: 0,
                    start: Some(start),
                    ..
                }) => inner
                    .lookup(start)
                    .map_or("gap".into(), |second| show(&inner, Some(second))),
                _ => show(&outer, first),
            };
            assert_eq!(at(&composed, position.line, position.column), twice);
        }
    });
}

#[test]
fn lookups_in_both_directions_equal_a_plain_search() {
    for_seeds(100, |rng| {
        let map = random_map(rng, Format::Ecma426, 12);
        let all: Vec<Mapping> = map.mappings().collect();
        for _ in 0..50 {
            let position = Position::new(rng.u32(..7), number(rng, 12));
            let line = || {
                all.iter()
                    .copied()
                    .filter(|mapping| mapping.generated.line == position.line)
            };
            let exact = line().find(|mapping| mapping.generated == position);
            assert_eq!(
                map.lookup(position),
                exact.or(line().rfind(|mapping| mapping.generated < position))
            );
            assert_eq!(
                map.lookup_with(position, Bias::After),
                line().find(|mapping| mapping.generated >= position)
            );

            let mut made: Vec<_> = all
                .iter()
                .filter(|mapping| mapping.origin == Some(Origin::point(0, position)))
                .map(|mapping| mapping.generated)
                .collect();
            made.dedup();
            assert_eq!(
                map.locate(0, position, Bias::Exact)
                    .iter()
                    .map(|mapping| mapping.generated)
                    .collect::<Vec<_>>(),
                made
            );
        }
    });
}

#[test]
fn the_line_index_agrees_with_counting() {
    for_seeds(100, |rng| {
        let text = text(rng, 100).replace(['\n', '\r'], if rng.bool() { "é" } else { "\n" });
        let index = LineIndex::new(text.as_str());
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let (line, before) = (
                text[..offset].matches('\n').count() as u32,
                text[..offset].rsplit('\n').next().unwrap(),
            );
            let columns = [
                (ColumnUnit::Bytes, before.len()),
                (ColumnUnit::CodePoints, before.chars().count()),
                (ColumnUnit::Utf16, before.encode_utf16().count()),
            ];
            for (unit, column) in columns {
                let (offset, position) = (Bytes(offset as u32), Position::new(line, column as u32));
                assert_eq!(
                    (
                        index.position(offset, unit),
                        index.offset_of(position, unit)
                    ),
                    (Some(position), Some(offset))
                );
            }
        }
    });
}

#[test]
fn a_damaged_map_is_refused_or_works_but_never_panics() {
    let source = LineIndex::new("one\né two\n");
    for_seeds(1500, |rng| {
        let format = rng.choice(FORMATS).unwrap();
        let mut bytes = random_map(rng, format, 31).to_json().into_bytes();
        for _ in 0..rng.usize(1..3) {
            let (at, byte) = (
                rng.usize(..bytes.len()),
                rng.choice(*b"019ACg/+,;:-\"\\[]{}u\n\xc3").unwrap(),
            );
            match rng.u8(..3) {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => _ = bytes.remove(at),
            }
        }
        let Ok(map) = SourceMap::from_bytes(&bytes) else {
            return;
        };
        serde_json::from_slice::<serde::de::IgnoredAny>(&bytes).expect("only JSON is accepted");
        assert_eq!(SourceMap::parse(&map.to_json()).unwrap().len(), map.len());
        map.doubts(|_| Some(&source), Some(&source));
        let mut stack = CallStack::new(&map);
        map.mappings()
            .for_each(|mapping| _ = stack.step(mapping.offset()));
        let converted = FORMATS.map(|to| {
            map.convert(to, |_| Some(&source), Some(&source))
                .map(|conversion| conversion.map)
        });
        let changed = [
            map.remap(&(0..50).map(|old| (old, old / 2)).collect()),
            map.compose(&[0], &random_map(rng, Format::Ecma426, 4)),
        ];
        for result in converted.into_iter().chain(changed).flatten() {
            SourceMap::parse(&result.to_json()).unwrap();
        }
    });
}

#[test]
fn steps_make_the_map_that_single_mappings_do() {
    for_seeds(600, |rng| {
        let pieces = ["(a ", "b)", "\n", "\r\n", "\r", "\t\t", "é🎫"];
        let kinds = pieces.len() - rng.usize(..2);
        let text: String = (0..rng.usize(..80))
            .map(|_| pieces[rng.usize(..kinds)])
            .collect();
        let mark = if rng.u8(..4) == 0 { "\u{feff}" } else { "" };
        let lines = LineIndex::from_file([mark, &text].concat().as_bytes());
        let [mut by_step, mut singly] = [(); 2].map(|()| {
            let mut builder = MapBuilder::native("0.script", [0; 32], 1 << 20);
            builder.add_source(Source::new("a.sc"));
            builder.add_source(Source::included("b.sh"));
            builder.add_name("f");
            builder.add_expansion(Expansion::new("M", 1));
            builder
        });
        let mut offset = 0u32;
        for _ in 0..rng.usize(..5) {
            let (source, mut like) = (rng.u32(..2), Mapping::new(Position::default(), None));
            (like.name, like.expansion) = (rng.bool().then_some(0), rng.bool().then_some(0));
            like.is_instruction = rng.bool();
            let mut steps = Vec::new();
            for _ in 0..rng.usize(..30) {
                // Now and then a step goes back, or lies outside the text, or is too far for any map.
                offset =
                    (offset + number(rng, 16)).saturating_sub(20 * u32::from(rng.u8(..40) == 0));
                let start = rng.u32(..text.len() as u32 + 2);
                let end = (start + number(rng, 8)).saturating_sub(1);
                let far = u32::from(rng.u16(..2000) == 0) << 31;
                let mut step = Step::new(offset | far, Bytes(start)..Bytes(end));
                step.jump = [Jump::Regular, Jump::Into, Jump::Out][rng.usize(..3)];
                step.begins_statement = rng.bool();

                let mut mapping = like;
                mapping.generated = Position::offset(step.offset);
                mapping.origin = lines.origin(source, step.text.clone());
                (mapping.jump, mapping.begins_statement) = (Some(step.jump), step.begins_statement);
                singly.push(mapping);
                steps.push(step);
            }
            by_step.push_steps(like, source, &lines, steps);
        }
        let [by_step, singly] = [by_step, singly].map(|builder| {
            builder
                .finish()
                .map(|map| map.to_json())
                .map_err(|error| error.to_string())
        });
        assert_eq!(by_step, singly);
    });
}
