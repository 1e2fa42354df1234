//! `tioga strings`: writes every text of the patched game into a catalogue.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tioga_bytecode::{Strings, functions};
use tioga_compiler::Diagnostic;
use tioga_resource::message::Message;
use tioga_resource::{Pair, ResourceType, Script};

use super::speakers::Names;
use super::{Progress, inventory, notation};
use crate::build::Compiled;
use crate::catalogue::{Catalogue, Source};
use crate::error::{Result, stop_at_errors};
use crate::files::encoding::Encoding;
use crate::files::write::write_file;
use crate::files::{self, paths};
use crate::limits;
use crate::load::Loaded;
use crate::project::Project;
use crate::render::printable;
use crate::texts::{Slot, TextResource};

/// The users of a string that its note names.
const LISTED_USERS: usize = 3;

pub struct Exported {
    pub progress: Progress,
    /// Translations whose texts the game no longer has. They stay at the end of the file.
    pub unused: usize,
    /// Warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

/// The note that an encoding had to be guessed.
enum Guess {
    /// Of the catalogue that is written anew.
    AboutIt(Diagnostic),
    /// Of the project's catalogue, which a new one starts from.
    AboutItsModel(Diagnostic),
}

impl Project {
    /// Writes a catalogue, or brings the one that is there up to date. If that cannot be read, it stays as it is.
    pub fn export_strings(&self, to: &Path) -> Result<Exported> {
        self.check_outside_game(
            to.parent().unwrap_or(to),
            "give `-o` a file in the project's folder",
        )?;
        let path = self.source_path(to);
        tioga_compiler::in_parallel(|| {
            let (old, sources) = rayon::join(
                || self.catalogue_at(to, &path),
                || self.load()?.sources_to_translate(),
            );
            let ((mut catalogue, guess), (sources, mut diagnostics)) = (old?, sources?);
            diagnostics.extend(catalogue.update(sources));
            // A wrong guess could not be taken back once the file is written as UTF-8.
            diagnostics.extend(match guess {
                Some(Guess::AboutIt(note)) => {
                    let copy = back_up(to)?;
                    Some(note.help(format!("the file as it was is now {}", copy.display())))
                }
                Some(Guess::AboutItsModel(note)) => Some(note),
                None => None,
            });
            write_file(to, &catalogue.write())?;

            self.drop_allowed(&mut diagnostics);
            let (mut progress, mut unused) = (Progress::default(), 0);
            for entry in &catalogue.entries {
                progress.texts += usize::from(!entry.is_unused);
                *match (entry.is_unused, entry.needs_review) {
                    (true, _) => &mut unused,
                    (_, true) => &mut progress.to_review,
                    _ => &mut progress.translated,
                } += usize::from(entry.is_translated());
            }
            Ok(Exported {
                progress,
                unused,
                diagnostics,
            })
        })
    }

    fn catalogue_at(&self, file: &Path, path: &str) -> Result<(Catalogue, Option<Guess>)> {
        let bytes = if file.is_file() {
            files::read(file, limits::CATALOGUE_BYTES)?
        } else {
            Vec::new()
        };
        if !bytes
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&bytes)
            .trim_ascii()
            .is_empty()
        {
            let (old, guess) = Catalogue::read(path, bytes, &self.encoding)?;
            return Ok((old, guess.map(Guess::AboutIt)));
        }
        let root = paths::real(&self.root);
        let mut new = Catalogue::new(
            path,
            &root.file_name().unwrap_or_default().to_string_lossy(),
        )?;
        if let Some(own) = self.translation.as_deref().filter(|&own| own != path)
            && self.find_file(own)?.is_some()
        {
            let (model, guess) = self.read_translation(own)?;
            new.take_work_of(model);
            return Ok((new, guess.map(Guess::AboutItsModel)));
        }
        Ok((new, None))
    }
}

/// Copies a file to `NAME.bak`, or if that is taken to `NAME.2.bak` and so on.
fn back_up(file: &Path) -> Result<PathBuf> {
    let (mut copy, mut number) = (file.with_added_extension("bak"), 1);
    while copy.symlink_metadata().is_ok() {
        number += 1;
        copy = file.with_added_extension(format!("{number}.bak"));
    }
    write_file(&copy, &files::read(file, limits::CATALOGUE_BYTES)?)?;
    Ok(copy)
}

