//! Each request about a file, from its parameters to its answer.

use serde_json::{Value, json};
use tioga_compiler::{DefinitionId, Location};
use tioga_project::{Home, Workspace};

use super::places::Places;
use super::project::{Project, Reach};
use super::wire::{self, Failure, Lines, Outbox};
use super::{Server, completion, publish, symbols, uri};
use crate::ide::navigation::Found;
use crate::ide::{File, edits, forms};

pub(super) type Answer = Result<Value, Failure>;

pub(super) struct Question<'a> {
    pub(super) uri: &'a str,
    pub(super) params: &'a Value,
    pub(super) file: File<'a>,
    pub(super) lines: Lines<'a>,
    pub(super) places: Places<'a>,
    pub(super) nests_symbols: bool,
    project: &'a Project,
    outbox: &'a mut Outbox,
}

pub(super) fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": INCREMENTAL},
        "completionProvider": {"triggerCharacters": ["(", "#"], "resolveProvider": true},
        "signatureHelpProvider": {"triggerCharacters": [" "]},
        "hoverProvider": true,
        "definitionProvider": true,
        "declarationProvider": true,
        "implementationProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "typeHierarchyProvider": true,
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "documentFormattingProvider": true,
        "semanticTokensProvider": {"legend": symbols::legend(), "full": true},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

impl Server {
    pub(super) fn answer(&mut self, method: &str, params: &Value) -> Answer {
        let mut params = std::borrow::Cow::Borrowed(params);
        let (reach, handle): (_, fn(&mut Question<'_>) -> Answer) = match method {
            "workspace/symbol" => return self.workspace_symbols(wire::read(&params["query"])?),
            "tioga/originals" => return self.originals(wire::read(&params["uri"])?),
            "textDocument/completion" => {
                self.completed = (*params).clone();
                (Reach::File, completion::list)
            }
            "completionItem/resolve" => {
                params = std::borrow::Cow::Owned(
                    json!({"item": params, "textDocument": self.completed["textDocument"], "position": self.completed["position"]}),
                );
                (Reach::File, completion::resolve)
            }
            "typeHierarchy/supertypes" | "typeHierarchy/subtypes" => {
                params.to_mut().as_object_mut().map(|all| {
                    all.insert(
                        "textDocument".into(),
                        all.get("item")
                            .map_or(Value::Null, |item| item["data"].clone()),
                    )
                });
                (
                    Reach::Project,
                    if method.ends_with("subtypes") {
                        symbols::subtypes
                    } else {
                        symbols::supertypes
                    },
                )
            }
            "textDocument/prepareTypeHierarchy" => (Reach::File, symbols::hierarchy),
            "textDocument/documentSymbol" => (Reach::File, symbols::of_document),
            "textDocument/semanticTokens/full" => (Reach::File, symbols::tokens),
            "textDocument/signatureHelp" => (Reach::File, completion::signatures),
            "textDocument/hover" => (Reach::File, hover),
            "textDocument/definition" => (Reach::File, definition),
            "textDocument/declaration" => (Reach::File, declaration),
            "textDocument/implementation" => (Reach::Project, implementation),
            "textDocument/references" => (Reach::Project, references),
            "textDocument/documentHighlight" => (Reach::File, highlights),
            "textDocument/prepareRename" => (Reach::File, prepare_rename),
            "textDocument/rename" => (Reach::Project, rename),
            "textDocument/codeAction" => (Reach::File, code_actions),
            "textDocument/formatting" => (Reach::File, formatting),
            _ => {
                return Err(Failure::new(
                    wire::UNKNOWN_METHOD,
                    format!("Tioga does not answer `{method}`"),
                ));
            }
        };
        let uri = wire::uri_in(&params)?;
        let index = self.project_with(uri);
        // Word of a change on disk may still be on its way, and an edit at an old place would spoil a closed file.
        if method == "textDocument/rename" {
            self.projects[index].forget();
        }
        let path = self.projects[index].prepare(uri, reach, &self.documents, &mut self.outbox)?;
        let project = &self.projects[index];
        let Some(file) = project.file(&path) else {
            return Ok(Value::Null);
        };
        handle(&mut Question {
            uri,
            params: &params,
            lines: Lines::new(&*file.tree.source().text),
            file,
            places: Places::new(project, &self.spare_folder),
            nests_symbols: self.nests_symbols,
            project,
            outbox: &mut self.outbox,
        })
    }

    fn project_with(&mut self, uri: &str) -> usize {
        let of_file = || uri::to_path(uri).map_or(Home::Nowhere, |file| Home::of(&file));
        self.project_of(
            self.documents
                .get(uri)
                .map_or_else(of_file, |document| document.home.clone()),
        )
    }

    /// The scripts of the game, for an editor to offer for decompiling. `uri` is any file of the project.
    fn originals(&mut self, uri: &str) -> Answer {
        let index = self.project_with(uri);
        let workspace =
            self.projects[index].check(Reach::File, &self.documents, &mut self.outbox)?;
        if let Some(obstacle) = workspace.obstacles().iter().find(|found| found.is_error()) {
            return Err(Failure::refusal(publish::sentences(obstacle)));
        }
        let analysis = workspace.analysis();
        let scripts = workspace.loaded().inputs().original.scripts.keys().map(|&number| {
            let script = tioga_compiler::ScriptNumber(number);
            let module = analysis.modules().find(|&(.., own)| own == Some(script)).map(|(_, name, _)| name);
            json!({"number": number, "module": module, "hasSource": analysis.source_of(script).is_some()})
        });
        Ok(scripts.collect())
    }
}

impl Question<'_> {
    pub(super) fn offset(&self) -> Result<u32, Failure> {
        Ok(self.lines.offset(wire::read(&self.params["position"])?))
    }

