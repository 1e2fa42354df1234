//! `tioga map locate`.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use tioga_map::{Format, Position};

use super::open::{MapArgs, Opened};
use super::positions::{Bias, Generated, parse_from_one, parse_offset};
use super::{files, terminal};

/// How many sources an error lists.
const LISTED: usize = 20;

pub(super) const EXAMPLES: &str = "Examples:
  tioga map locate app.min.js.map src/cart.ts:12:5
  tioga map locate build/debug/110.script.map rm110.sc:31 --bias after";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print one line of JSON for each generated position
    #[arg(long)]
    json: bool,
    /// What to take when nothing starts there: the nearest column on the line, or without a column the nearest line
    #[arg(long, default_value = "exact")]
    bias: Bias,
    #[command(flatten)]
    map: MapArgs,
    /// The source as the map writes it, its path on disk, or a unique ending; then a line, and perhaps a column
    #[arg(value_name = "SOURCE:LINE[:COLUMN]", value_parser = parse_place, help_heading = None)]
    place: Place,
}

#[derive(Clone)]
struct Place {
    source: String,
    line: u32,
    column: Option<u32>,
}

/// Reads from the right, since a source may hold colons of its own.
fn parse_place(text: &str) -> Result<Place, &'static str> {
    fn last_number(text: &str) -> Option<(&str, &str)> {
        text.rsplit_once(':')
            .filter(|(rest, number)| !rest.is_empty() && parse_offset(number).is_some())
    }
    let from_one = |number| parse_from_one(number).ok_or("lines and columns start at 1");
    let (rest, last) =
        last_number(text).ok_or("expected a source and a line, such as rm110.sc:31")?;
    Ok(match last_number(rest) {
        Some((source, line)) => Place {
            source: source.into(),
            line: from_one(line)?,
            column: Some(from_one(last)?),
        },
        None => Place {
            source: rest.into(),
            line: from_one(last)?,
            column: None,
        },
    })
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let opened = args.map.open()?;
    let (map, Place { line, column, .. }) = (&opened.map, args.place.clone());
    let mut hits = BTreeSet::new();
    for source in find_sources(&opened, &args.place.source)? {
        if map.format() == Format::Solidity && opened.text(source).is_none() {
            let name = opened.shown_name(source);
            return Err(opened.fault(format_args!(
                "{name} is not at hand, so its lines are unknown: give solc's input with --input"
            )));
        }
        if let Some(problem) = opened.staleness(source) {
            terminal::tell("warning", opened.fault(problem));
        }
        let found = match column {
            Some(column) => map.locate(source, Position::new(line, column), args.bias.into()),
            None => map.locate_line(source, line, args.bias.into()),
        };
        hits.extend(found.iter().map(|mapping| mapping.generated));
    }
    opened.warn_of_verbatim();
    if hits.is_empty() && !args.json {
        terminal::tell(
            "note",
            "nothing starts there; --bias before or --bias after takes the nearest place",
        );
    }
    let mut out = terminal::stdout();
    for hit in hits {
        let hit = Generated::new(hit, map.format());
        if args.json {
            terminal::json(&mut out, &hit)?
        } else {
            terminal::line(&mut out, hit)?
        }
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// The sources that `wanted` means. There are several only if the map lists one file more than once.
fn find_sources(opened: &Opened, wanted: &str) -> anyhow::Result<Vec<u32>> {
    let on_disk = files::real(Path::new(wanted));
    let ending = wanted.replace('\\', "/");
    let ending = ending.trim_start_matches("./");
    let lower_case = ending.to_lowercase();
    type Test<'a> = &'a dyn Fn(u32, &str) -> bool;
    let tests: [Test<'_>; 4] = [
        &|_, name| name == wanted,
        &|source, _| {
            opened
                .expected_path(source)
                .is_some_and(|path| files::real(&path) == on_disk)
        },
        &|_, name| files::ends_with(&name.replace('\\', "/"), ending),
        &|source, _| {
            files::ends_with(
                &opened.shown_name(source).replace('\\', "/").to_lowercase(),
                &lower_case,
            )
        },
    ];
    let named = || {
        opened
            .source_indexes()
            .filter_map(|source| Some((source, opened.source_name(source)?)))
    };
    for (rank, test) in tests.into_iter().enumerate() {
        let (sources, names): (Vec<u32>, BTreeSet<&str>) =
            named().filter(|&(source, name)| test(source, name)).unzip();
        let is_ending = rank >= 2;
        if is_ending && names.len() > 1 {
            return Err(opened.fault(format_args!(
                "`{wanted}` is the ending of several sources; name one of them:{}",
                list(names)
            )));
        }
        if !sources.is_empty() {
            return Ok(sources);
        }
    }
    Err(opened.fault(format_args!(
        "`{wanted}` is not one of its sources:{}",
        list(named().map(|(_, name)| name).collect())
    )))
}

pub(super) fn list(names: BTreeSet<&str>) -> String {
    let listed: String = names
        .iter()
        .take(LISTED)
        .map(|name| format!("\n  {}", terminal::safe(name)))
        .collect();
    match names.len() {
        0 => " it names none".into(),
        1..=LISTED => listed,
        count => format!(
            "{listed}\n  and {} more, which `tioga map info` shows",
            count - LISTED
        ),
    }
}
