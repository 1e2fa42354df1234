//! `tioga map compose`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use tioga_map::{Format, SourceMap, paths};

use super::open::{Opened, SolidityArgs};
use super::{convert, files, locate, sources};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map compose app.min.css.map app.css.map -o all.map";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The map of the final output
    outer: PathBuf,
    /// The maps of its sources, and of theirs, in order
    #[arg(required = true)]
    inner: Vec<PathBuf>,
    /// Where to write the map
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    solidity: SolidityArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let folder = files::folder_of(&args.output);
    let outer = Opened::open(&args.outer, &args.solidity)?;
    outer.ensure_spares_its_files(&args.output)?;
    outer.warn_of_verbatim();
    let format = outer.map.format();
    let mut map = outer.map_relative_to(&folder);
    if format.is_bytecode() {
        // The native form holds all that the other bytecode formats do, with the columns that inner maps use.
        map = convert::converted(&outer, &map, Format::Native)?.map;
    }
    for path in &args.inner {
        let inner = Opened::open(path, &SolidityArgs::default())?;
        inner.ensure_spares_its_files(&args.output)?;
        let replaced = replaced_sources(&map, &inner, &folder)?;
        map = map
            .compose(&replaced, &inner.map_relative_to(&folder))
            .map_err(|error| inner.fault(error))?;
    }
    if format.is_bytecode() {
        map = with_bytes_of_sources(Opened::new(map, args.output.clone(), None), format)?;
    }
    files::write(&args.output, &map.to_json())?;
    Ok(ExitCode::SUCCESS)
}

/// Inner maps know no bytes or hashes, so those come from the sources themselves.
fn with_bytes_of_sources(composed: Opened, format: Format) -> anyhow::Result<SourceMap<'static>> {
    let mut map = composed.map.clone();
    map.resolve(|source| composed.text(source));
    map.set_source_hashes(|source| {
        let is_new = composed.map.sources()[source as usize].sha256().is_none()
            && composed.text(source).is_some();
        let path = composed.source_path(source).filter(|_| is_new)?;
        Some(sources::sha256(&files::read_ordinary(
            path,
            tioga_map::limits::FILE_BYTES,
        )?))
    });
    Ok(convert::converted(&composed, &map, format)?.map)
}

/// The sources of `map` that `inner` generated: those at the path that it names, or else of that name, or else the only one.
fn replaced_sources(
    map: &SourceMap<'_>,
    inner: &Opened,
    folder: &Path,
) -> anyhow::Result<Vec<u32>> {
    let own_name = files::name_of(&inner.path);
    let own_name = files::strip_suffix(&own_name, ".map").unwrap_or(&own_name);
    let names: Vec<&str> = inner.map.file().into_iter().chain([own_name]).collect();
    let on_disk: Vec<PathBuf> = inner
        .linked_from
        .iter()
        .map(|path| files::real(path))
        .chain(
            names
                .iter()
                .map(|name| paths::normalize(&inner.folder.join(name))),
        )
        .collect();
    let named = || {
        (0u32..)
            .zip(map.sources())
            .filter_map(|(index, source)| Some((index, source.path()?)))
    };

    for target in &on_disk {
        let is_target = |path: &str| {
            paths::url_to_path(path)
                .into_iter()
                .chain([path.to_owned()])
                .any(|path| paths::normalize(&folder.join(path)) == *target)
        };
        let found: Vec<u32> = named()
            .filter(|(_, path)| is_target(path))
            .map(|(index, _)| index)
            .collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    let last_parts = names
        .iter()
        .map(|name| name.rsplit(['/', '\\']).next().unwrap_or(name));
    for ending in names
        .iter()
        .copied()
        .chain(last_parts)
        .filter(|ending| !ending.is_empty())
    {
        let (found, paths): (Vec<u32>, BTreeSet<&str>) = named()
            .filter(|(_, path)| files::ends_with(path, ending))
            .unzip();
        match paths.len() {
            0 => {}
            1 => return Ok(found),
            _ => return Err(inner.fault(format_args!("`{ending}` could be any of these sources; put the map beside the one that it describes:{}", locate::list(paths)))),
        }
    }
    if map.sources().len() == 1 {
        return Ok(vec![0]);
    }
    let sources = locate::list(named().map(|(_, path)| path).collect());
    Err(inner.fault(format_args!("it describes `{}`, which is not a source of the maps before it; set its `file` to one of these:{sources}", names[0])))
}
