//! Writes `x_tioga`.

use super::{
    CHANGES_EXPANSION, Function, HAS_END, INSTRUCTION, KINDS, STATEMENT, VERSION, Variable,
};
use crate::digits::{Digits, Sink};
use crate::ecma426::vlq::{delta, small};
use crate::json::Writer;
use crate::model::segments::{NONE, Segments};
use crate::solidity::elements;
use crate::{Expansion, Origin, Source, SourceKind, SourceMap};

pub(crate) fn write(map: &SourceMap<'_>, out: &mut Writer) {
    out.object(|out| {
        out.key("version").integer(VERSION);
        out.member("sha256", map.generated_sha256(), write_hash);
        out.member("length", map.length, Writer::integer);
        out.key("sources").list(&map.sources, write_source);
        out.key("sourceMap")
            .quoted(|out| elements::push_compressed(out, elements::of_segments(&map.segments)));
        out.key("details")
            .quoted(|out| push_details(out, &map.segments));
        write_list(out, "macros", &map.expansions, write_expansion);
        write_list(out, "functions", map.functions(), write_function);
        write_list(out, "locals", map.locals(), write_variable);
    });
}

#[inline(always)]
fn write_list<T>(out: &mut Writer, key: &str, items: &[T], write: impl Fn(&mut Writer, &T)) {
    if !items.is_empty() {
        out.key(key).list(items, write);
    }
}

fn write_hash(out: &mut Writer, hash: &[u8; 32]) {
    let digits =
        |byte: &u8| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
    out.quoted(|out| out.extend(hash.iter().flat_map(digits)));
}

fn write_source(out: &mut Writer, source: &Source<'_>) {
    out.object(|out| {
        let (kind, _) = KINDS
            .into_iter()
            .find(|&(_, kind)| kind == source.kind)
            .unwrap_or(KINDS[0]);
        out.key("kind").string(kind);
        out.member("sha256", source.sha256(), write_hash);
        if source.kind == SourceKind::Generated {
            out.member("text", source.content(), Writer::string);
        }
    });
}

#[inline(never)]
fn push_details(out: &mut Vec<u8>, segments: &Segments) {
    let mut expansion = NONE;
    Sink::fill(out, |sink| {
        for (detail, &word) in segments.details.iter().zip(&segments.packed) {
            sink.make_room();
            let (has_end, changes_expansion) =
                (detail.end.line != NONE, detail.expansion != expansion);
            let flags = u32::from(detail.is_instruction) * INSTRUCTION
                + u32::from(detail.begins_statement) * STATEMENT
                + u32::from(has_end) * HAS_END
                + u32::from(changes_expansion) * CHANGES_EXPANSION;
            sink.push(Digits::byte(small(flags)));
            if has_end {
                let start = segments.unpack(word);
                sink.push(delta(start.line, detail.end.line));
                sink.push(delta(start.column, detail.end.column));
            }
            if changes_expansion {
                expansion = detail.expansion;
                sink.push(delta(0, expansion.wrapping_add(1)));
            }
            sink.push(Digits::byte(b','));
        }
        sink.pop();
    });
}

/// `[source, line, column, end line, end column, start, length]`, without the unknown pairs at its end.
fn write_origin(out: &mut Writer, origin: Origin) {
    let [start, end] = [origin.start, origin.end]
        .map(|position| position.map(|position| [position.line, position.column]));
    let pairs = [
        start,
        end,
        origin.bytes.map(|bytes| [bytes.start, bytes.length]),
    ];
    let known = pairs
        .iter()
        .rposition(Option::is_some)
        .map_or(0, |last| last + 1);
    out.tuple(|out| {
        out.integer(origin.source);
        for pair in &pairs[..known] {
            (0..2).for_each(|half| out.or_null(pair.map(|pair| pair[half]), Writer::integer));
        }
    });
}

fn write_expansion(out: &mut Writer, expansion: &Expansion) {
    out.object(|out| {
        out.key("name").string(&expansion.name);
        out.key("source").integer(expansion.defined_in);
        out.member("call", expansion.called_in, write_origin);
        write_list(out, "arguments", &expansion.arguments, |out, argument| {
            out.list([&*argument.name, &argument.value], Writer::string);
        });
        out.member("parent", expansion.parent, Writer::integer);
        out.member("first", expansion.first_offset, Writer::integer);
        out.member("return", expansion.return_address, Writer::integer);
    });
}

fn write_function(out: &mut Writer, function: &Function) {
    out.object(|out| {
        out.key("name").string(&function.name);
        out.key("start").integer(function.offsets.start);
        out.key("end").integer(function.offsets.end);
        out.member("at", function.origin, write_origin);
        write_list(out, "parameters", &function.parameters, write_variable);
        write_list(out, "temporaries", &function.temporaries, write_variable);
    });
}

fn write_variable(out: &mut Writer, variable: &Variable) {
    out.object(|out| {
        out.key("name").string(&variable.name);
        out.key("slot").integer(variable.slot);
        out.member("length", variable.array_length, Writer::integer);
        out.member("at", variable.declaration, write_origin);
        out.member("macro", variable.expansion, Writer::integer);
    });
}
