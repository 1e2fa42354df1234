//! `tioga map stack`.

use std::io::Write;
use std::process::ExitCode;

use serde::Serialize;
use tioga_map::{CallStack, Frame, FrameKind};

use super::open::{MapArgs, Opened};
use super::place::{self, Found};
use super::{positions, terminal};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map stack build-info.json 0 86 93 101
  tioga map stack build-info.json - < counters.txt";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print one line of JSON for each frame
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map: MapArgs,
    /// The offsets that ran, in order, or - to read them from standard input
    #[arg(value_name = "POSITION", required = true, help_heading = None)]
    positions: Vec<String>,
}

#[derive(Serialize)]
struct FrameInfo<'a> {
    kind: &'static str,
    offset: u32,
    #[serde(rename = "macro", skip_serializing_if = "Option::is_none")]
    macro_name: Option<&'a str>,
    #[serde(flatten)]
    found: Option<Found<'a>>,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let opened = args.map.open()?;
    if !opened.map.format().is_bytecode() {
        return Err(opened.fault("a map of text has no jump kinds or depths to make a stack of"));
    }
    let (mut stack, mut out) = (CallStack::new(&opened.map), terminal::stdout());
    let (mut unmapped, mut first_unmapped) = (0, None);
    positions::for_each(
        &args.positions,
        opened.map.format(),
        &mut out,
        |_, position| {
            if !stack.step(position.column) {
                opened
                    .verbatim_problem()
                    .map_or(Ok(()), |problem| Err(opened.fault(problem)))?;
                unmapped += 1;
                first_unmapped.get_or_insert(position.column);
            }
            if stack.depth() > tioga_map::limits::STACK_FRAMES {
                return Err(opened.fault(format_args!(
                    "too many calls that have not returned: the limit is {}",
                    tioga_map::limits::STACK_FRAMES
                )));
            }
            Ok(())
        },
    )?;
    if let Some(first) = first_unmapped {
        terminal::tell(
            "warning",
            format_args!(
                "skipped {}, the first being {first}",
                terminal::count(unmapped, "unmapped position")
            ),
        );
    }
    for (number, frame) in stack.frames().enumerate() {
        let info = frame_info(&opened, &frame);
        if args.json {
            terminal::json(&mut out, &info)?;
            continue;
        }
        let place = frame.mapping.origin.map_or("<no source>".into(), |origin| {
            place::describe(&opened, origin)
        });
        let name = info
            .macro_name
            .or(opened.map.name(&frame.mapping))
            .map(|name| format!(" {name}"))
            .unwrap_or_default();
        let of = if info.macro_name.is_some() || name.is_empty() {
            ""
        } else {
            " in"
        };
        terminal::line(
            &mut out,
            format_args!(
                "#{number} {place} ({}{of}{name}, offset {})",
                info.kind, info.offset
            ),
        )?;
        if let Some(origin) = frame.mapping.origin {
            place::excerpt(&mut out, &opened, origin)?;
        }
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn frame_info<'a>(opened: &'a Opened, frame: &Frame) -> FrameInfo<'a> {
    let mut mapping = frame.mapping;
    let expansion = opened
        .map
        .macro_frames(&mapping)
        .next()
        .filter(|_| frame.kind == FrameKind::Macro);
    // Each macro has a frame of its own here.
    mapping.expansion = None;
    FrameInfo {
        kind: match frame.kind {
            FrameKind::Call => "call",
            FrameKind::Modifier => "modifier",
            FrameKind::Macro => "macro",
            _ => "current",
        },
        offset: mapping.offset(),
        macro_name: expansion.map(|expansion| expansion.name.as_str()),
        found: Found::new(opened, &mapping),
    }
}
