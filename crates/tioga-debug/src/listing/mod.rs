//! Listings of compiled scripts.

pub(crate) mod code;
mod data;
mod instructions;

use std::io::Write;

use anyhow::Result;
use tioga_map::Position;
use tioga_project::printable;

use crate::subject::{Loaded, Subject};

/// The bytes shown beside a row. The longest instruction has this many.
const SHOWN_BYTES: usize = 6;

/// An instruction or a datum.
#[non_exhaustive]
pub struct Row {
    pub offset: usize,
    /// The function, object or branch target that starts here.
    pub label: Option<String>,
    pub text: String,
    /// Whether the label is that of a branch target.
    is_target: bool,
}

impl Row {
    fn new(offset: usize, text: impl Into<String>) -> Self {
        Self {
            offset,
            label: None,
            text: text.into(),
            is_target: false,
        }
    }

    fn labelled(self, label: impl Into<String>) -> Self {
        Self {
            label: Some(label.into()),
            ..self
        }
    }
}

/// The rows of a pair, by rising offset. Each lasts until the next.
#[non_exhaustive]
pub struct Listing {
    pub script: Vec<Row>,
    pub heap: Vec<Row>,
}

impl Subject {
    /// Lists a script and its heap, without source lines.
    pub fn listing(&self, number: u16) -> Result<Listing> {
        let loaded = self.require(number)?;
        let mut script = data::script_tables(self, &loaded);
        script.extend(instructions::rows(self, &loaded));
        let mut heap = data::heap(self, &loaded);
        for rows in [&mut script, &mut heap] {
            rows.sort_by_key(|row| row.offset);
        }
        Ok(Listing { script, heap })
    }

    /// Writes the listing for people: with bytes, and with source lines where there is a map.
    pub fn write_listing(&self, number: u16, out: &mut dyn Write) -> Result<()> {
        let (loaded, listing) = (self.require(number)?, self.listing(number)?);
        writeln!(out, "; script {number}: {} bytes", loaded.pair.script.len())?;
        let mut last_line = None;
        write_rows(out, &listing.script, &loaded.pair.script, |row| {
            let line = self.source_line(&loaded, row.offset)?;
            let repeats = last_line.as_ref() == Some(&line) && row.label.is_none();
            (!repeats).then(|| last_line.insert(line).clone())
        })?;
        writeln!(out, "\n; heap {number}: {} bytes", loaded.pair.heap.len())?;
        write_rows(out, &listing.heap, &loaded.pair.heap, |_| None)
    }

    fn source_line(&self, loaded: &Loaded, offset: usize) -> Option<String> {
        let map = loaded.map.as_ref()?;
        let mapping = map
            .lookup(Position::offset(offset as u32))
            .filter(|mapping| mapping.is_instruction)?;
        let origin = mapping.origin?;
        let (source, line) = (self.source(map, &origin), origin.start?.line);
        let text = source
            .lines
            .as_ref()
            .and_then(|lines| lines.line(line))
            .unwrap_or_default();
        let within = map
            .macro_frames(&mapping)
            .next()
            .map(|used| format!(" (macro {})", used.name));
        let line = format!(
            "{}:{}{}: {}",
            source.path,
            line + 1,
            within.unwrap_or_default(),
            text.trim()
        );
        Some(printable(&line.replace('\t', " ")))
    }
}

fn write_rows(
    out: &mut dyn Write,
    rows: &[Row],
    bytes: &[u8],
    mut comment: impl FnMut(&Row) -> Option<String>,
) -> Result<()> {
    let ends = rows
        .iter()
        .skip(1)
        .map(|row| row.offset)
        .chain([bytes.len()]);
    for (row, end) in rows.iter().zip(ends) {
        if let Some(label) = &row.label {
            writeln!(out, "{}{label}:", if row.is_target { "  " } else { "\n" })?;
        }
        if let Some(comment) = comment(row) {
            writeln!(out, "    ; {comment}")?;
        }
        let own = bytes.get(row.offset..end).unwrap_or_default();
        let hex: String = own
            .iter()
            .take(SHOWN_BYTES)
            .map(|byte| format!("{byte:02x} "))
            .collect();
        writeln!(
            out,
            "    {:04x}  {hex:width$} {}",
            row.offset,
            row.text,
            width = 3 * SHOWN_BYTES
        )?;
    }
    Ok(())
}
