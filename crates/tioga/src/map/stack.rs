//! `tioga map stack`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};
use serde::Serialize;
use tioga_map::evm_trace::{Contracts, TraceFrame};
use tioga_map::files::MapFile;
use tioga_map::{CallStack, Frame, FrameKind};
use tioga_project::counted;

use super::open::MapArgs;
use super::place::{self, Found};
use super::{positions, terminal};
use crate::progress::{self, Metered};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map stack out --trace trace.json
  tioga map stack out/Vault.sol/Vault.json --trace trace.json
  tioga map stack build-info.json 0 86 93 101
  tioga map stack build-info.json - < counters.txt";

const VIA_IR: &str = "this was built with viaIR, so frames may be missing or on a wrong line; for an exact stack, build without it";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print one line of JSON for each frame
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map: MapArgs,
    /// The offsets that ran, in order, or - to read them from standard input; not with --trace
    #[arg(value_name = "POSITION", required_unless_present = "trace", help_heading = None)]
    positions: Vec<String>,
    /// Take the positions from the JSON of debug_traceTransaction, or - for standard input; MAP may then be a folder of artifacts
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "positions",
        help_heading = "Solidity"
    )]
    trace: Option<PathBuf>,
}

#[derive(Serialize, Default)]
struct FrameInfo<'a> {
    kind: &'static str,
    offset: u32,
    #[serde(rename = "macro", skip_serializing_if = "Option::is_none")]
    macro_name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contract: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    candidates: &'a [&'a str],
    #[serde(flatten)]
    found: Option<Found<'a>>,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut out = terminal::stdout();
    match &args.trace {
        Some(trace) => of_trace(&args, trace, &mut out)?,
        None => of_positions(&args, &mut out)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn of_positions(args: &Args, out: &mut impl Write) -> anyhow::Result<()> {
    if args.map.map.is_dir() {
        bail!(
            "{} is a folder, which goes only with a transaction's trace: give that as `--trace FILE`",
            args.map.map.display()
        );
    }
    let file = args.map.open()?;
    let format = file.map().format();
    if !format.is_bytecode() {
        bail!(terminal::about(
            &file,
            "a map of text has no jump kinds or depths to make a stack of"
        ));
    }
    let mut stack = CallStack::new(file.map());
    let (mut unmapped, mut first_unmapped) = (0, None);
    positions::for_each(&args.positions, format, out, |_, position| {
        if !stack.step(position.column) {
            file.cut_short().map_or(Ok(()), Err)?;
            unmapped += 1;
            first_unmapped.get_or_insert(position.column);
        }
        if stack.depth() > tioga_map::limits::STACK_FRAMES {
            let most = tioga_map::limits::STACK_FRAMES;
            let message = format!("too many calls that have not returned: the limit is {most}");
            bail!(terminal::about(&file, message));
        }
        Ok(())
    })?;
    if let Some(first) = first_unmapped {
        let count = counted(unmapped, "unmapped position");
        terminal::tell(
            "warning",
            format_args!("skipped {count}, the first being {first}"),
        );
    }
    let mut frames = stack.frames().enumerate();
    frames.try_for_each(|(number, frame)| print(out, args.json, number, &file, &frame))
}

fn of_trace(args: &Args, path: &Path, out: &mut impl Write) -> anyhow::Result<()> {
    let contracts = Contracts::open(&args.map.map, &args.map.solidity.options())?;
    let ending = if path == Path::new("-") {
        contracts.follow(io::stdin().lock(), Path::new("standard input"))?
    } else {
        let file = std::fs::File::open(path);
        let file = file.with_context(|| format!("cannot read {}", path.display()))?;
        progress::during("Following the trace", |meter| {
            meter.expect(file.metadata().map_or(0, |file| file.len()));
            contracts.follow(Metered(file, meter), path)
        })?
    };
    if !ending.failed {
        terminal::tell(
            "note",
            "the transaction did not revert; this is where it ended",
        );
    }
    let mut warnings = BTreeSet::new();
    warnings.extend(ending.is_via_ir.then(|| VIA_IR.to_owned()));
    for (number, frame) in ending.frames.iter().enumerate() {
        match frame {
            TraceFrame::Mapped { file, frame } => {
                let stale = frame
                    .mapping
                    .origin
                    .and_then(|origin| file.stale_source(origin.source));
                warnings.extend(stale.map(|stale| terminal::worded(&stale)));
                print(out, args.json, number, file, frame)?;
            }
            TraceFrame::Unknown {
                offset,
                address,
                candidates,
            } => {
                let info = FrameInfo {
                    kind: "unknown",
                    offset: *offset,
                    address: address.as_deref(),
                    candidates,
                    ..FrameInfo::default()
                };
                warnings.insert(why_unknown(&info));
                if args.json {
                    terminal::json(out, &info)?;
                } else {
                    let at = (address.iter()).map(|address| format!(" at {address}"));
                    let at: String = at.collect();
                    terminal::line(
                        out,
                        format_args!("#{number} <unknown contract{at}> (offset {offset})"),
                    )?;
                }
            }
            _ => {}
        }
    }
    out.flush()?;
    warnings
        .iter()
        .for_each(|warning| terminal::tell("warning", warning));
    Ok(())
}

fn why_unknown(frame: &FrameInfo<'_>) -> String {
    let code = (frame.address).map_or("a contract".into(), |address| {
        format!("the contract at {address}")
    });
    match frame.candidates {
        [] => format!("the trace enters {code}, for which there is no map here"),
        several => format!(
            "the trace enters {code}, whose steps fit each of {}; pick one with --contract",
            several.join(", ")
        ),
    }
}

fn print(
    out: &mut impl Write,
    json: bool,
    number: usize,
    file: &MapFile,
    frame: &Frame,
) -> anyhow::Result<()> {
    let info = frame_info(file, frame);
    if json {
        return terminal::json(out, &info);
    }
    let origin = frame.mapping.origin;
    let place = origin.map_or("<no source>".into(), |origin| file.describe(origin));
    let name = match (info.macro_name, info.contract, info.function) {
        (Some(name), ..) => format!(" {name}"),
        (_, Some(contract), Some(function)) => format!(" in {contract}.{function}"),
        (_, None, Some(function)) => format!(" in {function}"),
        _ => String::new(),
    };
    let (kind, offset) = (info.kind, info.offset);
    terminal::line(
        out,
        format_args!("#{number} {place} ({kind}{name}, offset {offset})"),
    )?;
    Ok(origin.map_or(Ok(()), |origin| place::excerpt(out, file, origin))?)
}

fn frame_info<'a>(file: &'a MapFile, frame: &Frame) -> FrameInfo<'a> {
    let mut mapping = frame.mapping;
    let expansion = file
        .map()
        .macro_frames(&mapping)
        .next()
        .filter(|_| frame.kind == FrameKind::Macro);
    // Each macro has a frame of its own here.
    mapping.expansion = None;
    let definition = mapping.origin.and_then(|origin| file.definition_at(origin));
    FrameInfo {
        kind: match frame.kind {
            FrameKind::Call => "call",
            FrameKind::Modifier => "modifier",
            FrameKind::Macro => "macro",
            _ => "current",
        },
        offset: mapping.offset(),
        macro_name: expansion.map(|expansion| expansion.name.as_str()),
        function: (definition.map(|own| own.name)).or(file.map().name(&mapping)),
        contract: definition.and_then(|own| own.contract),
        found: Found::new(file, &mapping),
        ..FrameInfo::default()
    }
}
