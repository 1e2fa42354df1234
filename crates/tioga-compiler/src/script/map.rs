//! The native maps of a script and of its heap.

use sha2::{Digest, Sha256};
use tioga_map::native::{Function, Variable};
use tioga_map::{Argument, Expansion, Jump, MapBuilder, Mapping, Position, Source};
use tioga_resource::{HEADER_WORDS, Opcode, VariableKind, WrittenPair};
use tioga_syntax::{Node, SourceFile, Span};

use super::Compiled;
use super::symbols::variables;
use crate::Maps;
use crate::emit::Assembly;
use crate::expander::Origin;
use crate::facts::FileFacts;
use crate::files::is_built_in;
use crate::module::FunctionKind;

pub(super) fn maps(
    script: &Compiled<'_, '_>,
    assembly: &Assembly,
    pair: &WrittenPair,
    facts: &FileFacts<'_>,
    path: &dyn Fn(&SourceFile) -> String,
) -> tioga_map::Result<Maps> {
    let module = script.cx.module;
    let trees = std::iter::once(module.tree).chain(module.headers.iter().map(|(tree, _)| *tree));
    let files: Vec<u32> = trees
        .filter(|tree| !is_built_in(tree.source()))
        .map(|tree| tree.file())
        .collect();
    let mut sources: Vec<Source<'_>> = (files.iter().enumerate())
        .map(|(index, &file)| {
            let path = path(facts.files.trees[file as usize].source());
            if index == 0 {
                Source::new(path)
            } else {
                Source::included(path)
            }
            .with_sha256(facts.get(file).sha256)
        })
        .collect();
    let polygons = script
        .cx
        .polygons
        .iter()
        .map(|tree| tree.source())
        .filter(|file| {
            module
                .headers
                .iter()
                .all(|(tree, _)| tree.source().path != file.path)
        });
    sources.extend(polygons.map(|file| {
        Source::included(path(file)).with_sha256(Sha256::digest(file.disk_bytes()).into())
    }));

    let start = |extension: &str, resource: &[u8]| {
        let name = format!("{}.{extension}", module.number().unwrap_or(0));
        let mut builder =
            MapBuilder::native(name, Sha256::digest(resource).into(), resource.len() as u32);
        for source in &sources {
            builder.add_source(source.clone());
        }
        let mut writer = Writer {
            builder,
            script,
            pair,
            facts,
            files: &files,
        };
        for local in &module.declared.locals {
            writer
                .builder
                .add_local(writer.variable(local.name, local.slot, local.length));
        }
        writer
    };
    let mut code = start("script", &pair.script);
    code.builder.reserve(
        assembly.offsets.len() + 2 * module.declared.functions.len() + pair.layout.objects.len(),
    );
    code.tables();
    code.expansions(assembly);
    code.functions(assembly);
    let mut heap = start("heap", &pair.heap);
    heap.heap();
    Ok(Maps {
        script: code.builder.finish()?.to_json().into_bytes(),
        heap: heap.builder.finish()?.to_json().into_bytes(),
    })
}

struct Writer<'w, 'a> {
    builder: MapBuilder<'w>,
    script: &'w Compiled<'w, 'w>,
    pair: &'w WrittenPair,
    facts: &'w FileFacts<'a>,
    /// The file of each of the map's sources.
    files: &'w [u32],
}

impl Writer<'_, '_> {
    /// `None` in a built-in header, which only has numbers to give.
    fn origin(&self, origin: impl Into<Origin>) -> Option<tioga_map::Origin> {
        let Origin { file, span, .. } = origin.into();
        let source = self.files.iter().position(|&known| known == file)?;
        Some(self.facts.get(file).origin(source as u32, span))
    }

    fn datum(&mut self, offset: usize, origin: impl Into<Origin>) {
        self.builder.push(Mapping::new(
            Position::offset(offset as u32),
            self.origin(origin),
        ));
    }

    /// Bytes that the format needs and no source made.
    fn filler(&mut self, offset: usize) {
        self.builder
            .push(Mapping::new(Position::offset(offset as u32), None));
    }

    fn variable(&self, name: Node<'_>, slot: u16, length: u16) -> Variable {
        let mut variable = Variable::new(name.text(), slot.into(), self.origin(name));
        variable.array_length = (length > 1).then_some(length.into());
        variable
    }

    /// The part of the script before its code.
    fn tables(&mut self) {
        let (declared, layout) = (&self.script.cx.module.declared, &self.pair.layout);
        self.filler(0);
        let mut exports = declared.exports.clone();
        exports.sort_by_key(|&(_, index)| index);
        exports.dedup_by_key(|&mut (_, index)| index);
        for (position, &(name, index)) in exports.iter().enumerate() {
            let offset = layout.exports + 2 * usize::from(index);
            self.datum(offset, name);
            if exports
                .get(position + 1)
                .is_some_and(|&(_, next)| next > index + 1)
            {
                self.filler(offset + 2);
            }
        }
        for (object, place) in declared.objects.iter().zip(&layout.objects) {
            self.datum(place.property_table, object.name);
            let methods = declared.functions[object.functions.clone()]
                .iter()
                .filter(|function| function.kind != FunctionKind::Procedure);
            for (index, method) in methods.enumerate() {
                self.datum(place.method_table + 2 + 4 * index, method.name);
            }
        }
    }

