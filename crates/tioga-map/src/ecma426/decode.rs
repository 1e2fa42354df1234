//! Reads the `mappings` string.

use super::vlq;
use crate::error::check_limit;
use crate::model::segments::{Fields, NONE, Segments};
use crate::{Error, Result, limits};

const FIELD_NAMES: [&str; 5] = [
    "generated column",
    "source index",
    "original line",
    "original column",
    "name index",
];

pub(super) struct Decoder {
    pub segments: Segments,
    /// The running value of each field.
    pub values: [u32; 5],
    /// What each field must stay below.
    pub bounds: [u32; 5],
    pub line_in_order: bool,
    pub all_in_order: bool,
}

/// Decodes and checks every segment. Also says whether they were in order already.
pub(super) fn decode(mappings: &str, sources: usize, names: usize) -> Result<(Segments, bool)> {
    let bytes = mappings.as_bytes();
    let mut decoder = Decoder::new(bytes, sources, names)?;
    let mut at = 0;
    while at <= bytes.len() {
        at = decoder.step(bytes, at)?;
    }
    Ok(decoder.finish())
}

impl Decoder {
    fn new(bytes: &[u8], sources: usize, names: usize) -> Result<Self> {
        let count = |separator| memchr::memchr_iter(separator, bytes).count();
        let lines = count(b';') + 1;
        let most = (count(b',') + lines).min(bytes.len() / 2 + 1);
        check_limit(lines, limits::LINES, "generated lines")?;
        check_limit(most, limits::SEGMENTS, "segments")?;
        let mut segments = Segments::default();
        segments.line_starts.reserve_exact(lines + 1);
        segments.columns.reserve_exact(most);
        segments.packed.reserve_exact(most);
        segments.line_starts.push(0);
        let any = 1 << 31;
        let bounds = [any, sources as u32, any, any, names as u32];
        Ok(Self {
            segments,
            values: [0; 5],
            bounds,
            line_in_order: true,
            all_in_order: true,
        })
    }

    /// Reads one segment or empty line, and the separator after it. The end of the string counts as a `;`.
    fn step(&mut self, bytes: &[u8], start: usize) -> Result<usize> {
        let mut at = start;
        let mut count = 0;
        let previous_column = self.values[0];
        while !matches!(bytes.get(at), None | Some(b',' | b';')) {
            let field_start = at;
            let delta = vlq::read(bytes, &mut at)?;
            if let Some(value) = self.values.get_mut(count) {
                let sum = i64::from(*value) + i64::from(delta);
                if sum < 0 || sum >= i64::from(self.bounds[count]) {
                    return Err(out_of_range(count, sum, self.bounds[count]).at(field_start));
                }
                *value = sum as u32;
            }
            count += 1;
        }
        let ends_line = bytes.get(at) != Some(&b',');
        let [generated, source, line, column, name] = self.values;
        match count {
            0 if ends_line && (start == 0 || bytes[start - 1] == b';') => {}
            1 => self.segments.push_fields(
                generated,
                Fields {
                    source: NONE,
                    line: 0,
                    column: 0,
                    name: NONE,
                },
            ),
            4 | 5 => {
                let name = if count == 5 { name } else { NONE };
                self.segments.push_fields(
                    generated,
                    Fields {
                        source,
                        line,
                        column,
                        name,
                    },
                );
            }
            _ => {
                return Err(Error::invalid(format!(
                    "a segment has 1, 4 or 5 fields, but this one has {count}"
                ))
                .at(start));
            }
        }
        self.line_in_order &= previous_column <= generated;
        if ends_line {
            self.end_line();
        }
        Ok(at + 1)
    }

    fn end_line(&mut self) {
        let segments = &mut self.segments;
        if !self.line_in_order {
            let start = segments.line_starts[segments.line_count()] as usize;
            segments.sort_from(start, |segments, index| segments.columns[index]);
            (self.line_in_order, self.all_in_order) = (true, false);
        }
        segments.line_starts.push(segments.len() as u32);
        self.values[0] = 0;
    }

    fn finish(mut self) -> (Segments, bool) {
        self.segments.wide.shrink_to_fit();
        (self.segments, self.all_in_order)
    }
}

#[cold]
fn out_of_range(field: usize, value: i64, bound: u32) -> Error {
    let reason = match field {
        _ if value < 0 => "is negative".to_owned(),
        1 => format!("is past the end of `sources`, which has {bound}"),
        4 => format!("is past the end of `names`, which has {bound}"),
        _ => "needs more than 31 bits".to_owned(),
    };
    Error::invalid(format!("the {} {value} {reason}", FIELD_NAMES[field]))
}
