//! The code that a trace may have run.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::run::Sighting;
use crate::Result;
use crate::files::artifact::{Entry, json_files, read_object, with_object};
use crate::files::{MapFile, OpenOptions, real_path};
use crate::json::Object;
use crate::solidity::Bytecode;
use crate::solidity::container::{Container, choose, is_called, recognizes};
use crate::solidity::opcode::{PUSH1, PUSH32, STOP};
use crate::{Error, ErrorKind, Remedy};

/// The deployed and creation code of each contract in a container, and in the artifacts or build-infos beside it.
///
/// A contract's map is read only once a trace needs it.
#[derive(Debug)]
pub struct Contracts {
    path: PathBuf,
    own: Vec<Code>,
    neighbourhood: Option<PathBuf>,
    neighbours: OnceLock<Vec<Code>>,
}

#[derive(Debug)]
pub(super) struct Code {
    path: PathBuf,
    options: OpenOptions,
    bytecode: Bytecode,
    /// Among code that fits equally, the lowest wins: what was named, then the rest of its container.
    pub rank: u8,
    is_via_ir: bool,
    file: OnceLock<Result<MapFile>>,
}

impl Contracts {
    /// Takes any file that [`MapFile::open`] reads a contract from, or a folder of artifacts. `options.contract` only settles a tie.
    ///
    /// # Errors
    /// If the file holds no code with a map, or not the contract that `options` names.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self> {
        if path.as_ref().is_dir() {
            return Self::in_folder(path.as_ref(), options);
        }
        let entry = Entry::read(path.as_ref())?;
        let wanted = options.contract.as_deref().or(entry.contract.as_deref());
        let read = |root: &Object<'_>| {
            let contracts = Container::new(root).ok()?.contracts().ok()?;
            let named = choose(&contracts, wanted).ok().map(|(name, _)| name);
            let mut own = codes(root, &entry.path, options);
            for code in &mut own {
                code.rank = u8::from(named.as_ref() != Some(&code.options.contract));
            }
            (!own.is_empty() && (named.is_some() || wanted.is_none())).then_some(own)
        };
        let Some(own) = with_object(&entry.bytes, read) else {
            // Opening the map words the fault, if there is one.
            let error = MapFile::open_with(path, options).err();
            let is_telling =
                |error: &Error| wanted.is_some() || error.remedy() != Some(Remedy::PickContract);
            return Err(error.filter(is_telling).unwrap_or_else(|| {
                let message = "it has no EVM code with a map to follow a trace through";
                Error::new(ErrorKind::Unsupported, message).in_file(&entry.path)
            }));
        };
        Ok(Self {
            path: entry.path,
            own,
            neighbourhood: entry.neighbourhood,
            neighbours: OnceLock::new(),
        })
    }

    fn in_folder(folder: &Path, options: &OpenOptions) -> Result<Self> {
        let mut own = codes_under(folder, None, options);
        // Hardhat's artifacts have no maps.
        if own.is_empty() {
            own = codes_under(&folder.join("build-info"), None, options);
        }
        if own.is_empty() {
            let message = "no file in this folder has EVM code with a map; name the folder of the build, such as `out` or `artifacts`";
            return Err(Error::new(ErrorKind::Unsupported, message).in_file(folder));
        }
        if let Some(wanted) = &options.contract {
            own.iter_mut()
                .for_each(|code| code.rank = u8::from(!is_called(code.name(), wanted)));
            if own.iter().all(|code| code.rank > 0) {
                let message = format!("there is no contract `{wanted}` in this folder");
                return Err(Error::invalid(message).in_file(folder));
            }
        }
        Ok(Self {
            path: folder.to_owned(),
            own,
            neighbourhood: None,
            neighbours: OnceLock::new(),
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn is_via_ir(&self, file: &MapFile) -> bool {
        let is_it =
            |code: &Code| matches!(code.file.get(), Some(Ok(own)) if std::ptr::eq(own, file));
        let mut all = self
            .own
            .iter()
            .chain(self.neighbours.get().into_iter().flatten());
        all.any(|code| code.is_via_ir && is_it(code))
    }

    /// The code that these steps fit, best rank first.
    pub(super) fn fitting(&self, steps: &[Sighting]) -> Vec<&Code> {
        let fits = |code: &&Code| steps.iter().all(|step| code.fits(step));
        let mut found: Vec<_> = self.own.iter().filter(fits).collect();
        if found.is_empty() {
            let neighbours = self.neighbours.get_or_init(|| self.read_neighbours());
            found.extend(neighbours.iter().filter(fits));
        }
        found.sort_by_key(|code| code.rank);
        found
    }

    fn read_neighbours(&self) -> Vec<Code> {
        let Some(folder) = &self.neighbourhood else {
            return Vec::new();
        };
        codes_under(
            folder,
            Some(&real_path(&self.path)),
            &OpenOptions::default(),
        )
    }
}

fn codes_under(folder: &Path, but: Option<&Path>, options: &OpenOptions) -> Vec<Code> {
    // A folder of artifacts has their code a second time in its `build-info`.
    let is_wanted =
        |path: &PathBuf| Some(&**path) != but && !path.starts_with(folder.join("build-info"));
    let read = |path: PathBuf| read_object(&path, |root| Some(codes(root, &path, options)));
    let files = json_files(folder, usize::MAX).filter(is_wanted);
    files.filter_map(read).flatten().collect()
}

fn codes(root: &Object<'_>, path: &Path, options: &OpenOptions) -> Vec<Code> {
    let container = Container::new(root).ok().filter(|_| recognizes(root));
    let Some(container) = container else {
        return Vec::new();
    };
    let mut codes = Vec::new();
    for (name, contract) in container.contracts().unwrap_or_default() {
        let Ok(contract) = contract.object("") else {
            continue;
        };
        let is_via_ir = is_via_ir(&contract);
        let code = |creation| {
            let object = container.code(&contract, creation).ok()?.object;
            let bytecode = object.parse_string("", Bytecode::parse).ok()?;
            (!bytecode.bytes().is_empty()).then(|| Code {
                path: path.to_owned(),
                options: OpenOptions {
                    contract: name.clone(),
                    creation,
                    ..options.clone()
                },
                bytecode,
                rank: 2,
                is_via_ir,
                file: OnceLock::new(),
            })
        };
        codes.extend([false, true].into_iter().filter_map(code));
    }
    codes
}

/// solc's metadata is JSON in a string, and has the setting only if it is on.
fn is_via_ir(contract: &Object<'_>) -> bool {
    let mut texts = ["rawMetadata", "metadata"]
        .into_iter()
        .filter_map(|key| contract.get(key));
    texts.any(|text| text.raw().contains(r#"\"viaIR\":true"#))
}

impl Code {
    pub(super) fn name(&self) -> &str {
        (self.options.contract.as_deref()).unwrap_or(self.path.to_str().unwrap_or_default())
    }

    pub(super) fn is_creation(&self) -> bool {
        self.options.creation
    }

    pub(super) fn file(&self) -> Result<&MapFile> {
        let open = || MapFile::open_with(&self.path, &self.options);
        self.file.get_or_init(open).as_ref().map_err(Error::clone)
    }

    pub(super) fn fits(&self, step: &Sighting) -> bool {
        let rest = self.bytecode.bytes().get(step.program_counter as usize..);
        let (opcode, after) = match rest {
            Some([opcode, after @ ..]) => (*opcode, after),
            // Code that runs off its end stops.
            Some([]) => (STOP, &[][..]),
            None => return false,
        };
        if step.opcode.is_some_and(|seen| seen != opcode) {
            return false;
        }
        let (PUSH1..=PUSH32, Some(pushed)) = (opcode, step.result) else {
            return true;
        };
        let operand = &after[..after.len().min(usize::from(opcode - PUSH1) + 1)];
        // Immutables and the addresses of libraries are zeros until the code is deployed.
        let is_blank = operand.len() >= 20 && operand.iter().all(|&byte| byte == 0);
        is_blank || pushed == (operand.iter()).fold(0, |low, &byte| low << 8 | u64::from(byte))
    }
}
