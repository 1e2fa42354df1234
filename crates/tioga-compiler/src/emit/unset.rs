//! Finds reads of temporaries that nothing can have set. It keeps quiet wherever it is unsure.

use tioga_resource::{VariableAction, VariableKind};

use crate::expander::Origin;
use crate::expression::{Place, Storage};

pub(super) struct UnsetReads {
    is_set: Vec<bool>,
    /// A store by index or through an address may reach any slot from this one on.
    open_from: u16,
    reads: Vec<(u16, Origin)>,
    /// Whether each slot is in `reads`.
    is_noted: Vec<bool>,
}

impl UnsetReads {
    pub(super) fn new(temporaries: u16) -> UnsetReads {
        let none = vec![false; temporaries.into()];
        UnsetReads {
            is_set: none.clone(),
            open_from: temporaries,
            reads: Vec::new(),
            is_noted: none,
        }
    }

    fn may_be_set(&self, slot: u16) -> bool {
        slot >= self.open_from || self.is_set[usize::from(slot)]
    }

    #[inline]
    pub(super) fn note(&mut self, place: Place<'_>, action: VariableAction, origin: Origin) {
        if place.storage != Storage::Variable(VariableKind::Temporary)
            || place.slot >= self.open_from
        {
            return;
        }
        let slot = usize::from(place.slot);
        match (action, place.index) {
            (VariableAction::Store, Some(_)) => self.open_from = place.slot,
            (VariableAction::Store, None) => self.is_set[slot] = true,
            (_, None)
                if !self.is_set[slot] && !std::mem::replace(&mut self.is_noted[slot], true) =>
            {
                self.reads.push((place.slot, origin))
            }
            _ => {}
        }
    }

    pub(super) fn note_address(&mut self, place: Place<'_>) {
        if place.storage == Storage::Variable(VariableKind::Temporary) {
            self.open_from = self.open_from.min(place.slot);
        }
    }

    pub(super) fn enter_loop(&self) -> usize {
        self.reads.len()
    }

    /// A read in a loop may follow a store that stands after it.
    pub(super) fn leave_loop(&mut self, first: usize) {
        let inside = self.reads.split_off(first);
        let still_unset: Vec<_> = inside
            .into_iter()
            .filter(|&(slot, _)| !self.may_be_set(slot))
            .collect();
        self.reads.extend(still_unset);
    }

    pub(super) fn finish(self) -> Vec<(u16, Origin)> {
        self.reads
    }
}
