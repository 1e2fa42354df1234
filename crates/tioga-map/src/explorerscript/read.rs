use std::borrow::Cow;

use super::{Coordinate, Mark, push_operations};
use crate::error::check_limit;
use crate::json::{Json, Kept, Object};
use crate::model::MAX_VALUE;
use crate::{
    Argument, Expansion, Format, MapBuilder, Mapping, Origin, Position, Result, Source, SourceMap,
    limits,
};

/// The format's documentation misspells the key, and some writers followed it.
const MACROS: [&str; 2] = ["macros", "marcos"];

pub(crate) fn recognizes(root: &Object<'_>) -> bool {
    ["map", "pos_marks"]
        .iter()
        .chain(&MACROS)
        .any(|key| root.get(key).is_some())
}

pub(crate) fn read<'a>(root: &Object<'a>) -> Result<SourceMap<'a>> {
    let mut reader = Reader {
        builder: MapBuilder::new(Format::ExplorerScript),
        arguments: 0,
    };
    reader.builder.add_source(Source::unnamed());
    let mut operations = Vec::new();
    for (key, value) in keyed(root.require("map")?, 0)? {
        let [line, column] = fields(value, "an operation", "line and column")?;
        operations.push(operation(
            offset(&key, value)?,
            Origin::point(0, position(line, column)?),
        ));
    }
    reader.builder.map.marks = root.list("pos_marks", |mark| read_mark(mark, 0))?;
    let spelling = MACROS
        .into_iter()
        .find(|key| root.get(key).is_some())
        .unwrap_or(MACROS[0]);
    if let Some(macros) = root.object(spelling)? {
        let in_macros = macros.get("map").map(|map| keyed(map, operations.len()));
        for (key, value) in in_macros.transpose()?.unwrap_or_default() {
            operations.push(reader.macro_operation(offset(&key, value)?, value)?);
        }
        let marks = macros.list("pos_marks", |mark| reader.macro_mark(mark))?;
        reader.builder.map.marks.extend(marks);
        reader.builder.map.explorer.kept =
            Kept::of(&macros, |key| matches!(key, "map" | "pos_marks"));
    }
    let mut builder = reader.builder;
    builder.map.kept = Kept::of(root, |key| {
        matches!(key, "map" | "pos_marks") || key == spelling
    });
    if spelling != MACROS[0] {
        builder.map.kept.forget(&MACROS);
    }
    push_operations(&mut builder, operations);
    builder.finish()
}

/// The operations of a `map`, which come after `earlier` others.
fn keyed(map: Json<'_>, earlier: usize) -> Result<Vec<(Cow<'_, str>, Json<'_>)>> {
    let members = map.object("`map`")?.members;
    check_limit(earlier + members.len(), limits::OPERATIONS, "operations")
        .map_err(|error| error.at(map.span().start))?;
    Ok(members)
}

struct Reader<'a> {
    builder: MapBuilder<'a>,
    arguments: usize,
}

impl<'a> Reader<'a> {
    fn source(&mut self, path: Json<'a>) -> Result<u32> {
        let Some(path) = path.non_null() else {
            return Ok(0);
        };
        check_limit(self.builder.map.sources.len(), limits::SOURCES, "sources")?;
        Ok(self
            .builder
            .merge_source(&Source::included(path.string("a file's path")?)))
    }

    fn macro_operation(&mut self, offset: u32, value: Json<'a>) -> Result<Mapping> {
        let [file, name, line, column, call, return_address, parameters] = fields(
            value,
            "a macro's operation",
            "file, macro, line, column, call, return address and parameters",
        )?;
        let source = self.source(file)?;
        let mut expansion = Expansion::new(name.string("a macro's name")?, source);
        if let Some(call) = call.non_null() {
            let [file, line, column] = fields(call, "a call", "file, line and column")?;
            expansion.called_in = Some(Origin::point(self.source(file)?, position(line, column)?));
            expansion.first_offset = Some(offset);
        }
        expansion.return_address = return_address
            .non_null()
            .map(|address| address.index("a return address"))
            .transpose()?;
        for (name, value) in parameters.object("the parameters")?.members {
            let text = value.string("").ok();
            let is_json = text.is_none();
            expansion.arguments.push(Argument {
                is_json,
                ..Argument::new(name, text.unwrap_or(Cow::Borrowed(value.raw())))
            });
        }
        self.arguments += expansion.arguments.len();
        check_limit(self.arguments, limits::ENTRIES, "macro arguments")?;
        let expansion = Some(self.builder.add_expansion(expansion));
        Ok(Mapping {
            expansion,
            ..operation(offset, Origin::point(source, position(line, column)?))
        })
    }

    fn macro_mark(&mut self, value: Json<'a>) -> Result<Mark> {
        let [file, name, mark] = fields(value, "a macro's position mark", "file, macro and mark")?;
        let macro_name = Some(name.string("a macro's name")?.into_owned());
        Ok(Mark {
            macro_name,
            ..read_mark(mark, self.source(file)?)?
        })
    }
}

fn operation(offset: u32, origin: Origin) -> Mapping {
    Mapping {
        is_instruction: true,
        ..Mapping::new(Position::offset(offset), Some(origin))
    }
}

fn offset(key: &str, value: Json<'_>) -> Result<u32> {
    let offset = key.parse().ok().filter(|&offset| offset <= MAX_VALUE);
    offset.ok_or_else(|| {
        value.error(format!(
            "the key of this operation must be a number from 0 to {MAX_VALUE}"
        ))
    })
}

fn position(line: Json<'_>, column: Json<'_>) -> Result<Position> {
    Ok(Position::new(
        line.index("a line")?,
        column.index("a column")?,
    ))
}

fn fields<'a, const N: usize>(value: Json<'a>, what: &str, names: &str) -> Result<[Json<'a>; N]> {
    let wrong_count = |items: Vec<_>| {
        value.error(format!(
            "{what} has {N} fields ({names}), but this one has {}",
            items.len()
        ))
    };
    value.items(what)?.try_into().map_err(wrong_count)
}

fn read_mark(value: Json<'_>, source: u32) -> Result<Mark> {
    let items = value.items("a position mark")?;
    let (
        8 | 9,
        &[
            line,
            column,
            ref middle @ ..,
            name,
            x_offset,
            y_offset,
            x,
            y,
        ],
    ) = (items.len(), &items[..])
    else {
        return Err(value.error(format!(
            "a position mark has 8 or 9 fields, but this one has {}",
            items.len()
        )));
    };
    let coordinate = |whole: Json<'_>, offset: Json<'_>| {
        Ok(Coordinate::new(
            whole.integer("a coordinate")?,
            offset.integer("an offset")?,
        ))
    };
    let origin = Origin::point(source, position(line, column)?);
    let mut mark = Mark::new(
        name.string("a mark's name")?,
        origin,
        coordinate(x, x_offset)?,
        coordinate(y, y_offset)?,
    );
    match *middle {
        [line, column] => mark.origin.end = Some(position(line, column)?),
        _ => mark.argument_index = Some(middle[0].integer("an argument index")?),
    }
    Ok(mark)
}
