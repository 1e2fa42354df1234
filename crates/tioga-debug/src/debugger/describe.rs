//! Turns values into text, and finds out what an address points to.
//!
//! A script cannot see an address's segment, and ScummVM stops the game if a list is read as a
//! string. So an address is read as text only if it shares a segment with one known to allow that.

use std::collections::HashSet;

use anyhow::Result;

use super::inspect::{Group, Inspector, Item, Slot};
use super::monitor::{KIND_FREED, KIND_OBJECT, Order, Pointer, Value};
use crate::limits::{ANCHOR_FRAMES, TEXT_BYTES};

const SELECTOR_SUPER: u16 = 4102;
const PREVIEWED_ELEMENTS: usize = 8;
/// Shorter runs of printable bytes in an array are more likely to be numbers.
const SHORTEST_TEXT: usize = 3;

/// A value as the user sees it.
#[derive(Clone)]
pub(crate) struct Shown {
    pub(crate) text: String,
    pub(crate) kind: String,
    pub(crate) parts: Option<Group>,
}

impl Shown {
    fn leaf(text: impl Into<String>, kind: &str) -> Self {
        Self {
            text: text.into(),
            kind: kind.to_owned(),
            parts: None,
        }
    }
}

/// An address in a segment that holds data.
#[derive(Clone, Copy, PartialEq)]
struct Anchor {
    pointer: Pointer,
    /// The size in bytes of a block of variables. `None` for a script, which holds objects too.
    variables: Option<u32>,
}

