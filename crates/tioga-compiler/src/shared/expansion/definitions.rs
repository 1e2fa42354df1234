//! Defines, enums and macros. A header's are gathered once, and shared by all that include it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tioga_resource::Target;
use tioga_syntax::{Children, Kind, Node, Symbol, Tree};

use crate::analysis::Defined;
use crate::{Code, DefinitionId, Diagnostic, ScriptNumber, keyword, limits};

pub(crate) struct Definition<'a> {
    pub(crate) name: Node<'a>,
    pub(crate) meaning: Meaning<'a>,
}

pub(crate) enum Meaning<'a> {
    /// Stands for a form, which is read where the name is used.
    Define(Node<'a>),
    /// A define without a value, which only `#ifdef` can use.
    Flag,
    /// `offset` more than `base`.
    Enum {
        base: Option<Node<'a>>,
        offset: u16,
    },
    Macro(Box<Macro<'a>>),
}

pub(crate) struct Macro<'a> {
    pub(crate) form: Node<'a>,
    pub(crate) name: Node<'a>,
    pub(crate) parameters: Vec<Node<'a>>,
    pub(crate) temporaries: Children<'a>,
    pub(crate) body: Children<'a>,
}

impl Definition<'_> {
    pub(crate) fn id(&self) -> DefinitionId {
        match self.meaning {
            Meaning::Macro(_) => DefinitionId::Macro(self.name.id()),
            _ => DefinitionId::Constant(self.name.id()),
        }
    }

    /// Its value, if that is written as a number and so is the same in every script.
    fn literal(&self) -> Option<u16> {
        match self.meaning {
            Meaning::Define(value) => value.number(),
            Meaning::Enum { base, offset } => {
                Some(base.map_or(Some(0), Node::number)?.wrapping_add(offset))
            }
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Table<'a> {
    pub(crate) by_name: FxHashMap<Symbol, Definition<'a>>,
    /// The same for the analysis, in the order of the text.
    pub(crate) listed: Arc<[Defined]>,
    /// Those that are no literal, and so may mean something else in each script.
    pub(crate) dependent: Vec<Symbol>,
}

impl Table<'_> {
    fn finish(&mut self) {
        let entry = |(&name, definition): (&Symbol, &Definition<'_>)| Defined {
            name,
            node: definition.name.id(),
            id: definition.id(),
            value: definition.literal(),
        };
        let mut listed: Vec<_> = self.by_name.iter().map(entry).collect();
        listed.sort_unstable_by_key(|defined| defined.node);
        self.dependent = listed
            .iter()
            .filter(|defined| defined.value.is_none())
            .map(|defined| defined.name)
            .collect();
        self.listed = listed.into();
    }
}

pub(crate) enum Item<'a> {
    /// Definitions that follow each other, so that a script has all of them or none.
    Definitions(Box<Table<'a>>, Vec<Diagnostic>),
    Form(Node<'a>),
}

/// A file's top level.
pub(crate) fn items(tree: &Tree) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    for form in tree.forms() {
        let Some(head @ (keyword::DEFINE | keyword::ENUM | keyword::MACRO)) = form.head() else {
            items.push(Item::Form(form));
            continue;
        };
        if !matches!(items.last(), Some(Item::Definitions(..))) {
            items.push(Item::Definitions(Box::default(), Vec::new()));
        }
        let Some(Item::Definitions(table, diagnostics)) = items.last_mut() else {
            continue;
        };
        let mut add = |name: Node<'_>, definition| {
            let Some(symbol) = name.word() else {
                return diagnostics.push(expected_name(name));
            };
            let earlier = table.by_name.insert(symbol, definition);
            diagnostics.extend(
                earlier.and_then(|earlier| redefinition(&earlier, &table.by_name[&symbol])),
            );
        };
        let mut add = |name, meaning| add(name, Definition { name, meaning });
        let outcome = match head {
            keyword::DEFINE => define(form).map(|(name, meaning)| add(name, meaning)),
            keyword::ENUM => enumeration(form, add),
            _ => {
                macro_definition(form).map(|found| add(found.name, Meaning::Macro(Box::new(found))))
            }
        };
        diagnostics.extend(outcome.err());
        // A flood of faults is cut short; errors come first, so that none is lost for a warning.
        if diagnostics.len() > 2 * limits::ERRORS_IN_SCRIPT {
            diagnostics.sort_by_key(|found| found.severity);
            diagnostics.truncate(limits::ERRORS_IN_SCRIPT);
        }
    }
    for item in &mut items {
        if let Item::Definitions(table, _) = item {
            table.finish();
        }
    }
    items
}

pub(crate) fn expected_name(found: Node<'_>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, found, "expected a name")
}

fn define(form: Node<'_>) -> Result<(Node<'_>, Meaning<'_>), Diagnostic> {
    let mut parts = form.tail();
    match (parts.next(), parts.next(), parts.next()) {
        (Some(name), value, None) => Ok((name, value.map_or(Meaning::Flag, Meaning::Define))),
        (_, _, extra) => Err(Diagnostic::error(
            Code::Syntax,
            extra.unwrap_or(form),
            "a define has a name and one value",
        )
        .help("write `(define NAME value)`")),
    }
}

