//! What a script's data come from: its locals, objects, strings, patterns and synonyms.

use tioga_syntax::Span;

use super::{DataSpan, Writer, in_order};
use crate::shared::expansion::Origin;

impl Writer<'_> {
    pub(super) fn data(&self) -> Vec<DataSpan> {
        let (cx, layout) = (self.cx, &self.pair.layout);
        let declared = &cx.module.declared;
        // By word: a later entry is the more exact one.
        let properties = declared
            .objects
            .iter()
            .map(|object| 1 + object.properties.len());
        let mut words =
            Vec::with_capacity(2 * (1 + declared.locals.len() + properties.sum::<usize>()));
        words.push((0, None));
        let locals = || {
            declared
                .locals
                .iter()
                .filter(|_| cx.program.target().has_first_values())
        };
        let local = |slot: u16| layout.locals + 2 * usize::from(slot);
        words.extend(locals().map(|found| {
            (
                local(found.slot) + 2 * usize::from(found.extent.words()),
                None,
            )
        }));
        words.extend(locals().map(|found| (local(found.slot), Some(found.form.into()))));
        let (mut given, arranged) = (Vec::new(), &self.script.arranged);
        let places = arranged.places.iter().map(|&index| layout.objects[index]);
        for ((object, place), owner) in declared
            .objects
            .iter()
            .zip(places)
            .zip(&self.script.lowered.data.owners)
        {
            let Ok(slots) = owner.layout else { continue };
            given.extend(object.properties.iter().filter_map(|property| {
                let index = *slots
                    .indexes
                    .get(&cx.program.selectors.number(property.symbol)?)?;
                let span = Span {
                    start: property.name.span().start,
                    end: property.node.span().end,
                };
                Some((
                    place.offset + cx.program.target().property_offset(index.into()),
                    Origin {
                        span,
                        ..property.name.into()
                    },
                ))
            }));
            given.sort_by_key(|&(offset, _)| offset);
            // What the object does not give, it has by its declaration.
            words.push((place.offset, Some(object.name.into())));
            let end = place.values + 2 * slots.slots.len();
            for same in given.chunk_by(|first, second| first.0 == second.0) {
                let (offset, origin) = same[same.len() - 1];
                words.push((offset, Some(origin)));
                if offset + 2 < end {
                    words.push((offset + 2, Some(object.name.into())));
                }
            }
            given.clear();
        }
        words.extend(
            cx.program
                .target()
                .has_heaps()
                .then(|| (layout.strings - 2, None)),
        );
        for (start, spans) in [
            (layout.strings, &arranged.strings),
            (layout.patterns, &arranged.patterns),
        ] {
            words.extend(
                spans
                    .iter()
                    .filter(|_| start > 0)
                    .map(|&(offset, origin)| (start + offset, origin)),
            );
        }
        let synonyms = declared
            .synonyms
            .iter()
            .flat_map(|&(typed, meant)| [typed, meant]);
        words.extend(
            (layout.synonyms..)
                .step_by(2)
                .zip(synonyms.map(|word| Some(word.into()))),
        );
        in_order(words)
    }
}