    fn meaning(&self) -> Result<Option<DefinitionId>, Failure> {
        Ok(self
            .file
            .name_at(self.offset()?)
            .map(|(_, definition)| definition))
    }

    /// What could not be found is an error only if nothing was.
    fn locations(&mut self, found: Vec<Found>) -> Answer {
        let (found, failures): (Vec<_>, Vec<_>) = found.into_iter().partition(Result::is_ok);
        let found = if found.is_empty() { failures } else { found };
        found
            .into_iter()
            .map(|place| self.places.location(&place?))
            .collect()
    }
}

fn hover(asked: &mut Question<'_>) -> Answer {
    let found = asked.file.hover(asked.offset()?);
    Ok(found.map_or(Value::Null, |(span, text)| json!({"range": asked.lines.range(span), "contents": completion::markdown(text)})))
}

fn definition(asked: &mut Question<'_>) -> Answer {
    asked.locations(asked.file.definitions(asked.offset()?))
}

/// For a name of the original, this is in its interface.
fn declaration(asked: &mut Question<'_>) -> Answer {
    let declared = asked
        .meaning()?
        .and_then(|definition| asked.file.analysis.declaration(definition));
    match declared.filter(|place| asked.file.workspace.has_file(&place.file)) {
        Some(place) => asked.locations(vec![Ok(place)]),
        None => definition(asked),
    }
}

fn implementation(asked: &mut Question<'_>) -> Answer {
    asked.locations(asked.file.implementations(asked.offset()?))
}

fn references(asked: &mut Question<'_>) -> Answer {
    let mut uses = asked.file.uses(asked.offset()?, false);
    if asked.params["context"]["includeDeclaration"] == false {
        let is_declaration = asked.file.declarations(asked.offset()?);
        uses.retain(|place| !is_declaration(place));
    }
    asked.locations(uses.into_iter().map(Ok).collect())
}

fn highlights(asked: &mut Question<'_>) -> Answer {
    let uses = asked.file.uses(asked.offset()?, true);
    Ok(uses
        .iter()
        .map(|place| json!({"range": asked.lines.range(place.span)}))
        .collect())
}

fn check_writable(asked: &Question<'_>) -> Result<(), Failure> {
    match Workspace::is_made_up(asked.file.tree.source()) {
        true => Err(Failure::refusal(
            "this file is only for reading; `tioga decompile` writes a script that can be changed",
        )),
        false => Ok(()),
    }
}

fn prepare_rename(asked: &mut Question<'_>) -> Answer {
    check_writable(asked)?;
    let (name, _) = asked
        .file
        .renamable(asked.offset()?)
        .map_err(Failure::refusal)?;
    Ok(asked.lines.range(forms::bare(name)))
}

fn rename(asked: &mut Question<'_>) -> Answer {
    check_writable(asked)?;
    let renaming = asked
        .file
        .rename(asked.offset()?, wire::read(&asked.params["newName"])?)
        .map_err(Failure::refusal)?;
    let unsaved = Vec::from_iter(asked.project.unsaved.values().cloned());
    let open = |files| Workspace::open(&asked.project.home, files);
    renaming
        .check_outcome(open(&unsaved)?, open(&renaming.files_after(&unsaved))?)
        .map_err(Failure::refusal)?;
    renaming
        .warnings
        .iter()
        .for_each(|warning| asked.outbox.show(wire::WARNING, warning));
    asked.places.workspace_edit(&renaming.edits)
}

fn code_actions(asked: &mut Question<'_>) -> Answer {
    let span = asked.lines.span(wire::read(&asked.params["range"])?);
    let path = &asked.file.tree.source().path;
    let is_here = |place: &Location| {
        place.file.path == *path && place.span.start <= span.end && span.start <= place.span.end
    };
    let faults = asked
        .project
        .diagnostics
        .iter()
        .filter(|fault| fault.location().is_some_and(is_here));
    let fixes = faults.filter_map(|fault| Some((fault, edits::quick_fix(fault)?)));
    let action = |(fault, (title, edit))| {
        Ok(json!({
            "title": title,
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": Vec::from_iter(publish::written(fault, &mut asked.places)),
            "edit": asked.places.workspace_edit(&[edit])?,
        }))
    };
    fixes.map(action).collect()
}

/// A file with errors is left alone, and its diagnostics say why. Editors format on saving, so that is no failure.
fn formatting(asked: &mut Question<'_>) -> Answer {
    let edits = edits::formatting(asked.file.tree.source()).unwrap_or_default();
    Ok(edits
        .iter()
        .map(|edit| json!({"range": asked.lines.range(edit.place.span), "newText": edit.text}))
        .collect())
}
