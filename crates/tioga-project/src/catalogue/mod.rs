//! A translator's file: a gettext catalogue or a spreadsheet's CSV. It knows nothing of the game.

mod csv;
mod id;
mod merge;
mod po;
pub(crate) mod typography;

use std::sync::Arc;

use tioga_compiler::{Code, Diagnostic, Location, Severity};
use tioga_syntax::{SourceFile, Span, StoredAs};

pub(crate) use id::Id;
pub(crate) use merge::Source;

use crate::error::{Result, error};
use crate::files::encoding::Encoding;
use crate::files::{decode, paths};

pub struct Catalogue {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) entries: Vec<Entry>,
    form: Form,
}

/// What a file has besides its entries, to be written back.
enum Form {
    Po(po::Header),
    Csv(csv::Sheet),
}

#[derive(Clone, Default)]
pub(crate) struct Entry {
    /// As it is written.
    pub(crate) label: String,
    /// `None` if `label` is none of Tioga's.
    pub(crate) id: Option<Id>,
    /// Empty if the file does not say.
    pub(crate) original: String,
    pub(crate) translation: String,
    /// The translation is not used until the translator has looked at it: gettext's "fuzzy".
    pub(crate) needs_review: bool,
    /// The game no longer has the text: gettext's "obsolete".
    pub(crate) is_unused: bool,
    /// The original that the translation was made for, if that has changed. Without a translation, what stood in its place.
    previous: String,
    /// Who speaks and where. It is made anew each time, and never read.
    about: String,
    reference: String,
    /// The translator's own notes.
    remarks: Vec<String>,
    /// gettext's other flags, or all the cells of a row.
    extras: Vec<String>,
    /// Of the translation.
    pub(crate) span: Span,
    /// In a sheet, from 1.
    row: usize,
}

/// By the file's name.
#[derive(Clone, Copy)]
enum Format {
    Po,
    Csv { separator: u8 },
}

impl Format {
    fn of(path: &str) -> Result<Self> {
        let is = |extensions: &[&str]| {
            extensions
                .iter()
                .any(|extension| paths::has_extension(path, extension))
        };
        match () {
            () if is(&["po", "pot"]) => Ok(Self::Po),
            () if is(&["csv"]) => Ok(Self::Csv { separator: b',' }),
            // Excel's "Unicode Text" is a `.txt` with tabs.
            () if is(&["tsv", "txt"]) => Ok(Self::Csv { separator: b'\t' }),
            () => {
                let fault = error(
                    Code::Catalogue,
                    format!("{} is neither a .po nor a .csv file", paths::split(path).1),
                );
                Err(fault.help("give a name with one of those endings; from a spreadsheet, save a copy as \"CSV UTF-8\"").into())
            }
        }
    }
}

impl Catalogue {
    /// One without entries. `title` names the game.
    pub(crate) fn new(path: &str, title: &str) -> Result<Self> {
        let form = match Format::of(path)? {
            Format::Po => Form::Po(po::Header::new(title)),
            Format::Csv { separator } => Form::Csv(csv::Sheet::new(separator)),
        };
        Ok(Self {
            file: Arc::new(SourceFile::new(path, "")),
            entries: Vec::new(),
            form,
        })
    }

