//! Source maps for text and bytecode: ECMA-426, Solidity and ExplorerScript.
