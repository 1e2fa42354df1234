//! Makes a map of a container's parts.

use std::collections::HashMap;

use super::container::{self, File, Parts};
use super::{Ast, Bytecode, Compiled, Element, elements, offsets_form};
use crate::error::check_limit;
use crate::json::{Json, Object};
use crate::model::Content;
use crate::{
    ByteRange, Format, MapBuilder, Mapping, Origin, Position, ReadOptions, Result, Source,
    SourceKind, SourceMap, limits,
};

pub(crate) fn recognizes(root: &Object<'_>) -> bool {
    [
        "contracts",
        "output",
        "bytecode",
        "deployedBytecode",
        "sourceList",
        "errors",
    ]
    .iter()
    .any(|key| root.get(key).is_some())
}

pub(crate) fn read<'a>(
    text: &'a str,
    root: &Object<'a>,
    options: &ReadOptions<'_>,
) -> Result<SourceMap<'a>> {
    let mut map = if root.get("offsets").is_some() {
        offsets_form::read(root)?
    } else {
        read_compiled(text, root, options)?
    };
    if let Some(input) = options.input {
        let add = |root: Object<'_>| {
            for (index, content) in contents(&root.object("input")?.unwrap_or(root), &map.sources)?
            {
                map.sources[index].content = Some(Content::Plain(
                    content.string("`content`")?.into_owned().into(),
                ));
            }
            Ok(())
        };
        check_limit(
            input.len(),
            limits::FILE_BYTES,
            "bytes in the compiler's input",
        )?;
        // The place is in another file than the map, so it goes into the message.
        let elsewhere = |error: crate::Error| {
            crate::Error::new(
                error.kind(),
                format!("the compiler's input: {}", error.placed_in(input)),
            )
        };
        Object::parse(input, 0).and_then(add).map_err(elsewhere)?;
    }
    map.leave_out_after_verbatim()?;
    let texts = map.embedded_texts();
    let resolved = map.resolved_segments(|source| texts[source as usize].as_ref());
    drop(texts);
    map.replace_segments(resolved);
    Ok(map)
}

fn read_compiled<'a>(
    text: &'a str,
    root: &Object<'a>,
    options: &ReadOptions<'_>,
) -> Result<SourceMap<'a>> {
    let Parts {
        contract,
        object,
        source_map,
        files,
        input,
    } = container::find(root, options)?;
    let bytecode = object.parse_string("the bytecode", Bytecode::parse)?;
    let elements = source_map.parse_string("the source map", elements::parse)?;
    let (offsets, ends): (Vec<u32>, Vec<u32>) = bytecode
        .instructions()
        .take(elements.len())
        .map(|instruction| (instruction.program_counter, instruction.end()))
        .unzip();
    if offsets.len() < elements.len() {
        let (elements, instructions) = (elements.len(), offsets.len());
        return Err(source_map.error(format!(
            "the source map has {elements} elements, but the code has only {instructions} instructions: they are not of one compilation, or an empty `verbatim` block is in it"
        )));
    }
    let trees = files
        .iter()
        .filter_map(|file| Some((file.index, file.tree?.span())))
        .collect();
    let mut map = build(files, input.as_ref(), &offsets, &elements)
        .map_err(|error| error.or_at(source_map.span().start))?;
    map.file = contract.map(Into::into);
    map.length = Some(ends.last().copied().unwrap_or(0));
    map.compiled = Some(Box::new(Compiled {
        container: text.into(),
        as_read: true,
        bytecode,
        trees,
        invalid_from: None,
    }));
    Ok(map)
}