fn enumeration<'a>(
    form: Node<'a>,
    mut add: impl FnMut(Node<'a>, Meaning<'a>),
) -> Result<(), Diagnostic> {
    let mut parts = form.tail();
    let mut base = parts.next_if(|first| matches!(first.kind(), Kind::Number | Kind::List));
    let mut offset = 0u16;
    while let Some(name) = parts.next() {
        if let Some(sign) = parts.next_if(|next| next.word() == Some(keyword::ASSIGN)) {
            base = Some(parts.next().ok_or_else(|| {
                Diagnostic::error(Code::Syntax, sign, "expected a value after `=`")
            })?);
            offset = 0;
        }
        add(name, Meaning::Enum { base, offset });
        offset = offset.wrapping_add(1);
    }
    Ok(())
}

pub(crate) fn macro_definition(form: Node<'_>) -> Result<Macro<'_>, Diagnostic> {
    let mut body = form.tail();
    let mut signature = body
        .next()
        .filter(|node| node.kind() == Kind::List)
        .map(Node::children);
    let (Some(name), Some(mut signature)) =
        (signature.as_mut().and_then(Iterator::next), signature)
    else {
        return Err(Diagnostic::error(
            Code::Syntax,
            form,
            "a macro starts with its name and parameters in a list",
        )
        .help("write `(macro (Name a b &tmp t) body...)`"));
    };
    if name.word().is_some_and(keyword::starts_form) {
        return Err(Diagnostic::error(
            Code::Syntax,
            name,
            format!(
                "`{}` is part of the language, and cannot name a macro",
                name.text()
            ),
        ));
    }
    let parameters: Vec<_> = signature
        .take_until(|node| node.word() == Some(keyword::TMP))
        .collect();
    if let Some(&extra) = parameters.get(limits::CALL_WORDS) {
        return Err(Diagnostic::error(
            Code::Limit,
            extra,
            format!(
                "this is past the limit of {} parameters of a macro",
                limits::CALL_WORDS
            ),
        ));
    }
    signature.next();
    let temporaries = signature
        .clone()
        .map(|node| node.children().next().unwrap_or(node));
    let mut seen = FxHashMap::default();
    for declared in parameters.iter().copied().chain(temporaries) {
        if let Some(earlier) = seen.insert(
            declared.word().ok_or_else(|| expected_name(declared))?,
            declared,
        ) {
            return Err(duplicate(declared, earlier));
        }
    }
    Ok(Macro {
        form,
        name,
        parameters,
        temporaries: signature,
        body,
    })
}

pub(crate) fn duplicate(name: Node<'_>, earlier: Node<'_>) -> Diagnostic {
    Diagnostic::error(
        Code::DuplicateName,
        name,
        format!("`{}` is declared twice", name.text()),
    )
    .label(earlier, "first declared here")
    .help("rename or remove one of them")
}

/// A warning, unless the two plainly mean the same.
pub(crate) fn redefinition(earlier: &Definition<'_>, later: &Definition<'_>) -> Option<Diagnostic> {
    let same = match (&earlier.meaning, &later.meaning) {
        (Meaning::Flag, Meaning::Flag) => true,
        (Meaning::Define(first), Meaning::Define(second)) if first.text() == second.text() => true,
        _ => earlier.literal().is_some() && earlier.literal() == later.literal(),
    };
    (!same).then(|| {
        Diagnostic::warning(
            Code::Redefined,
            later.name,
            format!(
                "`{}` is defined again, with another meaning",
                later.name.text()
            ),
        )
        .label(earlier.name, "first defined here")
        .help("the later definition holds throughout the script")
    })
}

/// The definitions that one script sees.
pub(crate) struct Scope<'a> {
    pub(crate) own: Vec<&'a Table<'a>>,
    /// These yield to every name of the user's, who cannot change them.
    pub(crate) built_in: Vec<&'a Table<'a>>,
    /// By symbol, how many tables of the project have it. Most names are in none.
    pub(crate) counts: &'a [u8],
    pub(crate) script_number: Option<ScriptNumber>,
    pub(crate) target: &'static Target,
    /// The name that `#ifdef` finds defined for the target, if any source has it.
    pub(crate) target_flag: Option<Symbol>,
}

impl<'a> Scope<'a> {
    #[inline]
    pub(crate) fn own(&self, symbol: Symbol) -> Option<&'a Definition<'a>> {
        self.find(&self.own, symbol)
    }

    #[inline]
    pub(crate) fn any(&self, symbol: Symbol) -> Option<&'a Definition<'a>> {
        self.own(symbol)
            .or_else(|| self.find(&self.built_in, symbol))
    }

    #[inline]
    fn find(&self, tables: &[&'a Table<'a>], symbol: Symbol) -> Option<&'a Definition<'a>> {
        if self.counts[symbol.index()] == 0 {
            return None;
        }
        tables
            .iter()
            .rev()
            .find_map(|table| table.by_name.get(&symbol))
    }

    /// The word that a define such as `(define Say Prints)` stands for.
    pub(crate) fn unalias(&self, word: Symbol) -> Symbol {
        let alias = |&word: &Symbol| match self.own(word)?.meaning {
            Meaning::Define(value) => value.word(),
            _ => None,
        };
        std::iter::successors(Some(word), alias)
            .take(limits::EXPRESSION_DEPTH as usize)
            .last()
            .unwrap_or(word)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = Node<'a>> {
        self.own
            .iter()
            .chain(&self.built_in)
            .flat_map(|table| table.by_name.values().map(|definition| definition.name))
    }
}
