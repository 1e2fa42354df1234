//! Makes the changes that the rows of `.sct` files state.

use std::collections::BTreeMap;

use tioga_compiler::{
    Code, Diagnostic, Inputs, Location, TextChange, TextForm, TextForms, TextRow, WordRow,
};
use tioga_resource::message::{Content, MessageError, Messages};
use tioga_resource::{ResourceId, ResourceType};

use super::resource::Body;
use super::{Patched, Slot, TextResource, Texts, flaws};
use crate::error::{Result, noting};
use crate::files::paths;
use crate::limits;
use crate::load::Loaded;

/// That of a game's first message resource: the earliest that has references.
const FIRST_VERSION: u32 = 4000;

impl Loaded<'_> {
    /// Also gives the rows about words.
    pub(super) fn changed_texts(&self, patched: Patched<'_>) -> (Texts, Vec<WordRow>) {
        let files = self
            .text_sources
            .iter()
            .filter(|file| paths::has_extension(&file.path, "sct"));
        let files: Vec<_> = files.cloned().collect();
        if files.is_empty() {
            return Default::default();
        }
        let inputs = Inputs {
            scripts: &files,
            interfaces: &[],
            ..self.inputs()
        };
        let TextForms {
            forms,
            words,
            references,
            diagnostics,
        } = tioga_compiler::text_forms(inputs);
        let is_incomplete = diagnostics.iter().any(Diagnostic::is_error);
        let mut texts = Texts {
            references,
            diagnostics,
            is_incomplete,
            ..Texts::default()
        };

        let mut by_resource = BTreeMap::<_, Vec<_>>::new();
        for form in forms {
            by_resource.entry(form.resource).or_default().push(form);
        }
        let mut blank = None;
        for (id, forms) in by_resource {
            let opened = TextResource::open(patched, id).map(|found| {
                found.unwrap_or_else(|| match id.kind {
                    ResourceType::MESSAGE => {
                        let blank = blank.get_or_insert_with(|| blank_messages(patched));
                        TextResource::new(id, Body::Messages(blank.clone()))
                    }
                    _ => TextResource::new(id, Body::Texts(vec![Vec::new()])),
                })
            });
            texts.change(id, opened, forms);
        }
        (texts, words)
    }
}

impl Texts {
    fn change(&mut self, id: ResourceId, opened: Result<TextResource>, forms: Vec<TextForm>) {
        let opened = check_row_count(id, &forms).and(opened);
        let Some(mut resource) = noting(&mut self.diagnostics, opened) else {
            self.is_incomplete = true;
            return;
        };
        let before = flaws::Before::of(&resource);
        resource.stated = forms.first().map(|form| form.location.clone());
        for row in forms.into_iter().flat_map(|form| form.rows) {
            if let Err(fault) = apply(&mut resource, row) {
                self.is_incomplete |= fault.is_error();
                self.diagnostics.push(fault);
            }
        }
        if !self.is_incomplete {
            self.diagnostics.extend(before.new_flaws(&resource));
        }
        self.open.insert(id, resource);
    }
}

fn check_row_count(id: ResourceId, forms: &[TextForm]) -> Result<()> {
    let limit = match id.kind {
        ResourceType::MESSAGE => limits::MESSAGE_ROWS,
        _ => limits::TEXT_ROWS,
    };
    let Some(row) = forms.iter().flat_map(|form| &form.rows).nth(limit) else {
        return Ok(());
    };
    let message = format!(
        "this is past the limit of {limit} rows for {}",
        id.file_name()
    );
    let fault = Diagnostic::error(Code::Limit, row.location.clone(), message);
    Err(fault.help("move some of them to another resource").into())
}

fn apply(
    resource: &mut TextResource,
    TextRow { location, change }: TextRow,
) -> std::result::Result<(), Diagnostic> {
    let (slot, talker, content) = match change {
        TextChange::Text(index, text) => (Slot::Text(index), None, text.map(Content::Text)),
        TextChange::Message(key, None) => (Slot::Message(key), None, None),
        TextChange::Message(key, Some(speech)) => {
            resource
                .talker_names
                .extend(speech.talker_name.map(|name| (key, name)));
            (
                Slot::Message(key),
                Some(speech.talker),
                Some(speech.content),
            )
        }
    };
    let file = resource.id.file_name();
    let name = || match slot {
        Slot::Message(key) => format!("message with {key}"),
        Slot::Text(index) => format!("text {index}"),
    };
    if let Some(first) = resource.origins.get(&slot) {
        let fault = Diagnostic::error(
            Code::DuplicateText,
            location,
            format!("two rows state the {} of {file}", name()),
        );
        return Err(fault
            .label(first.clone(), "the first")
            .help("remove one, or give it another number"));
    }
    let removes = content.is_none();
    match resource.put(slot, talker, content, &location) {
        Ok(false) if removes => {
            let warning = Diagnostic::warning(
                Code::MissingMessage,
                location,
                format!("{file} has no {} to remove", name()),
            );
            Err(warning.help("check the numbers, or remove the row"))
        }
        Ok(_) => Ok(()),
        Err(cause) => Err(refusal(resource, cause, location)),
    }
}

fn refusal(resource: &TextResource, cause: MessageError, row: Location) -> Diagnostic {
    let (file, version) = (
        resource.id.file_name(),
        resource.messages().map_or(0, Messages::version),
    );
    let fault = Diagnostic::error(
        Code::BadMessage,
        row,
        format!("{file}, of version {version}, cannot hold this: {cause}"),
    );
    match cause {
        MessageError::OnlyNounAndVerb => {
            fault.help("write 0 for the case, 1 for the sequence and 0 for the talker")
        }
        _ => fault.help("write the text out; a define can give one text to several rows"),
    }
}

/// An empty resource of the version that most of the game's have.
fn blank_messages(patched: Patched<'_>) -> Messages {
    let mut counts = BTreeMap::from([(FIRST_VERSION, 0)]);
    for number in patched.numbers(ResourceType::MESSAGE) {
        if let Ok(Some(messages)) = patched.messages(number) {
            *counts.entry(messages.version()).or_default() += 1;
        }
    }
    let usual = counts.into_iter().max_by_key(|&(_, count)| count);
    usual
        .and_then(|(version, _)| Messages::new(version))
        .expect("each of the versions can be read")
}
