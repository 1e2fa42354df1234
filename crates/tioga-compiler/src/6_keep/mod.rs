//! Pass 6: where a script replaces one of the game's, makes it as like the original as its meaning allows.
//!
//! ScummVM mends Sierra's bugs by finding patterns of bytes, and a saved game holds offsets into scripts. So the
//! original decides all that the source leaves open: the forms and widths of instructions, and the order of
//! functions, objects, methods and strings.

mod code;
mod data;
mod functions;
mod objects;
mod strings;

use index_vec::IndexVec;
use tioga_resource::{Draft, DraftExtras, Pair, Script, Value};

use self::objects::Objects;
use self::strings::{Block, Strings, in_pool};
use crate::emit::{Code, Output};
use crate::lower::Lowered;
use crate::shared::expansion::Origin;
use crate::shared::ids::ObjectId;
use crate::{FunctionId, Location};

/// How a script differs from the one that it replaces. `default()` is not at all.
#[derive(Clone, Default)]
pub struct Changes {
    /// In the order of the source.
    pub functions: Vec<ChangedFunction>,
    /// How many of the original's are gone.
    pub removed: usize,
    /// Whether the exports, locals, objects or strings differ.
    pub data: bool,
}

#[derive(Clone)]
pub struct ChangedFunction {
    pub id: FunctionId,
    /// `Procedure` or `object::method`.
    pub name: String,
    /// Of its name.
    pub location: Location,
    pub is_new: bool,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.functions.is_empty() && self.removed == 0 && !self.data
    }
}

/// A script's data in the order in which they are written. Functions are still given by their ids.
pub(crate) struct Arranged {
    pub(crate) draft: Draft,
    /// Its breaks are still the indexes of instructions.
    pub(crate) extras: DraftExtras,
    /// The index in the draft of each of the source's objects.
    pub(crate) places: IndexVec<ObjectId, usize>,
    /// Where each string starts, and where bytes that the source did not make do.
    pub(crate) strings: Vec<(usize, Option<Origin>)>,
    /// The same for the patterns.
    pub(crate) patterns: Vec<(usize, Option<Origin>)>,
}

pub(crate) struct Kept {
    pub(crate) changes: Changes,
    /// If nothing has changed: the offset of each instruction in the original's code, and then of the end.
    pub(crate) offsets: Option<Vec<u32>>,
}

/// The original of a script, and what in the source stands for its parts.
struct Model<'a> {
    script: &'a Script,
    layout: tioga_resource::Layout,
    objects: Objects,
    strings: Strings<'a>,
}

impl Arranged {
    /// As the source has them.
    pub(crate) fn new(lowered: &Lowered<'_, '_>, draft: Draft) -> Arranged {
        let (cx, data) = (&lowered.cx, &lowered.data);
        let [strings, patterns] = [&cx.strings, &cx.patterns].map(|pool| {
            let starts = pool
                .entries
                .iter()
                .map(|entry| (entry.offset, Some(entry.origin)));
            starts.chain([(pool.bytes.len(), None)]).collect()
        });
        let mut extras = DraftExtras::default();
        (extras.patterns, extras.synonyms) = (cx.patterns.bytes.clone(), data.synonyms.clone());
        Arranged {
            places: (0..draft.objects.len()).collect(),
            draft: Draft {
                strings: cx.strings.bytes.clone(),
                ..draft
            },
            extras,
            strings,
            patterns,
        }
    }
}

/// Rewrites `output` and `arranged` after the original.
pub(crate) fn script(
    lowered: &Lowered<'_, '_>,
    (script, pair): (&Script, &Pair),
    output: &mut Output,
    arranged: &mut Arranged,
) -> Kept {
    let draft = &mut arranged.draft;
    let bodies = tioga_bytecode::bodies(&pair.script, script);
    let mut model = Model {
        script,
        layout: script.layout(pair),
        objects: Objects::new(script, draft),
        strings: Strings::new(script, &bodies, &lowered.cx),
    };
    let code = model.keep_code(lowered, draft, bodies, output);
    let is_same_data = model.keep_data(&lowered.cx, draft, &code.starts)
        && arranged.extras.synonyms == script.synonyms;

    let Model {
        objects, strings, ..
    } = model;
    arranged.places = objects.rearrange(draft);
    let blocks = strings.finish();
    let changes = Changes {
        data: !is_same_data,
        ..code.changes
    };
    // Otherwise the original's bytes are the output.
    if !changes.is_empty() {
        output.code.find_relatives();
        move_addresses(draft, &mut output.code, &blocks, &arranged.places);
    }
    let [strings, patterns] = blocks;
    (draft.strings, arranged.strings) = (strings.bytes, strings.spans);
    (arranged.extras.patterns, arranged.patterns) = (patterns.bytes, patterns.spans);
    arranged.extras.code_breaks = code.breaks;

    Kept {
        offsets: changes.is_empty().then_some(code.offsets),
        changes,
    }
}

/// Has the data and the code refer to strings and objects by their final places.
fn move_addresses(
    draft: &mut Draft,
    code: &mut Code,
    blocks: &[Block; 2],
    places: &IndexVec<ObjectId, usize>,
) {
    let properties = draft
        .objects
        .iter_mut()
        .flat_map(|object| &mut object.values);
    for value in draft
        .locals
        .iter_mut()
        .chain(properties)
        .chain(code.addresses())
    {
        match value {
            Value::String(offset) => {
                let (pool, own) = in_pool(*offset);
                *offset = *offset - own + blocks[pool].offsets[own] as usize;
            }
            Value::Object(index) => *index = places[*index],
            _ => {}
        }
    }
}

impl Model<'_> {
    /// What the source would call a value of the original, if it has the same.
    fn translate(&self, old: Value) -> Option<Value> {
        match old {
            Value::String(offset) => self.strings.translate(offset).map(Value::String),
            Value::Object(index) => self.objects.successors[index].map(Value::Object),
            other => Some(other),
        }
    }

    /// Notes that the script has a value, in a place where the original had `old`. Of equal strings, it takes that one.
    fn settle(&mut self, new: Value, old: Option<Value>) -> Value {
        match (new, old) {
            (Value::String(offset), Some(Value::String(own)))
                if self.strings.translate(own) == Some(offset) =>
            {
                Value::String(self.strings.keep(own))
            }
            (Value::String(offset), _) => Value::String(self.strings.place(offset)),
            _ => new,
        }
    }
}
