//! Requests about a stopped game: its call stack, variables and expressions.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Session;
use crate::debugger::{Expression, Frame, Group, Item, Shown};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    start_frame: Option<usize>,
    levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Source {
    source_reference: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Scopes {
    frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    variables_reference: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SetVariable {
    variables_reference: usize,
    name: String,
    value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Evaluate {
    expression: String,
    frame_id: Option<usize>,
    context: Option<String>,
}

/// The protocol keeps 0 for "none", so ids and references count from 1.
fn by_id<T>(list: &[T], id: usize) -> Option<&T> {
    list.get(id.checked_sub(1)?)
}

impl Session<'_> {
    pub(super) fn stack_trace(&mut self, arguments: StackTrace) -> Result<Value> {
        let frames = self.debuggee()?.frames()?;
        let program = &self
            .debuggee
            .as_ref()
            .context("the game has ended")?
            .program;
        let levels = arguments
            .levels
            .filter(|&levels| levels > 0)
            .unwrap_or(usize::MAX);
        let page = frames
            .iter()
            .zip(1_usize..)
            .skip(arguments.start_frame.unwrap_or(0))
            .take(levels);
        let describe = |(&frame, id): (&Frame, _)| {
            self.placed(
                json!({"id": id, "name": program.name(frame)}),
                program,
                frame.place,
            )
        };
        Ok(
            json!({"stackFrames": page.map(describe).collect::<Vec<_>>(), "totalFrames": frames.len()}),
        )
    }

    pub(super) fn source(&mut self, arguments: Source) -> Result<Value> {
        let file = by_id(&self.debuggee()?.program.files, arguments.source_reference);
        Ok(json!({"content": file.context("there is no such source")?.lines.text()}))
    }

    pub(super) fn scopes(&mut self, arguments: Scopes) -> Result<Value> {
        let frame = self.frame(arguments.frame_id)?;
        if self.debuggee()?.failure().is_some() {
            return Ok(json!({"scopes": []}));
        }
        let scopes = self.debuggee()?.inspector()?.scopes(frame)?;
        let describe = |(name, group)| {
            let is_call = matches!(group, Group::Call(_));
            let mut scope = json!({"name": name, "expensive": false, "variablesReference": self.refer_to(group, frame)});
            if is_call {
                scope["presentationHint"] = "locals".into();
            }
            scope
        };
        Ok(json!({"scopes": scopes.into_iter().map(describe).collect::<Vec<_>>()}))
    }

    pub(super) fn variables(&mut self, arguments: Variables) -> Result<Value> {
        let (group, frame) = self.group(arguments.variables_reference)?;
        let mut inspector = self.debuggee()?.inspector()?;
        let rows = inspector.rows(&group, None)?;
        let shown = inspector.show(&rows.iter().map(|(_, item)| item).collect::<Vec<_>>())?;
        let describe = |((name, _), shown): ((String, Item), Shown)| {
            let mut variable = self.describe("value", shown, frame);
            variable["name"] = name.into();
            variable
        };
        Ok(json!({"variables": rows.into_iter().zip(shown).map(describe).collect::<Vec<_>>()}))
    }

    pub(super) fn set_variable(&mut self, arguments: SetVariable) -> Result<Value> {
        let SetVariable {
            variables_reference,
            name,
            value,
        } = arguments;
        let (group, frame) = self.group(variables_reference)?;
        let mut inspector = self.debuggee()?.inspector()?;
        let target = inspector.rows(&group, Some(&name))?.pop();
        let (_, target) = target.with_context(|| format!("nothing is called `{name}` here"))?;
        let value = inspector.value_of(&Expression::parse(&value)?, frame)?;
        let item = inspector.assign(&target, value)?;
        let shown = inspector.show_one(&item)?;
        Ok(self.describe("value", shown, frame))
    }

    pub(super) fn evaluate(&mut self, arguments: Evaluate) -> Result<Value> {
        let frame = self.frame(arguments.frame_id.unwrap_or(1))?;
        let expression = Expression::parse(&arguments.expression)?;
        let only_looking = matches!(arguments.context.as_deref(), Some("hover" | "watch"));
        ensure!(
            !(only_looking && expression.assigns()),
            "an assignment can be made only in the console"
        );
        let mut inspector = self.debuggee()?.inspector()?;
        let item = inspector.evaluate(&expression, frame)?;
        let shown = inspector.show_one(&item)?;
        Ok(self.describe("result", shown, frame))
    }

    fn frame(&mut self, id: usize) -> Result<Frame> {
        by_id(&self.debuggee()?.frames()?, id)
            .copied()
            .context("there is no such frame")
    }

    fn group(&self, reference: usize) -> Result<(Group, Frame)> {
        by_id(&self.references, reference)
            .cloned()
            .context("those variables are from before the game last ran")
    }

    fn refer_to(&mut self, group: Group, frame: Frame) -> usize {
        self.references.push((group, frame));
        self.references.len()
    }

    fn describe(&mut self, key: &str, shown: Shown, frame: Frame) -> Value {
        let reference = shown.parts.map_or(0, |parts| self.refer_to(parts, frame));
        json!({key: shown.text, "type": shown.kind, "variablesReference": reference})
    }
}
