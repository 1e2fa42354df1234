//! Reads `x_tioga`.

use super::{
    CHANGES_EXPANSION, Function, HAS_END, INSTRUCTION, KINDS, STATEMENT, VERSION, Variable,
};
use crate::ecma426::vlq;
use crate::error::check_limit;
use crate::json::{Json, Object};
use crate::limits;
use crate::model::Content;
use crate::solidity::elements;
use crate::{
    Argument, ByteRange, Error, Expansion, Format, MapBuilder, Mapping, Origin, Position, Result,
    Source, SourceMap,
};

/// Adds the extension to the ECMA-426 part of a native map.
pub(crate) fn read<'a>(extension: &Object<'a>, mut map: SourceMap<'a>) -> Result<SourceMap<'a>> {
    let version = extension.require("version")?;
    if version.index("`version`")? != VERSION {
        let found = version.raw();
        return Err(version.error(format!(
            "version {found} is not known, only {VERSION}: upgrade Tioga, or build the map again"
        )));
    }
    map.format = Format::Native;
    map.length = extension.index("length")?;
    map.symbols.sha256 = read_hash(extension)?;
    // Each list has its limit, but so must their sum.
    let mut entries = 0;
    let mut count = |more: usize| {
        entries += more;
        check_limit(entries, limits::ENTRIES, "variables and macro arguments")
    };
    map.symbols.functions = extension.list("functions", |value| {
        let function = read_function(value)?;
        count(function.parameters.len() + function.temporaries.len()).map(|()| function)
    })?;
    map.symbols.locals = extension.list("locals", read_variable)?;
    map.expansions = extension.list("macros", |value| {
        let expansion = read_expansion(value)?;
        count(expansion.arguments.len()).map(|()| expansion)
    })?;
    let sources = extension.require("sources")?;
    let entries = sources.items("`sources`")?;
    same_count(sources, entries.len(), map.sources.len(), "sources")?;
    entries
        .into_iter()
        .zip(&mut map.sources)
        .try_for_each(|(entry, source)| read_source(entry, source))?;

    let compressed = extension.require("sourceMap")?;
    let elements = compressed.parse_string("`sourceMap`", elements::parse)?;
    same_count(compressed, elements.len(), map.len(), "segments")?;
    let segments = std::mem::take(&mut map.segments);
    let mut builder = MapBuilder::around(map);
    builder.reserve(segments.len());
    extension
        .require("details")?
        .parse_string("`details`", |text| {
            let mut details = Details {
                bytes: text.as_bytes(),
                at: 0,
                expansion: None,
            };
            for (index, element) in elements.iter().enumerate() {
                let mut mapping = segments.get(0, index);
                if mapping.origin.map(|origin| origin.source) != u32::try_from(element.file).ok() {
                    return Err(Error::invalid(format!(
                        "`sourceMap` and `mappings` disagree on the source of segment {index}"
                    )));
                }
                (mapping.stray_range, mapping.jump, mapping.depth) =
                    ([element.start, element.length], element.jump, element.depth);
                details.read_into(&mut mapping)?;
                builder.push(mapping);
            }
            if details.at < text.len() {
                return Err(Error::invalid("there are more entries than segments").at(details.at));
            }
            Ok(())
        })?;
    builder
        .finish()
        .map_err(|error| error.at(extension.json.span().start))
}

fn same_count(list: Json<'_>, found: usize, wanted: usize, what: &str) -> Result<()> {
    if found == wanted {
        Ok(())
    } else {
        Err(list.error(format!(
            "this describes {found} {what}, but the map has {wanted}"
        )))
    }
}

struct Details<'a> {
    bytes: &'a [u8],
    at: usize,
    expansion: Option<u32>,
}

