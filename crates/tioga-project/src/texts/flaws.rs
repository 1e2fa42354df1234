//! Gaps in sequences, and references that lead nowhere. Sierra's games have some of both, so only
//! those that the sources bring in are reported.

use std::collections::{BTreeMap, BTreeSet};

use tioga_compiler::{Code, Diagnostic};
use tioga_resource::limits::MESSAGE_REFERENCES;
use tioga_resource::message::{Key, Messages, Topic};

use super::resource::Body;
use super::{Slot, TextResource};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    /// The message before this one is missing.
    Gap(Key),
    Dangling(Key, Topic),
    Circle(Key),
}

/// A resource as it was before its rows.
pub(super) enum Before {
    Messages(BTreeSet<Flaw>),
    Texts { count: usize },
}

impl Before {
    pub(super) fn of(resource: &TextResource) -> Self {
        match &resource.body {
            Body::Messages(messages) => Self::Messages(flaws(messages)),
            // A new resource starts with one empty text.
            Body::Texts(texts) => Self::Texts {
                count: if matches!(&texts[..], [only] if only.is_empty()) {
                    0
                } else {
                    texts.len()
                },
            },
        }
    }

    pub(super) fn new_flaws(&self, resource: &TextResource) -> Vec<Diagnostic> {
        match (self, resource.messages()) {
            (Self::Messages(old), Some(messages)) => flaws(messages)
                .difference(old)
                .filter_map(|&flaw| report(flaw, resource))
                .collect(),
            (&Self::Texts { count }, _) => skipped_texts(count, resource),
            _ => Vec::new(),
        }
    }
}

fn flaws(messages: &Messages) -> BTreeSet<Flaw> {
    let all: BTreeMap<_, _> = messages
        .all()
        .iter()
        .rev()
        .map(|message| (message.key, message.same))
        .collect();
    let (mut found, mut reached) = (BTreeSet::new(), BTreeMap::new());
    for (&key, &same) in &all {
        if key.sequence > 1 && !all.contains_key(&key.topic.at(key.sequence - 1)) {
            found.insert(Flaw::Gap(key));
        }
        found.extend(same.and_then(|topic| match all.contains_key(&topic.at(1)) {
            true => {
                let reached = reached
                    .entry(topic)
                    .or_insert_with(|| reached_from(&all, topic));
                reached.contains(&key.topic).then_some(Flaw::Circle(key))
            }
            false => Some(Flaw::Dangling(key, topic)),
        }));
    }
    found
}

/// The sequences that saying `from` comes to. Any message of a sequence may refer on.
fn reached_from(all: &BTreeMap<Key, Option<Topic>>, from: Topic) -> BTreeSet<Topic> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(topic) = pending.pop().filter(|_| seen.len() <= MESSAGE_REFERENCES) {
        if seen.insert(topic) {
            pending.extend(
                (1..=u8::MAX)
                    .map_while(|sequence| all.get(&topic.at(sequence)))
                    .flatten(),
            );
        }
    }
    seen
}

/// A warning at the row that states the message, or else at the one that removes what it needs.
fn report(flaw: Flaw, resource: &TextResource) -> Option<Diagnostic> {
    let (code, keys, message, help) = match flaw {
        Flaw::Gap(key) => (
            Code::SequenceGap,
            [key.topic.at(key.sequence - 1), key],
            format!(
                "{} has sequence {} but not {}",
                key.topic,
                key.sequence,
                key.sequence - 1
            ),
            "the engine stops at a gap; number the sequence from 1 on",
        ),
        Flaw::Dangling(key, topic) => (
            Code::DanglingReference,
            [topic.at(1), key],
            format!("{key} refers to {topic}, which has no first message"),
            "add that message with sequence 1, or refer to another in this resource",
        ),
        Flaw::Circle(key) => (
            Code::DanglingReference,
            [key, key],
            format!("{key} refers back to its own sequence, in a circle"),
            "the engine would never come to an end; give one of the messages a text",
        ),
    };
    let row = keys
        .iter()
        .find_map(|&key| resource.origins.get(&Slot::Message(key)))?;
    Some(
        Diagnostic::warning(
            code,
            row.clone(),
            format!("in {}, {message}", resource.id.file_name()),
        )
        .help(help),
    )
}

fn skipped_texts(count: usize, resource: &TextResource) -> Vec<Diagnostic> {
    let (mut next, mut warnings) = (count, Vec::new());
    let length = resource.texts().len();
    for (&slot, row) in &resource.origins {
        let Slot::Text(index) = slot else { continue };
        if (next + 1..length).contains(&usize::from(index)) {
            let message = format!(
                "{} has text {index} but not {}",
                resource.id.file_name(),
                index - 1
            );
            let help = format!("the texts between will be empty; the next free number is {next}");
            warnings.push(Diagnostic::warning(Code::SequenceGap, row.clone(), message).help(help));
        }
        next = next.max(usize::from(index) + 1);
    }
    warnings
}
