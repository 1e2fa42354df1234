use tioga_resource::*;

/// A class, an instance of it, a procedure, and one address of each kind.
pub(crate) fn sample() -> Draft {
    let class = DraftObject {
        species: Some(3),
        selectors: vec![20, 1],
        values: vec![Value::String(0), Value::Local(1)],
        methods: vec![(110, 3)],
        ..DraftObject::default()
    };
    let instance = DraftObject {
        superclass: Some(3),
        values: vec![Value::String(5), Value::Number(7)],
        ..DraftObject::default()
    };
    Draft {
        exports: vec![
            DraftExport::Object(1),
            DraftExport::Empty,
            DraftExport::Procedure(0),
        ],
        locals: vec![Value::Number(9), Value::Object(0)],
        objects: vec![class, instance],
        strings: b"Door\0gate\0".to_vec(),
        code: vec![0x72, 0, 0, 0x48],
        fixups: vec![(1, Value::String(5))],
    }
}

#[test]
fn what_is_written_is_read_back_from_where_the_layout_says() {
    let draft = sample();
    let WrittenPair {
        script,
        heap,
        layout,
        ..
    } = draft.write().unwrap();
    let read = Script::read(&script, &heap).unwrap();
    assert_eq!(
        read.exports,
        [
            Export::Object(1),
            Export::Empty,
            Export::Procedure(layout.code)
        ]
    );
    assert_eq!(
        (&read.locals, &read.strings),
        (&draft.locals, &draft.strings)
    );
    assert_eq!(read.code, layout.code..layout.code + 4);
    for ((object, drafted), place) in read.objects.iter().zip(&draft.objects).zip(&layout.objects) {
        assert_eq!(
            (object.offset, object.species, object.superclass),
            (place.offset, drafted.species, drafted.superclass)
        );
        assert_eq!(
            (&object.selectors, &object.values),
            (&drafted.selectors, &drafted.values)
        );
    }
    assert_eq!(
        read.objects[0].methods,
        [Method {
            selector: 110,
            offset: layout.code + 3
        }]
    );
    assert_eq!(read.objects[1].name.as_deref(), Some("gate"));
    assert_eq!(
        read.script_relocations,
        [layout.exports as u16, layout.code as u16 + 1]
    );
    assert_eq!(
        Instruction::decode(&script, layout.code).unwrap().values[0] as usize,
        layout.strings + 5
    );
}

#[test]
fn the_oddities_of_real_games_are_read() {
    let mut draft = sample();
    draft.objects[1].values[0] = Value::Number(0);
    draft.exports.push(DraftExport::Procedure(5000));
    let WrittenPair {
        mut script,
        heap,
        layout,
        ..
    } = draft.write().unwrap();
    // No relocations, as some compilers leave it.
    script[layout.script_relocations] = 0;
    let read = Script::read(&script, &heap).unwrap();
    assert_eq!(read.objects[1].name, None);
    assert_eq!(
        (read.exports[0], read.exports[3]),
        (
            Export::Object(1),
            Export::Dangling(layout.code as u16 + 5000)
        )
    );
}

#[test]
fn the_limit_is_on_script_and_heap_together() {
    let with_code = |bytes| {
        Draft {
            code: vec![0; bytes],
            strings: vec![0; 30_000],
            ..Draft::default()
        }
        .write()
    };
    assert!(with_code(35_516).is_ok());
    let error = with_code(35_518).unwrap_err();
    assert_eq!(
        error,
        WriteError::TooLarge {
            script: 35_528,
            heap: 30_008
        }
    );
    assert!(error.to_string().contains("65535 bytes by 1"), "{error}");
}
