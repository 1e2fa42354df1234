//! Link safety. The original scripts that a patch leaves alone were compiled against those that it replaces,
//! and nothing in the engine checks that they still fit.

mod uses;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use tioga_compiler::{Compilation, Diagnostic, Interface, Label, Severity};
use tioga_resource::{Export, Object, Pair, Script};

use crate::interface::generate::export_name;
use crate::original::Snapshot;
use uses::Uses;

/// Selectors whose argument is a script whose export 0 the game then loads.
const LOADERS: [&str; 2] = ["newRoom", "setRegions"];

pub(crate) fn check(
    snapshot: &Snapshot,
    interfaces: &[Interface],
    compilation: &Compilation,
    pairs: &BTreeMap<u16, Pair>,
) -> Vec<Diagnostic> {
    let kept: Vec<_> = snapshot
        .scripts()
        .filter(|(number, _)| !pairs.contains_key(number))
        .collect();
    let matters = |number: u16| !kept.is_empty() || number == 0 && snapshot.script(0).is_some();
    let read = |(&number, pair): (&u16, &Pair)| {
        Some((number, Script::read(&pair.script, &pair.heap).ok()?))
    };
    let built = pairs
        .iter()
        .filter(|(number, _)| matters(**number))
        .filter_map(read)
        .collect();
    let link = Link {
        snapshot,
        interfaces,
        compilation,
        built,
        kept,
        uses: OnceCell::new(),
    };

    let mut found = Vec::new();
    for (&number, new) in &link.built {
        let Some(old) = snapshot.script(number) else {
            continue;
        };
        if !link.kept.is_empty() {
            found.extend(link.exports(number, old, new));
            found.extend(link.classes(number, old));
        }
        if number == 0 {
            found.extend(link.globals(old, new));
            if save_signature(old, &snapshot.pairs[&0]) != save_signature(new, &pairs[&0]) {
                let message = "ScummVM will refuse games saved without this patch: the size of script 0, or the place of the game object, has changed";
                found.push(link.report(Severity::Note, "saved-games", 0, message.into()));
            }
        }
    }
    found
}

/// What ScummVM compares before it restores a saved game.
fn save_signature(script: &Script, pair: &Pair) -> (usize, Option<usize>) {
    let game_object = match script.exports.first() {
        Some(&Export::Object(index)) => Some(script.objects[index].offset),
        _ => None,
    };
    (pair.script.len(), game_object)
}

struct Link<'a> {
    snapshot: &'a Snapshot,
    interfaces: &'a [Interface],
    compilation: &'a Compilation,
    built: BTreeMap<u16, Script>,
    /// The original scripts that stay.
    kept: Vec<(u16, &'a Script)>,
    /// One for each of `kept`. Their code is read only once something is at stake.
    uses: OnceCell<Vec<Uses>>,
}

