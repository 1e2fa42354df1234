//! Printing text that comes from a map or its sources.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use serde::Serialize;
use tioga_map::{ColumnUnit, LineIndex, Position};
use unicode_width::UnicodeWidthStr;

/// The bytes of a line shown before a mark, and from it on. Minified lines are megabytes long.
const BEFORE_MARK: usize = 80;
const FROM_MARK: usize = 120;

/// Whether a terminal would obey a character instead of showing it.
fn is_command(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with every such character spelled out.
pub(super) fn safe(text: &str) -> Cow<'_, str> {
    if !text.contains(is_command) {
        return text.into();
    }
    let spell = |c: char| {
        if is_command(c) {
            c.escape_default().to_string()
        } else {
            c.to_string()
        }
    };
    text.chars().map(spell).collect()
}

pub(super) fn stdout() -> impl Write {
    BufWriter::new(io::stdout().lock())
}

/// Prints one line of a result.
pub(super) fn line(out: &mut impl Write, text: impl Display) -> io::Result<()> {
    writeln!(out, "{}", safe(&text.to_string()))
}

/// Prints one line of JSON. JSON itself escapes only the first 32 controls.
pub(super) fn json(out: &mut impl Write, value: &impl Serialize) -> anyhow::Result<()> {
    let mut text = serde_json::to_string(value)?;
    if text.contains(is_command) {
        let spell = |c: char| {
            if is_command(c) {
                format!("\\u{:04x}", u32::from(c))
            } else {
                c.to_string()
            }
        };
        text = text.chars().map(spell).collect();
    }
    Ok(writeln!(out, "{text}")?)
}

/// Prints a warning or note. The result does not depend on its being seen.
pub(super) fn tell(severity: &str, message: impl Display) {
    let _ = line(&mut io::stderr(), format_args!("{severity}: {message}"));
}

/// `1 source`, `2 sources`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Prints the line at `start`, and marks it from there to `end` or the end of the line.
pub(super) fn excerpt(
    out: &mut impl Write,
    text: &LineIndex<'_>,
    start: Position,
    end: Option<Position>,
    unit: ColumnUnit,
) -> io::Result<()> {
    let Some(line) = text.line(start.line) else {
        return Ok(());
    };
    let byte = |position| {
        text.convert(position, unit, ColumnUnit::Bytes)
            .map_or(line.len(), |at| at.column as usize)
    };
    let from = byte(start);
    let to = end.map_or(from, |end| {
        if end.line == start.line {
            byte(end).max(from)
        } else {
            line.len()
        }
    });
    let first = line.floor_char_boundary(from.saturating_sub(BEFORE_MARK));
    let last = line.floor_char_boundary(from + FROM_MARK);
    let to = to.min(last);
    let [before, marked, after] = [first..from, from..to, to..last]
        .map(|part| safe(&line[part].replace('\t', "    ")).into_owned());
    let ellipsis = |is_cut| if is_cut { "..." } else { "" };
    let before = format!("{}{before}", ellipsis(first > 0));
    let number = format!("{:>5}", u64::from(start.line) + 1);
    writeln!(
        out,
        "{number} | {before}{marked}{after}{}",
        ellipsis(last < line.len())
    )?;
    let indent = |text: &str| " ".repeat(text.width());
    writeln!(
        out,
        "{} | {}{}",
        indent(&number),
        indent(&before),
        "^".repeat(marked.width().max(1))
    )
}
