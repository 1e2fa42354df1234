//! `tioga map convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use tioga_map::{Conversion, Format, SourceMap};

use super::open::{MapArgs, Opened};
use super::{files, terminal};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map convert build/debug/110.script.map --to solidity -o 110.json";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// Where to write the map
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Print what was lost as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map: MapArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Ecma426,
    Solidity,
    Explorerscript,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let to = match args.to {
        Target::Ecma426 => Format::Ecma426,
        Target::Solidity => Format::Solidity,
        Target::Explorerscript => Format::ExplorerScript,
    };
    let opened = args.map.open()?;
    opened.ensure_spares_its_files(&args.output)?;
    opened.warn_of_verbatim();
    let folder = files::folder_of(&args.output);
    let Conversion { map, losses, .. } = if to == opened.map.format() {
        converted(&opened, &opened.map_moved_to(&folder), to)?
    } else {
        converted(&opened, &opened.map_relative_to(&folder), to)?
    };
    files::write(&args.output, &map.to_json())?;

    for loss in &losses {
        terminal::tell("note", format_args!("{} cannot hold {loss}", to.name()));
    }
    let script = map
        .sources()
        .first()
        .and_then(|script| script.path())
        .filter(|_| to == Format::ExplorerScript);
    if let Some(script) = script
        .filter(|script| files::strip_suffix(&files::name_of(&args.output), ".sm") != Some(script))
    {
        let script = files::shown(&files::real(&folder.join(script)));
        terminal::tell(
            "note",
            format_args!(
                "explorerscript cannot hold the script's name, which it takes from the map's: to keep it, write to {script}.sm"
            ),
        );
    }
    if args.json {
        terminal::json(
            &mut std::io::stdout(),
            &serde_json::json!({ "format": to.name(), "lost": losses }),
        )?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Converts `map`, which has the sources of `opened`.
pub(super) fn converted(
    opened: &Opened,
    map: &SourceMap<'static>,
    to: Format,
) -> anyhow::Result<Conversion<'static>> {
    for problem in opened
        .source_indexes()
        .filter_map(|source| opened.staleness(source))
    {
        terminal::tell("warning", opened.fault(problem));
    }
    let way_out = if map.format() == Format::Solidity {
        "give solc's input with --input"
    } else {
        "put it where the map expects it"
    };
    let conversion = map.convert(to, |source| opened.text(source), opened.generated_text());
    conversion.map_err(|error| match error.kind() {
        tioga_map::ErrorKind::Unsupported => opened.fault(format_args!("{error}: {way_out}")),
        _ => opened.fault(error),
    })
}
