//! Lines, columns and hashes of source files, as maps need them.

use crate::files::Files;
use sha2::{Digest, Sha256};
use std::sync::OnceLock;
use tioga_map::{Bytes, LineIndex};
use tioga_syntax::{SourceFile, Span, Unit};

/// What maps need to know of each header, worked out once however many scripts include it.
pub(crate) struct FileFacts<'a> {
    pub(crate) files: &'a Files,
    facts: Vec<OnceLock<Facts<'a>>>,
}

pub(crate) struct Facts<'a> {
    pub(crate) lines: LineIndex<'a>,
    pub(crate) sha256: [u8; 32],
}

impl<'a> FileFacts<'a> {
    pub(crate) fn new(files: &'a Files) -> FileFacts<'a> {
        FileFacts {
            files,
            facts: files.trees.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(crate) fn get(&self, file: u32) -> &Facts<'a> {
        self.facts[file as usize]
            .get_or_init(|| Facts::new(self.files.trees[file as usize].source()))
    }
}

impl<'a> Facts<'a> {
    pub(crate) fn new(file: &'a SourceFile) -> Facts<'a> {
        let lines = match &file.stored {
            None => LineIndex::new(&*file.text),
            Some(stored) if stored.unit == Unit::Byte => LineIndex::from_code_page(&*file.text),
            Some(stored) => LineIndex::from_file(&stored.bytes),
        };
        Facts {
            lines,
            sha256: Sha256::digest(file.disk_bytes()).into(),
        }
    }

    /// A range of the text, as lines and columns and as bytes on disk.
    pub(crate) fn origin(&self, source: u32, span: Span) -> tioga_map::Origin {
        let found = self
            .lines
            .origin(source, Bytes(span.start)..Bytes(span.end));
        found.unwrap_or(
            tioga_map::Origin::range(source, Default::default(), Default::default())
                .with_bytes(0, 0),
        )
    }
}
