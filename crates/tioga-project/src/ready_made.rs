//! The ready-made patch files in a project's resource folders.

use std::collections::BTreeMap;

use tioga_compiler::Diagnostic;
use tioga_resource::{Pair, ResourceId, ResourceType, Script, patch_file};

use crate::error::{Result, error, noting, warning};
use crate::files::folders::Folders;
use crate::files::{self, paths};
use crate::limits;
use crate::patch::{Contents, is_named_sample};

#[derive(Default)]
pub(crate) struct ReadyMade {
    pub(crate) contents: Contents,
    /// The file of each resource, as it opens from the current folder.
    pub(crate) paths: BTreeMap<ResourceId, String>,
}

impl ReadyMade {
    pub(crate) fn read(
        folders: &Folders,
        resource_folders: &[String],
        faults: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut ready = Self::default();
        let mut samples = BTreeMap::new();
        let mut room = limits::PATCH_BYTES;
        for path in folders.walk(resource_folders, true, |_| true)? {
            let (name, shown) = (paths::split(&path).1, folders.shown(&path));
            let id = ResourceId::from_file_name(name);
            if id.is_none() && !is_named_sample(name) {
                faults.extend(misnamed(name, &shown.display().to_string()));
                continue;
            }
            let file = files::read(
                &shown,
                room.min(tioga_resource::limits::PATCH_FILE_BYTES as u64),
            )?;
            room -= file.len() as u64;
            let shown = shown.display().to_string();
            let earlier = match id {
                Some(id) => {
                    noting(faults, ready.add(id, &file, &shown));
                    ready.paths.insert(id, shown.clone())
                }
                None => {
                    ready.contents.files.insert(name.to_ascii_uppercase(), file);
                    samples.insert(name.to_ascii_uppercase(), shown.clone())
                }
            };
            if let Some(earlier) = earlier {
                faults.push(
                    error(
                        "duplicate-resource",
                        format!("{earlier} and {shown} are the same resource"),
                    )
                    .help("remove one"),
                );
            }
        }
        ready.pair_scripts(faults);
        Ok(ready)
    }

    fn add(&mut self, id: ResourceId, file: &[u8], path: &str) -> Result<()> {
        let resource = patch_file::read(id.kind, file).map_err(|cause| {
            let fault = error(
                "bad-resource",
                format!("{path} is not a patch file for {id}: {cause}"),
            );
            fault.help("export it again as a patch file, which starts with the resource's type")
        })?;
        self.contents.resources.insert(id, resource.to_vec());
        Ok(())
    }

    /// Moves the scripts and heaps from among the resources into pairs.
    fn pair_scripts(&mut self, faults: &mut Vec<Diagnostic>) {
        for (&id, path) in &self.paths {
            let partner = match id.kind {
                ResourceType::SCRIPT => ResourceType::HEAP.id(id.number),
                ResourceType::HEAP => ResourceType::SCRIPT.id(id.number),
                _ => continue,
            };
            if !self.paths.contains_key(&partner) {
                let fault = error(
                    "bad-resource",
                    format!("{path} has no {} beside it", partner.file_name()),
                );
                faults.push(
                    fault.help("a script and its heap belong together; ship both or neither"),
                );
            }
            let mut take = |id| self.contents.resources.remove(&id);
            if let (Some(script), Some(heap)) = (take(id), take(partner)) {
                if let Err(cause) = Script::read(&script, &heap) {
                    faults.push(error(
                        "bad-resource",
                        format!("{path} and its heap cannot be read: {cause}"),
                    ));
                }
                self.contents.pairs.insert(id.number, Pair { script, heap });
            }
        }
    }
}

/// A warning for a file that looks meant for the game. Notes and artwork may lie in the folder unremarked.
fn misnamed(name: &str, path: &str) -> Option<Diagnostic> {
    let kind = ResourceType::patchable().find(|kind| {
        paths::has_extension(name, kind.name())
            || kind
                .extension()
                .is_some_and(|extension| paths::has_extension(name, extension))
    })?;
    let fault = warning(
        "ignored-file",
        format!("{path} is not shipped: its name is not that of a patch file"),
    );
    Some(fault.help(format!(
        "name it by its number, like {}",
        kind.id(110).file_name()
    )))
}
