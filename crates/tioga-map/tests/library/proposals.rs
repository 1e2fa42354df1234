//! Range mappings and scopes, beyond the proposals' own tests.

use serde_json::{Value, json};
use tioga_map::scopes::{Binding, GeneratedRange, OriginalScope, Scopes};
use tioga_map::{
    Bias, ComposeOptions, Format, MapBuilder, Mapping, Origin, Position, ReadOptions, Remedy,
    Source, SourceMap,
};

const SIDE: u32 = 6;

fn at(line: u32, column: u32) -> Position {
    Position::new(line, column)
}

fn grid() -> impl Iterator<Item = Position> {
    (0..SIDE * SIDE).map(|cell| at(cell / SIDE, cell % SIDE))
}

fn place(map: &SourceMap<'_>, position: Position) -> Option<Position> {
    map.lookup(position)?.origin?.start
}

/// Ranges, points and gaps, through a round of writing and reading.
fn random_map(rng: &mut fastrand::Rng) -> SourceMap<'static> {
    let mut builder = MapBuilder::new(Format::Ecma426);
    builder.add_source(Source::new("a.js"));
    for generated in grid() {
        let origin = Origin::point(0, at(rng.u32(..SIDE), rng.u32(..SIDE)));
        let mut mapping = Mapping::new(generated, (rng.u8(..8) > 0).then_some(origin));
        mapping.is_range = rng.bool();
        if rng.u8(..6) == 0 {
            builder.push(mapping);
        }
    }
    let built = builder.finish().unwrap();
    let read = SourceMap::parse(&built.to_json()).unwrap().into_owned();
    assert!(read.mappings().eq(built.mappings()));
    read
}

#[test]
fn composed_ranges_answer_as_the_two_maps_in_turn() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (outer, inner) = (random_map(&mut rng), random_map(&mut rng));
        let composed = outer.compose(&[0], &inner).unwrap();
        for position in grid() {
            let expected = place(&outer, position).and_then(|between| place(&inner, between));
            assert_eq!(
                place(&composed, position),
                expected,
                "{position} in {} {}",
                outer.to_json(),
                inner.to_json()
            );
        }
    }
}

#[test]
fn a_place_inside_a_range_is_located() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let map = random_map(&mut rng);
        for position in grid() {
            let Some(found) = map.lookup(position).filter(|found| found.is_range) else {
                continue;
            };
            let start = found.origin.unwrap().start.unwrap();
            let hits = map.locate(0, start, Bias::Exact);
            assert!(hits.contains(&found), "{position} in {}", map.to_json());
            assert!(
                hits.iter()
                    .all(|hit| place(&map, hit.generated) == Some(start))
            );
        }
    }
}

#[test]
fn ranges_go_by_the_order_of_the_string_and_end_with_their_section() {
    let part =
        json!({"version": 3, "sources": ["a"], "mappings": "IAAA,JACA", "rangeMappings": "B"});
    let empty = json!({"version": 3, "sources": [], "mappings": ""});
    let section =
        |line: u32, map: &Value| json!({"offset": {"line": line, "column": 0}, "map": map});
    let text =
        json!({"version": 3, "sections": [section(1, &part), section(3, &empty)]}).to_string();
    let map = SourceMap::parse(&text).unwrap();
    let places = [at(1, 2), at(1, 6), at(2, 3), at(3, 0)].map(|position| place(&map, position));
    assert_eq!(
        places,
        [Some(at(1, 0)), Some(at(0, 2)), Some(at(1, 3)), None]
    );
}

/// `main` calls `area`, which is inlined, and whose variable is in two places in turn.
fn inlined() -> SourceMap<'static> {
    let mut builder = MapBuilder::new(Format::Ecma426);
    builder.add_source(Source::new("without.js"));
    let source = builder.add_source(Source::new("a.js"));
    let [area, main, width, w] = ["area", "main", "width", "w"].map(|name| builder.add_name(name));
    builder.push(Mapping::new(
        at(0, 12),
        Some(Origin::point(source, at(1, 2))),
    ));
    let function = |name, line, variables| {
        let mut scope = OriginalScope::new(source, at(line, 0), at(line + 2, 1));
        (
            scope.parent,
            scope.name,
            scope.is_stack_frame,
            scope.variables,
        ) = (Some(0), Some(name), true, variables);
        scope
    };
    let mut scopes = Scopes::default();
    let root = OriginalScope::new(source, at(0, 0), at(9, 0));
    scopes.original = vec![
        root,
        function(area, 0, vec![width]),
        function(main, 4, vec![]),
    ];
    let mut outer = GeneratedRange::new(at(0, 0), at(2, 1));
    (outer.definition, outer.is_stack_frame) = (Some(2), true);
    let mut inner = GeneratedRange::new(at(0, 10), at(1, 5));
    (inner.parent, inner.definition) = (Some(0), Some(1));
    inner.call_site = Some(Origin::point(source, at(5, 2)));
    inner.bindings = vec![vec![
        Binding::new(at(0, 10), None),
        Binding::new(at(0, 14), Some(w)),
    ]];
    scopes.generated = vec![outer, inner];
    builder.set_scopes(scopes);
    builder.finish().unwrap()
}

fn calls<'m>(map: &'m SourceMap<'_>, position: Position) -> Vec<(&'m str, Position)> {
    let name = |scope: u32| map.name_at(map.scopes().original[scope as usize].name?);
    let calls = map.calls_at(position).into_iter();
    calls
        .map(|call| {
            (
                call.function.and_then(name).unwrap(),
                call.origin.start.unwrap(),
            )
        })
        .collect()
}

