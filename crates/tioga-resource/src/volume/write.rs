//! Packs resources into one volume and its map.

use super::map::END_OF_TYPES;
use super::{MapStyle, Packed};
use crate::bytes::push_word;
use crate::id::{ResourceId, ResourceType};
use crate::limits;

/// The resources do not fit one volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VolumeFull {
    #[error("{0} would start past the limit of {limit} bytes for a volume", limit = limits::VOLUME_BYTES)]
    Volume(ResourceId),
    #[error("{0} resources are more than the limit of {limit} bytes for a map allows", limit = limits::MAP_BYTES)]
    Map(usize),
}

/// The bytes of a map and of its volume, number 0.
pub fn write(mut entries: Vec<Packed>, style: &MapStyle) -> Result<(Vec<u8>, Vec<u8>), VolumeFull> {
    entries.sort_by_key(Packed::id);
    let mut volume = Vec::new();
    match entries.iter().position(Packed::settles_version) {
        Some(index) => entries[..=index].rotate_right(1),
        // An empty entry that the map leaves out does as well.
        None => Packed::stored(ResourceType::TEXT.id(0), &[])
            .iter()
            .for_each(|e| e.write(&mut volume)),
    }
    let mut places = Vec::with_capacity(entries.len());
    for entry in entries {
        if !style.wide {
            volume.resize(volume.len().next_multiple_of(2), 0);
        }
        if volume.len() >= limits::VOLUME_BYTES {
            return Err(VolumeFull::Volume(entry.id()));
        }
        places.push((entry.id(), volume.len() as u32));
        entry.write(&mut volume);
    }
    places.sort_unstable();
    Ok((write_map(places, style)?, volume))
}

fn write_map(mut places: Vec<(ResourceId, u32)>, style: &MapStyle) -> Result<Vec<u8>, VolumeFull> {
    let same_type = |a: &(ResourceId, u32), b: &(ResourceId, u32)| a.0.kind == b.0.kind;
    // ScummVM tells five-byte entries from six by a list whose length fits only one, and else assumes six.
    if !style.wide && places.chunk_by(same_type).all(|list| list.len() % 6 == 0) {
        places.extend(places.last().copied());
    }
    let mut offset = 3 * (places.chunk_by(same_type).count() + 1) + style.stamp.len();
    if offset + places.len() * style.entry_size() > limits::MAP_BYTES {
        return Err(VolumeFull::Map(places.len()));
    }
    let mut map = Vec::new();
    for list in places.chunk_by(same_type) {
        map.push(list[0].0.kind.byte());
        push_word(&mut map, offset as u16);
        offset += list.len() * style.entry_size();
    }
    map.push(END_OF_TYPES);
    push_word(&mut map, offset as u16);
    map.extend_from_slice(&style.stamp);
    for (id, offset) in places {
        push_word(&mut map, id.number);
        let offset = if style.wide { offset } else { offset / 2 };
        map.extend_from_slice(&offset.to_le_bytes()[..style.entry_size() - 2]);
    }
    Ok(map)
}
