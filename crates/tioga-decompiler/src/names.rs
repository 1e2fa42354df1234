//! What the project and the game call things, whichever script is being written.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tioga_compiler::{
    CodePage, Extent, Inputs, Interface, Named, Original, PatternWriter, ScriptNumber, analyze,
    in_source, outline,
};
use tioga_resource::{Object, Script};
use tioga_syntax::{Kind, SourceFile, Span};

use crate::limits;
use crate::well_known::is_well_known;

pub(crate) struct Names<'a> {
    pub(crate) original: &'a Original,
    pub(crate) code_page: &'a dyn CodePage,
    /// By script. A source serves as its script's interface.
    pub(crate) modules: BTreeMap<u16, Interface>,
    pub(crate) globals: BTreeMap<u16, Named>,
    /// By species.
    classes: FxHashMap<u16, Class<'a>>,
    /// Those that read back as their number.
    selectors: FxHashMap<u16, String>,
    /// The selectors that some object has as a method.
    pub(crate) methods: FxHashSet<u16>,
    pub(crate) valued_kernels: Vec<u16>,
    pub(crate) patterns: PatternWriter,
    /// Of `sci.sh`, by value, in the order of the header.
    constants: FxHashMap<u16, Vec<String>>,
    /// The names of globals, classes and constants, and how many things have each.
    values: FxHashMap<String, usize>,
    /// How many modules export each name.
    exporters: FxHashMap<String, usize>,
}

#[derive(Clone)]
pub(crate) struct Class<'a> {
    pub(crate) number: u16,
    pub(crate) script: &'a Script,
    pub(crate) object: &'a Object,
    /// `None` if no name leads to it from another script.
    pub(crate) name: Option<String>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(inputs: Inputs<'a>) -> Names<'a> {
        let Inputs {
            original,
            code_page,
            ..
        } = inputs;
        let modules = modules(inputs);
        let mut names = Names {
            original,
            code_page,
            globals: globals(modules.get(&0)),
            modules,
            classes: FxHashMap::default(),
            selectors: FxHashMap::default(),
            methods: FxHashSet::default(),
            valued_kernels: original.kernel.valued().collect(),
            patterns: PatternWriter::new(original.words.as_ref(), code_page),
            constants: FxHashMap::default(),
            values: FxHashMap::default(),
            exporters: FxHashMap::default(),
        };
        match &original.selectors {
            Some(table) => {
                let usable = table
                    .iter()
                    .filter(|&(number, name)| table.number(name) == Some(number));
                names.selectors.extend(
                    usable.map(|(number, name)| (number, in_source(name, code_page).into_owned())),
                );
            }
            None => names.selectors.extend(
                original
                    .target
                    .fixed_selectors()
                    .map(|(name, number)| (number, name.to_owned())),
            ),
        }
        names
            .selectors
            .retain(|_, name| is_word(name) && !name.starts_with("sel_"));
        names.add_classes();
        for (name, value) in constants(inputs) {
            *names.values.entry(name.clone()).or_default() += 1;
            names.constants.entry(value).or_default().push(name);
        }
        for global in names
            .modules
            .get(&0)
            .into_iter()
            .flat_map(|main| &main.globals)
        {
            *names.values.entry(global.name.clone()).or_default() += 1;
        }
        for module in names.modules.values() {
            let own: FxHashSet<_> = module.exports.iter().map(|export| &export.name).collect();
            own.into_iter()
                .for_each(|name| *names.exporters.entry(name.clone()).or_default() += 1);
        }
        names
    }

    fn add_classes(&mut self) {
        let original = self.original;
        for (&number, script) in original
            .scripts
            .iter()
            .filter_map(|(number, script)| Some((number, script.as_ref().ok()?)))
        {
            self.methods.extend(
                script
                    .objects
                    .iter()
                    .flat_map(|object| &object.methods)
                    .map(|method| method.selector),
            );
            for (species, object) in script.classes() {
                let name = self.class_name(number, object).filter(|name| is_word(name));
                if original.species.script(species) == Some(number)
                    || !self.classes.contains_key(&species)
                {
                    self.classes.insert(
                        species,
                        Class {
                            number,
                            script,
                            object,
                            name,
                        },
                    );
                }
            }
        }
        for name in self.classes.values().filter_map(|class| class.name.clone()) {
            *self.values.entry(name).or_default() += 1;
        }
    }

    /// What its interface calls a class, or else the game.
    pub(crate) fn class_name(&self, script: u16, class: &Object) -> Option<String> {
        let given = self.modules.get(&script).and_then(|module| {
            module
                .classes
                .iter()
                .find(|named| Some(named.number) == class.species)
        });
        given
            .map(|named| named.name.clone())
            .or_else(|| Some(in_source(class.name.as_ref()?, self.code_page).into_owned()))
    }

    pub(crate) fn class(&self, species: u16) -> Option<&Class<'a>> {
        self.classes.get(&species)
    }

    pub(crate) fn selector(&self, number: u16) -> Option<&str> {
        self.selectors.get(&number).map(String::as_str)
    }

    /// The constants with this value whose names start with the word `prefix`, in the order of the header.
    pub(crate) fn constants(&self, prefix: &str, value: u16) -> impl Iterator<Item = &str> {
        let fits = move |name: &&str| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| prefix.ends_with('_') || rest.starts_with(char::is_uppercase))
                && self.meanings(name) == 1
        };
        let names = self.constants.get(&value).into_iter().flatten();
        names.map(String::as_str).filter(fits)
    }

    /// How many globals, classes and constants have a name.
    pub(crate) fn meanings(&self, name: &str) -> usize {
        self.values.get(name).copied().unwrap_or(0)
    }

    /// The name of an export, if a `use` of its module is enough to tell what it means.
    pub(crate) fn export(&self, script: u16, slot: u16) -> Option<&str> {
        let named = self
            .modules
            .get(&script)?
            .exports
            .iter()
            .find(|named| named.number == slot)?;
        Some(&*named.name).filter(|name| {
            self.exporters[*name] == 1 && self.original.kernel.number(name).is_none()
        })
    }

    pub(crate) fn module_name(&self, script: u16) -> String {
        let made_up = || {
            if script == 0 {
                "main".to_owned()
            } else {
                format!("n{script}")
            }
        };
        self.modules
            .get(&script)
            .map_or_else(made_up, |module| module.file.stem().to_owned())
    }
}

