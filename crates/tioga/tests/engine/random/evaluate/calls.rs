//! Arguments, calls and sends.

use super::super::tree::*;
use super::{Evaluator, Exit, Frame, Outcome};

impl<'a> Evaluator<'a> {
    pub(super) fn arguments(
        &mut self,
        arguments: &'a [Argument],
        frame: usize,
    ) -> Outcome<Vec<u16>> {
        let mut values = Vec::new();
        for argument in arguments {
            match argument {
                Argument::Value(value) => values.push(self.value(value, frame)?),
                Argument::Rest(from) => {
                    let Frame {
                        function,
                        arguments,
                        ..
                    } = &self.frames[frame];
                    let rest = &arguments[from.unwrap_or(function.unwrap().parameters)..];
                    values.extend(rest);
                    self.forwarded.push(rest.to_vec());
                }
            }
        }
        Ok(values)
    }

    /// The language does not say what `&rest` passes if a later argument assigns to it.
    pub(super) fn finish_rests(&mut self, outer_rests: usize, frame: usize) -> Outcome<()> {
        let now = &self.frames[frame].arguments;
        let unchanged = self
            .forwarded
            .drain(outer_rests..)
            .all(|rest| now.ends_with(&rest));
        if unchanged { Ok(()) } else { Err(Exit::GiveUp) }
    }

    pub(super) fn call(
        &mut self,
        function: &'a Function,
        receiver: usize,
        arguments: Vec<u16>,
    ) -> Outcome {
        let (script, body) = (function.script, &function.body);
        let function = Some(function);
        self.frames.push(Frame {
            script,
            function,
            receiver,
            arguments,
            ..Frame::default()
        });
        match self.block(body, self.frames.len() - 1) {
            Err(Exit::Return(value)) => Ok(value),
            outcome => outcome,
        }
    }

    /// Every message's arguments run first, then the target, then the messages.
    pub(super) fn send(
        &mut self,
        target: &'a Target,
        messages: &'a [Message],
        frame: usize,
    ) -> Outcome {
        let outer_rests = self.forwarded.len();
        let mut all_arguments = Vec::new();
        for message in messages {
            all_arguments.push(match message {
                Message::Get(_) => Vec::new(),
                Message::Set(_, value) => vec![self.value(value, frame)?],
                Message::Method { arguments, .. } => self.arguments(arguments, frame)?,
            });
        }
        let receiver = match target {
            Target::Own | Target::Super => self.frames[frame].receiver,
            Target::Fixed(object, _) => *object,
            Target::Either(test, objects) => objects[usize::from(self.value(test, frame)? == 0)].0,
        };
        self.finish_rests(outer_rests, frame)?;
        let first_searched = match (target, self.frames[frame].function) {
            (Target::Super, Some(sender)) => self.objects[sender.owner.unwrap()].parent.unwrap(),
            _ => receiver,
        };
        let mut result = 0;
        for (message, arguments) in messages.iter().zip(all_arguments) {
            match message {
                Message::Get(slot) => result = self.state.properties[receiver][*slot],
                Message::Set(slot, _) => self.state.properties[receiver][*slot] = arguments[0],
                Message::Method { name, .. } => {
                    result = self.call(self.method(first_searched, name), receiver, arguments)?;
                }
            }
        }
        Ok(result)
    }

    fn method(&self, object: usize, name: &str) -> &'a Function {
        let object = &self.objects[object];
        match object.methods.iter().find(|method| method.name == name) {
            Some(method) => method,
            None => self.method(object.parent.unwrap(), name),
        }
    }
}
