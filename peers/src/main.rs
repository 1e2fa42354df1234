//! Measures `tioga-map` beside its peers, in one run and on the same work.
//!
//! Usage: `cargo run --release -- MAP...`, with ECMA-426 maps. Solidity's input is in the repository.

mod ecma426;
mod measure;
mod solidity;

use std::error::Error;
use std::io::{self, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = io::stdout().lock();
    writeln!(
        out,
        "| Input | Work | Peer | tioga-map | The peer | Peer / tioga-map |"
    )?;
    writeln!(out, "| --- | --- | --- | --- | --- | --- |")?;
    for path in std::env::args_os().skip(1).map(std::path::PathBuf::from) {
        let text = std::fs::read_to_string(&path)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        for row in ecma426::compare(&text)? {
            writeln!(out, "| {name} | {row} |")?;
        }
    }
    let (elements, row) = solidity::compare()?;
    writeln!(out, "| {elements} Solidity elements | {row} |")?;
    Ok(())
}
