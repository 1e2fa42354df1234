//! `tioga map info`.

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Serialize;
use tioga_map::explorerscript::{Coordinate, Mark};
use tioga_map::{ColumnUnit, Format, Mapping, Position, SourceKind};

use super::open::{MapArgs, Opened};
use super::place::{self, Place};
use super::terminal;

pub(super) const EXAMPLES: &str = "Examples:
  tioga map info app.min.js.map
  tioga map info --json SCRIPT/MILL/nested.exps.sm";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map: MapArgs,
}

#[derive(Serialize)]
struct Info<'a> {
    format: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    debug_id: Option<&'a str>,
    mappings: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    generated_lines: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generated_length: Option<u32>,
    names: usize,
    functions: usize,
    macro_expansions: usize,
    sources: Vec<SourceInfo<'a>>,
    /// The output that no source made.
    no_source: Share,
    marks: Vec<MarkInfo<'a>>,
}

#[derive(Serialize)]
struct SourceInfo<'a> {
    source: Option<&'a str>,
    kind: &'static str,
    embedded: bool,
    ignored: bool,
    #[serde(flatten)]
    share: Share,
}

#[derive(Serialize, Clone, Copy)]
struct Share {
    mappings: usize,
    /// ExplorerScript's keys are not bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    generated_bytes: Option<u64>,
}

#[derive(Serialize)]
struct MarkInfo<'a> {
    name: &'a str,
    #[serde(rename = "macro", skip_serializing_if = "Option::is_none")]
    macro_name: Option<&'a str>,
    #[serde(flatten)]
    place: Place<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    argument_index: Option<i32>,
    x: serde_json::Number,
    y: serde_json::Number,
    x_relative: i32,
    y_relative: i32,
    x_offset: i32,
    y_offset: i32,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let opened = args.map.open()?;
    opened.warn_of_verbatim();
    let info = gather(&opened);
    let mut out = terminal::stdout();
    if args.json {
        terminal::json(&mut out, &info)?
    } else {
        print(&mut out, &opened, &info)?
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn gather(opened: &Opened) -> Info<'_> {
    let map = &opened.map;
    let nothing = Share {
        mappings: 0,
        generated_bytes: (map.format() != Format::ExplorerScript).then_some(0),
    };
    let (mut shares, mut no_source) = (vec![nothing; map.sources().len()], nothing);
    let mut mappings = map.mappings().peekable();
    while let Some(mapping) = mappings.next() {
        let share = mapping
            .origin
            .map_or(&mut no_source, |origin| &mut shares[origin.source as usize]);
        let next = mappings
            .peek()
            .map(|next| next.generated)
            .filter(|next| next.line == mapping.generated.line);
        share.mappings += 1;
        share.generated_bytes = share
            .generated_bytes
            .map(|bytes| bytes + u64::from(size(opened, &mapping, next)));
    }
    let sources =
        opened
            .source_indexes()
            .zip(map.sources())
            .zip(shares)
            .map(|((index, source), share)| SourceInfo {
                source: opened.source_name(index),
                kind: match source.kind() {
                    SourceKind::File => "file",
                    SourceKind::Included => "included",
                    SourceKind::Generated => "generated",
                    _ => "unknown",
                },
                embedded: source.has_content(),
                ignored: source.is_ignored(),
                share,
            });
    Info {
        format: map.format().name(),
        file: map.file(),
        debug_id: map.debug_id(),
        mappings: map.len(),
        generated_lines: (!map.format().is_bytecode()).then(|| map.line_count()),
        generated_length: map.generated_length(),
        names: map.names().len(),
        functions: map.functions().len(),
        macro_expansions: map.expansions().len(),
        sources: sources.collect(),
        no_source,
        marks: map
            .marks()
            .iter()
            .map(|mark| mark_info(opened, mark))
            .collect(),
    }
}