    /// Reads the bytes of a file, in the format that its name gives, and tells of any guess at their encoding.
    /// `game` is the game's code page.
    pub fn read(path: &str, bytes: Vec<u8>, game: &Encoding) -> Result<(Self, Option<Diagnostic>)> {
        let format = Format::of(path)?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let fault = error(
                Code::Catalogue,
                format!(
                    "{} is a spreadsheet's own file, and not text",
                    paths::split(path).1
                ),
            );
            return Err(fault.help("open it, and save it as \"CSV UTF-8\"").into());
        }
        let declared = matches!(format, Format::Po)
            .then(|| po::declared_encoding(&bytes))
            .flatten();
        let guessed = || str::from_utf8(&bytes).is_err().then(|| game.on_windows());
        let code_page = declared.clone().or_else(guessed).unwrap_or_default();
        let file = Arc::new(decode::decode(path, bytes, &code_page)?);
        let (form, entries) = match format {
            Format::Po => po::read(&file).map(|(header, entries)| (Form::Po(header), entries))?,
            Format::Csv { .. } => {
                csv::read(&file).map(|(sheet, entries)| (Form::Csv(sheet), entries))?
            }
        };
        let catalogue = Self {
            file,
            entries,
            form,
        };
        catalogue.check_repeats()?;
        let guess = declared
            .is_none()
            .then(|| catalogue.guess(&code_page))
            .flatten();
        Ok((catalogue, guess))
    }

    /// The file's bytes, in UTF-8.
    pub fn write(&self) -> Vec<u8> {
        match &self.form {
            Form::Po(header) => po::write(header, &self.entries).into_bytes(),
            Form::Csv(sheet) => csv::write(sheet, &self.entries).into_bytes(),
        }
    }

    /// The id and the translation of each entry that has both.
    pub fn translations(&self) -> impl Iterator<Item = (String, &str)> {
        let translated = self.entries.iter().filter(|entry| entry.is_translated());
        translated.filter_map(|entry| Some((entry.id?.to_string(), entry.translation.as_str())))
    }

    /// Whether the program that saved it could have had to drop letters.
    pub(crate) fn may_lack_letters(&self) -> bool {
        match &self.file.stored {
            Some(stored) => stored.encoding == StoredAs::CodePage,
            None => self.is_sheet() && self.file.text.is_ascii(),
        }
    }

    pub(crate) fn place(&self, entry: &Entry) -> Location {
        Location {
            file: self.file.clone(),
            span: entry.span,
        }
    }

    /// A diagnostic at an entry's translation. In a sheet it names the cell.
    pub(crate) fn report(
        &self,
        severity: Severity,
        code: Code,
        entry: &Entry,
        message: &str,
    ) -> Diagnostic {
        let message = match &self.form {
            Form::Po(_) => message.to_owned(),
            Form::Csv(sheet) => format!("cell {}: {message}", sheet.translation_cell(entry.row)),
        };
        Diagnostic::new(severity, code, message).label(self.place(entry), "")
    }

    pub(crate) fn is_sheet(&self) -> bool {
        matches!(self.form, Form::Csv(_))
    }

    /// One warning for rows without a translation, whose `original` is not the game's text.
    pub(crate) fn edited_originals(&self, rows: &[&Entry]) -> Option<Diagnostic> {
        let first = rows.iter().min_by_key(|entry| entry.row)?;
        let message = format!(
            "this is empty, and the `original` beside it is not the game's text; the sheet has {} like that",
            crate::counted(rows.len(), "row")
        );
        let warning = self.report(Severity::Warning, Code::EditedOriginal, first, &message);
        Some(warning.help("if you typed over the original, move your words to `translation`; `tioga strings` puts the game's text back, and yours into the note"))
    }

    /// Starts with the translator's work from another file, which may have the other format.
    pub(crate) fn take_work_of(&mut self, other: Catalogue) {
        let entries = other.entries.into_iter().filter(|entry| entry.id.is_some());
        self.entries = entries
            .map(|entry| Entry {
                extras: Vec::new(),
                ..entry
            })
            .collect();
    }

    /// How a translator tells that an entry has been looked at.
    pub(crate) fn review_help(&self) -> &'static str {
        match self.form {
            Form::Po(_) => {
                "run `tioga strings` on this file again, and review the entries that need work"
            }
            Form::Csv(_) => {
                "run `tioga strings` on this file again, and review the rows whose note says CHANGED"
            }
        }
    }

    fn check_repeats(&self) -> Result<()> {
        let mut firsts = rustc_hash::FxHashMap::default();
        let mut faults = Vec::new();
        for entry in self
            .entries
            .iter()
            .filter(|entry| entry.is_translated() && !entry.is_unused)
        {
            let Some(id) = entry.id else { continue };
            let first: &Entry = firsts.entry(id).or_insert(entry);
            if first.translation != entry.translation {
                let fault = self.report(
                    Severity::Error,
                    Code::Catalogue,
                    entry,
                    &format!("{id} is translated twice, in two ways"),
                );
                faults.push(
                    fault
                        .label(self.place(first), "the first")
                        .help("remove one of the two"),
                );
            }
        }
        crate::error::stop_at_errors(faults).map(drop)
    }

    /// A note that shows the first translation whose letters depend on the code page.
    fn guess(&self, code_page: &Encoding) -> Option<Diagnostic> {
        self.file
            .stored
            .as_ref()
            .filter(|stored| stored.encoding == StoredAs::CodePage)?;
        let entry = self
            .entries
            .iter()
            .find(|entry| !entry.translation.is_ascii())?;
        let name = tioga_compiler::CodePage::name(code_page);
        let message = format!(
            "the file is not Unicode, and is read as {name}, which gives \"{}\"",
            entry.translation
        );
        let note = self.report(Severity::Note, Code::GuessedEncoding, entry, &message);
        Some(note.help("if those are not the letters that you typed, save the file as UTF-8"))
    }
}

impl Entry {
    /// A stray space in a cell is no translation.
    pub(crate) fn is_translated(&self) -> bool {
        !self.translation.trim().is_empty()
    }

    /// Whether it was made for this text, as far as the file tells.
    pub(crate) fn is_for(&self, text: &str) -> bool {
        self.original.is_empty() || typography::is_same(&self.original, text)
    }
}

fn too_many(file: &Arc<SourceFile>, span: Span, limit: usize, what: &str) -> Diagnostic {
    let message = format!("this is past the limit of {limit} {what}");
    Diagnostic::error(
        Code::Limit,
        Location {
            file: file.clone(),
            span,
        },
        message,
    )
}
