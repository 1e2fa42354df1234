//! The EVM's instructions, by number and in solc's words.
#![allow(dead_code, reason = "each feature uses some of them")]

pub(crate) const STOP: u8 = 0x00;
pub(crate) const CODECOPY: u8 = 0x39;
pub(crate) const RETURNDATACOPY: u8 = 0x3e;
pub(crate) const MSTORE: u8 = 0x52;
pub(crate) const JUMP: u8 = 0x56;
pub(crate) const JUMPI: u8 = 0x57;
pub(crate) const PUSH1: u8 = 0x60;
pub(crate) const PUSH32: u8 = 0x7f;
pub(crate) const CREATE: u8 = 0xf0;
pub(crate) const CALL: u8 = 0xf1;
pub(crate) const CALLCODE: u8 = 0xf2;
pub(crate) const RETURN: u8 = 0xf3;
pub(crate) const DELEGATECALL: u8 = 0xf4;
pub(crate) const CREATE2: u8 = 0xf5;
pub(crate) const STATICCALL: u8 = 0xfa;
pub(crate) const REVERT: u8 = 0xfd;
pub(crate) const INVALID: u8 = 0xfe;
pub(crate) const SELFDESTRUCT: u8 = 0xff;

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

pub(crate) fn mnemonic(opcode: u8) -> String {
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
