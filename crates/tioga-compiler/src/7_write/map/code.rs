//! The map of a script resource: its tables, its functions and its instructions.

use std::ops::Range;

use tioga_map::native::Function;
use tioga_map::{Argument, Expansion, Jump, MapBuilder, Mapping, Position, Step};
use tioga_resource::{Opcode, VariableKind};

use super::{DataSpan, Writer, step};
use crate::FunctionId;
use crate::emit::Instruction;
use crate::lower::FrameVariable;

impl Writer<'_> {
    /// `data` is all else that the script resource has.
    pub(super) fn code(&self, builder: &mut MapBuilder<'_>, mut data: &[DataSpan]) {
        let (assembly, code, layout) = (
            &self.script.assembly,
            &self.script.output.code,
            &self.pair.layout,
        );
        builder.reserve(data.len() + assembly.offsets.len());
        self.expansions(builder);
        let mut functions: Vec<_> = code.functions.indices().collect();
        functions.sort_by_key(|&function| code.functions[function].start);
        for function in functions {
            let mut like = Mapping::new(Position::default(), None);
            (like.name, like.is_instruction) = (Some(self.function(builder, function)), true);
            let range = code.function_instructions(function);
            let mut offsets = &assembly.offsets[range.clone()];
            let start = layout.code_offset(offsets[0] as usize);
            let before = data.split_off(..data.partition_point(|&(offset, _)| offset < start));
            self.push_data(builder, before.unwrap_or_default());
            let place =
                |instruction: &Instruction| (instruction.origin.file, instruction.origin.expansion);
            for run in
                code.instructions[range].chunk_by(|first, second| place(first) == place(second))
            {
                let (file, expansion) = place(&run[0]);
                like.expansion = expansion.map_index();
                let steps = run.iter().zip(offsets).map(|(instruction, &offset)| {
                    instruction_step(instruction, layout.code_offset(offset as usize) as u32)
                });
                self.push(builder, like, Some(file), steps);
                offsets = &offsets[run.len()..];
            }
        }
        let end = layout.code_end(assembly.offsets[code.instructions.len()] as usize);
        let (before, after) = data.split_at(data.partition_point(|&(offset, _)| offset < end));
        self.push_data(builder, before);
        if after.first().is_none_or(|&(offset, _)| offset > end) {
            self.push_data(builder, &[(end, None)]);
        }
        self.push_data(builder, after);
    }

    /// Its exports, and the selectors and methods of its objects.
    pub(super) fn tables(&self) -> Vec<DataSpan> {
        let (declared, layout) = (&self.cx.module.declared, &self.pair.layout);
        let mut data = vec![(0, None)];
        let mut exports = declared.exports.clone();
        exports.sort_by_key(|&(_, index)| index);
        exports.dedup_by_key(|&mut (_, index)| index);
        for (position, &(name, index)) in exports.iter().enumerate() {
            let width = self.cx.program.target().export_bytes();
            let offset = layout.exports + width * usize::from(index);
            data.push((offset, Some(name.into())));
            if exports
                .get(position + 1)
                .is_some_and(|&(_, next)| next > index + 1)
            {
                data.push((offset + width, None));
            }
        }
        let arranged = &self.script.arranged;
        for (object, &index) in declared.objects.iter().zip(&arranged.places) {
            let (place, drafted) = (layout.objects[index], &arranged.draft.objects[index]);
            data.push((place.property_table, Some(object.name.into())));
            for (position, method) in object
                .methods
                .iter()
                .map(|&method| &declared.functions[method])
                .enumerate()
            {
                let selector = self
                    .cx
                    .program
                    .selectors
                    .number(method.symbol)
                    .unwrap_or_default()
                    .0;
                let is_it = |&index: &usize| drafted.methods[index].0 == selector;
                let index = std::iter::once(position)
                    .chain(0..drafted.methods.len())
                    .find(is_it)
                    .unwrap_or(position);
                let target = self.cx.program.target();
                let [selector, code] = target.method_words(index, drafted.methods.len());
                let words = [selector]
                    .into_iter()
                    .chain((code > selector + 2).then_some(code));
                data.extend(
                    words.map(|word| (place.method_table + word, Some(method.name.into()))),
                );
            }
        }
        data.sort_by_key(|&(offset, _)| offset);
        data.dedup_by_key(|&mut (offset, _)| offset);
        data
    }

    fn expansions(&self, builder: &mut MapBuilder<'_>) {
        let uses = &self.cx.expander.uses;
        let mut ranges = vec![None; uses.len()];
        for (expansion, range) in &self.script.output.expansions {
            let [start, end] =
                [range.start, range.end].map(|index| self.script.assembly.offsets[index as usize]);
            let Range { start, end } = self.in_script(start..end);
            let offsets = [start, end];
            if let Some(id) = expansion.id() {
                ranges[id.index()] = Some(offsets);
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
            builder.add_expansion(expansion);
        }
    }

    /// Where a stretch of the code lies in the resource.
    fn in_script(&self, code: Range<u32>) -> Range<u32> {
        let start = self.pair.layout.code_offset(code.start as usize);
        start as u32..self.pair.layout.code_end(code.end as usize).max(start) as u32
    }

    /// Adds a function, and gives the index of its name.
    fn function(&self, builder: &mut MapBuilder<'_>, index: FunctionId) -> u32 {
        let script = self.script;
        let module = self.cx.module;
        let function = &module.declared.functions[index];
        let name = module.function_name(function);
        let range = script.function_range(index);
        let mut entry = Function::new(
            name.clone(),
            self.in_script(range),
            self.origin(function.form),
        );
        [entry.parameters, entry.temporaries] = [VariableKind::Parameter, VariableKind::Temporary]
            .map(|kind| {
                let convert = |found: &FrameVariable<'_>| {
                    let mut variable = self.variable(found.name.node, found.slot, found.extent);
                    variable.expansion = found.name.expansion.map_index();
                    variable
                };
                script.lowered.functions[index]
                    .variables(kind)
                    .map(convert)
                    .collect()
            });
        builder.add_function(entry);
        builder.add_name(name)
    }
}

#[inline(always)]
fn instruction_step(instruction: &Instruction, offset: u32) -> Step {
    let mut step = step(offset, instruction.origin.span);
    step.jump = match instruction.op.opcode {
        Opcode::RET => Jump::Out,
        _ if instruction.enters_code => Jump::Into,
        _ => Jump::Regular,
    };
    step.begins_statement = instruction.begins_statement;
    step
}
