//! Pass 2: reads a script's declarations, without looking at any other script.

mod gather;
mod linkage;
mod number;
mod object;
mod reader;
mod texts;
mod variables;
mod words;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use tioga_syntax::{Children, Kind, Node, NodeId, Symbol, Tree};

use self::gather::Gathered;
pub(crate) use self::gather::Library;
pub(crate) use self::linkage::{ClassDeclaration, Extern};
pub(crate) use self::object::{Object, Property};
use self::reader::Reader;
pub use self::texts::{Speech, TextChange, TextForm, TextForms, TextRow, text_forms};
pub(crate) use self::variables::{Local, declared_variable};
pub use self::words::WordRow;
use crate::shared::diagnostics::{Diagnostics, Reported};
use crate::shared::expansion::Expander;
use crate::shared::expansion::constant::Constant;
use crate::shared::expansion::definitions::Scope;
use crate::shared::ids::{FunctionId, LocalId, ObjectId, ScriptNumber, SelectorId};
use crate::{Code, DefinitionId, Diagnostic, Location};

pub(crate) struct Module<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) scope: Scope<'a>,
    /// Each header, with the `include` form that brought it in.
    pub(crate) headers: Vec<(&'a Tree, Node<'a>)>,
    /// Each top-level form that conditionals took out, and whether what follows it counts.
    pub(crate) branches: Vec<(NodeId, bool)>,
    /// What they took out inside its declarations.
    pub(crate) skipped: FxHashSet<NodeId>,
    pub(crate) declared: Declarations<'a>,
    /// What the names in its constants and conditions mean.
    pub(crate) references: Vec<(NodeId, DefinitionId)>,
    pub(crate) diagnostics: Diagnostics,
    /// An error cost it a header or a declaration, so an unknown name is probably no further mistake.
    pub(crate) incomplete: Option<Reported>,
    /// With the `script#` form.
    pub(crate) numbered: Result<(ScriptNumber, Node<'a>), Reported>,
}

#[derive(Default)]
pub(crate) struct Declarations<'a> {
    pub(crate) text: Option<(u16, Node<'a>)>,
    pub(crate) uses: Vec<Node<'a>>,
    /// A word that is typed, and the one that it is taken for.
    pub(crate) synonyms: Vec<(Node<'a>, Node<'a>)>,
    pub(crate) exports: Vec<(Node<'a>, u16)>,
    pub(crate) locals: IndexVec<LocalId, Local<'a>>,
    pub(crate) local_count: u32,
    /// The first values of locals, by slot.
    pub(crate) initial: Vec<(u16, Constant<'a>, Node<'a>)>,
    pub(crate) objects: IndexVec<ObjectId, Object<'a>>,
    /// Procedures and methods, in the order of the source.
    pub(crate) functions: IndexVec<FunctionId, Function<'a>>,
    pub(crate) local_names: FxHashMap<Symbol, LocalId>,
    pub(crate) object_names: FxHashMap<Symbol, ObjectId>,
    pub(crate) procedures: FxHashMap<Symbol, FunctionId>,
    pub(crate) externs: FxHashMap<Symbol, Extern<'a>>,
    /// Names that `global` and `selectors` forms give to numbers.
    pub(crate) globals: FxHashMap<Symbol, (Node<'a>, u16)>,
    pub(crate) selectors: Vec<(Node<'a>, SelectorId)>,
    pub(crate) classdefs: Vec<ClassDeclaration<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Declared {
    Local(LocalId),
    Object(ObjectId),
}

pub(crate) struct Function<'a> {
    pub(crate) form: Node<'a>,
    pub(crate) kind: FunctionKind,
    pub(crate) name: Node<'a>,
    pub(crate) symbol: Symbol,
    /// What follows the name: parameters, `&tmp` and temporaries.
    pub(crate) signature: Children<'a>,
    pub(crate) body: Children<'a>,
    pub(crate) owner: Option<ObjectId>,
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
        let mut gathered = gather::gather(library, tree);
        // The number comes first, as `scriptNumber` may stand anywhere.
        let numbered = gathered.script_number(library, tree);
        let Gathered {
            mut scope,
            headers,
            branches,
            forms,
            mut references,
            mut diagnostics,
            mut incomplete,
        } = gathered;
        scope.script_number = numbered.ok().map(|(number, _)| number);
        let mut declared = Declarations::default();
        let mut reader = Reader {
            declared: &mut declared,
            expander: Expander::new(&scope),
            diagnostics: &mut diagnostics,
            latest_methods: FxHashMap::default(),
        };
        incomplete = reader.declarations(forms).err().or(incomplete);
        references.append(&mut reader.expander.references);
        let skipped = reader.expander.skipped;
        declared.objects.shrink_to_fit();
        declared.functions.shrink_to_fit();
        Module {
            tree,
            scope,
            headers,
            branches,
            skipped,
            declared,
            references,
            diagnostics,
            incomplete,
            numbered,
        }
    }

    pub(crate) fn number(&self) -> Option<ScriptNumber> {
        self.scope.script_number
    }

    /// Whether its locals are the globals.
    pub(crate) fn is_main(&self) -> bool {
        self.number() == Some(ScriptNumber::MAIN)
    }

    /// Its errors, but for those that spoil no more than the body of a function.
    pub(crate) fn declaration_errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let is_in_body = |place: &Location| {
            let mut forms = self.declared.functions.iter().map(|function| function.form);
            forms.any(|form| {
                form.tree().source().path == place.file.path && form.span().contains(place.span)
            })
        };
        let spoils_more = move |error: &&Diagnostic| {
            self.incomplete.is_some() || !error.location().is_some_and(is_in_body)
        };
        self.diagnostics
            .iter()
            .filter(|found| found.is_error())
            .filter(spoils_more)
    }

    /// `Procedure` or `object::method`.
    pub(crate) fn function_name(&self, function: &Function<'_>) -> String {
        let owner = function
            .owner
            .map(|owner| self.declared.objects[owner].name);
        function.kind.title(function.name, owner)
    }
}

impl FunctionKind {
    /// `Procedure` or `object::method`.
    pub(crate) fn title(self, name: Node<'_>, owner: Option<Node<'_>>) -> String {
        let name = if self == FunctionKind::Verbs {
            "doVerb"
        } else {
            name.text()
        };
        match owner.filter(|_| self != FunctionKind::Procedure) {
            Some(owner) => [owner.text(), "::", name].concat(),
            None => name.to_owned(),
        }
    }
}

impl<'a> Declarations<'a> {
    pub(crate) fn classes(&self) -> impl Iterator<Item = (ObjectId, &Object<'a>)> + Clone {
        self.objects
            .indices()
            .zip(&self.objects)
            .filter(|(_, object)| object.is_class)
    }
    /// What a name means as a value. A local hides an object, as in SCI Companion.
    pub(crate) fn value(&self, name: Symbol) -> Option<Declared> {
        let local = self
            .local_names
            .get(&name)
            .map(|&index| Declared::Local(index));
        local.or_else(|| Some(Declared::Object(*self.object_names.get(&name)?)))
    }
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
        owner: Option<ObjectId>,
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
                Code::Syntax,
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
                Code::Syntax,
                extra.unwrap_or(form),
                format!("`{head}` takes one operand"),
            ))
        }
    }
}
