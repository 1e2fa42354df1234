//! Whatever bytes an interface has, it is read or refused with a diagnostic that can be shown.

use std::path::Path;
use std::sync::Arc;

use tioga_project::{Encoding, Renderer, decode, read_interface};

const INTERFACE: &str = "(script# 0) ; caf\u{e9}\r\n\
    (sha256 {e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855})\r\
    (public\n\tgame 0\n)\n(local gEgo 0 \u{732b} 1)\n(classes Object 0)";

#[test]
fn damaged_interfaces() {
    let mut rng = fastrand::Rng::with_seed(4);
    let utf16: Vec<u8> = format!("\u{feff}{INTERFACE}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let mut outcomes = [0; 2];
    for round in 0..4000 {
        let mut bytes = if round % 4 == 0 {
            utf16.clone()
        } else {
            INTERFACE.into()
        };
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            match rng.u8(..4) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes.insert(at, rng.choice(*b"(){}\"\r\n\t\x0c\x1a\x1b").unwrap()),
                2 => drop(bytes.splice(at..at, vec![bytes[at]; 300])),
                _ => bytes.truncate(at + 1),
            }
        }
        let read = decode("main.scri", bytes, &Encoding::default())
            .and_then(|file| read_interface(Arc::new(file)));
        outcomes[usize::from(read.is_ok())] += 1;
        let mut renderer = Renderer::new(Path::new(""), false);
        for diagnostic in read.err().iter().flat_map(|error| &error.diagnostics) {
            let json: serde_json::Value = serde_json::from_str(&renderer.json(diagnostic)).unwrap();
            let text = renderer.text(diagnostic);
            assert!(
                !text.contains(|c: char| c.is_control() && c != '\n'),
                "{text:?}"
            );
            if diagnostic.location().is_some() {
                assert!(
                    text.contains(&format!("main.scri:{}:{}\n", json["line"], json["column"])),
                    "{json}\n{text}"
                );
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