    fn expansions(&mut self, assembly: &Assembly) {
        let uses = &self.script.cx.expander.uses;
        let mut ranges = vec![None; uses.len()];
        for (expansion, range) in &self.script.output.expansions {
            let offsets = [range.start, range.end]
                .map(|index| self.pair.layout.code as u32 + assembly.offsets[index as usize]);
            if let Some(index) = expansion.index() {
                ranges[index] = Some(offsets);
            }
        }
        for (found, range) in uses.iter().zip(ranges) {
            let name = found.definition.name;
            let mut expansion = Expansion::new(
                name.text(),
                self.origin(name).map_or(0, |origin| origin.source),
            );
            expansion.called_in = self.origin(found.call.origin());
            expansion.arguments = found
                .arguments()
                .map(|(name, argument)| Argument::new(name.text(), argument.text()))
                .collect();
            expansion.parent = found.call.expansion.map_index();
            (expansion.first_offset, expansion.return_address) = range.map(Into::into).unzip();
            self.builder.add_expansion(expansion);
        }
    }

    fn functions(&mut self, assembly: &Assembly) {
        let (script, base) = (self.script, self.pair.layout.code as u32);
        let (module, code) = (script.cx.module, &script.output.code);
        let ends = code
            .functions
            .iter()
            .skip(1)
            .map(|&first| first as usize)
            .chain([code.instructions.len()]);
        for (index, (function, end)) in module.declared.functions.iter().zip(ends).enumerate() {
            let name = module.function_name(function);
            let range = script.function_range(index, assembly);
            let mut entry = Function::new(
                name.clone(),
                base + range.start..base + range.end,
                self.origin(function.form),
            );
            [entry.parameters, entry.temporaries] =
                [VariableKind::Parameter, VariableKind::Temporary].map(|kind| {
                    let convert = |found: &crate::lower::FrameVariable<'_>| {
                        let mut variable = self.variable(found.name.node, found.slot, found.length);
                        variable.expansion = found.name.expansion.map_index();
                        variable
                    };
                    variables(&script.frames[index], kind)
                        .map(convert)
                        .collect()
                });
            self.builder.add_function(entry);

            let name = Some(self.builder.add_name(name));
            let first = code.functions[index] as usize;
            for (instruction, &offset) in code.instructions[first..end]
                .iter()
                .zip(&assembly.offsets[first..])
            {
                let mut mapping = Mapping::new(
                    Position::offset(base + offset),
                    self.origin(instruction.origin),
                );
                mapping.name = name;
                mapping.jump = Some(match instruction.opcode {
                    Opcode::RET => Jump::Out,
                    _ if instruction.enters_code => Jump::Into,
                    _ => Jump::Regular,
                });
                mapping.expansion = instruction.origin.expansion.map_index();
                (mapping.is_instruction, mapping.begins_statement) =
                    (true, instruction.begins_statement);
                self.builder.push(mapping);
            }
        }
        self.filler((base + assembly.offsets[code.instructions.len()]) as usize);
    }

    fn heap(&mut self) {
        let (cx, layout) = (&self.script.cx, &self.pair.layout);
        let declared = &cx.module.declared;
        // By word: a later entry is the more exact one.
        let mut words: Vec<(usize, Option<Origin>)> = vec![(0, None)];
        let local = |slot: u16| layout.locals + 2 * usize::from(slot);
        words.extend(
            declared
                .locals
                .iter()
                .map(|found| (local(found.slot) + 2 * usize::from(found.length), None)),
        );
        words.extend(
            declared
                .locals
                .iter()
                .map(|found| (local(found.slot), Some(found.form.into()))),
        );
        for ((object, place), owner) in declared
            .objects
            .iter()
            .zip(&layout.objects)
            .zip(&self.script.data.owners)
        {
            let Some(slots) = owner.layout else { continue };
            let given = object.properties.iter().filter_map(|property| {
                let index = *slots
                    .indexes
                    .get(&cx.program.selectors.number(property.symbol)?)?;
                let span = Span {
                    start: property.name.span().start,
                    end: property.node.span().end,
                };
                Some((
                    place.offset + 2 * (HEADER_WORDS + usize::from(index)),
                    Origin {
                        span,
                        ..property.name.into()
                    },
                ))
            });
            // What the object does not give, it has by its declaration.
            words.push((place.offset, Some(object.name.into())));
            let end = place.values + 2 * slots.slots.len();
            words.extend(
                given
                    .clone()
                    .filter(|&(offset, _)| offset + 2 < end)
                    .map(|(offset, _)| (offset + 2, Some(object.name.into()))),
            );
            words.extend(given.map(|(offset, origin)| (offset, Some(origin))));
        }
        words.push((layout.strings - 2, None));
        words.extend(
            cx.strings
                .entries
                .iter()
                .map(|entry| (layout.strings + entry.offset, Some(entry.origin))),
        );
        words.push((
            layout.strings
                + cx.strings
                    .entries
                    .last()
                    .map_or(0, |last| last.offset + last.length),
            None,
        ));
        self.builder.reserve(words.len());
        words.sort_by_key(|&(offset, _)| offset);
        for (offset, origin) in words
            .chunk_by(|first, second| first.0 == second.0)
            .filter_map(|same| same.last().copied())
        {
            match origin {
                Some(origin) => self.datum(offset, origin),
                None => self.filler(offset),
            }
        }
    }
}