impl Loaded<'_> {
    /// Messages come first, then text resources, then scripts, each by number.
    fn sources_to_translate(mut self) -> Result<(Vec<Source>, Vec<Diagnostic>)> {
        let mut compiled = self.compile(None, None, None)?;
        let mut diagnostics = self.open_texts(&mut compiled);
        // Of a build's warnings, a translator needs only those about texts that are left out.
        let damaged = |found: &Diagnostic| found.code == tioga_compiler::Code::UnreadableScript;
        diagnostics.extend(compiled.diagnostics.extract_if(.., |found| damaged(found)));

        let scripts = self.patched_scripts(&compiled.contents.pairs);
        let names = Names::new(
            &scripts,
            compiled.analysis.selectors.as_ref(),
            &self.snapshot.original.kernel,
        );
        let lister = Lister {
            names,
            encoding: &self.project.encoding,
            compiled: &compiled,
        };
        let mut resources: Vec<_> = compiled.texts.open.values().collect();
        resources.sort_by_key(|resource| resource.id.kind != ResourceType::MESSAGE);
        let of_resources = resources
            .into_par_iter()
            .flat_map_iter(|resource| lister.resource(resource));
        let of_scripts = scripts
            .par_iter()
            .flat_map_iter(|(&number, (pair, script))| lister.script(number, pair, script));
        Ok((
            of_resources.chain(of_scripts).collect(),
            stop_at_errors(diagnostics)?,
        ))
    }
}

struct Lister<'a> {
    names: Names<'a>,
    encoding: &'a Encoding,
    compiled: &'a Compiled,
}

impl Lister<'_> {
    fn resource(&self, resource: &TextResource) -> Vec<Source> {
        let maker = self.compiled.built_texts.get(&resource.id);
        let all = resource
            .messages()
            .map_or(&[][..], |messages| messages.all());
        let messages: BTreeMap<_, _> = all
            .iter()
            .rev()
            .map(|message| (Slot::Message(message.key), message))
            .collect();
        let nouns = self.names.nouns(resource.id.number);
        let source = |text: inventory::Text<'_, Slot>| Source {
            id: text.id,
            text: notation::shown(text.bytes, self.encoding),
            about: match messages.get(&text.place) {
                Some(message) => self.about_message(resource, message, &nouns),
                None => format!("text of {}", resource.id.file_name()),
            },
            reference: match resource.origins.get(&text.place).or(maker) {
                Some(origin) => printable(&origin.file.path),
                None => resource.id.file_name(),
            },
        };
        inventory::of_resource(resource, maker.is_some())
            .into_iter()
            .map(source)
            .collect()
    }

    fn about_message(
        &self,
        resource: &TextResource,
        message: &Message,
        nouns: &FxHashMap<u16, &str>,
    ) -> String {
        let (module, key) = (resource.id.number, message.key);
        let talker = resource
            .talker_names
            .get(&key)
            .map(String::as_str)
            .or_else(|| self.names.talker(module, message.talker));
        let in_brackets = |name: Option<&str>| {
            name.map_or(String::new(), |name| format!(" ({})", printable(name)))
        };
        let mut about = format!(
            "message of room {module}, said by talker {}{}; noun {}{}, verb {}, case {}, line {}",
            message.talker,
            in_brackets(talker),
            key.topic.noun,
            in_brackets(nouns.get(&key.topic.noun.into()).copied()),
            key.topic.verb,
            key.topic.case,
            key.sequence
        );
        let comment = self.encoding.decode(&message.comment);
        if !comment.trim().is_empty() {
            about += &format!(
                "\nThe author notes: {}",
                printable(&comment.split_whitespace().collect::<Vec<_>>().join(" "))
            );
        }
        about
    }

    fn script(&self, number: u16, pair: &Pair, script: &Script) -> Vec<Source> {
        let texts = inventory::of_script(number, &Strings::of(pair, script));
        if texts.is_empty() {
            return Vec::new();
        }
        let functions = functions(&pair.script, script, []);
        let built = self
            .compiled
            .scripts
            .iter()
            .find(|built| built.number.0 == number);
        let reference = built.map_or_else(
            || ResourceType::SCRIPT.id(number).file_name(),
            |built| printable(&built.declaration.file.path),
        );
        let mut seen = FxHashSet::default();
        let source = |text: inventory::Text<'_, (usize, Vec<_>)>| {
            let mut users: Vec<_> = text
                .place
                .1
                .into_iter()
                .map(|holder| self.names.user(script, &functions, holder))
                .collect();
            users.dedup();
            let more = if users.len() > LISTED_USERS {
                " and more"
            } else {
                ""
            };
            users.truncate(LISTED_USERS);
            Source {
                id: text.id,
                text: notation::shown(text.bytes, self.encoding),
                about: format!("script {number}, in {}{more}", printable(&users.join(", "))),
                reference: reference.clone(),
            }
        };
        texts
            .into_iter()
            .filter(|text| seen.insert(text.id))
            .map(source)
            .collect()
    }
}
