//! Writes the `mappings` string.

use super::vlq::push_delta;
use crate::model::segments::{Fields, NONE, Segments};

pub(super) fn encode(segments: &Segments, out: &mut Vec<u8>) {
    let mut last = Fields {
        source: 0,
        line: 0,
        column: 0,
        name: 0,
    };
    for line in 0..segments.line_count() as u32 {
        if line > 0 {
            out.push(b';');
        }
        let range = segments.line(line);
        let mut last_generated = 0;
        for index in range.clone() {
            if index > range.start {
                out.push(b',');
            }
            let generated = segments.columns[index];
            push_delta(out, last_generated, generated);
            last_generated = generated;
            let fields = segments.fields(index);
            if fields.source == NONE {
                continue;
            }
            push_delta(out, last.source, fields.source);
            push_delta(out, last.line, fields.line);
            push_delta(out, last.column, fields.column);
            last = Fields {
                name: last.name,
                ..fields
            };
            if fields.name != NONE {
                push_delta(out, last.name, fields.name);
                last.name = fields.name;
            }
        }
    }
}
