//! Writes the `mappings` string.

use std::hint::select_unpredictable;

use super::vlq::delta;
use crate::digits::{Digits, Sink};
use crate::model::segments::{Fields, NONE, Segments};

pub(super) fn encode(segments: &Segments, out: &mut Vec<u8>) {
    let mut last = Fields {
        source: 0,
        line: 0,
        column: 0,
        name: 0,
    };
    Sink::fill(out, |sink| {
        for line in 0..segments.line_count() as u32 {
            let range = segments.line(line);
            let mut last_generated = 0;
            for (&generated, &word) in segments.columns[range.clone()]
                .iter()
                .zip(&segments.packed[range.clone()])
            {
                sink.make_room();
                sink.push(delta(last_generated, generated));
                last_generated = generated;
                let fields = segments.unpack(word);
                if fields.source != NONE {
                    sink.push(delta(last.source, fields.source));
                    sink.push(delta(last.line, fields.line));
                    sink.push(delta(last.column, fields.column));
                    // Names come and go unpredictably, so one is always written and then perhaps not counted.
                    let has_name = fields.name != NONE;
                    let name = select_unpredictable(has_name, fields.name, last.name);
                    let digits = delta(last.name, name);
                    sink.push(Digits {
                        count: digits.count - usize::from(!has_name),
                        ..digits
                    });
                    last = Fields { name, ..fields };
                }
                sink.push(Digits::byte(b','));
            }
            if !range.is_empty() {
                sink.pop();
            }
            sink.make_room();
            sink.push(Digits::byte(b';'));
        }
        sink.pop();
    });
}
