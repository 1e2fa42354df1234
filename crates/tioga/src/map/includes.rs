//! `tioga map includes`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use tioga_map::{Format, paths};

use super::inclusion_files::{self, Update};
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

pub(super) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut users: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut updates: BTreeMap<PathBuf, Update> = BTreeMap::new();
    for path in args.maps.iter().flat_map(|path| maps_at(path)) {
        if let Some(name) = files::strip_suffix(&files::name_of(&path), ".im") {
            let map = inclusion_files::read(&path)?;
            let outputs = map.outputs().iter().cloned();
            let included = inclusion_files::subject(&files::folder_of(&path), name, &map);
            users.entry(included).or_default().extend(outputs);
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
            updates
                .entry(root.clone())
                .or_default()
                .add(&opened, &root, output)?;
        }
    }
    for (root, update) in &updates {
        update.apply(root)?;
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

/// The file itself, or the maps in a folder.
fn maps_at(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let maps = files::under(path, &[".sm", ".map"]);
    if maps.is_empty() {
        let folder = path.display();
        terminal::tell("note", format_args!("{folder} has no .sm or .map files"));
    }
    maps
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
        // The lists name scripts, as a build writes them, and a heap goes with its script.
        let output = match (opened.map.format(), output.strip_suffix(".heap")) {
            (Format::Native, Some(number)) => format!("{number}.script"),
            _ => output.to_owned(),
        };
        return (opened.folder.clone(), output);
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
