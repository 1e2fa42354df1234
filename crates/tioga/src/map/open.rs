//! Opening a map, or a generated file that links to one.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail};
use tioga_map::{
    ErrorKind, Format, LineIndex, MapLink, ReadOptions, SourceMap, decode_text, limits,
};

use super::files;
use super::sources::{self, Sources};

#[derive(clap::Args)]
pub(super) struct MapArgs {
    /// A map of any format, or a .js or .css file with a sourceMappingURL
    #[arg(value_name = "MAP")]
    pub map: PathBuf,
    #[command(flatten)]
    pub solidity: SolidityArgs,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Solidity")]
pub(super) struct SolidityArgs {
    /// The contract, if the file has several
    #[arg(long, value_name = "FILE:NAME")]
    contract: Option<String>,
    /// Take the creation code instead of the deployed code
    #[arg(long)]
    creation: bool,
    /// solc's standard JSON input, for the text of the sources
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl MapArgs {
    pub(super) fn open(&self) -> anyhow::Result<Opened> {
        Opened::open(&self.map, &self.solidity)
    }
}

/// A map, and what it takes to find the files around it.
pub(super) struct Opened {
    pub map: SourceMap<'static>,
    /// The file that holds the map. For an inline map, the generated file.
    pub path: PathBuf,
    /// The real folder of `path`, which the sources are relative to.
    pub folder: PathBuf,
    /// The `.js` or `.css` file, if that is what the user named.
    pub linked_from: Option<PathBuf>,
    pub sources: Sources,
    generated: OnceCell<Option<LineIndex<'static>>>,
}

impl Opened {
    pub(super) fn open(path: &Path, solidity: &SolidityArgs) -> anyhow::Result<Self> {
        let input = solidity
            .input
            .as_deref()
            .map(files::read_text)
            .transpose()?;
        let mut options = ReadOptions::default();
        options.contract = solidity.contract.as_deref();
        options.creation = solidity.creation;
        options.input = input.as_deref();
        let parse = |bytes: &[u8]| {
            SourceMap::parse_with(&decode_text(bytes)?, &options).map(SourceMap::into_owned)
        };

        let bytes = files::read(path)?;
        let error = match parse(&bytes) {
            Ok(map) => return Ok(Self::new(map, path.to_owned(), None)),
            Err(error) => error,
        };
        // A script may begin with a brace, and need not be UTF-8, so any failure may mean that this is one.
        let is_text = matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Unrecognized);
        let text = decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
        let link = if is_text {
            MapLink::find(&text).with_context(|| path.display().to_string())?
        } else {
            None
        };
        let (map, map_path) = match link {
            None => return Err(explain(&error, path)),
            Some(MapLink::Inline(bytes)) => (
                parse(&bytes).with_context(|| format!("{}: the inline map", path.display()))?,
                path.to_owned(),
            ),
            Some(MapLink::File(name)) => {
                let linked = sources::find_in(&files::folder_of(path), &name);
                let found = linked.and_then(|linked| {
                    Some((files::read_ordinary(&linked, limits::FILE_BYTES)?, linked))
                });
                let (bytes, linked) = found.with_context(|| {
                    format!(
                        "{}: its map `{name}` is missing, too large or not a file",
                        path.display()
                    )
                })?;
                let linked = PathBuf::from(files::shown(&linked));
                (
                    parse(&bytes).map_err(|error| explain(&error, &linked))?,
                    linked,
                )
            }
            Some(MapLink::Remote(url)) => bail!(
                "{}: its map is at {url}, which is never fetched: download it, and name the file",
                path.display()
            ),
            Some(_) => bail!("{}: its map is linked in an unknown way", path.display()),
        };
        Ok(Self::new(map, map_path, Some(path.to_owned())))
    }

    pub(super) fn new(
        map: SourceMap<'static>,
        path: PathBuf,
        linked_from: Option<PathBuf>,
    ) -> Self {
        let (folder, sources) = (files::folder_of(&path), Sources::new(map.sources().len()));
        let mut opened = Self {
            map,
            path,
            folder,
            linked_from,
            sources,
            generated: OnceCell::new(),
        };
        if opened.map.format() == Format::Solidity {
            opened.resolve_from_disk();
        }
        opened
    }