fn modules(inputs: Inputs<'_>) -> BTreeMap<u16, Interface> {
    let mut modules: BTreeMap<_, _> = inputs
        .interfaces
        .iter()
        .map(|interface| (interface.script.0, interface.clone()))
        .collect();
    for source in outline(inputs)
        .0
        .into_iter()
        .filter(|source| inputs.original.script(source.number).is_some())
    {
        let named = |name, number, extent| Named {
            name,
            number,
            extent,
            span: Span::default(),
        };
        let globals = source
            .locals
            .into_iter()
            .filter(|_| source.number == ScriptNumber::MAIN);
        let interface = Interface {
            file: source.file,
            script: source.number,
            span: Span::default(),
            exports: source
                .exports
                .into_iter()
                .map(|(name, slot)| named(name, slot, Extent::Word))
                .collect(),
            globals: globals
                .map(|global| named(global.name, global.slot, global.extent))
                .collect(),
            classes: source
                .classes
                .into_iter()
                .filter_map(|class| Some(named(class.name, class.species?.0, Extent::Word)))
                .collect(),
        };
        modules.insert(source.number.0, interface);
    }
    modules
}

/// Of several names for a slot, one that a person gave comes first, and a generic one last.
fn globals(main: Option<&Interface>) -> BTreeMap<u16, Named> {
    let mut all: Vec<_> = main.iter().flat_map(|main| &main.globals).rev().collect();
    all.sort_by_key(|global| {
        (
            !is_generic(&global.name),
            !is_well_known(&global.name, global.number),
        )
    });
    all.into_iter()
        .map(|global| (global.number, global.clone()))
        .collect()
}

/// Those of the project's `sci.sh`, which may be the built-in one.
fn constants(inputs: Inputs<'_>) -> Vec<(String, u16)> {
    let scripts = [Arc::new(SourceFile::new(
        "constants.sc",
        "(script# 0) (include sci.sh)",
    ))];
    let analysis = analyze(Inputs {
        scripts: &scripts,
        interfaces: &[],
        original: &Original::empty(inputs.original.target),
        ..inputs
    });
    analysis
        .sources()
        .flat_map(|source| analysis.constants(source))
        .map(|(name, value)| (name.to_owned(), value))
        .collect()
}

/// Whether a name is one that the decompiler or the language gives by number.
pub(crate) fn is_generic(name: &str) -> bool {
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    stem.len() < name.len()
        && [
            "global",
            "local",
            "temp",
            "param",
            "property",
            "localproc_",
            "Unknown_Class_",
        ]
        .contains(&stem)
}

/// An object's own name, changed as far as needed to be one word of the language.
pub fn identifier(object: &Object) -> Option<String> {
    let name: String = object
        .name
        .as_ref()?
        .chars()
        .take(limits::NAME_CHARACTERS)
        .collect();
    let starts_well =
        |name: &str| name.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_');
    if starts_well(&name) && name.is_ascii() && is_word(&name) {
        return Some(name);
    }
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    name.contains(|letter: char| letter.is_ascii_alphanumeric())
        .then(|| {
            if starts_well(&name) {
                name
            } else {
                format!("_{name}")
            }
        })
}

/// Whether the parser reads it as one name.
pub(crate) fn is_word(name: &str) -> bool {
    let is_plain = |letter: char| letter.is_ascii_alphabetic() || letter == '_';
    name.starts_with(is_plain)
        && name
            .chars()
            .all(|letter| is_plain(letter) || letter.is_ascii_digit())
        || {
            let (tree, errors) = tioga_syntax::parse(Arc::new(SourceFile::new("", name)));
            errors.is_empty()
                && tree
                    .forms()
                    .next()
                    .is_some_and(|word| word.kind() == Kind::Name && word.text() == name)
        }
}
