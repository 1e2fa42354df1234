//! Writes the `mappings` string.

use std::hint::select_unpredictable;

use super::vlq::delta;
use crate::digits::{Digits, Sink};
use crate::model::segments::{Fields, NONE, Segments, share_source_and_name};

/// `IN_RUNS` tunes it for a map whose source and name seldom change.
#[inline(never)]
pub(super) fn encode<const IN_RUNS: bool>(segments: &Segments, out: &mut Vec<u8>) {
    let mut last = Fields {
        source: 0,
        line: 0,
        column: 0,
        name: 0,
    };
    let mut last_word = u64::MAX;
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
                if IN_RUNS && share_source_and_name(word, last_word) {
                    // `A` is a difference of 0.
                    sink.push(Digits::byte(b'A'));
                    sink.push(delta(last.line, fields.line));
                    sink.push(delta(last.column, fields.column));
                    sink.push(if fields.name == NONE {
                        Digits::byte(b',')
                    } else {
                        Digits::pair(*b"A,")
                    });
                    (last.line, last.column) = (fields.line, fields.column);
                    continue;
                }
                if fields.source != NONE {
                    last_word = word;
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
