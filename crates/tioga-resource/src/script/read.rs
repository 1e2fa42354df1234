//! Reads a pair. What the engine never looks at may be wrong; what it needs must be there.

use std::ops::Range;

use super::{EXPORTS_AT, HEADER_WORDS, INFO_CLASS, LOCALS_AT, NO_SPECIES, OBJECT_MAGIC, Value};
use crate::bytes::{Bytes, FormatError, latin1};

/// What a script/heap pair declares. Offsets count from the start of their resource.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    pub exports: Vec<Export>,
    pub locals: Vec<Value>,
    /// Classes and instances, in the heap's order.
    pub objects: Vec<Object>,
    /// The part of the script between its tables and its relocations. It may end with padding.
    pub code: Range<usize>,
    /// The string block.
    pub strings: Vec<u8>,
    /// Where the string block starts in the heap.
    pub strings_offset: usize,
    /// The words of the script that hold a heap offset, in rising order.
    pub script_relocations: Vec<u16>,
    /// The words of the heap that hold a heap offset, in rising order.
    pub heap_relocations: Vec<u16>,
}

/// What an export slot leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Empty,
    /// An offset in the script.
    Procedure(usize),
    /// An index into [`Script::objects`].
    Object(usize),
    /// A word that leads to neither code nor an object.
    Dangling(u16),
}

/// A class or an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// Its offset in the heap.
    pub offset: usize,
    /// `None` for an instance.
    pub species: Option<u16>,
    /// `None` for a root class.
    pub superclass: Option<u16>,
    pub info: u16,
    /// The string that its first property points to, one character a byte.
    pub name: Option<String>,
    /// For a class, the selector of each of `values`. An instance has those of its superclass.
    pub selectors: Vec<u16>,
    /// The properties after the header.
    pub values: Vec<Value>,
    pub methods: Vec<Method>,
}

/// An entry of a method table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub selector: u16,
    /// The offset of its code in the script.
    pub offset: usize,
}

impl Script {
    /// Reads a pair of uncompressed resources.
    pub fn read(script: &[u8], heap: &[u8]) -> Result<Self, FormatError> {
        let script = Bytes {
            data: script,
            part: "script",
        };
        let heap = Bytes {
            data: heap,
            part: "heap",
        };
        if let Some(large) = [script, heap]
            .iter()
            .find(|part| part.data.len() > crate::limits::PAIR_BYTES)
        {
            return Err(large.error(
                crate::limits::PAIR_BYTES,
                "it is longer than offsets can reach",
            ));
        }
        let (code_end, script_relocations) = relocations(script)?;
        let (strings_end, heap_relocations) = relocations(heap)?;
        let exports = script.counted_words(EXPORTS_AT - 2, "the export table")?;
        let locals = heap.counted_words(LOCALS_AT - 2, "the list of locals")?;

        let mut read = Self {
            script_relocations,
            heap_relocations,
            ..Self::default()
        };
        let mut tables = Tables {
            script,
            end: EXPORTS_AT + 2 * exports.len(),
            budget: script.data.len(),
        };
        let mut at = LOCALS_AT + 2 * locals.len();
        while heap.word(at, "").is_ok_and(|word| word == OBJECT_MAGIC) && at != strings_end {
            let object = read_object(heap, at, &mut tables)?;
            at += 2 * (HEADER_WORDS + object.values.len());
            read.objects.push(object);
        }
        read.strings_offset = at + 2;
        read.strings = heap
            .data
            .get(at + 2..strings_end)
            .unwrap_or_default()
            .to_vec();
        read.code = tables.end.min(code_end)..code_end;

        read.locals = locals.map(Value::Number).collect();
        read.resolve_addresses();
        read.exports = exports
            .enumerate()
            .map(|(slot, word)| read.export(slot, word))
            .collect();
        Ok(read)
    }

    /// The classes, with their species.
    pub fn classes(&self) -> impl Iterator<Item = (u16, &Object)> {
        self.objects
            .iter()
            .filter_map(|object| Some((object.species?, object)))
    }

    /// What lies at an offset of the heap: an object, a string, a local, or else nothing but the number.
    pub fn address(&self, heap_offset: u16) -> Value {
        let offset = usize::from(heap_offset);
        match offset.checked_sub(self.strings_offset) {
            Some(index) if index < self.strings.len() => Value::String(index),
            _ if offset % 2 == 0
                && (LOCALS_AT..LOCALS_AT + 2 * self.locals.len()).contains(&offset) =>
            {
                Value::Local((offset - LOCALS_AT) / 2)
            }
            _ => self
                .objects
                .binary_search_by_key(&offset, |object| object.offset)
                .map_or(Value::Number(heap_offset), Value::Object),
        }
    }

