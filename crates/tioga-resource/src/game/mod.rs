//! A game on disk: its volumes and patch files, with the engine's precedence.

mod archive;
mod error;
mod folder;
mod loose;

use std::path::{Path, PathBuf};

pub use archive::Archive;
pub use error::GameError;
pub use loose::LooseFile;

use crate::bytes::FormatError;
use crate::id::{ResourceId, ResourceType};
use crate::{Export, Script, Selectors, Species};
use folder::Folder;

/// A game's folder, opened for reading. Damage in a resource shows only when that resource is read.
///
/// A resource comes from the first of: `PATCHES/`, `PATCH/`, the folder itself, the folders of `patchDir`,
/// `altres.map`, `message.map`, `resource.map`.
#[derive(Debug)]
pub struct Game {
    folder: PathBuf,
    archives: Vec<Archive>,
    loose: Vec<LooseFile>,
}

/// The two resources of a script, uncompressed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    pub script: Vec<u8>,
    pub heap: Vec<u8>,
}

impl Game {
    /// Lists the folder and reads its maps.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, GameError> {
        let folder = folder.as_ref();
        if folder.is_file() {
            return Err(GameError::NotAFolder(folder.to_owned()));
        }
        let root = Folder::list(folder)?;
        let mut game = Self {
            folder: root.path.clone(),
            archives: Vec::new(),
            loose: Vec::new(),
        };
        for names in archive::ARCHIVES {
            let archive = Archive::open(&root, names, game.archives.first());
            match archive {
                // Messages are not needed to build, and `apply` copies a map that it does not rewrite.
                Err(GameError::BadMap { .. }) if !game.archives.is_empty() => {}
                archive => game.archives.extend(archive?),
            }
        }
        game.loose = loose::find(&root, || !game.is_kings_quest_6())?;
        if game.archives.is_empty() {
            for (name, version) in [
                ("resmap.000", "SCI2"),
                ("resmap.001", "SCI2"),
                ("data1", "the Macintosh"),
            ] {
                if root.find(name)?.is_some() {
                    return Err(GameError::OtherVersion {
                        path: game.folder,
                        version,
                    });
                }
            }
            if game.loose.is_empty() {
                return Err(GameError::NotAGame(game.folder));
            }
        }
        Ok(game)
    }

    /// ScummVM skips this game's `PATCHES/`, which on some discs belongs to the demo of another.
    fn is_kings_quest_6(&self) -> bool {
        let Ok(Some(main)) = self.script(0) else {
            return false;
        };
        let Some(&Export::Object(game)) = main.exports.first() else {
            return false;
        };
        main.objects[game]
            .name
            .as_ref()
            .is_some_and(|name| name.eq_ignore_ascii_case("kq6"))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Its maps, `resource.map` first.
    pub fn archives(&self) -> &[Archive] {
        &self.archives
    }

    /// Its patch files by id; those of one id from the one that the engine prefers.
    pub fn loose_files(&self) -> &[LooseFile] {
        &self.loose
    }

    /// Every resource, in order.
    pub fn ids(&self) -> Vec<ResourceId> {
        let packed = self.archives.iter().flat_map(Archive::ids);
        let mut ids: Vec<_> = packed.chain(self.loose.iter().map(LooseFile::id)).collect();
        ids.sort();
        ids.dedup();
        ids
    }

    /// The number of every script, in order. A heap alone does not count.
    pub fn script_numbers(&self) -> Vec<u16> {
        let ids = self
            .ids()
            .into_iter()
            .filter(|id| id.kind == ResourceType::SCRIPT);
        ids.map(|id| id.number).collect()
    }

    /// The patch file that the engine takes a resource from, if it takes it from one.
    pub fn loose_file(&self, id: ResourceId) -> Result<Option<&LooseFile>, GameError> {
        let from = self.loose.partition_point(|file| file.id() < id);
        for file in self.loose[from..].iter().take_while(|file| file.id() == id) {
            if file.resource()?.is_ok() {
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    /// The patch file or volume that holds a resource.
    pub fn locate(&self, id: ResourceId) -> Option<&Path> {
        let loose = self.loose_file(id).ok().flatten().map(LooseFile::path);
        loose.or_else(|| {
            self.archives
                .iter()
                .rev()
                .find_map(|archive| archive.locate(id))
        })
    }

    /// A resource, uncompressed and without a header, or `None` if the game lacks it.
    pub fn read(&self, id: ResourceId) -> Result<Option<Vec<u8>>, GameError> {
        if let Some(file) = self.loose_file(id)? {
            return Ok(file.resource()?.ok().map(<[u8]>::to_vec));
        }
        for archive in self.archives.iter().rev() {
            if let Some(packed) = archive.packed(id)? {
                return packed
                    .unpack()
                    .map(Some)
                    .map_err(|cause| self.damaged(id, cause));
            }
        }
        Ok(None)
    }

    /// A script with its heap, or `None` if the game has neither.
    pub fn pair(&self, number: u16) -> Result<Option<Pair>, GameError> {
        let (script, heap) = (
            ResourceType::SCRIPT.id(number),
            ResourceType::HEAP.id(number),
        );
        let half = |present, missing| GameError::HalfPair {
            present,
            missing,
            path: self.folder.clone(),
        };
        match (self.read(script)?, self.read(heap)?) {
            (Some(script), Some(heap)) => Ok(Some(Pair { script, heap })),
            (None, None) => Ok(None),
            (Some(_), None) => Err(half(script, heap)),
            (None, Some(_)) => Err(half(heap, script)),
        }
    }

    /// What a script declares, or `None` if the game lacks it.
    pub fn script(&self, number: u16) -> Result<Option<Script>, GameError> {
        self.pair(number)?
            .map(|pair| self.parse(number, &pair))
            .transpose()
    }

    /// Reads a pair of this game; an error names the resource and its file.
    pub fn parse(&self, number: u16, pair: &Pair) -> Result<Script, GameError> {
        Script::read(&pair.script, &pair.heap).map_err(|cause| {
            let kind = if cause.part == "heap" {
                ResourceType::HEAP
            } else {
                ResourceType::SCRIPT
            };
            self.damaged(kind.id(number), cause)
        })
    }

    /// The selector table, which some games lack.
    pub fn selectors(&self) -> Result<Option<Selectors>, GameError> {
        let table = self
            .read(ResourceId::SELECTORS)?
            .map(|bytes| Selectors::read(&bytes));
        table
            .transpose()
            .map_err(|cause| self.damaged(ResourceId::SELECTORS, cause))
    }

    /// The species table.
    pub fn species(&self) -> Result<Option<Species>, GameError> {
        Ok(self
            .read(ResourceId::SPECIES)?
            .map(|bytes| Species::read(&bytes)))
    }

    /// The error for a resource of this game whose content is bad.
    pub fn damaged(&self, id: ResourceId, cause: FormatError) -> GameError {
        GameError::BadResource {
            id,
            path: self.locate(id).unwrap_or(&self.folder).to_owned(),
            cause,
        }
    }
}
