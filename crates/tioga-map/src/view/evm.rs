//! Lists EVM code in solc's own words.

use super::Row;
use crate::SourceMap;
use crate::solidity::{Bytecode, Instruction};

const DATA_BYTES_PER_ROW: usize = 16;

/// Runs of opcodes, each with the first one's number.
const MNEMONICS: [(u8, &str); 9] = [
    (
        0x00,
        "STOP ADD MUL SUB DIV SDIV MOD SMOD ADDMOD MULMOD EXP SIGNEXTEND",
    ),
    (
        0x10,
        "LT GT SLT SGT EQ ISZERO AND OR XOR NOT BYTE SHL SHR SAR CLZ",
    ),
    (0x20, "KECCAK256"),
    (
        0x30,
        "ADDRESS BALANCE ORIGIN CALLER CALLVALUE CALLDATALOAD CALLDATASIZE CALLDATACOPY CODESIZE \
         CODECOPY GASPRICE EXTCODESIZE EXTCODECOPY RETURNDATASIZE RETURNDATACOPY EXTCODEHASH",
    ),
    (
        0x40,
        "BLOCKHASH COINBASE TIMESTAMP NUMBER PREVRANDAO GASLIMIT CHAINID SELFBALANCE BASEFEE BLOBHASH BLOBBASEFEE",
    ),
    (
        0x50,
        "POP MLOAD MSTORE MSTORE8 SLOAD SSTORE JUMP JUMPI PC MSIZE GAS JUMPDEST TLOAD TSTORE MCOPY",
    ),
    (0xf0, "CREATE CALL CALLCODE RETURN DELEGATECALL CREATE2"),
    (0xfa, "STATICCALL"),
    (0xfd, "REVERT INVALID SELFDESTRUCT"),
];

/// The instructions that the map describes, and the rest as data. None if the map has no bytecode.
pub(super) fn rows(map: &SourceMap) -> Vec<Row> {
    let Some(code) = map.bytecode() else {
        return Vec::new();
    };
    let mapped = map.generated_length().unwrap_or(0);
    let mut rows: Vec<Row> = (code.instructions())
        .take_while(|instruction| instruction.program_counter < mapped)
        .map(|instruction| Row::new(instruction.program_counter, describe(&instruction, code)))
        .collect();
    let heading = match map.invalid_from() {
        Some(_) => "unmapped from here on: a verbatim block makes the map invalid",
        None => "data",
    };
    let data = code.bytes().get(mapped as usize..).unwrap_or_default();
    rows.extend((!data.is_empty()).then(|| Row::heading(mapped, heading)));
    let offsets = (mapped..).step_by(DATA_BYTES_PER_ROW);
    rows.extend(
        data.chunks(DATA_BYTES_PER_ROW)
            .zip(offsets)
            .map(|(bytes, offset)| Row::new(offset, hex(bytes))),
    );
    rows
}

fn describe(instruction: &Instruction, code: &Bytecode) -> String {
    let name = mnemonic(instruction.opcode);
    let is_unlinked = code
        .placeholders()
        .binary_search(&(instruction.program_counter + 1))
        .is_ok();
    match instruction.operand {
        [] => name,
        _ if is_unlinked => format!("{name} (a library's address, not linked yet)"),
        operand => format!("{name} 0x{}", hex(operand)),
    }
}

fn mnemonic(opcode: u8) -> String {
    let named = |(first, names): (u8, &'static str)| {
        names.split(' ').nth(opcode.checked_sub(first)?.into())
    };
    match opcode {
        0x5f..=0x7f => format!("PUSH{}", opcode - 0x5f),
        0x80..=0x8f => format!("DUP{}", opcode - 0x7f),
        0x90..=0x9f => format!("SWAP{}", opcode - 0x8f),
        0xa0..=0xa4 => format!("LOG{}", opcode - 0xa0),
        _ => (MNEMONICS.into_iter().find_map(named))
            .map_or_else(|| format!("0x{opcode:02x}"), str::to_owned),
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
