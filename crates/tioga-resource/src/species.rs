//! Vocab 996: the script that defines each class.

use crate::limits;

/// The species table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Species {
    scripts: Vec<u16>,
}

impl Species {
    /// The number of the vocab resource.
    pub const VOCAB: u16 = 996;

    /// Reads vocab 996. Like the engine, it ignores an incomplete last entry.
    pub fn read(resource: &[u8]) -> Self {
        let (entries, _) = resource.as_chunks::<4>();
        let scripts = entries
            .iter()
            .map(|entry| u16::from_le_bytes([entry[2], entry[3]]));
        Self {
            scripts: scripts.take(usize::from(u16::MAX)).collect(),
        }
    }

    /// The bytes of vocab 996.
    pub fn write(&self) -> Vec<u8> {
        self.scripts
            .iter()
            .flat_map(|&script| (u32::from(script) << 16).to_le_bytes())
            .collect()
    }

    /// The number of species.
    pub fn len(&self) -> usize {
        self.scripts.len()
    }

    pub fn is_empty(&self) -> bool {
        self.scripts.is_empty()
    }

    /// The script in which the engine looks for a class.
    pub fn script(&self, species: u16) -> Option<u16> {
        self.scripts.get(usize::from(species)).copied()
    }

    /// Each species with its script.
    pub fn iter(&self) -> impl Iterator<Item = (u16, u16)> {
        (0..=u16::MAX).zip(self.scripts.iter().copied())
    }

    /// Adds a species after the last, unless there are [`limits::SPECIES`] already.
    pub fn add(&mut self, script: u16) -> Option<u16> {
        let species = u16::try_from(self.len()).ok()?;
        self.set(species, script).then_some(species)
    }

    /// Places a species in a script, and gives any skipped species script 0.
    /// False if the number is past [`limits::SPECIES`].
    pub fn set(&mut self, species: u16, script: u16) -> bool {
        let index = usize::from(species);
        if index >= self.len() {
            if index >= limits::SPECIES {
                return false;
            }
            self.scripts.resize(index + 1, 0);
        }
        self.scripts[index] = script;
        true
    }
}
