use tioga_resource::*;

#[test]
fn mnemonics_lead_back_to_their_opcodes() {
    let opcodes: Vec<_> = (0..=255).step_by(2).filter_map(Opcode::from_byte).collect();
    assert_eq!(opcodes.len(), 124);
    for opcode in opcodes {
        assert_eq!(Opcode::from_mnemonic(opcode.mnemonic()), Some(opcode));
        assert_eq!(
            opcode.variable_access().map_or(opcode, Opcode::variable),
            opcode
        );
    }
    assert_eq!(Opcode::from_mnemonic("ptoa"), Some(Opcode::PTOA));
    assert_eq!(Opcode::from_mnemonic("rest"), Some(Opcode::REST));
    assert_eq!(
        Opcode::from_mnemonic("+sli").map(Opcode::number),
        Some(0x6d)
    );
    assert_eq!(Opcode::from_mnemonic(""), None);
}

#[test]
fn operands_have_the_engines_widths_and_signs() {
    let decode = |bytes: &[u8]| {
        Instruction::decode(bytes, 0)
            .map(|it| (it.opcode.mnemonic(), it.values, it.size))
            .unwrap()
    };
    assert_eq!(decode(&[0x35, 0x80]), ("ldi", [-128, 0, 0], 2));
    assert_eq!(decode(&[0x81, 0x80]), ("lag", [128, 0, 0], 2));
    assert_eq!(decode(&[0x46, 0xe7, 3, 2, 0, 4]), ("calle", [999, 2, 4], 6));
    assert_eq!(decode(&[0x4a, 0x84]), ("send", [132, 0, 0], 2));
    assert_eq!(decode(b"\x7drm110.sc\0\x48").2, 10);
    assert_eq!(decode(b"\x7d\x4a\x06\0").2, 1);
    assert_eq!(
        Instruction::decode(&[0, 0, 0x33, 0xfc], 2)
            .unwrap()
            .target(),
        Some(0)
    );
    assert_eq!(
        Instruction::decode(&[0x5b, 0x14, 7], 0).unwrap().variable(),
        Some((VariableKind::Temporary, 7))
    );
    assert!(Instruction::decode(&[0x34, 1], 0).is_err());
    assert!(Instruction::decode(&[0x4c], 0).is_err());
}

#[test]
fn kernel_functions_go_by_all_their_names() {
    assert_eq!(
        (kernel::name(116), kernel::name(65), kernel::name(137)),
        (Some("FileIO"), Some("Wait"), None)
    );
    assert_eq!(kernel::number("CanBeHere"), kernel::number("CantBeHere"));
    assert_eq!(
        (kernel::number("Portrait"), kernel::number("kernel_140")),
        (Some(38), Some(140))
    );
}
