//! The index of a set of volumes.

use crate::bytes::{Bytes, FormatError};
use crate::id::{ResourceId, ResourceType};

pub(super) const END_OF_TYPES: u8 = 0xff;

/// A `resource.map` or `message.map`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Map {
    pub style: MapStyle,
    /// In the file's order. Of two entries for one resource, ScummVM takes the later.
    pub entries: Vec<MapEntry>,
}

/// What a game's own interpreter expects of a map. The default suits the one that fan games ship with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapStyle {
    /// Entries take six bytes and name a volume, as in the earliest SCI 1.1 games, rather than five.
    pub wide: bool,
    /// The bytes between the list of types and the first entry. Sierra's interpreter refuses a map
    /// whose stamp is not its own.
    pub stamp: Vec<u8>,
}

/// Where a resource lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapEntry {
    pub id: ResourceId,
    /// The `N` of `resource.00N`.
    pub volume: u8,
    pub offset: u32,
}

impl Default for MapStyle {
    fn default() -> Self {
        Self {
            wide: false,
            stamp: vec![0x9c, 0x13, 0, 0],
        }
    }
}

impl MapStyle {
    pub(super) fn entry_size(&self) -> usize {
        5 + usize::from(self.wide)
    }
}

impl Map {
    /// Reads a map. If its sizes fit both kinds of entry, it is read with the kind that `assume_wide` says.
    pub fn read(file: &[u8], assume_wide: bool) -> Result<Self, FormatError> {
        let bytes = Bytes {
            data: file,
            part: "resource map",
        };
        let types = read_types(bytes)?;
        let lengths = || types.windows(2).map(|pair| pair[1].1 - pair[0].1);
        let telling = lengths().find(|length| (length % 5 == 0) != (length % 6 == 0));
        let style = MapStyle {
            wide: telling.map_or(assume_wide, |length| length % 6 == 0),
            stamp: file
                .get(3 * types.len()..types[0].1)
                .unwrap_or_default()
                .to_vec(),
        };
        let mut entries = Vec::with_capacity(file.len() / 5);
        for (&(kind, start), length) in types.iter().zip(lengths()) {
            for entry in file[start..start + length].chunks_exact(style.entry_size()) {
                let id = ResourceType::from_byte(kind).id(u16::from_le_bytes([entry[0], entry[1]]));
                let low = u32::from_le_bytes([entry[2], entry[3], entry[4], 0]);
                entries.push(match entry.get(5) {
                    None => MapEntry {
                        id,
                        volume: 0,
                        offset: low * 2,
                    },
                    Some(top) => MapEntry {
                        id,
                        volume: top >> 4,
                        offset: u32::from(top & 15) << 24 | low,
                    },
                });
            }
        }
        Ok(Self { style, entries })
    }

    /// The name of the other SCI version that a map file belongs to, if its form shows one.
    pub fn other_version(file: &[u8]) -> Option<&'static str> {
        if file.ends_with(&[0xff; 4]) {
            return Some("SCI0 or early SCI1");
        }
        let types = read_types(Bytes {
            data: file,
            part: "",
        })
        .ok()?;
        let has = |kind: ResourceType| {
            types
                .iter()
                .any(|&(byte, _)| ResourceType::from_byte(byte) == kind)
        };
        let wide = Self::read(file, false).ok()?.style.wide;
        match types[0].0 {
            ..0x80 if wide => Some("SCI2"),
            _ if wide && has(ResourceType::SCRIPT) && !has(ResourceType::HEAP) => Some("SCI1"),
            _ => None,
        }
    }
}

/// Each type byte with the offset of its entries, then [`END_OF_TYPES`] with their end.
fn read_types(bytes: Bytes<'_>) -> Result<Vec<(u8, usize)>, FormatError> {
    let mut types: Vec<(u8, usize)> = Vec::new();
    while types.last().is_none_or(|&(kind, _)| kind != END_OF_TYPES) {
        let at = 3 * types.len();
        let kind = bytes.slice(at, 1, "the list of types")?[0];
        let offset = usize::from(bytes.word(at + 1, "the list of types")?);
        if offset > bytes.data.len() {
            return Err(bytes.error(at, "a list of resources lies past the end"));
        }
        if offset < types.last().map_or(0, |last| last.1).max(at + 3) {
            return Err(bytes.error(at, "the lists of resources are out of order"));
        }
        types.push((kind, offset));
    }
    Ok(types)
}
