//! Damaged input gives an error or a value, and never a panic. `fuzz/` searches further.

use fastrand::Rng;
use tioga_resource::volume::{self, Map, MapStyle, Packed};
use tioga_resource::*;

use crate::volumes::{COMPRESSED, FONT};

/// Runs `read` on mutations of `original`, and asserts that they led both ways.
fn mutate(original: &[u8], read: impl Fn(&[u8]) -> bool) {
    let mut rng = Rng::with_seed(11);
    let mut outcomes = [0; 2];
    for _ in 0..5000 {
        let mut bytes = original.to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            bytes[at] = [0, 0xff, rng.u8(..), bytes[at].wrapping_add(1)][rng.usize(..4)];
        }
        if rng.u8(..8) == 0 {
            bytes.truncate(rng.usize(..bytes.len()));
        }
        outcomes[usize::from(read(&bytes))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}

#[test]
fn pairs() {
    let pair = crate::scripts::sample().write().unwrap();
    let read = |script: &[u8], heap: &[u8]| {
        let Ok(read) = Script::read(script, heap) else {
            return false;
        };
        assert!(script.get(read.code.clone()).is_some());
        assert!(
            Instruction::decode_all(script, read.code.clone())
                .flatten()
                .all(|it| it.end() <= read.code.end)
        );
        assert!(read.exports.iter().all(
            |export| !matches!(export, Export::Object(index) if *index >= read.objects.len())
        ));
        true
    };
    mutate(&pair.script, |script| read(script, &pair.heap));
    mutate(&pair.heap, |heap| read(&pair.script, heap));
}

#[test]
fn maps_and_entries() {
    let entries = [ResourceType::VIEW, ResourceType::HEAP]
        .map(|kind| Packed::stored(kind.id(1), b"x").unwrap());
    mutate(
        &volume::write(entries.into(), &MapStyle::default())
            .unwrap()
            .0,
        |map| Map::other_version(map).is_none() && Map::read(map, false).is_ok(),
    );
    mutate(&COMPRESSED, |entry| {
        Packed::read(FONT, entry).and_then(Packed::unpack).is_ok()
    });
}

#[test]
fn selector_tables() {
    let mut table = Selectors::default();
    ["y", "x", "view"]
        .iter()
        .for_each(|name| assert!(table.add(name).is_ok()));
    mutate(&table.write(), |bytes| {
        Selectors::read(bytes)
            .inspect(|read| assert_eq!(Selectors::read(&read.write()).as_ref(), Ok(read)))
            .is_ok()
    });
}
