//! Finds the header of a sheet, wherever it is, and reads the rows by it.

use std::mem;
use std::sync::Arc;

use tioga_compiler::{Code, Diagnostic, Location};
use tioga_syntax::{SourceFile, Span};

use super::rows::{Cell, Rows, cell_name};
use super::{HEADINGS, Sheet, guard, note};
use crate::catalogue::{Entry, Id, too_many};
use crate::error::{Result, stop_at_errors};
use crate::limits;

const SEPARATORS: [u8; 4] = *b",;\t|";

const QUOTING: &str = r#"a cell with a quote, a line break or the separator in it stands in quotes, and each quote inside is written """#;

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    sheet: Sheet,
    /// The cells of the header as it was saved.
    width: usize,
}

pub(in crate::catalogue) fn read(file: &Arc<SourceFile>) -> Result<(Sheet, Vec<Entry>)> {
    let (separator, header_row, header) = find_header(&file.text).ok_or_else(|| {
        let fault = Diagnostic::error(
            Code::Catalogue,
            Location::start_of(file),
            "no row has the headings `id` and `translation`",
        );
        fault.help(format!(
            "put them back; the first row of a new file is `{}`",
            HEADINGS.join(",")
        ))
    })?;
    // Where a space follows each separator of the header, it is no part of a text either.
    let is_padded = header[1..]
        .iter()
        .all(|cell| file.text[cell.span.range()].starts_with(' '));
    let mut reader = Reader {
        file,
        sheet: Sheet::new(separator),
        width: header.len(),
    };
    reader.header(header, header_row)?;

    let (mut entries, mut faults, mut cell_count) = (Vec::new(), Vec::new(), 0);
    for (cells, row) in Rows::new(&file.text, separator).padded(is_padded).zip(1..) {
        let cells = cells.map_err(|fault| {
            reader
                .fault(fault.column, row, fault.span, &fault.message)
                .help(QUOTING)
        })?;
        if is_header(&cells) || cells.iter().all(|cell| cell.text.trim().is_empty()) {
            continue;
        }
        if entries.len() + reader.sheet.above.len() + faults.len() == limits::CATALOGUE_ENTRIES {
            return Err(too_many(file, cells[0].span, limits::CATALOGUE_ENTRIES, "entries").into());
        }
        cell_count += cells.len();
        if cell_count > limits::CATALOGUE_PARTS {
            let fault = too_many(file, cells[0].span, limits::CATALOGUE_PARTS, "cells");
            return Err(fault.help("delete the columns that you do not need").into());
        }
        match reader.entry(cells, row, row < header_row) {
            // Excel's hint at the separator would make it pass over the byte order mark.
            Ok(entry) if entry.id.is_none() && row == 1 && entry.extras[0].starts_with("sep=") => {}
            Ok(entry) if entry.id.is_none() && row < header_row => {
                reader.sheet.above.push(entry.extras)
            }
            Ok(entry) => entries.push(entry),
            Err(fault) => faults.push(fault),
        }
    }
    stop_at_errors(faults)?;
    Ok((reader.sheet, entries))
}

/// The separator, the number of the row, and its cells. Sorting may have moved the header to any row.
fn find_header(text: &str) -> Option<(u8, usize, Vec<Cell>)> {
    let mut found: Option<(u8, usize, Vec<Cell>)> = None;
    for separator in SEPARATORS {
        let rows = found
            .as_ref()
            .map_or(limits::CATALOGUE_ENTRIES, |(_, row, _)| row - 1);
        let mut rows = Rows::new(text, separator).zip(1..=rows);
        let header = rows.find_map(|(cells, row)| {
            Some((separator, row, cells.ok().filter(|cells| is_header(cells))?))
        });
        found = header.or(found);
    }
    found
}

fn is_heading(cell: &Cell, heading: &str) -> bool {
    cell.text
        .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
        .eq_ignore_ascii_case(heading)
}

fn is_header(cells: &[Cell]) -> bool {
    ["id", "translation"]
        .iter()
        .all(|heading| cells.iter().any(|cell| is_heading(cell, heading)))
}

impl Reader<'_> {
    /// A column that is missing is added, for when the file is written again.
    fn header(&mut self, cells: Vec<Cell>, row: usize) -> Result<()> {
        let mut added = Vec::new();
        for (index, heading) in HEADINGS.into_iter().enumerate() {
            let mut found = cells
                .iter()
                .enumerate()
                .filter(|(_, cell)| is_heading(cell, heading));
            self.sheet.columns[index] = found
                .next()
                .map_or(cells.len() + added.len(), |(column, _)| column);
            if let Some((column, cell)) = found.next() {
                let fault = self.fault(
                    column,
                    row,
                    cell.span,
                    &format!("a second column is headed `{heading}`"),
                );
                return Err(fault
                    .help("give the one that is not meant another heading")
                    .into());
            }
            added.extend((self.sheet.columns[index] >= cells.len()).then(|| heading.to_owned()));
        }
        self.sheet.header = cells
            .iter()
            .map(|cell| cell.text.trim().to_owned())
            .chain(added)
            .collect();
        Ok(())
    }

    /// A row that is the translator's own gives an entry with nothing but its cells.
    fn entry(
        &self,
        cells: Vec<Cell>,
        row: usize,
        is_above: bool,
    ) -> std::result::Result<Entry, Diagnostic> {
        let [id_column, _, translation_column, _] = self.sheet.columns;
        let span_of = |column: usize| {
            cells
                .get(column)
                .or(cells.last())
                .map_or(Span::default(), |cell| cell.span)
        };
        let text_of = |column: usize| cells.get(column).map_or("", |cell| cell.text.trim());
        let mut entry = Entry {
            id: Id::parse(text_of(id_column)),
            span: span_of(translation_column),
            row,
            ..Entry::default()
        };

        if entry.id.is_none() && !is_above && !text_of(translation_column).is_empty() {
            let message = match text_of(id_column) {
                "" => "this row has a translation, but no id".to_owned(),
                label => format!("`{label}` is not the id of a text"),
            };
            let help = "put the id back, or clear the row's translation; the ids must stay as `tioga strings` wrote them";
            return Err(self
                .fault(id_column, row, span_of(id_column), &message)
                .help(help));
        }
        if entry.id.is_some() {
            if let Some(column) =
                (self.width..cells.len()).find(|&column| !text_of(column).is_empty())
            {
                let fault = self.fault(
                    column,
                    row,
                    span_of(column),
                    "this row has more cells than the header",
                );
                return Err(fault.help("give the column a heading").help(QUOTING));
            }
            if guard::is_fault(text_of(translation_column)) {
                let fault = self.fault(
                    translation_column,
                    row,
                    entry.span,
                    "the spreadsheet took this translation for a formula, and lost it",
                );
                return Err(fault.help("type it again with an apostrophe before it, like '- Hello"));
            }
        }

        entry.extras = cells.into_iter().map(|cell| cell.text).collect();
        if entry.id.is_some() {
            let take = |column: usize| {
                entry
                    .extras
                    .get_mut(column)
                    .map(mem::take)
                    .unwrap_or_default()
            };
            let [label, original, translation, note] = self.sheet.columns.map(take);
            (entry.label, entry.original, entry.translation) =
                (label, guard::remove(original), guard::remove(translation));
            note::read(note, &mut entry);
        }
        Ok(entry)
    }

    fn fault(&self, column: usize, row: usize, span: Span, message: &str) -> Diagnostic {
        let message = format!("cell {}: {message}", cell_name(column, row));
        Diagnostic::error(
            Code::Catalogue,
            Location {
                file: self.file.clone(),
                span,
            },
            message,
        )
    }
}
