//! Pairs the rows of a listing with their mappings.

use super::Row;
use crate::{Mapping, Position, SourceMap};

#[derive(Default)]
pub(super) struct Listing {
    /// Each row's mapping, moved to the row's own offset, and its text. The page describes an empty row itself.
    pub rows: Vec<(Mapping, String)>,
    /// Each heading, with the index of the row below it.
    pub headings: Vec<(u32, String)>,
}

impl Listing {
    pub(super) fn new(map: &SourceMap, rows: &[Row]) -> Self {
        let mut rows = rows.to_vec();
        rows.extend(map.mappings().map(|mapping| Row::new(mapping.offset(), "")));
        rows.sort_by_key(|row| (row.offset, !row.is_heading));
        rows.dedup_by(|row, before| {
            row.text.is_empty() && row.offset == before.offset && !before.is_heading
        });

        let mut listing = Self::default();
        for Row {
            offset,
            text,
            is_heading,
        } in rows
        {
            let text = text.replace(['\r', '\n'], " ");
            if is_heading {
                listing.headings.push((listing.rows.len() as u32, text));
                continue;
            }
            let generated = Position::offset(offset);
            let mapping = (map.lookup(generated)).map_or(Mapping::new(generated, None), |found| {
                Mapping { generated, ..found }
            });
            listing.rows.push((mapping, text));
        }
        listing
    }
}