/// The bytes from a mapping to the next on its line. Without the generated text, a column counts as a byte.
fn size(opened: &Opened, mapping: &Mapping, next: Option<Position>) -> u32 {
    let start = mapping.generated;
    let Some(text) = opened.generated_text() else {
        let end = next
            .map(|next| next.column)
            .or(opened.map.generated_length());
        return end.map_or(0, |end| end.saturating_sub(start.column));
    };
    let length = text.line(start.line).map_or(0, |line| line.len() as u32);
    let byte = |position| {
        text.convert(position, ColumnUnit::Utf16, ColumnUnit::Bytes)
            .map_or(length, |at| at.column)
    };
    next.map_or(length, byte) - byte(start)
}

fn mark_info<'a>(opened: &'a Opened, mark: &'a Mark) -> MarkInfo<'a> {
    let number = |coordinate: Coordinate| {
        let tiles = coordinate.tiles();
        serde_json::Number::from_f64(tiles)
            .filter(|_| tiles.fract() != 0.0)
            .unwrap_or_else(|| (tiles as i64).into())
    };
    MarkInfo {
        name: &mark.name,
        macro_name: mark.macro_name.as_deref(),
        place: Place::new(opened, mark.origin),
        argument_index: mark.argument_index,
        x: number(mark.x),
        y: number(mark.y),
        x_relative: mark.x.relative,
        y_relative: mark.y.relative,
        x_offset: mark.x.offset,
        y_offset: mark.y.offset,
    }
}

fn print(out: &mut impl Write, opened: &Opened, info: &Info<'_>) -> io::Result<()> {
    let nonzero = |count: usize| (count > 0).then(|| count.to_string());
    let facts = [
        ("format", Some(info.format.to_owned())),
        ("file", info.file.map(str::to_owned)),
        ("debug id", info.debug_id.map(str::to_owned)),
        ("mappings", Some(info.mappings.to_string())),
        ("generated lines", info.generated_lines.and_then(nonzero)),
        (
            "generated bytes",
            info.generated_length.map(|length| length.to_string()),
        ),
        ("sources", Some(info.sources.len().to_string())),
        ("names", nonzero(info.names)),
        ("functions", nonzero(info.functions)),
        ("macro expansions", nonzero(info.macro_expansions)),
        ("position marks", nonzero(info.marks.len())),
    ];
    for (label, value) in facts
        .into_iter()
        .filter_map(|(label, value)| Some((label, value?)))
    {
        terminal::line(out, format_args!("{label:<18}{value}"))?;
    }
    let mut rows: Vec<(Share, String)> = opened
        .source_indexes()
        .zip(&info.sources)
        .map(|(index, source)| {
            let notes = [
                (matches!(source.kind, "included" | "generated"), source.kind),
                (source.embedded, "embedded"),
                (source.ignored, "ignored"),
            ];
            let notes: String = notes
                .into_iter()
                .filter(|&(applies, _)| applies)
                .map(|(_, note)| format!(" ({note})"))
                .collect();
            (source.share, opened.shown_name(index) + &notes)
        })
        .collect();
    rows.extend((info.no_source.mappings > 0).then(|| (info.no_source, "<no source>".into())));
    rows.sort_by_key(|(share, _)| std::cmp::Reverse((share.generated_bytes, share.mappings)));
    writeln!(out, "\n{:>10}{:>10}  source", "bytes", "mappings")?;
    for (share, name) in rows {
        let bytes = share
            .generated_bytes
            .map_or("-".into(), |bytes| bytes.to_string());
        terminal::line(
            out,
            format_args!("{bytes:>10}{:>10}  {name}", share.mappings),
        )?;
    }
    if !info.marks.is_empty() {
        writeln!(out, "\n{:>10}{:>10}  mark", "x", "y")?;
    }
    for mark in opened.map.marks() {
        let within = mark
            .macro_name
            .as_ref()
            .map(|name| format!(", in macro {name}"))
            .unwrap_or_default();
        let (x, y, at) = (
            mark.x.tiles(),
            mark.y.tiles(),
            place::describe(opened, mark.origin),
        );
        terminal::line(
            out,
            format_args!("{x:>10}{y:>10}  {} at {at}{within}", mark.name),
        )?;
    }
    Ok(())
}