impl Details<'_> {
    fn number(&mut self, base: u32) -> Result<u32> {
        let start = self.at;
        let sum = base.checked_add_signed(vlq::read(self.bytes, &mut self.at)?);
        sum.ok_or_else(|| Error::invalid("this number makes a negative value").at(start))
    }

    fn read_into(&mut self, mapping: &mut Mapping) -> Result<()> {
        if self.at > 0 {
            if self.bytes.get(self.at) != Some(&b',') {
                return Err(Error::invalid("expected `,` and the next segment's entry").at(self.at));
            }
            self.at += 1;
        }
        let flags = self.number(0)?;
        mapping.is_instruction = flags & INSTRUCTION != 0;
        mapping.begins_statement = flags & STATEMENT != 0;
        if flags & HAS_END != 0 {
            let start = mapping
                .origin
                .and_then(|origin| origin.start)
                .unwrap_or_default();
            let end = Position::new(self.number(start.line)?, self.number(start.column)?);
            mapping.origin = mapping.origin.map(|origin| Origin {
                end: Some(end),
                ..origin
            });
        }
        if flags & CHANGES_EXPANSION != 0 {
            self.expansion = self.number(0)?.checked_sub(1);
        }
        mapping.expansion = self.expansion;
        Ok(())
    }
}

fn read_hash(object: &Object<'_>) -> Result<Option<[u8; 32]>> {
    let Some(value) = object.get("sha256") else {
        return Ok(None);
    };
    let digits: Option<Vec<u32>> = value
        .string("`sha256`")?
        .chars()
        .take(65)
        .map(|digit| digit.to_digit(16))
        .collect();
    let digits = digits
        .filter(|digits| digits.len() == 64)
        .ok_or_else(|| value.error("`sha256` must be 64 hexadecimal digits"))?;
    Ok(Some(std::array::from_fn(|index| {
        (digits[2 * index] << 4 | digits[2 * index + 1]) as u8
    })))
}

fn read_source<'a>(entry: Json<'a>, source: &mut Source<'a>) -> Result<()> {
    let entry = entry.object("a source")?;
    let kind = entry.string("kind")?;
    if let Some((_, kind)) = KINDS
        .into_iter()
        .find(|&(name, _)| kind.as_deref() == Some(name))
    {
        source.kind = kind;
    }
    source.sha256 = read_hash(&entry)?;
    if source.content.is_none() {
        source.content = entry.string("text")?.map(Content::Plain);
    }
    Ok(())
}

fn read_origin(object: &Object<'_>, key: &str) -> Result<Option<Origin>> {
    let Some(value) = object.get(key) else {
        return Ok(None);
    };
    let numbers = value.list("a place", |number| {
        number
            .non_null()
            .map(|number| number.index("a part of a place"))
            .transpose()
    })?;
    let number = |index: usize| numbers.get(index).copied().flatten();
    let pair = |index: usize| number(index).zip(number(index + 1));
    Ok(Some(Origin {
        source: number(0)
            .ok_or_else(|| value.error("a place begins with the index of its source"))?,
        start: pair(1).map(|(line, column)| Position { line, column }),
        end: pair(3).map(|(line, column)| Position { line, column }),
        bytes: pair(5).map(|(start, length)| ByteRange { start, length }),
    }))
}

fn read_name(object: &Object<'_>) -> Result<String> {
    Ok(object.require("name")?.string("`name`")?.into_owned())
}

fn read_expansion(value: Json<'_>) -> Result<Expansion> {
    let object = value.object("a macro expansion")?;
    let read_argument = |pair: Json<'_>| match pair.items("an argument")?[..] {
        [name, value] => Ok(Argument::new(
            name.string("a parameter")?,
            value.string("an argument")?,
        )),
        _ => Err(pair.error("an argument is a list of a parameter's name and its text")),
    };
    Ok(Expansion {
        name: read_name(&object)?,
        defined_in: object.require("source")?.index("`source`")?,
        called_in: read_origin(&object, "call")?,
        arguments: object.list("arguments", read_argument)?,
        parent: object.index("parent")?,
        first_offset: object.index("first")?,
        return_address: object.index("return")?,
    })
}

fn read_function(value: Json<'_>) -> Result<Function> {
    let object = value.object("a function")?;
    Ok(Function {
        name: read_name(&object)?,
        offsets: object.require("start")?.index("`start`")?
            ..object.require("end")?.index("`end`")?,
        origin: read_origin(&object, "at")?,
        parameters: object.list("parameters", read_variable)?,
        temporaries: object.list("temporaries", read_variable)?,
    })
}

fn read_variable(value: Json<'_>) -> Result<Variable> {
    let object = value.object("a variable")?;
    Ok(Variable {
        name: read_name(&object)?,
        slot: object.require("slot")?.index("`slot`")?,
        array_length: object.index("length")?,
        declaration: read_origin(&object, "at")?,
        expansion: object.index("macro")?,
    })
}
