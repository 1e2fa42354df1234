//! A patch: the resources that change, and the hashes of those it relies on.

mod apply;
mod archive;
mod copy;
mod destination;
mod drop_in;
mod folder;
mod manifest;
mod plan;
mod read;
mod repack;
mod rivals;
mod staleness;
mod verify;

use std::collections::BTreeMap;
use std::path::PathBuf;

use rayon::prelude::*;
use tioga_resource::{Pair, ResourceId, ResourceType, Target};

pub use apply::{Applied, Packaging};
pub(crate) use manifest::{FILE_NAME as MANIFEST, Half};
use manifest::{FileEntry, Manifest, ResourceEntry, ScriptEntry};

use crate::hash::Hash;
use crate::original::Snapshot;

/// What a patch brings.
#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub(crate) pairs: BTreeMap<u16, Pair>,
    /// For a pair of which the project has one half, the other, which is the game's own.
    pub(crate) from_game: BTreeMap<u16, Half>,
    /// Every other resource, without a patch header.
    pub(crate) resources: BTreeMap<ResourceId, Vec<u8>>,
    /// Speech and samples that the engine finds by a name that is no resource number.
    pub(crate) files: BTreeMap<String, Vec<u8>>,
}

/// A patch in memory, whose contents agree with its manifest.
pub struct Patch {
    manifest: Manifest,
    contents: Contents,
    /// The manifest's file, if the patch was read from disk.
    read_from: Option<PathBuf>,
}

impl Contents {
    /// Scripts and heaps too.
    fn all_resources(&self) -> impl Iterator<Item = (ResourceId, &[u8])> {
        let pairs = self.pairs.iter().flat_map(|(&number, pair)| {
            [
                (ResourceType::SCRIPT.id(number), &pair.script),
                (ResourceType::HEAP.id(number), &pair.heap),
            ]
        });
        pairs
            .filter(|(id, bytes)| id.kind != ResourceType::HEAP || !bytes.is_empty())
            .chain(self.resources.iter().map(|(&id, bytes)| (id, bytes)))
            .map(|(id, bytes)| (id, bytes.as_slice()))
    }

    fn contains(&self, id: ResourceId) -> bool {
        match id.kind {
            ResourceType::SCRIPT | ResourceType::HEAP => self.pairs.contains_key(&id.number),
            _ => self.resources.contains_key(&id),
        }
    }
}

impl Patch {
    pub(crate) fn new(contents: Contents, snapshot: &Snapshot) -> Self {
        let (original, target) = (&snapshot.hashes, snapshot.original.target);
        let kept = |(&id, &hash)| {
            (
                id,
                ScriptEntry {
                    id,
                    hash: Some(hash),
                    ..ScriptEntry::default()
                },
            )
        };
        let mut scripts: BTreeMap<_, _> = original.scripts.iter().map(kept).collect();
        scripts.par_extend(contents.pairs.par_iter().map(|(&id, pair)| {
            let entry = ScriptEntry {
                id,
                hash: None,
                script: Some(raw_name(ResourceType::SCRIPT.id(id))),
                heap: target
                    .has_heaps()
                    .then(|| raw_name(ResourceType::HEAP.id(id))),
                built_hash: Some(Hash::of_pair(pair)),
                replaces_hash: original.scripts.get(&id).copied(),
                from_game: contents.from_game.get(&id).copied(),
            };
            (id, entry)
        }));

        let mut resources = BTreeMap::new();
        for (&number, &hash) in &original.vocabs {
            let id = ResourceType::VOCAB.id(number);
            resources.insert(
                id,
                ResourceEntry {
                    hash: Some(hash),
                    ..ResourceEntry::of(id)
                },
            );
        }
        for (&id, bytes) in &contents.resources {
            // A damaged resource may be replaced like one that is not there.
            let in_game = || {
                snapshot
                    .game
                    .as_ref()?
                    .read(id)
                    .ok()?
                    .map(|bytes| Hash::of(&bytes))
            };
            let replaces_hash = resources
                .get(&id)
                .and_then(|table| table.hash)
                .or_else(in_game);
            let (file, built_hash) = (Some(raw_name(id)), Some(Hash::of(bytes)));
            resources.insert(
                id,
                ResourceEntry {
                    file,
                    built_hash,
                    replaces_hash,
                    ..ResourceEntry::of(id)
                },
            );
        }
        let files = contents.files.iter().map(|(name, bytes)| FileEntry {
            file: name.clone(),
            built_hash: Hash::of(bytes),
        });
        let manifest = Manifest {
            target: manifest::TargetName(target),
            scripts: scripts.into_values().collect(),
            resources: resources.into_values().collect(),
            files: files.collect(),
        };
        Self {
            manifest,
            contents,
            read_from: None,
        }
    }

    /// The name and bytes of each file of the patch folder, but for the manifest.
    pub(crate) fn raw_files(&self) -> impl Iterator<Item = (String, &[u8])> {
        let files = self
            .contents
            .files
            .iter()
            .map(|(name, bytes)| (name.clone(), bytes.as_slice()));
        self.contents
            .all_resources()
            .map(|(id, bytes)| (raw_name(id), bytes))
            .chain(files)
    }

    pub(crate) fn manifest_text(&self) -> String {
        self.manifest.text()
    }

    /// The generation that it was built for. A patch that was read from disk knows only its name.
    pub fn target(&self) -> &'static Target {
        self.manifest.target.0
    }

    /// The name and the bytes of the patch file for one of its resources.
    fn patch_file(&self, id: ResourceId, bytes: &[u8]) -> (String, Vec<u8>) {
        (
            self.target().patch_file_name(id),
            self.target().write_patch_file(id.kind, bytes),
        )
    }

    /// The pair that the patch brings for a script.
    pub fn pair(&self, number: u16) -> Option<&Pair> {
        self.contents.pairs.get(&number)
    }

    /// Whether it can be applied only to the game that it was built for.
    fn needs_game(&self) -> bool {
        let scripts = self
            .manifest
            .scripts
            .iter()
            .map(|entry| entry.hash.or(entry.replaces_hash));
        let resources = self
            .manifest
            .resources
            .iter()
            .map(|entry| entry.hash.or(entry.replaces_hash));
        scripts.chain(resources).any(|hash| hash.is_some())
    }
}

/// The name of a raw resource in a patch folder, such as `110.script`.
pub(crate) fn raw_name(id: ResourceId) -> String {
    format!("{}.{}", id.number, id.kind.name())
}

/// Whether the engine finds a file by this name although it holds no resource number in decimal:
/// speech and its lip movements (`@0CS0M00.0X1`, `#0CS0M00.0X1`), or a sample (`10.wav`).
pub(crate) fn is_named_sample(name: &str) -> bool {
    let Some((stem, extension)) = name.split_once('.') else {
        return false;
    };
    let base36 = |text: &str, length| {
        text.len() == length && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    stem.strip_prefix(['@', '#'])
        .is_some_and(|rest| base36(rest, 7) && base36(extension, 3))
        || stem.parse::<u16>().is_ok() && extension.eq_ignore_ascii_case("wav")
}
