//! Writes the `mappings` string.

use std::hint::select_unpredictable;

use super::vlq::{self, Digits};
use crate::model::segments::{Fields, NONE, Segments};

/// Digits go to a small buffer first, where eight bytes can be stored however many of them count.
/// It is emptied when half full.
const BUFFER: usize = 8192;

pub(super) fn encode(segments: &Segments, out: &mut Vec<u8>) {
    let (mut buffer, mut used) = ([0; BUFFER + 8], 0);
    let mut last = Fields {
        source: 0,
        line: 0,
        column: 0,
        name: 0,
    };
    for line in 0..segments.line_count() as u32 {
        let range = segments.line(line);
        let mut last_generated = 0;
        for (&generated, &word) in segments.columns[range.clone()]
            .iter()
            .zip(&segments.packed[range.clone()])
        {
            drain(&buffer, &mut used, out);
            let mut push = |Digits { bytes, count }| {
                // The remainder changes nothing, but spares a bounds check.
                buffer[used % BUFFER..][..8].copy_from_slice(&bytes.to_le_bytes());
                used += count;
            };
            push(vlq::delta(last_generated, generated));
            last_generated = generated;
            let fields = segments.unpack(word);
            if fields.source != NONE {
                push(vlq::delta(last.source, fields.source));
                push(vlq::delta(last.line, fields.line));
                push(vlq::delta(last.column, fields.column));
                // Names come and go unpredictably, so one is always written and then perhaps not counted.
                let has_name = fields.name != NONE;
                let name = select_unpredictable(has_name, fields.name, last.name);
                let digits = vlq::delta(last.name, name);
                push(Digits {
                    count: digits.count - usize::from(!has_name),
                    ..digits
                });
                last = Fields { name, ..fields };
            }
            push(Digits {
                bytes: b','.into(),
                count: 1,
            });
        }
        used -= usize::from(!range.is_empty());
        drain(&buffer, &mut used, out);
        buffer[used] = b';';
        used += 1;
    }
    out.extend_from_slice(&buffer[..used.saturating_sub(1)]);
}

#[inline(always)]
fn drain(buffer: &[u8], used: &mut usize, out: &mut Vec<u8>) {
    if *used >= BUFFER / 2 {
        out.extend_from_slice(&buffer[..std::mem::take(used)]);
    }
}
