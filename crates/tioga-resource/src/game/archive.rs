//! A map on disk with its volumes.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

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
    file: Option<File>,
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
                    file,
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
        let bytes =
            read_entry(file, entry.offset, &volume.offsets).map_err(io_error(&volume.path))?;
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
fn read_entry(file: &File, offset: u32, offsets: &[u32]) -> io::Result<Vec<u8>> {
    let next = offsets.get(offsets.partition_point(|&other| other <= offset));
    let guess = next
        .map_or(0, |next| (next - offset) as usize)
        .clamp(Packed::HEADER, 1 << 16);
    let mut bytes = vec![0; guess];
    let mut filled = 0;
    while filled < Packed::length(&bytes[..filled]) {
        bytes.resize(bytes.len().max(Packed::length(&bytes[..filled])), 0);
        match read_at(
            file,
            &mut bytes[filled..],
            u64::from(offset) + filled as u64,
        )? {
            0 => break,
            count => filled += count,
        }
    }
    bytes.truncate(filled);
    Ok(bytes)
}

/// Threads share the file, so no read may rely on its position.
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_at(file, buffer, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_read(file, buffer, offset);
    #[cfg(not(any(unix, windows)))]
    {
        use std::io::{Read, Seek};
        static POSITION: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let (_turn, mut file) = (POSITION.lock(), file);
        file.seek(io::SeekFrom::Start(offset))?;
        file.read(buffer)
    }
}
