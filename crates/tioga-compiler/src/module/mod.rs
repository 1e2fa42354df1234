//! A script's declarations, read without looking at any other script.

mod gather;
mod linkage;
mod object;
mod reader;
mod variables;

use rustc_hash::FxHashMap;
use tioga_syntax::{Children, Kind, Node, Symbol, Tree};

pub(crate) use self::gather::Library;
pub(crate) use self::linkage::{ClassDeclaration, Extern};
pub(crate) use self::object::{Object, Property};
use self::reader::Reader;
pub(crate) use self::variables::{Local, declared_variable};
use crate::constant::Constant;
use crate::definitions::Scope;
use crate::expander::Expander;
use crate::{Diagnostic, keyword};

pub(crate) struct Module<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) scope: Scope<'a>,
    /// Each header, with the `include` form that brought it in.
    pub(crate) headers: Vec<(&'a Tree, Node<'a>)>,
    /// By file and node, each top-level form that conditionals took out, and whether what follows it counts.
    pub(crate) branches: Vec<((u32, u32), bool)>,
    pub(crate) declared: Declarations<'a>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// A header or a declaration is lost, so an unknown name is probably no further mistake.
    pub(crate) is_incomplete: bool,
}

#[derive(Default)]
pub(crate) struct Declarations<'a> {
    /// The `script#` form.
    pub(crate) number: Option<(u16, Node<'a>)>,
    pub(crate) text: Option<(u16, Node<'a>)>,
    pub(crate) uses: Vec<Node<'a>>,
    pub(crate) exports: Vec<(Node<'a>, u16)>,
    pub(crate) locals: Vec<Local<'a>>,
    pub(crate) local_count: u32,
    /// The first values of locals, by slot.
    pub(crate) initial: Vec<(u16, Constant<'a>, Node<'a>)>,
    pub(crate) objects: Vec<Object<'a>>,
    /// Procedures and methods, in the order of the source.
    pub(crate) functions: Vec<Function<'a>>,
    pub(crate) values: FxHashMap<Symbol, Declared>,
    pub(crate) procedures: FxHashMap<Symbol, usize>,
    pub(crate) externs: FxHashMap<Symbol, Extern<'a>>,
    /// Names that `global` and `selectors` forms give to numbers.
    pub(crate) globals: FxHashMap<Symbol, (Node<'a>, u16)>,
    pub(crate) selectors: Vec<(Node<'a>, u16)>,
    pub(crate) classdefs: Vec<ClassDeclaration<'a>>,
}

/// An index into the locals or the objects.
#[derive(Clone, Copy)]
pub(crate) enum Declared {
    Local(usize),
    Object(usize),
}

pub(crate) struct Function<'a> {
    pub(crate) form: Node<'a>,
    pub(crate) kind: FunctionKind,
    pub(crate) name: Node<'a>,
    pub(crate) symbol: Symbol,
    /// What follows the name: parameters, `&tmp` and temporaries.
    pub(crate) signature: Children<'a>,
    pub(crate) body: Children<'a>,
    pub(crate) owner: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FunctionKind {
    Procedure,
    Method,
    /// A `verbs` block, which is the method `doVerb`.
    Verbs,
}

impl<'a> Module<'a> {
    pub(crate) fn read(library: &'a Library<'a>, tree: &'a Tree) -> Module<'a> {
        let (mut module, forms) = gather::gather(library, tree);
        // The number comes first, as `scriptNumber` may stand anywhere.
        let (numbers, others): (Vec<_>, Vec<_>) = forms
            .into_iter()
            .partition(|form| form.head() == Some(keyword::SCRIPT));
        if numbers.is_empty() && module.diagnostics.is_empty() {
            let start = crate::Location {
                file: tree.source().clone(),
                span: Default::default(),
            };
            let error = Diagnostic::error(
                "no-script-number",
                start,
                "this script does not say which number it has",
            );
            module
                .diagnostics
                .push(error.help("start it with `(script# N)`"));
        }
        match numbers[..] {
            [form] if module.take_listed_number(library, form).is_some() => {}
            _ => module.declare(numbers),
        }
        module.scope.script_number = module.declared.number.map(|(number, _)| number);
        module.declare(others);
        module
    }

    /// SCI Companion lets a script be numbered by a define that it does not include.
    fn take_listed_number(&mut self, library: &Library<'_>, form: Node<'a>) -> Option<()> {
        let name = only_operand(form).ok().filter(|name| {
            name.word()
                .is_some_and(|word| self.scope.any(word).is_none())
        })?;
        let number = library.listed_number(self.tree.source().stem())?;
        let warning = Diagnostic::warning(
            "undefined-script-number",
            name,
            format!(
                "`{}` is not defined here, so the script keeps the number {number} that its module has",
                name.text()
            ),
        );
        self.diagnostics.extend(
            (!self.is_incomplete)
                .then(|| warning.help("include the header that defines it, or write the number")),
        );
        self.declared.number = Some((number, form));
        Some(())
    }

    fn declare(&mut self, forms: Vec<Node<'a>>) {
        let mut reader = Reader {
            declared: &mut self.declared,
            expander: Expander::new(&self.scope),
            diagnostics: &mut self.diagnostics,
        };
        for form in forms {
            if let Err(error) = reader.declaration(form) {
                reader.diagnostics.push(error);
                self.is_incomplete = true;
            }
            if reader.is_flooded() {
                self.is_incomplete = true;
                break;
            }
        }
    }

    pub(crate) fn number(&self) -> Option<u16> {
        self.scope.script_number
    }

    /// `Procedure` or `object::method`.
    pub(crate) fn function_name(&self, function: &Function<'_>) -> String {
        let name = if function.kind == FunctionKind::Verbs {
            "doVerb"
        } else {
            function.name.text()
        };
        match function
            .owner
            .filter(|_| function.kind != FunctionKind::Procedure)
        {
            Some(owner) => [self.declared.objects[owner].name.text(), "::", name].concat(),
            None => name.to_owned(),
        }
    }
}

impl<'a> Declarations<'a> {
    pub(crate) fn name_of(&self, value: Declared) -> Node<'a> {
        match value {
            Declared::Local(index) => self.locals[index].name,
            Declared::Object(index) => self.objects[index].name,
        }
    }
}

impl<'a> Function<'a> {
    fn read(
        form: Node<'a>,
        kind: FunctionKind,
        owner: Option<usize>,
    ) -> Result<Function<'a>, Diagnostic> {
        let mut body = form.tail();
        let first = body.next();
        let mut signature = first
            .filter(|node| node.kind() == Kind::List)
            .map(Node::children);
        let name = signature.as_mut().and_then(Iterator::next);
        // A method's name may keep its colon.
        let symbol = name
            .filter(|name| matches!(name.kind(), Kind::Name | Kind::Selector))
            .and_then(Node::symbol);
        let (Some(signature), Some(name), Some(symbol)) = (signature, name, symbol) else {
            let error = Diagnostic::error(
                "syntax",
                first.unwrap_or(form),
                "expected a list with the name and the parameters",
            );
            return Err(error.help("write `(name parameter... &tmp temporary...)`"));
        };
        Ok(Function {
            form,
            kind,
            name,
            symbol,
            signature,
            body,
            owner,
        })
    }
}

fn only_operand(form: Node<'_>) -> Result<Node<'_>, Diagnostic> {
    let mut operands = form.tail();
    match (operands.next(), operands.next()) {
        (Some(operand), None) => Ok(operand),
        (_, extra) => {
            let head = form.children().next().map_or("", Node::text);
            Err(Diagnostic::error(
                "syntax",
                extra.unwrap_or(form),
                format!("`{head}` takes one operand"),
            ))
        }
    }
}