#[test]
fn scopes_are_written_as_the_draft_spells_them() {
    let (map, spelled) = (
        inlined(),
        "A,BAAA,BFAAA,DE,CCB,BFCAC,CCB,CDA,EGAE,ECKD,GA,IBFC,HAAEE,FBF,FBB",
    );
    let text = map.to_json();
    assert_eq!(
        serde_json::from_str::<Value>(&text).unwrap()["scopes"],
        spelled
    );
    assert_eq!(SourceMap::parse(&text).unwrap().scopes(), map.scopes());
}

#[test]
fn an_inlined_call_is_a_frame_of_its_own_in_every_section() {
    let part: Value = serde_json::from_str(&inlined().to_json()).unwrap();
    let sections = [0, 5].map(|line| json!({"offset": {"line": line, "column": 3}, "map": part}));
    let text = json!({"version": 3, "sections": sections}).to_string();
    let mut joined = SourceMap::parse(&text).unwrap();
    joined.rename_sources(|_| None);
    let text = joined.to_json();
    assert!(!text.contains("sections"));
    let map = SourceMap::parse(&text).unwrap();
    for line in [0, 5] {
        assert_eq!(
            calls(&map, at(line, 15)),
            [("area", at(1, 2)), ("main", at(5, 2))]
        );
    }
}

#[test]
fn what_is_not_kept_is_reported() {
    let outer = r#"{"version": 3, "sources": ["b.js"], "mappings": "AAAY", "rangeMappings": "B", "scopes": "BAAA,CBA"}"#;
    let outer = SourceMap::parse(outer).unwrap();
    let composed = outer
        .compose_with(&[0], &inlined(), &ComposeOptions::default())
        .unwrap();
    assert_eq!(calls(&composed.map, at(0, 0)), [("area", at(1, 2))]);
    assert_eq!(
        Vec::from_iter(composed.losses),
        [
            "the generated ranges and bindings of the inner map's scopes",
            "the outer map's scopes"
        ]
    );
    let losses = outer
        .convert(Format::Native, |_| None, None)
        .unwrap()
        .losses;
    assert!(losses.contains("scopes") && losses.contains("range mappings, except their starts"));
}

#[test]
fn faulty_scopes_are_refused_or_left_out() {
    for (scopes, problem) in [
        ("BAAA", "has no end"),
        ("CAA", "outside any scope"),
        ("BBAAE,CAA", "`names` has 1 entries, and no index 2"),
        ("A,BAAA,CAA", "`sources` has 1 entries, and no index 1"),
        ("A,ECAA,FA", "the list of scopes has 0"),
        ("A,EIA,FA", "hidden"),
        ("A,EAA,HAAAA,FA", "list of bindings"),
        ("A,EAA,IBAA,FA", "`sources`"),
        ("BA", "a number is missing"),
    ] {
        let text = json!({"version": 3, "sources": ["a"], "names": ["n"], "mappings": "AAAA", "scopes": scopes}).to_string();
        let error = SourceMap::parse(&text).unwrap_err();
        assert!(error.message().contains(problem), "{scopes}: {error}");
        assert_eq!(error.remedy(), Some(Remedy::BeLenient));
        let mut options = ReadOptions::default();
        options.lenient = true;
        let map = SourceMap::parse_with(&text, &options).unwrap();
        assert_eq!((map.warnings().len(), map.len()), (1, 1));
        assert!(!map.to_json().contains("scopes"));
    }
}

#[test]
fn scopes_that_could_not_be_written_are_not_built() {
    let changes: [fn(&mut Scopes); 5] = [
        |scopes| scopes.original[1].end = at(20, 0),
        |scopes| scopes.original[2].parent = None,
        |scopes| scopes.original[2].start = at(1, 0),
        |scopes| scopes.generated[1].definition = Some(3),
        |scopes| scopes.generated[1].bindings[0].clear(),
    ];
    let build = |change: fn(&mut Scopes)| {
        let (model, mut builder) = (inlined(), MapBuilder::new(Format::Ecma426));
        model
            .sources()
            .iter()
            .for_each(|source| _ = builder.add_source(source.clone()));
        model
            .names()
            .for_each(|name| _ = builder.add_name(name.to_owned()));
        let mut scopes = model.scopes().clone();
        change(&mut scopes);
        builder.set_scopes(scopes);
        builder.finish().is_ok()
    };
    assert!(build(|_| {}));
    assert_eq!(changes.map(build), [false; 5]);
}

#[test]
fn a_map_too_large_for_its_ranges_opens_without_them() {
    let most = tioga_map::limits::SEGMENTS_WITH_RANGES;
    let map = |segments: usize, ranges: &str| {
        let mappings = "AAAA".to_owned() + &",C".repeat(segments - 1);
        format!(r#"{{"version":3,"sources":["a"],"mappings":"{mappings}"{ranges}}}"#)
    };
    let section = |line, map| format!(r#"{{"offset":{{"line":{line},"column":0}},"map":{map}}}"#);
    let range = r#","rangeMappings":"B""#;
    let sections = [map(2, range), map(most, ""), map(2, range)];
    let sections: Vec<_> = (0..).zip(sections).map(|(n, it)| section(n, it)).collect();
    let index = format!(r#"{{"version":3,"sections":[{}]}}"#, sections.join(","));
    for (text, segments) in [(map(most + 1, range), most + 1), (index, most + 4)] {
        let map = SourceMap::parse(&text).unwrap();
        assert_eq!((map.len(), map.has_range_mappings()), (segments, false));
        let [warning] = map.warnings() else {
            panic!("{:?}", map.warnings())
        };
        assert!(warning.to_string().contains("range mappings"), "{warning}");
    }
}
