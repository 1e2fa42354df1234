//! Declarations of classes and instances.

use tioga_syntax::{Kind, Node, Symbol};

use super::{Declared, Function, FunctionKind, Reader};

use crate::shared::expansion::constant::Constant;
use crate::shared::expansion::definitions::expected_name;
use crate::shared::ids::{FunctionId, ObjectId};
use crate::{Code, Diagnostic, keyword};

pub(crate) struct Object<'a> {
    pub(crate) name: Node<'a>,
    pub(crate) is_class: bool,
    pub(crate) superclass: Option<Node<'a>>,
    pub(crate) properties: Vec<Property<'a>>,
    pub(crate) methods: Vec<FunctionId>,
}

pub(crate) struct Property<'a> {
    pub(crate) name: Node<'a>,
    pub(crate) symbol: Symbol,
    pub(crate) value: Constant<'a>,
    /// The value as it is written.
    pub(crate) node: Node<'a>,
}

impl<'a> Reader<'_, 'a> {
    pub(super) fn object(&mut self, form: Node<'a>) -> Result<(), Diagnostic> {
        let mut parts = form.tail();
        let name = parts.next().ok_or_else(|| expected_name(form))?;
        let superclass = match parts
            .next_if(|node| matches!(node.word(), Some(keyword::OF | keyword::KINDOF)))
        {
            Some(word) => Some(parts.next_if(|node| node.kind() == Kind::Name).ok_or_else(
                || {
                    Diagnostic::error(
                        Code::Syntax,
                        word,
                        format!("expected the name of a class after `{}`", word.text()),
                    )
                },
            )?),
            None => None,
        };
        let index = self.declared.objects.next_idx();
        self.declare_value(name, Declared::Object(index))?;

        let mut properties = Vec::new();
        let mut methods = Vec::new();
        let members = self.expander.parts(parts);
        let failure = members.as_ref().err().cloned();
        for part in members.into_iter().flatten() {
            if self.flood().is_some() {
                break;
            }
            match self.member(part, index, &mut properties) {
                Ok(Some(method)) => self.method(method, &mut methods),
                other => self.diagnostics.extend(other.err()),
            }
        }
        let is_class = form.head() == Some(keyword::CLASS);
        self.declared.objects.push(Object {
            name,
            is_class,
            superclass,
            properties,
            methods,
        });
        failure.map_or(Ok(()), Err)
    }

    /// Of two with one name, the later takes the place of the earlier, as in SCI Companion.
    fn method(&mut self, method: Function<'a>, methods: &mut Vec<FunctionId>) {
        let functions = &mut self.declared.functions;
        let next = functions.next_idx();
        let latest = self.latest_methods.entry(method.symbol).or_insert(next);
        let earlier = functions.get_mut(*latest);
        let Some(earlier) = earlier.filter(|earlier| earlier.owner == method.owner) else {
            *latest = functions.push(method);
            return methods.push(next);
        };
        let name = if method.kind == FunctionKind::Verbs {
            "doVerb"
        } else {
            method.name.name().unwrap_or_default()
        };
        let warning = Diagnostic::warning(
            Code::Redefined,
            method.name,
            format!("method `{name}` is given twice"),
        );
        let warning = warning.label(earlier.name, "first given here");
        self.diagnostics
            .push(warning.help("the later one holds, and the earlier is not compiled"));
        *earlier = method;
    }

    /// Gives a method, and enters any other member.
    fn member(
        &mut self,
        form: Node<'a>,
        owner: ObjectId,
        properties: &mut Vec<Property<'a>>,
    ) -> Result<Option<Function<'a>>, Diagnostic> {
        let head = form.children().next().unwrap_or(form);
        let function = match form.head() {
            Some(keyword::PROPERTIES) => return self.properties(form, properties).map(|()| None),
            Some(keyword::PROCEDURE) => return self.procedure(form, Some(owner)).map(|()| None),
            // Sierra's compiler needed new methods announced.
            Some(keyword::METHODS) => return Ok(None),
            Some(keyword::METHOD) => Function::read(form, FunctionKind::Method, Some(owner))?,
            Some(keyword::VERBS) => Function {
                form,
                kind: FunctionKind::Verbs,
                name: head,
                symbol: keyword::DO_VERB,
                signature: head.children(),
                body: form.tail(),
                owner: Some(owner),
            },
            _ => {
                let error = Diagnostic::error(
                    Code::Syntax,
                    head,
                    "expected `(properties ...)`, `(method ...)` or `(procedure ...)`",
                );
                return Err(error.suggest(
                    head.text(),
                    ["properties", "method", "procedure", "verbs", "of"],
                ));
            }
        };
        Ok(Some(function))
    }

    fn properties(
        &mut self,
        form: Node<'a>,
        properties: &mut Vec<Property<'a>>,
    ) -> Result<(), Diagnostic> {
        let mut parts = self.expander.parts(form.tail())?;
        properties.reserve_exact(parts.most() / 2);
        while let Some(name) = parts.next() {
            let symbol = name
                .symbol()
                .filter(|_| matches!(name.kind(), Kind::Name | Kind::Selector));
            let symbol = symbol
                .ok_or_else(|| expected_name(name).help("each property is a name and one value"))?;
            let node = parts.next().ok_or_else(|| {
                Diagnostic::error(
                    Code::Syntax,
                    name,
                    format!("property `{}` needs a value", name.text()),
                )
            })?;
            properties.push(Property {
                name,
                symbol,
                value: self.value(node),
                node,
            });
        }
        Ok(())
    }
}