/// A map whose source indexes are solc's. An index that no file has is an unknown source.
pub(super) fn build<'a>(
    files: Vec<File<'a>>,
    input: Option<&Object<'a>>,
    offsets: &[u32],
    elements: &[Element],
) -> Result<SourceMap<'a>> {
    let used = elements
        .iter()
        .filter_map(|element| u32::try_from(element.file).ok());
    let count = used
        .chain(files.iter().map(|file| file.index))
        .max()
        .map_or(0, |last| last as usize + 1);
    check_limit(count, limits::SOURCES, "sources")?;
    let mut map = SourceMap::empty(Format::Solidity);
    map.sources = vec![
        Source {
            kind: SourceKind::Unknown,
            ..Source::unnamed()
        };
        count
    ];
    for file in files {
        let mut source = Source::new(file.name);
        if let Some(contents) = file.contents {
            (source.kind, source.content) = (
                SourceKind::Generated,
                Some(contents.raw_string("`contents`")?.into()),
            );
        }
        map.sources[file.index as usize] = source;
    }
    for (index, content) in input
        .map(|input| contents(input, &map.sources))
        .transpose()?
        .unwrap_or_default()
    {
        map.sources[index].content = Some(content.raw_string("`content`")?.into());
    }
    let mut builder = MapBuilder::around(map);
    builder.reserve(elements.len());
    for (&offset, element) in offsets.iter().zip(elements) {
        let origin = u32::try_from(element.file).ok().map(|source| Origin {
            bytes: None,
            ..Origin::of_bytes(source, ByteRange::default())
        });
        builder.push(Mapping {
            stray_range: [element.start, element.length],
            jump: element.jump,
            depth: element.depth,
            is_instruction: true,
            ..Mapping::new(Position::offset(offset), origin)
        });
    }
    builder.finish()
}

/// The text that solc's input has for each source. Only names tie the two: an input says nothing of indexes.
fn contents<'i>(input: &Object<'i>, sources: &[Source<'_>]) -> Result<Vec<(usize, Json<'i>)>> {
    let mut given: HashMap<_, _> = input
        .require("sources")?
        .object("`sources`")?
        .members
        .into_iter()
        .collect();
    let mut found = Vec::new();
    for (index, source) in sources
        .iter()
        .enumerate()
        .filter(|(_, source)| source.kind == SourceKind::File)
    {
        if let Some(entry) = source.path().and_then(|path| given.remove(path)) {
            found.extend(
                entry
                    .object("a source")?
                    .get("content")
                    .map(|content| (index, content)),
            );
        }
    }
    Ok(found)
}

impl SourceMap<'_> {
    /// Cuts the map where a `verbatim` block puts its elements out of step with the instructions.
    fn leave_out_after_verbatim(&mut self) -> Result<()> {
        let (Some(bytecode), Some(length)) = (self.bytecode(), self.length) else {
            return Ok(());
        };
        if self.is_empty() || length as usize == bytecode.bytes().len() {
            return Ok(());
        }
        // Only a Yul object may use `verbatim`, and it is compiled alone.
        let file = self
            .sources
            .first()
            .filter(|source| !source.path().is_some_and(|path| path.ends_with(".sol")));
        let Some(file) = file else { return Ok(()) };
        let (text, ast) = (file.content(), self.ast(0)?);
        let is_block = |mapping: Mapping| {
            let bytes = mapping
                .origin
                .filter(|origin| origin.source == 0)
                .and_then(|origin| origin.bytes);
            bytes.is_some_and(|bytes| begins_with_verbatim(bytes, text, ast.as_ref()))
        };
        let rules_it_out =
            text.is_some_and(|text| !text.contains(VERBATIM)) || file.kind == SourceKind::Unknown;
        let kept = match self.mappings().position(is_block) {
            Some(block) => block + 1,
            None if bytecode.can_end_at(length) || rules_it_out => return Ok(()),
            None => 0,
        };
        let end = self.program_counter(kept).unwrap_or(length);
        let mut segments = self.segments.clone();
        segments.truncate(kept);
        self.replace_segments(segments);
        self.length = Some(end);
        self.compiled
            .iter_mut()
            .for_each(|compiled| compiled.invalid_from = Some(end));
        Ok(())
    }
}

const VERBATIM: &str = "verbatim_";

fn begins_with_verbatim(bytes: ByteRange, text: Option<&str>, ast: Option<&Ast>) -> bool {
    // The builtins are `verbatim_<n>i_<m>o`.
    let is_builtin = |name: &str| {
        name.strip_prefix(VERBATIM)
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let in_tree = || {
        ast?.innermost(0, ByteRange { length: 1, ..bytes })
            .filter(|node| node.bytes.start == bytes.start)?
            .name
            .as_deref()
    };
    text.and_then(|text| text.get(bytes.start as usize..))
        .or_else(in_tree)
        .is_some_and(is_builtin)
}
