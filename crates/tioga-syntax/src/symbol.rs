//! Names as small numbers, shared by all the files of a project.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use std::sync::Arc;

/// An interned name. Symbols count up from 0 in the order of interning, so they can index a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Interner {
    symbols: FxHashMap<Arc<str>, Symbol>,
    names: Vec<Arc<str>>,
}

impl Interner {
    /// Makes room for this many more names.
    pub fn reserve(&mut self, names: usize) {
        self.symbols.reserve(names);
        self.names.reserve(names);
    }

    /// An accent counts the same whether it is one character or two.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(name) {
            return symbol;
        }
        let name: Arc<str> = if name.is_ascii() {
            name.into()
        } else {
            name.nfc().collect::<String>().into()
        };
        *self.symbols.entry(name.clone()).or_insert_with(|| {
            self.names.push(name);
            Symbol(self.names.len() as u32 - 1)
        })
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// Every symbol with its name, in the order of interning.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &str)> {
        self.names
            .iter()
            .enumerate()
            .map(|(index, name)| (Symbol(index as u32), &**name))
    }
}
