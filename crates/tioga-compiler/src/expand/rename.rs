//! Fresh names for what a macro declares: temporaries, labels and the names of `foreach`.

use rustc_hash::FxHashMap;
use tioga_syntax::{Interner, Kind, Node, Symbol};

use crate::definitions::Macro;
use crate::expander::{Expander, ExpansionId, Form, Origin};
use crate::module::declared_variable;
use crate::{Diagnostic, keyword};

pub(super) struct Renames<'a> {
    taken: &'a Interner,
    count: usize,
    names: FxHashMap<(ExpansionId, Symbol), String>,
    /// Inside a function: the declarations that its signature is to gain.
    temporaries: Option<Vec<(String, Origin)>>,
}

impl<'a> Renames<'a> {
    pub(super) fn new(taken: &'a Interner) -> Renames<'a> {
        Renames {
            taken,
            count: 0,
            names: FxHashMap::default(),
            temporaries: None,
        }
    }

    pub(super) fn begin_function(&mut self) {
        (self.count, self.temporaries) = (0, Some(Vec::new()));
    }

    pub(super) fn end_function(&mut self) -> Vec<(String, Origin)> {
        self.temporaries.take().unwrap_or_default()
    }

    /// Starts a use of a macro.
    pub(super) fn begin(
        &mut self,
        expander: &mut Expander<'_, 'a>,
        definition: &'a Macro<'a>,
        inside: Form<'a>,
    ) -> Result<(), Diagnostic> {
        for node in definition.temporaries.clone() {
            let (name, length) = declared_variable(expander, inside.at(node))?;
            let fresh = self.add(inside.at(name));
            let Some(temporaries) = &mut self.temporaries else {
                let error = Diagnostic::error(
                    "no-plain-form",
                    node,
                    "plain source has no place for this temporary",
                );
                return Err(expander
                    .trace(error, inside.expansion)
                    .help("use the macro directly in a procedure or a method"));
            };
            temporaries.push((
                length.map_or(fresh.clone(), |length| format!("[{fresh} {length}]")),
                inside.at(node).origin(),
            ));
        }
        for list in definition.body.clone().flat_map(Node::descendants) {
            let declared: Vec<_> = match list.head() {
                Some(keyword::ASM) => list
                    .tail()
                    .filter(|node| node.kind() == Kind::Selector)
                    .collect(),
                Some(keyword::FOREACH) => list.tail().take(1).collect(),
                _ => continue,
            };
            for name in declared.into_iter().map(|name| inside.at(name)) {
                if self.find(expander, name).is_none() {
                    self.add(name);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, name: Form<'a>) -> String {
        let fresh = loop {
            self.count += 1;
            let candidate = format!("{}_{}", name.node.name().unwrap_or_default(), self.count);
            if self.taken.get(&candidate).is_none() {
                break candidate;
            }
        };
        self.names.extend(
            name.node
                .symbol()
                .map(|symbol| ((name.expansion, symbol), fresh.clone())),
        );
        fresh
    }

    pub(super) fn find(&self, expander: &Expander<'_, 'a>, name: Form<'a>) -> Option<&str> {
        expander.enclosing(name)?;
        self.names
            .get(&(name.expansion, name.node.symbol()?))
            .map(String::as_str)
    }
}
