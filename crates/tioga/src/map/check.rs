//! `tioga map check`.

use std::io::Write;
use std::process::ExitCode;

use serde::Serialize;
use tioga_map::{Doubt, DoubtKind, SourceKind, limits};

use super::open::{MapArgs, Opened};
use super::positions::Generated;
use super::{files, place, sources, terminal};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map check app.css
  tioga map check --strict build/debug/110.script.map";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Treat doubtful content as an error
    #[arg(long)]
    strict: bool,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map: MapArgs,
}

#[derive(Serialize, Default)]
struct Verdict {
    valid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    format: Option<&'static str>,
    errors: Vec<String>,
    warnings: Vec<String>,
    /// The sources that the map could not be compared with.
    missing_sources: Vec<String>,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut verdict = match args.map.open() {
        Ok(opened) => judge(&opened),
        Err(error) if args.json => Verdict {
            errors: vec![format!("{error:#}")],
            ..Verdict::default()
        },
        Err(error) => return Err(error),
    };
    if args.strict {
        verdict.errors.append(&mut verdict.warnings);
    }
    verdict.valid = verdict.errors.is_empty();
    verdict
        .errors
        .iter()
        .for_each(|error| terminal::tell("error", error));
    verdict
        .warnings
        .iter()
        .for_each(|warning| terminal::tell("warning", warning));
    let mut out = terminal::stdout();
    if args.json {
        terminal::json(&mut out, &verdict)?;
    } else if let (true, Some(format)) = (verdict.valid, verdict.format) {
        if let Some(first) = verdict.missing_sources.first() {
            let count = terminal::count(verdict.missing_sources.len(), "source");
            terminal::tell(
                "note",
                format_args!("{count} could not be found to compare with, such as {first}"),
            );
        }
        terminal::line(
            &mut out,
            format_args!("{}: valid ({format})", args.map.map.display()),
        )?;
    }
    out.flush()?;
    Ok(if verdict.valid {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn judge(opened: &Opened) -> Verdict {
    let doubts = opened
        .map
        .doubts(|source| opened.text(source), opened.generated_text());
    let stale = opened
        .source_indexes()
        .filter_map(|source| opened.staleness(source))
        .chain(stale_resource(opened));
    let warnings = stale.chain(doubts.iter().map(|doubt| describe(opened, doubt)));
    let is_missing = |&source: &u32| {
        opened.map.sources()[source as usize].kind() != SourceKind::Unknown
            && opened.text(source).is_none()
            && opened.staleness(source).is_none()
    };
    Verdict {
        valid: true,
        format: Some(opened.map.format().name()),
        errors: opened
            .verbatim_problem()
            .iter()
            .map(|problem| opened.fault(problem).to_string())
            .collect(),
        warnings: warnings
            .map(|warning| opened.fault(warning).to_string())
            .collect(),
        missing_sources: opened
            .source_indexes()
            .filter(is_missing)
            .map(|source| opened.shown_name(source))
            .collect(),
    }
}

fn stale_resource(opened: &Opened) -> Option<String> {
    let (hash, path) = (opened.map.generated_sha256()?, opened.generated_path()?);
    let differs = sources::sha256(&files::read_ordinary(&path, limits::FILE_BYTES)?) != *hash;
    differs.then(|| {
        format!(
            "the map is stale: it was not made for {}; build again",
            files::shown(&path)
        )
    })
}

fn describe(opened: &Opened, doubt: &Doubt) -> String {
    let generated = Generated::new(doubt.first.generated, opened.map.format());
    let problem = match doubt.kind {
        DoubtKind::PastEndOfSource => "past the end of the source",
        DoubtKind::PastEndOfLine => "past the end of a source line",
        DoubtKind::PastEndOfOutput => "past the end of the generated file or line",
        DoubtKind::UnknownSource => "in a source that the file does not name",
        DoubtKind::CodeGoesOn => {
            return format!(
                "the map ends at {generated}, but the code goes on: it may be out of step, as after a `verbatim` block"
            );
        }
        _ => "in doubt",
    };
    let origin = doubt
        .first
        .origin
        .map(|origin| format!(", from {}", place::describe(opened, origin)))
        .unwrap_or_default();
    format!(
        "{} {problem}; the first is at {generated}{origin}",
        terminal::count(doubt.count, "mapping")
    )
}
