//! Finds the class of the original that each class in the sources stands for.

use rustc_hash::FxHashSet;

use crate::constant::Constant;
use crate::module::{Module, Object};
use crate::{Inputs, keyword};

/// A class of the original, in a script that a source replaces.
struct Candidate<'a> {
    script: u16,
    species: u16,
    name: Option<&'a str>,
    /// What its script's interface calls it.
    alias: Option<&'a str>,
}

/// Whether two classes are one, given the new one's name in the game and whether they share a script.
type Rule = fn(&Candidate<'_>, &Object<'_>, &str, bool) -> bool;

/// By module and object: the species that a class takes over.
pub(crate) fn match_originals(inputs: Inputs<'_>, modules: &[Module<'_>]) -> Vec<Vec<Option<u16>>> {
    let mut matched: Vec<Vec<Option<u16>>> = modules
        .iter()
        .map(|module| vec![None; module.declared.objects.len()])
        .collect();
    let mut candidates = candidates(inputs, modules);
    let mut taken = FxHashSet::default();
    // From the surest evidence to the weakest. The last two find a class that moved between scripts.
    let rules: [Rule; 6] = [
        |old, new, _, at_home| at_home && old.alias == Some(new.name.text()),
        |old, _, game_name, at_home| at_home && old.name == Some(game_name),
        |old, new, _, at_home| at_home && old.name == Some(new.name.text()),
        |old, _, _, at_home| at_home && old.name.is_none() && old.alias.is_none(),
        |old, new, _, _| old.alias == Some(new.name.text()),
        |old, _, game_name, _| old.name == Some(game_name),
    ];
    for rule in rules {
        if candidates.is_empty() {
            break;
        }
        for (module, matched) in modules.iter().zip(&mut matched) {
            for (class, species) in module
                .declared
                .objects
                .iter()
                .zip(matched)
                .filter(|(object, species)| object.is_class && species.is_none())
            {
                let game_name = game_name(class);
                let fits = |old: &Candidate<'_>| {
                    rule(old, class, &game_name, Some(old.script) == module.number())
                };
                if let Some(index) = candidates.iter().position(fits) {
                    *species = Some(candidates.remove(index).species);
                    taken.extend(*species);
                }
            }
        }
    }
    // Where there is no original to ask, a `classdef` can give the number.
    for (module, matched) in modules
        .iter()
        .zip(&mut matched)
        .filter(|_| inputs.original.species.is_empty())
    {
        for (class, species) in module
            .declared
            .objects
            .iter()
            .zip(matched)
            .filter(|(object, _)| object.is_class)
        {
            let declared = module
                .declared
                .classdefs
                .iter()
                .find(|declared| declared.name.word() == class.name.word());
            *species = species.or(declared
                .map(|declared| declared.species)
                .filter(|&species| taken.insert(species)));
        }
    }
    matched
}

fn candidates<'a>(inputs: Inputs<'a>, modules: &[Module<'_>]) -> Vec<Candidate<'a>> {
    let mut numbers: Vec<u16> = modules.iter().filter_map(Module::number).collect();
    numbers.sort_unstable();
    numbers.dedup();
    let mut found = Vec::new();
    for script in numbers {
        let Some(Ok(original)) = inputs.original.scripts.get(&script) else {
            continue;
        };
        let aliases = inputs
            .interfaces
            .iter()
            .filter(|interface| interface.script == script)
            .flat_map(|interface| &interface.classes);
        for class in &original.objects {
            let Some(species) = class.species else {
                continue;
            };
            let alias = aliases
                .clone()
                .find(|alias| alias.number == species)
                .map(|alias| alias.name.as_str());
            found.push(Candidate {
                script,
                species,
                name: class.name.as_deref(),
                alias,
            });
        }
    }
    found
}

/// The name that an object will have in the game.
pub(super) fn game_name(object: &Object<'_>) -> String {
    let given = object
        .properties
        .iter()
        .filter(|property| property.symbol == keyword::NAME)
        .find_map(|property| match property.value {
            Constant::Symbolic(node) if node.string_body().is_some() => {
                tioga_syntax::string_bytes(node, &|_| None).ok()
            }
            _ => None,
        });
    given.map_or_else(
        || object.name.text().to_owned(),
        |bytes| bytes.into_iter().map(char::from).collect(),
    )
}
