//! `tioga map includes`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};
use tioga_map::{Format, InclusionMap, paths};
use walkdir::WalkDir;

use super::open::{Opened, SolidityArgs};
use super::{files, terminal};

pub(super) const EXAMPLES: &str = "Examples:
  tioga map includes build/debug
  tioga map includes --write SCRIPT";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Maps, inclusion maps (.im), or folders to search for .sm and .map files
    #[arg(value_name = "MAP", required = true)]
    maps: Vec<PathBuf>,
    /// Add these outputs to the inclusion maps of the files that they include, and remove them from the others
    #[arg(long)]
    write: bool,
    /// The folder that ExplorerScript's outputs are named from, and that --write stays in
    /// [default: the one that holds SCRIPT, or else the current folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// Print one JSON object, of each included file to its outputs
    #[arg(long)]
    json: bool,
}

/// The inclusion maps under one folder.
#[derive(Default)]
struct Update {
    /// The outputs whose maps were read. What an inclusion map says of any other stays.
    outputs: BTreeSet<String>,
    /// The outputs that each inclusion map must list.
    wanted: BTreeMap<PathBuf, BTreeSet<String>>,
}

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut users: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut updates: BTreeMap<PathBuf, Update> = BTreeMap::new();
    for path in args.maps.iter().flat_map(|path| {
        if path.is_dir() {
            files_under(path, &[".sm", ".map"])
        } else {
            vec![path.clone()]
        }
    }) {
        if let Some(included) = files::strip_suffix(&files::name_of(&path), ".im") {
            let included = files::shown(&files::folder_of(&path).join(included));
            users
                .entry(included)
                .or_default()
                .extend(read_inclusion_map(&path)?.outputs().iter().cloned());
            continue;
        }
        let opened = Opened::open(&path, &SolidityArgs::default())?;
        let (root, output) = root_and_output(&opened, args.root.as_deref());
        for source in opened.map.included_sources() {
            users
                .entry(opened.shown_name(source))
                .or_default()
                .insert(output.clone());
        }
        if args.write {
            plan(
                &opened,
                &root,
                output,
                updates.entry(root.clone()).or_default(),
            )?;
        }
    }
    for (root, update) in &updates {
        apply(root, update)?;
    }
    let mut out = terminal::stdout();
    if args.json {
        terminal::json(&mut out, &users)?;
    } else {
        for (file, outputs) in &users {
            terminal::line(&mut out, file)?;
            outputs
                .iter()
                .try_for_each(|output| terminal::line(&mut out, format_args!("  {output}")))?;
        }
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// The folder that holds a map's inclusion maps, and the name that they give its output.
fn root_and_output(opened: &Opened, root: Option<&Path>) -> (PathBuf, String) {
    let name = files::name_of(&opened.path);
    if opened.map.format() != Format::ExplorerScript {
        let output = opened
            .map
            .file()
            .or(files::strip_suffix(&name, ".map"))
            .unwrap_or(&name);
        return (opened.folder.clone(), output.to_owned());
    }
    let scripts = opened
        .folder
        .ancestors()
        .find(|folder| files::name_of(folder).eq_ignore_ascii_case("SCRIPT"));
    let root = root.map(files::real).unwrap_or_else(|| {
        scripts
            .and_then(Path::parent)
            .unwrap_or(files::current_folder())
            .to_owned()
    });
    let script = Path::new(files::strip_suffix(&name, ".sm").unwrap_or(&name));
    let output = paths::relative(&root, &opened.folder.join(script.with_extension("ssb")));
    (root, output)
}

fn plan(opened: &Opened, root: &Path, output: String, update: &mut Update) -> anyhow::Result<()> {
    let format = opened.map.format();
    if !matches!(format, Format::ExplorerScript | Format::Native) {
        bail!(
            "{}: only ExplorerScript and native maps have inclusion maps to write",
            opened.path.display()
        );
    }
    for source in opened.map.included_sources() {
        // A map may name any path, so an inclusion map goes only beside a real file under the root.
        let beside = match format {
            Format::Native => opened
                .expected_path(source)
                .and_then(|path| Some(root.join(path.file_name()?))),
            _ => opened
                .source_path(source)
                .map(|path| files::folder_of(path).join(files::name_of(path)))
                .filter(|path| path.starts_with(root)),
        };
        match beside {
            Some(file) => {
                _ = update
                    .wanted
                    .entry(file.with_added_extension("im"))
                    .or_default()
                    .insert(output.clone())
            }
            None => {
                let (file, root) = (opened.shown_name(source), root.display());
                terminal::tell(
                    "warning",
                    format_args!(
                        "wrote no inclusion map for {file}, which is not a file under {root}; --root sets that folder"
                    ),
                );
            }
        }
    }
    update.outputs.insert(output);
    Ok(())
}

fn apply(root: &Path, update: &Update) -> anyhow::Result<()> {
    let mut changed = Vec::new();
    let paths: BTreeSet<PathBuf> = files_under(root, &[".im"])
        .into_iter()
        .chain(update.wanted.keys().cloned())
        .collect();
    for path in paths {
        let wanted = update.wanted.get(&path);
        let existing = match path.symlink_metadata() {
            Ok(entry) if entry.is_file() => read_inclusion_map(&path),
            Ok(_) => bail!("{} is not an ordinary file: remove it", path.display()),
            Err(_) => Ok(InclusionMap::default()),
        };
        // Other programs use the extension too, so a file that is not needed need not be readable.
        let Some(mut map) = existing
            .map(Some)
            .or_else(|error| wanted.map_or(Ok(None), |_| Err(error)))?
        else {
            continue;
        };
        let changes = update.outputs.iter().filter(|output| {
            map.set(
                output,
                wanted.is_some_and(|wanted| wanted.contains(*output)),
            )
        });
        if changes.count() > 0 {
            changed.push((path, map));
        }
    }
    changed.iter().try_for_each(|(path, map)| {
        files::write(path, &map.to_json())
            .map(|()| terminal::tell("note", format_args!("wrote {}", files::shown(path))))
    })
}

fn read_inclusion_map(path: &Path) -> anyhow::Result<InclusionMap> {
    InclusionMap::parse(&files::read_text(path)?).with_context(|| path.display().to_string())
}

/// The files with one of these suffixes. Links and hidden folders are not followed.
fn files_under(folder: &Path, suffixes: &[&str]) -> Vec<PathBuf> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_visible)
        .flatten();
    let fits = |path: &PathBuf| {
        suffixes
            .iter()
            .any(|suffix| files::strip_suffix(&files::name_of(path), suffix).is_some())
    };
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
        .filter(fits)
        .collect()
}
