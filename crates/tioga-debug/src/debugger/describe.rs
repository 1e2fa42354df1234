//! Turns values into text.

use std::collections::HashSet;

use anyhow::Result;

use super::inspect::Inspector;
use super::order::Order;
use super::value::{Group, Item, Pointer, Slot, Value};
use crate::limits::TEXT_BYTES;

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
    pub(super) fn leaf(text: impl Into<String>, kind: &str) -> Self {
        Self {
            text: text.into(),
            kind: kind.to_owned(),
            parts: None,
        }
    }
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
            self.identify(&pointers, &Vec::from_iter(owners))?;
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

    pub(super) fn quote(&self, bytes: &[u8]) -> String {
        let cut = if bytes.len() >= TEXT_BYTES { "…" } else { "" };
        format!(
            "{:?}{cut}",
            self.program
                .encoding
                .decode(&bytes[..bytes.len().min(TEXT_BYTES)])
        )
    }
}

pub(super) fn is_text(bytes: &[u8]) -> bool {
    let is_plain =
        |byte: &u8| *byte != 0xff && (!byte.is_ascii_control() || byte.is_ascii_whitespace());
    bytes.iter().all(is_plain)
}
