//! Parsing, look-ups, writing, composing and heap. Each comparison first checks that both give the same answers.

use std::error::Error;

use oxc_sourcemap::{SourceMap as OxcMap, Token};
use tioga_map::{Format, MapBuilder, Mapping, Origin, Position, Source, SourceMap};

use crate::measure::{Row, heap, held, time};

const OXC: &str = "oxc_sourcemap";
const LOOKUPS: usize = 1_000_000;

/// Source, line, column and name.
type Answer = Option<(u32, u32, u32, Option<u32>)>;

#[inline]
fn our_answer(mapping: Option<Mapping>) -> Answer {
    let (origin, name) = (mapping?.origin?, mapping?.name);
    Some((
        origin.source,
        origin.start?.line,
        origin.start?.column,
        name,
    ))
}

#[inline]
fn their_answer(token: Option<Token>) -> Answer {
    let token = token?;
    Some((
        token.get_source_id()?,
        token.get_src_line(),
        token.get_src_col(),
        token.get_name_id(),
    ))
}

#[inline]
fn digest(answers: impl Iterator<Item = Answer>) -> u32 {
    answers
        .flatten()
        .fold(0, |sum, (source, line, column, name)| {
            sum.wrapping_add(source ^ line ^ column ^ name.unwrap_or(0))
        })
}

/// A map that is ready for look-ups: the first one builds their index.
fn parse(text: &str) -> tioga_map::Result<SourceMap<'_>> {
    SourceMap::parse(text).inspect(|map| _ = std::hint::black_box(map.lookup(Position::default())))
}

pub fn compare(text: &str) -> Result<Vec<Row>, Box<dyn Error>> {
    let (ours, our_heap) = held(|| parse(text));
    let (theirs, map_heap) = held(|| OxcMap::from_json_string(text));
    let (ours, theirs) = (ours?, theirs?);
    let (table, table_heap) = held(|| theirs.generate_lookup_table());
    let (smallest, smallest_heap) = held(|| srcmap_sourcemap::SourceMap::from_json(text));
    drop(smallest?);
    let (_, owned_heap) = held(|| parse(text).map(SourceMap::into_owned));

    // At a random segment, or a few columns after it.
    let mut rng = fastrand::Rng::with_seed(1);
    let starts: Vec<Position> = ours.mappings().map(|mapping| mapping.generated).collect();
    let near = |_| {
        rng.choice(&starts)
            .map(|start| Position::new(start.line, start.column + rng.u32(..4)))
    };
    let positions: Vec<Position> = (0..LOOKUPS).filter_map(near).collect();
    let our_lookups = || {
        positions
            .iter()
            .map(|&position| our_answer(ours.lookup(position)))
    };
    let their_lookups = || {
        positions
            .iter()
            .map(|at| their_answer(theirs.lookup_token(&table, at.line, at.column)))
    };
    assert!(our_lookups().eq(their_lookups()), "the look-ups differ");
    assert!(
        OxcMap::from_json_string(&ours.to_json())?
            .get_tokens()
            .eq(theirs.get_tokens()),
        "the written map differs"
    );

    let outer_text = minifier_map(&starts)?;
    let (our_outer, their_outer) = (
        SourceMap::parse(&outer_text)?,
        OxcMap::from_json_string(&outer_text)?,
    );
    let places = |answer: Answer| answer.map(|(_, line, column, _)| (line, column));
    let (our_composed, their_composed) = (
        our_outer.compose(&[0], &ours)?,
        compose(&their_outer, &theirs),
    );
    let their_places = their_composed
        .get_tokens()
        .map(|token| places(their_answer(Some(token))));
    assert!(
        our_composed
            .mappings()
            .map(|mapping| places(our_answer(Some(mapping))))
            .eq(their_places),
        "the composed maps differ"
    );

    let their_parse = || {
        OxcMap::from_json_string(text)
            .inspect(|map| drop(std::hint::black_box(map.generate_lookup_table())))
    };
    Ok(vec![
        time("parse", OXC, || parse(text), their_parse),
        time(
            "1M look-ups",
            OXC,
            || digest(our_lookups()),
            || digest(their_lookups()),
        ),
        time("write", OXC, || ours.to_json(), || theirs.to_json_string()),
        time(
            "compose",
            OXC,
            || our_outer.compose(&[0], &ours),
            || compose(&their_outer, &theirs),
        ),
        heap("heap", OXC, our_heap, map_heap + table_heap),
        // This peer copies what it needs from the input, so we do too.
        heap(
            "heap, owning its text",
            "srcmap-sourcemap",
            owned_heap,
            smallest_heap,
        ),
    ])
}

/// The map of a later step that keeps every token, in order, and puts a thousand on each line.
fn minifier_map(tokens: &[Position]) -> tioga_map::Result<String> {
    let mut builder = MapBuilder::new(Format::Ecma426);
    let source = builder.add_source(Source::new("bundle.js"));
    for (index, &token) in (0..).zip(tokens) {
        builder.push(Mapping::new(
            Position::new(index / 1000, index % 1000 * 3),
            Some(Origin::point(source, token)),
        ));
    }
    Ok(builder.finish()?.to_json())
}

/// oxc has no call for composing. This is the loop that its look-up cursor is made for.
fn compose<'a>(outer: &OxcMap<'a>, inner: &'a OxcMap<'a>) -> OxcMap<'a> {
    let mut cursor = inner.lookup_cursor();
    let trace = |token: Token| {
        let (line, column) = (token.get_dst_line(), token.get_dst_col());
        match their_answer(cursor.lookup_token(token.get_src_line(), token.get_src_col())) {
            Some((source, to_line, to_column, name)) => {
                Token::new(line, column, to_line, to_column, Some(source), name)
            }
            None => Token::unmapped(line, column),
        }
    };
    OxcMap::new(
        None,
        inner.get_names().map(Into::into).collect(),
        None,
        inner
            .get_sources()
            .map(|source| source.map(Into::into))
            .collect(),
        inner
            .get_source_contents()
            .map(|text| text.map(Into::into))
            .collect(),
        outer.get_tokens().map(trace).collect(),
        None,
    )
}
