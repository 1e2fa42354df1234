//! Checks a build's script maps against its code and its sources.

use std::fs;
use std::ops::Range;
use std::path::Path;

use tioga_map::{Bias, Mapping, Origin, Position, SourceKind, SourceMap};
use tioga_resource::{Instruction, Script};

use crate::support::files_under;
use forms::Form;

mod forms;

#[derive(Debug, Default)]
pub(crate) struct Audit {
    pub(crate) scripts: usize,
    pub(crate) instructions: usize,
    pub(crate) in_macros: usize,
    pub(crate) generated: usize,
    pub(crate) statements: usize,
    faults: Vec<String>,
}

/// Asserts that every instruction has a range in its function, a macro or a header, or is marked as
/// generated; and that every statement can be located.
pub(crate) fn audit_maps(out: &Path) -> Audit {
    let mut audit = Audit::default();
    let patch = files_under(&out.join("patch"));
    for (name, code) in patch.iter().filter(|(name, _)| name.ends_with(".script")) {
        let script = Script::read(code, &patch[&name.replace("script", "heap")]).unwrap();
        let json = fs::read_to_string(out.join(format!("debug/{name}.map"))).unwrap();
        let map = SourceMap::parse(&json).unwrap();
        let texts = map.sources().iter().map(|source| match source.content() {
            Some(text) => text.into(),
            None => fs::read(out.join("debug").join(source.path().unwrap())).unwrap(),
        });
        let texts: Vec<Vec<u8>> = texts.collect();
        let sources: Vec<_> = texts.iter().map(|text| forms::read(text)).collect();

        let instructions = Instruction::decode_all(code, script.code.clone());
        // The code is padded to an even length with a zero, which no function ends with.
        let is_padding = |offset: usize| offset + 1 == script.code.end && code[offset] == 0;
        for offset in instructions.map(|instruction| instruction.unwrap().offset) {
            if !is_padding(offset)
                && let Err(fault) = audit.instruction(&map, &sources, offset as u32)
            {
                audit.faults.push(format!("{name} at {offset}: {fault}"));
            }
        }
        let main = map
            .sources()
            .iter()
            .position(|source| source.kind() == SourceKind::File)
            .unwrap();
        let functions = sources[main].iter().flat_map(Form::definitions);
        let located = Located::new(&map, main as u32, &texts[main]);
        for (_, function) in functions.filter(|(_, form)| form.head() != "macro") {
            audit.statements_of(function, &located);
        }
        audit.scripts += 1;
    }
    let first: Vec<_> = audit.faults.iter().take(30).collect();
    assert!(
        first.is_empty(),
        "{} faults, starting with {first:#?}",
        audit.faults.len()
    );
    audit
}

fn bytes_of(origin: Origin) -> Option<Range<usize>> {
    origin
        .bytes
        .map(|bytes| bytes.start as usize..bytes.end() as usize)
}

impl Audit {
    fn instruction(
        &mut self,
        map: &SourceMap,
        sources: &[Vec<Form>],
        offset: u32,
    ) -> Result<(), &'static str> {
        self.instructions += 1;
        let is_its_own = |mapping: &Mapping| mapping.offset() == offset && mapping.is_instruction;
        let mapping = map
            .lookup(Position::offset(offset))
            .filter(is_its_own)
            .ok_or("no mapping")?;
        let is_written = |origin: &Origin| map.source_of(origin).kind() != SourceKind::Generated;
        let Some(origin) = mapping.origin.filter(is_written) else {
            self.generated += 1;
            return Ok(());
        };
        self.in_macros += usize::from(mapping.expansion.is_some());

        let range = bytes_of(origin)
            .filter(|range| !range.is_empty())
            .ok_or("no range")?;
        let function = map
            .name(&mapping)
            .and_then(|name| name.rsplit("::").next())
            .ok_or("no function")?;
        let mut definitions = sources[origin.source as usize]
            .iter()
            .flat_map(Form::definitions);
        let holds = |form: &Form| form.range.start <= range.start && range.end <= form.range.end;
        match definitions.find(|(_, form)| holds(form)) {
            Some((name, form)) if form.head() == "macro" => {
                let is_expanded = map.macro_frames(&mapping).any(|frame| frame.name == name);
                is_expanded
                    .then_some(())
                    .ok_or("in a macro that is not among its frames")
            }
            Some((name, _)) => (name == function)
                .then_some(())
                .ok_or("in another function"),
            None if map.source_of(&origin).kind() == SourceKind::Included => Ok(()),
            None => Err("outside every function"),
        }
    }

    fn statements_of(&mut self, form: &Form, located: &Located) {
        for body in form.bodies() {
            for statement in body.iter().filter(|statement| statement.text[0] == b'(') {
                self.statements += 1;
                self.faults.extend(located.fault(statement));
            }
        }
        form.items
            .iter()
            .for_each(|item| self.statements_of(item, located));
    }
}

/// Answers whether a statement of one source can be located.
struct Located<'a> {
    map: &'a SourceMap<'a>,
    source: u32,
    line_starts: Vec<usize>,
}

impl<'a> Located<'a> {
    fn new(map: &'a SourceMap<'a>, source: u32, text: &[u8]) -> Self {
        let ends = text
            .iter()
            .enumerate()
            .filter(|(_, byte)| **byte == b'\n')
            .map(|(at, _)| at + 1);
        Self {
            map,
            source,
            line_starts: [0].into_iter().chain(ends).collect(),
        }
    }

    /// A look-up at the statement's start must find code that the statement made.
    fn fault(&self, statement: &Form) -> Option<String> {
        let line = self
            .line_starts
            .partition_point(|&start| start <= statement.range.start)
            - 1;
        let place = Position::new(
            line as u32,
            (statement.range.start - self.line_starts[line]) as u32,
        );
        let is_inside = |origin: Origin| {
            let starts_inside =
                bytes_of(origin).is_some_and(|bytes| statement.range.contains(&bytes.start));
            origin.source == self.source && starts_inside
        };
        let is_its_code = |hit: &Mapping| {
            let calls = self
                .map
                .macro_frames(hit)
                .filter_map(|frame| frame.called_in);
            hit.is_instruction && hit.origin.into_iter().chain(calls).any(is_inside)
        };
        let found = self
            .map
            .locate(self.source, place, Bias::After)
            .iter()
            .any(is_its_code);
        let path = self.map.sources()[self.source as usize].path().unwrap();
        let text = String::from_utf8_lossy(&statement.text[..statement.text.len().min(30)]);
        (!found).then(|| format!("{path}:{}: cannot locate {text}", line + 1))
    }
}