    /// solc records bytes, so the lines of a source that the container lacks come from the file on disk.
    fn resolve_from_disk(&mut self) {
        for origin in self
            .map
            .mappings()
            .filter_map(|mapping| mapping.origin)
            .filter(|origin| origin.start.is_none())
        {
            self.text(origin.source);
        }
        let sources = &self.sources;
        self.map.resolve(|source| sources.loaded_text(source));
    }

    /// Where the generated file is, if it can be found.
    pub(super) fn generated_path(&self) -> Option<PathBuf> {
        let own_name = files::name_of(&self.path);
        let names = [files::strip_suffix(&own_name, ".map"), self.map.file()];
        let folders = match self.map.format() {
            Format::Ecma426 => vec![self.folder.clone()],
            Format::Native => vec![self.folder.join("../patch"), self.folder.clone()],
            _ => Vec::new(),
        };
        let beside = || {
            folders.iter().find_map(|folder| {
                names
                    .iter()
                    .find_map(|&name| sources::find_in(folder, name?))
            })
        };
        self.linked_from.clone().or_else(beside)
    }

    /// The generated text of a map of text, if it is at hand.
    pub(super) fn generated_text(&self) -> Option<&LineIndex<'static>> {
        let read = || {
            let path = self
                .generated_path()
                .filter(|_| !self.map.format().is_bytecode())?;
            Some(LineIndex::from_file(&files::read_ordinary(
                &path,
                limits::FILE_BYTES,
            )?))
        };
        self.generated.get_or_init(read).as_ref()
    }

    /// Refuses an output that is a source or the generated file. The map itself may be replaced.
    pub(super) fn ensure_spares_its_files(&self, output: &Path) -> anyhow::Result<()> {
        if !output.is_file() {
            return Ok(());
        }
        let (target, generated) = (files::real(output), self.generated_path());
        let is_target = |path: &Path| files::real(path) == target;
        let mut sources = self
            .source_indexes()
            .filter_map(|source| self.source_path(source));
        let role = if generated.as_deref().is_some_and(is_target) {
            "the file that the map describes"
        } else if sources.any(is_target) {
            "a source of the map"
        } else {
            return Ok(());
        };
        bail!(
            "{} is {role}, and would be lost; give another file to -o",
            output.display()
        )
    }

    /// Puts the map's name before an error of the library.
    pub(super) fn fault(&self, error: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("{}: {error}", self.path.display())
    }

    /// Why the end of the map is missing, if a `verbatim` block cut it off.
    pub(super) fn verbatim_problem(&self) -> Option<String> {
        let from = self.map.invalid_from()?;
        Some(format!(
            "a `verbatim` block makes the map invalid from program counter {from} on: solc gives it one element, however many instructions it holds"
        ))
    }

    /// Warns that a result leaves out what follows a `verbatim` block.
    pub(super) fn warn_of_verbatim(&self) {
        if let Some(problem) = self.verbatim_problem() {
            super::terminal::tell("warning", self.fault(problem));
        }
    }
}

fn explain(error: &tioga_map::Error, path: &Path) -> anyhow::Error {
    let name = files::name_of(path);
    let is_generated = [".js", ".mjs", ".cjs", ".css"]
        .iter()
        .any(|suffix| files::strip_suffix(&name, suffix).is_some());
    let path = path.display();
    match (error.kind(), error.position()) {
        (ErrorKind::Unrecognized, _) if is_generated => anyhow!(
            "{path}: it does not end with a `sourceMappingURL` comment: name its map instead"
        ),
        (ErrorKind::Contract, _) => anyhow!("{path}: {error}\nPick one with --contract."),
        (_, Some(at)) => anyhow!(
            "{path}:{}:{}: {}",
            at.line + 1,
            at.column + 1,
            error.message()
        ),
        (_, None) => anyhow!("{path}: {error}"),
    }
}