impl Inspector<'_> {
    pub(crate) fn show(&mut self, items: &[&Item]) -> Result<Vec<Shown>> {
        let (mut pointers, mut owners) = (Vec::new(), HashSet::new());
        for item in items {
            match item {
                Item::Value(value, slot) => {
                    pointers.extend(value.pointer());
                    if let Some(Slot::Property { object, .. }) = slot {
                        owners.insert(*object);
                    }
                }
                Item::Array { values, .. } => {
                    pointers.extend(
                        values
                            .iter()
                            .take(PREVIEWED_ELEMENTS)
                            .filter_map(|value| value.pointer()),
                    );
                }
                Item::Written(_) => {}
            }
        }
        let mut seen = HashSet::new();
        pointers.retain(|&new| {
            new.is_held() && !self.memory.shown.contains_key(&new) && seen.insert(new)
        });
        if !pointers.is_empty() {
            let anchors = self.anchors(&Vec::from_iter(owners))?;
            self.identify(&pointers, &anchors)?;
        }
        items.iter().map(|item| self.show_item(item)).collect()
    }

    pub(crate) fn show_one(&mut self, item: &Item) -> Result<Shown> {
        Ok(self.show(&[item])?.remove(0))
    }

    fn show_item(&mut self, item: &Item) -> Result<Shown> {
        Ok(match *item {
            Item::Written(ref text) => Shown::leaf(text, "macro argument"),
            Item::Value(value, slot) => match self.as_list(value, slot)? {
                Some(list) => Shown {
                    parts: Some(Group::List(list)),
                    ..Shown::leaf("<list>", "list")
                },
                None => self.show_value(value),
            },
            Item::Array {
                base,
                index,
                ref values,
            } => {
                let preview = values.iter().take(PREVIEWED_ELEMENTS);
                let mut preview: Vec<_> =
                    preview.map(|&value| self.show_value(value).text).collect();
                preview.extend((values.len() > PREVIEWED_ELEMENTS).then(|| "…".to_owned()));
                let words = values.iter().map_while(|value| value.number());
                let bytes: Vec<_> = words
                    .flat_map(u16::to_le_bytes)
                    .take_while(|&byte| byte != 0)
                    .collect();
                let text = match bytes.len() >= SHORTEST_TEXT && is_text(&bytes) {
                    true => format!("{} [{}]", self.quote(&bytes), preview.join(", ")),
                    false => format!("[{}]", preview.join(", ")),
                };
                let parts = Some(Group::Array {
                    base,
                    index,
                    length: values.len() as u16,
                });
                Shown {
                    text,
                    kind: format!("array of {}", values.len()),
                    parts,
                }
            }
        })
    }

    fn show_value(&self, value: Value) -> Shown {
        match value {
            Value::Number(number) => Shown::leaf(number.cast_signed().to_string(), "number"),
            Value::Unset => Shown::leaf("<unset>", "number"),
            Value::NotPassed => Shown::leaf("<not passed>", "number"),
            Value::Pointer(pointer) => match self.memory.shown.get(&pointer) {
                Some(shown) => shown.clone(),
                None => Shown::leaf("<pointer>", "pointer"),
            },
        }
    }

    /// Sierra's collections keep a kernel list in `elements`.
    fn as_list(&mut self, value: Value, slot: Option<Slot>) -> Result<Option<Pointer>> {
        let selectors = &self.program.selectors;
        let (Value::Pointer(list), Some(Slot::Property { object, selector }), Some(each)) =
            (value, slot, selectors.number("eachElementDo"))
        else {
            return Ok(None);
        };
        if selectors.name(selector) != Some("elements") || self.memory.shown.contains_key(&list) {
            return Ok(None);
        }
        let is_collection = self
            .monitor
            .ask(&[Order::Responds {
                object,
                selector: each,
            }])?
            .flag()?;
        Ok(is_collection.then_some(list))
    }

    /// The stack, the globals, the scripts of the innermost calls, and those of `owners`.
    fn anchors(&mut self, owners: &[Pointer]) -> Result<Vec<Anchor>> {
        let program = self.program;
        let mut frames = self.frames()?.to_vec();
        frames.dedup_by_key(|frame| frame.at.script);
        let mut anchors = Vec::new();
        let mut add = |pointer: Option<Pointer>, words: Option<usize>| {
            let variables = words.map(|words| 2 * words as u32);
            let anchor = pointer
                .filter(|pointer| pointer.is_held())
                .map(|pointer| Anchor { pointer, variables });
            anchors.extend(anchor.filter(|anchor| !anchors.contains(anchor)));
        };
        for (index, &frame) in frames.iter().take(ANCHOR_FRAMES).enumerate() {
            let bases = self.bases(frame.depth)?;
            if index == 0 {
                add(Some(bases.parameters), Some(usize::from(u16::MAX)));
                add(bases.globals, Some(program.global_count.into()));
            }
            add(
                bases.locals,
                Some(program.script(frame).layout.locals.len()),
            );
            add(Some(bases.heap), None);
        }
        for name in self.get_each(owners, program.selectors.number("name"))? {
            add(name, None);
        }
        Ok(anchors)
    }

    fn identify(&mut self, pointers: &[Pointer], anchors: &[Anchor]) -> Result<()> {
        let within = |&pointer| {
            anchors.iter().map(move |anchor| Order::Within {
                pointer,
                anchor: anchor.pointer,
            })
        };
        let mut reply = self
            .monitor
            .ask(&pointers.iter().flat_map(within).collect::<Vec<_>>())?;
        let (mut texts, mut others) = (Vec::new(), Vec::new());
        for &pointer in pointers {
            let homes: Vec<_> = anchors
                .iter()
                .filter(|_| reply.flag().unwrap_or(false))
                .collect();
            match homes.first().map(|home| home.variables) {
                Some(Some(size)) if u32::from(pointer.offset) < size => texts.push(pointer),
                Some(Some(_)) => {}
                home => others.push((pointer, home.is_some())),
            }
        }

        let kinds: Vec<_> = others
            .iter()
            .map(|&(pointer, _)| Order::Kind(pointer))
            .collect();
        let mut reply = self.monitor.ask(&kinds)?;
        let mut objects = Vec::new();
        for (pointer, in_script) in others {
            match reply.word()? {
                KIND_OBJECT => objects.push(pointer),
                KIND_FREED => drop(
                    self.memory
                        .shown
                        .insert(pointer, Shown::leaf("<freed>", "pointer")),
                ),
                _ if in_script => texts.push(pointer),
                _ => {}
            }
        }

        let mut reply = self
            .monitor
            .ask(&texts.iter().copied().map(Order::Text).collect::<Vec<_>>())?;
        for pointer in texts {
            let bytes = reply.text();
            let shown = match is_text(&bytes) {
                true => Shown::leaf(self.quote(&bytes), "string"),
                false => Shown::leaf("<pointer>", "pointer"),
            };
            self.memory.shown.insert(pointer, shown);
        }
        self.identify_objects(&objects)
    }

    fn identify_objects(&mut self, objects: &[Pointer]) -> Result<()> {
        let classes = self.get_each(objects, Some(SELECTOR_SUPER))?;
        let classes: Vec<_> = classes
            .iter()
            .zip(objects)
            .map(|(class, &root)| class.unwrap_or(root))
            .collect();
        let names = self.names(objects)?.into_iter().zip(self.names(&classes)?);
        for (&object, (text, kind)) in objects.iter().zip(names) {
            self.memory.shown.insert(
                object,
                Shown {
                    text,
                    kind,
                    parts: Some(Group::Object(object)),
                },
            );
        }
        Ok(())
    }

    fn names(&mut self, objects: &[Pointer]) -> Result<Vec<String>> {
        let names = self.get_each(objects, self.program.selectors.number("name"))?;
        let mut reply = self.monitor.ask(
            &names
                .iter()
                .flatten()
                .copied()
                .map(Order::Text)
                .collect::<Vec<_>>(),
        )?;
        let name = |name: &Option<Pointer>| match name {
            Some(_) => self
                .program
                .encoding
                .decode(&reply.text())
                .escape_debug()
                .to_string(),
            None => "<object>".to_owned(),
        };
        Ok(names.iter().map(name).collect())
    }

    /// One property of each object, where it is an address.
    fn get_each(
        &mut self,
        objects: &[Pointer],
        selector: Option<u16>,
    ) -> Result<Vec<Option<Pointer>>> {
        let Some(selector) = selector else {
            return Ok(vec![None; objects.len()]);
        };
        let orders: Vec<_> = objects
            .iter()
            .map(|&object| Order::Get { object, selector })
            .collect();
        let values = self.monitor.ask(&orders)?.values()?;
        Ok(values
            .iter()
            .map(|value| value.pointer().filter(|pointer| pointer.is_held()))
            .collect())
    }

    fn quote(&self, bytes: &[u8]) -> String {
        let cut = if bytes.len() >= TEXT_BYTES { "…" } else { "" };
        format!(
            "{:?}{cut}",
            self.program
                .encoding
                .decode(&bytes[..bytes.len().min(TEXT_BYTES)])
        )
    }
}

fn is_text(bytes: &[u8]) -> bool {
    let is_plain =
        |byte: &u8| *byte != 0xff && (!byte.is_ascii_control() || byte.is_ascii_whitespace());
    bytes.iter().all(is_plain)
}
