//! The first values of properties and locals.

use crate::declare::Declared;
use crate::link::Initial;
use crate::lower::ScriptContext;
use crate::parse::with_header_hint;
use crate::{Code, DefinitionId, Diagnostic, ModuleId};
use tioga_resource::Value;
use tioga_syntax::{Kind, Node};

impl<'a> ScriptContext<'a> {
    /// `heir` is the object that has the value without giving it.
    #[inline]
    pub(super) fn value(&mut self, initial: Initial<'a>, heir: Option<Node<'a>>) -> Value {
        match initial {
            Initial::Number(number) => Value::Number(number),
            Initial::Bytes(bytes) => self
                .strings
                .address(bytes, heir.map(Into::into).unwrap_or_default()),
            Initial::Pattern(bytes) => {
                self.pattern_address(bytes, heir.map(Into::into).unwrap_or_default())
            }
            Initial::Symbolic(node, module) => {
                self.symbolic(node, module, heir).unwrap_or_else(|error| {
                    self.fail(error);
                    Value::Number(0)
                })
            }
        }
    }

    fn symbolic(
        &mut self,
        node: Node<'a>,
        module: ModuleId,
        heir: Option<Node<'a>>,
    ) -> Result<Value, Diagnostic> {
        if node.kind() == Kind::SelectorNumber {
            return Ok(Value::Number(self.selector_literal(node.into())?));
        }
        if node.kind() == Kind::Said {
            let has_room = self.has_room(heir.unwrap_or(node), 1);
            return if has_room {
                self.pattern(node, heir.unwrap_or(node).into())
            } else {
                Ok(Value::Number(0))
            };
        }
        if let Some(body) = node.string_body() {
            if !self.has_room(heir.unwrap_or(node), body.len() / 16) {
                return Ok(Value::Number(0));
            }
            let bytes = self.encode(node)?;
            // A map names only the script's own files.
            return Ok(self.strings.address(&bytes, heir.unwrap_or(node).into()));
        }
        let name = node.children().next().unwrap_or(node);
        let declared = &self.program.modules[module].declared;
        let found = name
            .word()
            .and_then(|word| match declared.object_names.get(&word) {
                // A local has no value yet, so here it hides no object.
                Some(&object) if node.kind() == Kind::Name => Some(Declared::Object(object)),
                _ => declared.value(word),
            });
        match found {
            Some(Declared::Local(local)) => {
                self.refer(name, DefinitionId::Local(declared.locals[local].name.id()))
            }
            Some(Declared::Object(object)) => self.refer(
                name,
                DefinitionId::Object(declared.objects[object].name.id()),
            ),
            None => {}
        }
        let value = match (node.kind(), found) {
            (Kind::Address, Some(Declared::Local(local))) => {
                Value::Local(declared.locals[local].slot.into())
            }
            (Kind::Name, Some(Declared::Object(object))) => {
                if module == self.id {
                    self.is_used[object] = true;
                }
                Value::Object(object.index())
            }
            (Kind::Address, _) => {
                return Err(Diagnostic::error(
                    Code::NotConstant,
                    node,
                    "here, `@` can only stand before a local of this script",
                ));
            }
            _ => return self.not_constant(name, module, found.is_some()),
        };
        match heir.filter(|_| module != self.id) {
            Some(heir) => {
                let error = Diagnostic::error(
                    Code::NotConstant,
                    heir,
                    format!("`{}` inherits an address in another script", heir.text()),
                );
                Err(error
                    .label(node, "this one")
                    .help("give the property a value of its own here"))
            }
            None => Ok(value),
        }
    }

    fn not_constant(
        &mut self,
        name: Node<'a>,
        module: ModuleId,
        is_local: bool,
    ) -> Result<Value, Diagnostic> {
        let (program, text) = (self.program, name.text());
        let is_class = |word| {
            program
                .classes
                .find(word, || text, module, &program.linked, None)
                .is_some()
        };
        if is_local
            || name
                .word()
                .is_some_and(|word| program.linked.globals.contains_key(&word) || is_class(word))
        {
            return Err(Diagnostic::error(
                Code::NotConstant,
                name,
                format!("`{text}` has no value until the game runs"),
            )
            .help("assign it in a method, such as `init`"));
        }
        if let Some(reported) = program.modules[module].incomplete {
            self.failure = Some(reported);
            return Ok(Value::Number(0));
        }
        let error = with_header_hint(
            Diagnostic::error(
                Code::UnknownName,
                name,
                format!("there is no constant `{text}`"),
            ),
            text,
            program.target(),
        );
        Err(error.suggest(text, program.modules[module].scope.names().map(Node::text)))
    }
}
