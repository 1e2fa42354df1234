//! A map on disk with its volumes.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::GameError;
use super::folder::{Folder, io_error, read_file};
use crate::id::ResourceId;
use crate::limits;
use crate::volume::{Map, MapEntry, MapStyle, Packed};

/// Each map that the engine looks for, with its first volume. A later one overrides an earlier.
pub(super) const ARCHIVES: [(&str, &str); 3] = [
    ("resource.map", "resource.000"),
    ("message.map", "resource.msg"),
    ("altres.map", "altres.000"),
];

/// One of a game's maps, with the volumes that it indexes. Nothing is read from them until asked for.
#[derive(Debug)]
pub struct Archive {
    map_path: PathBuf,
    style: MapStyle,
    entries: BTreeMap<ResourceId, MapEntry>,
    volumes: BTreeMap<u8, Volume>,
}

#[derive(Debug)]
struct Volume {
    path: PathBuf,
    /// `None` if the file is missing.
    file: Option<Mutex<File>>,
    /// Where entries start, in order: the next one is a good guess at where an entry ends.
    offsets: Vec<u32>,
}

impl Archive {
    pub(super) fn open(
        folder: &Folder,
        (map_name, volume_name): (&str, &str),
        main: Option<&Self>,
    ) -> Result<Option<Self>, GameError> {
        let Some(map_path) = folder.find(map_name)? else {
            return Ok(None);
        };
        let bytes = read_file(&map_path, 16 * limits::MAP_BYTES)?;
        if let (None, Some(version)) = (main, Map::other_version(&bytes)) {
            return Err(GameError::OtherVersion {
                path: folder.path.clone(),
                version,
            });
        }
        let map = Map::read(&bytes, main.is_some_and(|main| main.style.wide)).map_err(|cause| {
            GameError::BadMap {
                path: map_path.clone(),
                cause,
            }
        })?;

        let mut offsets = BTreeMap::from([(0, Vec::new())]);
        for entry in &map.entries {
            offsets.entry(entry.volume).or_default().push(entry.offset);
        }
        let mut volumes = BTreeMap::new();
        for (number, mut offsets) in offsets {
            offsets.sort_unstable();
            let name = volume_name.replace("000", &format!("{number:03}"));
            let found = folder.find(&name)?.filter(|path| path.is_file());
            let file = found
                .as_ref()
                .map(|path| File::open(path).map_err(io_error(path)))
                .transpose()?;
            let path = found.unwrap_or_else(|| folder.path.join(name));
            volumes.insert(
                number,
                Volume {
                    path,
                    file: file.map(Mutex::new),
                    offsets,
                },
            );
        }
        let entries = map
            .entries
            .into_iter()
            .map(|entry| (entry.id, entry))
            .collect();
        Ok(Some(Self {
            map_path,
            style: map.style,
            entries,
            volumes,
        }))
    }

    pub fn map_path(&self) -> &Path {
        &self.map_path
    }

    /// The volumes, starting with number 0 even if the game lacks it.
    pub fn volume_paths(&self) -> impl Iterator<Item = &Path> {
        self.volumes.values().map(|volume| volume.path.as_path())
    }

    pub fn style(&self) -> &MapStyle {
        &self.style
    }

    /// Every resource, in order.
    pub fn ids(&self) -> impl Iterator<Item = ResourceId> {
        self.entries.keys().copied()
    }

    /// The volume that holds a resource.
    pub fn locate(&self, id: ResourceId) -> Option<&Path> {
        Some(&self.volumes[&self.entries.get(&id)?.volume].path)
    }

    /// A resource as its volume holds it.
    pub fn packed(&self, id: ResourceId) -> Result<Option<Packed>, GameError> {
        let Some(entry) = self.entries.get(&id) else {
            return Ok(None);
        };
        let volume = &self.volumes[&entry.volume];
        let path = || volume.path.clone();
        let file = volume
            .file
            .as_ref()
            .ok_or_else(|| GameError::MissingVolume { id, path: path() })?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        let bytes =
            read_entry(&mut file, entry.offset, &volume.offsets).map_err(io_error(&volume.path))?;
        drop(file);
        Packed::read(id, &bytes).map(Some).map_err(|mut cause| {
            (cause.part, cause.offset) = ("volume", cause.offset + entry.offset as usize);
            GameError::BadResource {
                id,
                path: path(),
                cause,
            }
        })
    }
}

/// The bytes of an entry, or as many as the file has. Usually one read.
fn read_entry(file: &mut File, offset: u32, offsets: &[u32]) -> std::io::Result<Vec<u8>> {
    let next = offsets.get(offsets.partition_point(|&other| other <= offset));
    let guess = next
        .map_or(0, |next| (next - offset) as usize)
        .clamp(Packed::HEADER, 1 << 16);
    let mut bytes = Vec::with_capacity(guess);
    file.seek(SeekFrom::Start(offset.into()))?;
    file.take(guess as u64).read_to_end(&mut bytes)?;
    let missing = Packed::length(&bytes).saturating_sub(bytes.len());
    file.take(missing as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