    /// The string of a [`Value::String`], without its closing zero.
    pub fn string(&self, index: usize) -> &[u8] {
        let rest = self.strings.get(index..).unwrap_or_default();
        rest.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    /// Turns the relocated words into addresses, and names the objects.
    fn resolve_addresses(&mut self) {
        for index in 0..self.heap_relocations.len() {
            let at = usize::from(self.heap_relocations[index]);
            if let Some(&mut Value::Number(word)) = self.heap_word(at) {
                let address = self.address(word);
                self.heap_word(at)
                    .into_iter()
                    .for_each(|value| *value = address);
            }
        }
        for index in 0..self.objects.len() {
            // The engine takes the first property for the name whether or not it is relocated.
            let first = self.objects[index]
                .values
                .first()
                .map(|&value| match value {
                    Value::Number(word) => self.address(word),
                    address => address,
                });
            if let Some(Value::String(string)) = first {
                let name = self.string(string);
                let name = &name[..name.len().min(crate::limits::NAME_BYTES)];
                self.objects[index].name = (!name.is_empty()).then(|| latin1(name));
            }
        }
    }

    fn heap_word(&mut self, at: usize) -> Option<&mut Value> {
        match self
            .objects
            .partition_point(|object| object.offset <= at)
            .checked_sub(1)
        {
            None => self.locals.get_mut(at.checked_sub(LOCALS_AT)? / 2),
            Some(index) => {
                let object = &mut self.objects[index];
                object
                    .values
                    .get_mut(((at - object.offset) / 2).checked_sub(HEADER_WORDS)?)
            }
        }
    }

    /// Only its relocation marks an export as an object, and some compilers leave that out.
    fn export(&self, slot: usize, word: u16) -> Export {
        let at = (EXPORTS_AT + 2 * slot) as u16;
        let relocated = self.script_relocations.binary_search(&at).is_ok();
        match self.address(word) {
            _ if word == 0 => Export::Empty,
            _ if !relocated && self.code.contains(&word.into()) => Export::Procedure(word.into()),
            Value::Object(index) => Export::Object(index),
            _ => Export::Dangling(word),
        }
    }
}

/// The offset of a resource's relocation table, and its entries.
fn relocations(bytes: Bytes<'_>) -> Result<(usize, Vec<u16>), FormatError> {
    let at = usize::from(bytes.word(0, "the header")?);
    if at == 0 || at == bytes.data.len() {
        return Ok((bytes.data.len(), Vec::new()));
    }
    let mut entries: Vec<u16> = bytes.counted_words(at, "the relocation table")?.collect();
    entries.sort_unstable();
    Ok((at, entries))
}

/// The property and method tables of a script.
struct Tables<'a> {
    script: Bytes<'a>,
    /// The end of the last one read.
    end: usize,
    /// Tables do not overlap, so together they are no larger than the script.
    budget: usize,
}

impl Tables<'_> {
    fn words(&mut self, at: usize, count: usize, what: &str) -> Result<Vec<u16>, FormatError> {
        let words = self.script.words(at, count, what)?;
        let overlap = || self.script.error(at, format!("{what} overlaps another"));
        self.budget = self.budget.checked_sub(2 * count).ok_or_else(overlap)?;
        self.end = self.end.max(at + 2 * count);
        Ok(words.collect())
    }
}

fn read_object(
    heap: Bytes<'_>,
    offset: usize,
    tables: &mut Tables<'_>,
) -> Result<Object, FormatError> {
    let size = usize::from(heap.word(offset + 2, "an object")?);
    if size < HEADER_WORDS {
        return Err(heap.error(
            offset,
            format!("an object of {size} words is smaller than its header"),
        ));
    }
    let mut words = heap.words(offset, size, "an object")?;
    let [
        _,
        _,
        property_table,
        method_table,
        _,
        species,
        superclass,
        info,
    ] = std::array::from_fn(|_| words.next().unwrap_or_default());
    let is_class = info & INFO_CLASS != 0;
    let mut selectors = Vec::new();
    if is_class {
        selectors = tables.words(property_table.into(), size, "a property table")?;
        selectors.drain(..HEADER_WORDS);
    }
    let count = usize::from(tables.script.word(method_table.into(), "a method table")?);
    let methods = tables.words(usize::from(method_table) + 2, 2 * count, "a method table")?;
    let method = |&[selector, offset]: &[u16; 2]| Method {
        selector,
        offset: offset.into(),
    };
    Ok(Object {
        offset,
        species: is_class.then_some(species),
        superclass: (superclass != NO_SPECIES).then_some(superclass),
        info,
        name: None,
        selectors,
        values: words.map(Value::Number).collect(),
        methods: methods.as_chunks().0.iter().map(method).collect(),
    })
}