impl Link<'_> {
    fn exports(&self, number: u16, old: &Script, new: &Script) -> Vec<Diagnostic> {
        let kind = |script: &Script, slot: u16| match script.exports.get(usize::from(slot)) {
            Some(Export::Procedure(_)) => Some("a procedure"),
            Some(Export::Object(_)) => Some("an object"),
            _ => None,
        };
        let check = |slot: u16| {
            let (was, is) = (kind(old, slot)?, kind(new, slot));
            let users = (Some(was) != is)
                .then(|| self.users(|_, uses| uses.exports.contains(&(number, slot))))??;
            let given = self
                .interface(number)
                .and_then(|own| own.exports.iter().find(|named| named.number == slot));
            let name = given
                .map(|named| named.name.clone())
                .or_else(|| export_name(number, old, slot))?;
            let export = format!("export {slot} (`{name}`) of script {number}");
            let (code, change) = match is {
                None => ("dropped-export", format!("{export} is gone")),
                Some(is) => (
                    "changed-export",
                    format!("{export} was {was} and is now {is}"),
                ),
            };
            Some(self.warn(
                code,
                number,
                &change,
                &users,
                &format!("keep {was} as export {slot} in `(public ...)`"),
            ))
        };
        (0..=u16::MAX)
            .take(old.exports.len())
            .filter_map(check)
            .collect()
    }

    fn classes(&self, number: u16, old: &Script) -> Vec<Diagnostic> {
        let is_own = |&(species, _): &(u16, &Object)| {
            self.snapshot
                .original
                .species
                .script(species)
                .is_none_or(|home| home == number)
        };
        let check = |(species, class): (u16, &Object)| {
            let given = self
                .interface(number)
                .and_then(|own| own.classes.iter().find(|named| named.number == species));
            let name = given
                .map(|named| named.name.as_str())
                .or(class.name.as_deref())
                .unwrap_or("without a name");
            let title = format!("class `{name}` (species {species}) of script {number}");
            let home = self.compilation.species.script(species).unwrap_or(number);
            let script = self.built.get(&home).or_else(|| self.snapshot.script(home));
            let Some((_, new)) =
                script.and_then(|script| script.classes().find(|&(own, _)| own == species))
            else {
                let derives = |script: &Script| {
                    script
                        .objects
                        .iter()
                        .any(|object| object.superclass == Some(species))
                };
                let users =
                    self.users(|script, uses| uses.classes.contains(&species) || derives(script))?;
                return Some(self.warn(
                    "dropped-class",
                    number,
                    &format!("{title} is gone"),
                    &users,
                    "keep the class, under the same name",
                ));
            };
            let change = format!(
                "the properties of {title} have changed ({})",
                self.layout_change(class, new)?
            );
            let family = self.family(species);
            let users = self.users(|script, _| {
                script.objects.iter().any(|object| {
                    object
                        .superclass
                        .is_some_and(|above| family.contains(&above))
                })
            })?;
            Some(self.warn(
                "changed-layout",
                home,
                &change,
                &users,
                "keep the properties and their order, and put new ones into a subclass",
            ))
        };
        old.classes().filter(is_own).filter_map(check).collect()
    }

    /// The first difference between two lists of properties.
    fn layout_change(&self, old: &Object, new: &Object) -> Option<String> {
        let name = |selector: &u16| {
            let name = self
                .compilation
                .selectors
                .as_ref()
                .and_then(|table| table.name(*selector));
            name.map_or_else(|| format!("`sel_{selector}`"), |name| format!("`{name}`"))
        };
        let same = old
            .selectors
            .iter()
            .zip(&new.selectors)
            .take_while(|(old, new)| old == new)
            .count();
        match (
            old.selectors.get(same).map(name),
            new.selectors.get(same).map(name),
        ) {
            (Some(old), Some(new)) => Some(format!("{new} stands where {old} was")),
            (Some(old), None) => Some(format!("{old} is gone")),
            (None, new) => Some(format!("{} is new", new?)),
        }
    }

    /// A species, and those below it whose classes stay as they are.
    fn family(&self, species: u16) -> BTreeSet<u16> {
        let classes = self.kept.iter().flat_map(|(_, script)| script.classes());
        let links: BTreeSet<_> = classes
            .filter_map(|(own, class)| Some((class.superclass?, own)))
            .collect();
        let (mut family, mut pending) = (BTreeSet::new(), vec![species]);
        while let Some(next) = pending.pop() {
            if family.insert(next) {
                pending.extend(
                    links
                        .range((next, 0)..=(next, u16::MAX))
                        .map(|&(_, below)| below),
                );
            }
        }
        family
    }

    fn globals(&self, old: &Script, new: &Script) -> Vec<Diagnostic> {
        let names = self.interface(0).map_or(&[][..], |main| &main.globals);
        let title = |slot: u16| match names.iter().find(|named| named.number == slot) {
            Some(named) => format!("global {slot} (`{}`)", named.name),
            None => format!("global {slot}"),
        };
        let mut found = Vec::new();
        let mut report = |code, slots: BTreeSet<u16>, what: &str, help: &str| {
            let used = (!slots.is_empty()).then(|| {
                self.uses()
                    .iter()
                    .flat_map(|uses| uses.globals.intersection(&slots))
            });
            let used: BTreeSet<_> = used?.copied().collect();
            let users = self.users(|_, uses| !uses.globals.is_disjoint(&used))?;
            let change = format!(
                "{} {} {what}",
                listed(used.iter().map(|&slot| title(slot))),
                if used.len() == 1 { "is" } else { "are" }
            );
            found.push(self.warn(code, 0, &change, &users, help));
            Some(())
        };
        let globals = &self.compilation.globals;
        let slots: BTreeMap<_, _> = globals
            .iter()
            .map(|global| (global.name.as_str(), global.slot))
            .collect();
        // A name that is gone was merely changed, unless another of the old globals has moved into its slot.
        let old_names: BTreeSet<_> = names.iter().map(|named| named.name.as_str()).collect();
        let old_globals = globals
            .iter()
            .filter(|global| old_names.contains(global.name.as_str()));
        let taken: BTreeSet<_> = old_globals.map(|global| global.slot).collect();
        let displaced = names.iter().filter(|named| {
            !slots.contains_key(named.name.as_str()) && taken.contains(&named.number)
        });
        let past_end = (new.locals.len()..old.locals.len()).map(|slot| slot as u16);
        let dropped = past_end
            .chain(displaced.map(|named| named.number))
            .collect();
        report(
            "dropped-global",
            dropped,
            "gone",
            &format!("keep all {} of the original's globals", old.locals.len()),
        );

        let moved = names.iter().filter(|named| {
            slots
                .get(named.name.as_str())
                .is_some_and(|&slot| slot != named.number)
        });
        report(
            "moved-global",
            moved.map(|named| named.number).collect(),
            "now in another slot",
            "keep the original's globals in their order, and add new ones at the end",
        );
        found
    }

    fn interface(&self, number: u16) -> Option<&Interface> {
        self.interfaces
            .iter()
            .find(|interface| interface.script == number)
    }

    fn uses(&self) -> &[Uses] {
        self.uses.get_or_init(|| {
            let table = self.compilation.selectors.as_ref();
            let loaders: Vec<_> = LOADERS
                .iter()
                .filter_map(|name| table?.number(name))
                .collect();
            let pairs = &self.snapshot.pairs;
            self.kept
                .par_iter()
                .map(|(number, script)| Uses::of(script, &pairs[number].script, &loaders))
                .collect()
        })
    }

    /// The original scripts that `affected` accepts, unless there is none.
    fn users(&self, affected: impl Fn(&Script, &Uses) -> bool) -> Option<Vec<u16>> {
        let scripts = self
            .kept
            .iter()
            .zip(self.uses())
            .filter(|((_, script), uses)| affected(script, uses));
        Some(scripts.map(|((number, _), _)| *number).collect::<Vec<_>>())
            .filter(|users| !users.is_empty())
    }

    fn warn(
        &self,
        code: &'static str,
        number: u16,
        change: &str,
        users: &[u16],
        keep: &str,
    ) -> Diagnostic {
        let title = |&number: &u16| match self.interface(number) {
            Some(interface) => format!("{number} ({})", interface.file.stem()),
            None => number.to_string(),
        };
        let (noun, pronoun) = if users.len() == 1 {
            ("script", "it")
        } else {
            ("scripts", "them")
        };
        let titles: Vec<_> = users.iter().map(title).collect();
        let message = format!(
            "{change}, which breaks original {noun} {}",
            titles.join(", ")
        );
        self.report(Severity::Warning, code, number, message)
            .help(format!("{keep}, or rebuild {pronoun} from source too"))
    }

    /// A diagnostic at the source of a script, if it has one.
    fn report(
        &self,
        severity: Severity,
        code: &'static str,
        number: u16,
        message: String,
    ) -> Diagnostic {
        let source = self
            .compilation
            .scripts
            .iter()
            .find(|built| built.number == number);
        let labels = source.map(|built| Label {
            location: built.declaration.clone(),
            message: String::new(),
        });
        Diagnostic {
            labels: labels.into_iter().collect(),
            ..Diagnostic::new(severity, code, message)
        }
    }
}

/// The first few of a list, and the count of the others.
fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 5;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}
