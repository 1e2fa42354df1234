//! The scripts, maps and words of SCI0 to SCI1.

use tioga_resource::volume::{self, Map, Packed};
use tioga_resource::words::{Form, Vocabulary, Word};
use tioga_resource::*;

const OLDER: [&Target; 7] = [
    Target::SCI0_EARLY,
    Target::SCI0,
    Target::SCI01,
    Target::SCI01_LATE,
    Target::SCI1_EARLY,
    Target::SCI1_MIDDLE,
    Target::SCI1,
];

fn script(target: &Target) -> Pair {
    let draft = Draft {
        code: vec![
            Opcode::LDI.byte(true),
            42,
            Opcode::RET.byte(false),
            Opcode::RET.byte(false),
        ],
        exports: vec![
            DraftExport::Procedure(0),
            DraftExport::Empty,
            DraftExport::Procedure(3),
        ],
        strings: b"tide\0\0".to_vec(),
        ..Draft::default()
    };
    let mut extras = DraftExtras::default();
    extras.synonyms = vec![(7, 9)];
    let written = target.write_script(&draft, &extras, None).unwrap();
    Pair {
        script: written.script,
        heap: written.heap,
    }
}

#[test]
fn a_script_is_read_back_and_never_when_cut_short() {
    for target in OLDER {
        let mut pair = script(target);
        let read = target.read_script(&pair).unwrap();
        let code = read.code.start;
        assert_eq!(
            read.exports,
            [
                Export::Procedure(code),
                Export::Empty,
                Export::Procedure(code + 3)
            ]
        );
        assert_eq!(pair.script[code + 1], 42);
        assert!(pair.heap.is_empty());
        pair.script.truncate(code + 1);
        assert!(target.read_script(&pair).is_err());
    }
}

#[test]
fn each_kind_of_map_is_read_back() {
    let entries = || {
        [
            ResourceType::SCRIPT.id(0),
            ResourceType::SCRIPT.id(999),
            ResourceType::FONT.id(1),
        ]
        .map(|id| Packed::stored(id, &[7; 301]).unwrap())
    };
    for target in OLDER {
        let style = target.map_style();
        let (map, volume) = volume::write(entries().into(), &style).unwrap();
        let map = Map::read_any(&map, |number| number == style.written_volume()).unwrap();
        assert_eq!(map.entries.len(), 3);
        for stored in entries() {
            let entry = map
                .entries
                .iter()
                .find(|entry| entry.id == stored.id())
                .unwrap();
            let packed =
                Packed::read_in(&map.style, entry.id, &volume[entry.offset as usize..]).unwrap();
            assert_eq!(packed.unpack(), stored.unpack());
        }
    }
}

#[test]
fn loose_scripts_tell_their_generation() {
    for (target, name) in [
        (Target::SCI0_EARLY, "script.000"),
        (Target::SCI0, "script.000"),
        (Target::SCI1, "0.scr"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(target.patch_file_name(ResourceType::SCRIPT.id(0)), name);
        std::fs::write(
            folder.path().join(name),
            target.write_patch_file(ResourceType::SCRIPT, &script(target).script),
        )
        .unwrap();
        assert_eq!(Game::open(folder.path()).unwrap().target(), target);
    }
}

#[test]
fn words_share_their_first_letters() {
    let words = vec![
        Word::new(b"lamps".into(), 0x100, 0x234),
        Word::new(b"lamp".into(), 0x900, 0x234),
    ];
    for (form, index, entries) in [
        (
            Form::Sci0,
            52,
            &b"\0lam\xf0\x90\x02\x34\x04\xf3\x10\x02\x34"[..],
        ),
        (Form::Sci01, 510, b"\0lamp\0\x90\x02\x34\x04s\0\x10\x02\x34"),
    ] {
        let vocabulary = Vocabulary::new(form, words.clone());
        let bytes = vocabulary.write().unwrap();
        assert_eq!(&bytes[index..], entries);
        assert_eq!(Vocabulary::read(&bytes), Ok(vocabulary));
    }
    assert_eq!(
        Vocabulary::new(Form::Sci0, vec![Word::new(b"k\x81bel".into(), 0x100, 1)]).write(),
        None
    );
}

#[test]
fn words_read_back_in_their_form_whatever_they_start_with() {
    let numbers = (0..200).map(|number| Word::new(number.to_string().into(), 1, number));
    let control = vec![Word::new(b"\x01a".into(), 1, 1)];
    for (form, words) in [(Form::Sci0, numbers.collect()), (Form::Sci01, control)] {
        let vocabulary = Vocabulary::new(form, words);
        assert_eq!(
            Vocabulary::read(&vocabulary.write().unwrap()),
            Ok(vocabulary)
        );
    }
}
