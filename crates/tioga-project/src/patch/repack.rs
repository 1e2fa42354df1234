//! Puts a patch into new volumes. The game's other resources go in as they are, still compressed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use tioga_resource::volume::{self, MapStyle, Packed};
use tioga_resource::{Archive, Game, ResourceId, ResourceType};

use super::apply::{Content, Plan};
use crate::error::{Result, error};

type Resource<'a> = (ResourceId, &'a [u8]);

/// Adds the new maps and volumes to the plan, and gives back the resources that must stay patch files.
pub(super) fn plan<'a>(
    game: Option<&Game>,
    resources: Vec<Resource<'a>>,
    plan: &mut Plan,
) -> Result<Vec<Resource<'a>>> {
    let mut loose = Vec::new();
    let mut packed = BTreeMap::new();
    for (id, bytes) in resources {
        match pack(id, bytes) {
            Some(entry) => drop(packed.insert(id, entry)),
            None => loose.push((id, bytes)),
        }
    }
    let Some((main, others)) = game.and_then(|game| game.archives().split_first()) else {
        // The engine tells its version from what the volume holds, so the game's own patch files go in too.
        for (game, id) in game
            .iter()
            .flat_map(|game| game.ids().into_iter().map(move |id| (game, id)))
        {
            if let Some(entry) = game.read(id)?.and_then(|bytes| pack(id, &bytes)) {
                packed.entry(id).or_insert(entry);
            }
        }
        add_volume(
            plan,
            packed.into_values().collect(),
            &MapStyle::default(),
            "resource.map".into(),
            "resource.000".into(),
        )?;
        return Ok(loose);
    };
    // A resource goes where the engine would find the old one, and new messages go with the others.
    for archive in others.iter().rev() {
        let holds_messages = archive.ids().all(|id| id.kind == ResourceType::MESSAGE);
        let belongs = |&id: &ResourceId, _: &mut Packed| {
            archive.locate(id).is_some()
                || holds_messages && id.kind == ResourceType::MESSAGE && main.locate(id).is_none()
        };
        let own: BTreeMap<_, _> = packed.extract_if(.., belongs).collect();
        packed.extend(
            own.iter()
                .filter(|(id, _)| main.locate(**id).is_some())
                .map(|(&id, entry)| (id, entry.clone())),
        );
        if !own.is_empty() {
            rebuild(plan, archive, own)?;
        }
    }
    rebuild(plan, main, packed)?;
    Ok(loose)
}

/// Samples are never in a resource volume, and an entry holds less than 64 KB.
fn pack(id: ResourceId, bytes: &[u8]) -> Option<Packed> {
    Packed::stored(id, bytes).filter(|_| id.kind != ResourceType::AUDIO)
}

fn rebuild(
    plan: &mut Plan,
    archive: &Archive,
    mut entries: BTreeMap<ResourceId, Packed>,
) -> Result<()> {
    for id in archive.ids() {
        if !entries.contains_key(&id) {
            entries.extend(archive.packed(id)?.map(|entry| (id, entry)));
        }
    }
    let name = |path: &Path| PathBuf::from(path.file_name().unwrap_or_default());
    let volumes: Vec<_> = archive.volume_paths().map(name).collect();
    plan.retain(|path, _| !volumes.contains(path));
    add_volume(
        plan,
        entries.into_values().collect(),
        archive.style(),
        name(archive.map_path()),
        volumes[0].clone(),
    )
}

fn add_volume(
    plan: &mut Plan,
    entries: Vec<Packed>,
    style: &MapStyle,
    map_name: PathBuf,
    volume_name: PathBuf,
) -> Result<()> {
    let (map, volume) = volume::write(entries, style).map_err(|cause| {
        let message = format!("{} cannot be written: {cause}", volume_name.display());
        error("limit", message)
            .help("use `--form game`, which leaves the patch in files of its own")
    })?;
    plan.extend([
        (map_name, Content::Bytes(map)),
        (volume_name, Content::Bytes(volume)),
    ]);
    Ok(())
}
