//! Writes a map as the Python library does, down to the spaces.

use super::{Mark, in_file_order, key_of};
use crate::json::Writer;
use crate::{Expansion, Mapping, Position, SourceMap};

pub(crate) fn write(map: &SourceMap<'_>) -> String {
    let (in_macros, own): (Vec<Mapping>, _) = in_file_order(map)
        .into_iter()
        .partition(|mapping| key_of(mapping).0);
    let (macro_marks, marks): (Vec<&Mark>, _) = map
        .marks
        .iter()
        .partition(|mark| mark.macro_name.is_some() || mark.origin.source != 0);
    let mut out = Writer::like_python();
    map.kept.write(
        &mut out,
        &["map", "pos_marks", "macros"],
        |out, key| match key {
            "map" => write_operations(out.key(key), &own, |out, mapping| {
                write_position(out, mapping.origin.and_then(|origin| origin.start))
            }),
            "pos_marks" => out.key(key).list(marks.iter().copied(), write_mark),
            _ => {
                map.explorer
                    .kept
                    .write(out.key(key), &["map", "pos_marks"], |out, key| match key {
                        "map" => write_operations(out.key(key), &in_macros, |out, mapping| {
                            write_macro_operation(out, map, mapping)
                        }),
                        _ => out.key(key).list(&macro_marks, |out, mark| {
                            out.tuple(|out| {
                                write_file(out, map, mark.origin.source);
                                out.string(mark.macro_name.as_deref().unwrap_or_default());
                                write_mark(out, mark);
                            });
                        }),
                    })
            }
        },
    );
    out.finish()
}

fn write_operations(
    out: &mut Writer,
    operations: &[Mapping],
    fields: impl Fn(&mut Writer, &Mapping),
) {
    out.object(|out| {
        for mapping in operations {
            out.key(&mapping.offset().to_string())
                .tuple(|out| fields(out, mapping));
        }
    });
}

fn write_position(out: &mut Writer, position: Option<Position>) {
    let Position { line, column } = position.unwrap_or_default();
    out.integer(line);
    out.integer(column);
}

fn write_file(out: &mut Writer, map: &SourceMap<'_>, source: u32) {
    out.or_null(
        (source != 0).then(|| map.sources[source as usize].path().unwrap_or_default()),
        Writer::string,
    );
}

fn write_macro_operation(out: &mut Writer, map: &SourceMap<'_>, mapping: &Mapping) {
    // Only the macro map can name a file, so code from another file goes there even if no macro made it.
    let nameless = Expansion::new("", 0);
    let expansion = map.macro_frames(mapping).next().unwrap_or(&nameless);
    write_file(out, map, mapping.origin.map_or(0, |origin| origin.source));
    out.string(&expansion.name);
    write_position(out, mapping.origin.and_then(|origin| origin.start));
    let is_first = expansion
        .first_offset
        .is_none_or(|first| first == mapping.offset());
    out.or_null(expansion.called_in.filter(|_| is_first), |out, call| {
        out.tuple(|out| {
            write_file(out, map, call.source);
            write_position(out, call.start);
        });
    });
    out.or_null(expansion.return_address, Writer::integer);
    out.object(|out| {
        for argument in &expansion.arguments {
            let write = if argument.is_json {
                Writer::raw
            } else {
                Writer::string
            };
            write(out.key(&argument.name), &argument.value);
        }
    });
}

fn write_mark(out: &mut Writer, mark: &Mark) {
    out.tuple(|out| {
        write_position(out, mark.origin.start);
        match (mark.origin.end, mark.argument_index) {
            (None, Some(index)) => out.integer(index),
            (end, _) => write_position(out, end.or(mark.origin.start)),
        }
        out.string(&mark.name);
        [
            mark.x.offset,
            mark.y.offset,
            mark.x.relative,
            mark.y.relative,
        ]
        .into_iter()
        .for_each(|number| out.integer(number));
    });
}
