//! Resource types and numbers, and the file names made from them.

use std::fmt;

/// The type of a resource, without the top bit that files may set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ResourceType(u8);

/// Each type's name, and the extension of its patch files.
#[rustfmt::skip]
const TYPES: [(&str, &str); 21] = [
    ("view", "v56"), ("pic", "p56"), ("script", "scr"), ("text", "tex"), ("sound", "snd"),
    ("memory", ""), ("vocab", "voc"), ("font", "fon"), ("cursor", "cur"), ("patch", "pat"),
    ("bitmap", "bit"), ("palette", "pal"), ("cdaudio", "cda"), ("audio", "aud"), ("sync", "syn"),
    ("message", "msg"), ("map", "map"), ("heap", "hep"), ("audio36", ""), ("sync36", ""),
    ("xlate", "trn"),
];

impl ResourceType {
    pub const VIEW: Self = Self(0);
    pub const PIC: Self = Self(1);
    pub const SCRIPT: Self = Self(2);
    pub const TEXT: Self = Self(3);
    pub const SOUND: Self = Self(4);
    pub const VOCAB: Self = Self(6);
    pub const FONT: Self = Self(7);
    pub const PALETTE: Self = Self(11);
    pub const AUDIO: Self = Self(13);
    pub const MESSAGE: Self = Self(15);
    pub const HEAP: Self = Self(17);

    /// The type that a file's type byte gives.
    pub const fn from_byte(byte: u8) -> Self {
        Self(byte & 0x7f)
    }

    /// The type byte, with the top bit that Sierra's interpreter requires.
    pub const fn byte(self) -> u8 {
        self.0 | 0x80
    }

    /// `view`, `script`, `message` and so on; `unknown` for a type that SCI 1.1 lacks.
    pub fn name(self) -> &'static str {
        TYPES
            .get(usize::from(self.0))
            .map_or("unknown", |names| names.0)
    }

    /// The extension of patch files, for the types that have them.
    pub fn extension(self) -> Option<&'static str> {
        Some(TYPES.get(usize::from(self.0))?.1).filter(|extension| !extension.is_empty())
    }

    /// The type with this name, among those that have patch files.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::patchable().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }

    /// Every type that a patch file can hold.
    pub fn patchable() -> impl Iterator<Item = Self> {
        (0..TYPES.len() as u8)
            .map(Self)
            .filter(|kind| kind.extension().is_some())
    }

    /// The resource of this type with a number.
    pub const fn id(self, number: u16) -> ResourceId {
        ResourceId { kind: self, number }
    }
}

/// A resource's type and number. It prints as `script 110`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ResourceId {
    pub kind: ResourceType,
    pub number: u16,
}

impl ResourceId {
    /// Vocab 997.
    pub const SELECTORS: Self = ResourceType::VOCAB.id(crate::Selectors::VOCAB);
    /// Vocab 996.
    pub const SPECIES: Self = ResourceType::VOCAB.id(crate::Species::VOCAB);

    /// The resource that a patch file of this name holds: `110.scr`, or the older `script.110`, in any case.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let (stem, extension) = name.split_once('.')?;
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if digits(stem) {
            let matches = |own: &str| own.eq_ignore_ascii_case(extension);
            let kind =
                ResourceType::patchable().find(|kind| kind.extension().is_some_and(matches))?;
            return Some(kind.id(stem.parse().ok()?));
        }
        let kind =
            ResourceType::from_name(stem).filter(|_| extension.len() == 3 && digits(extension))?;
        Some(kind.id(extension.parse().ok()?))
    }

    /// The name of its patch file, such as `110.scr`.
    pub fn file_name(self) -> String {
        format!(
            "{}.{}",
            self.number,
            self.kind.extension().unwrap_or(self.kind.name())
        )
    }
}

impl fmt::Display for ResourceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.name(), self.number)
    }
}
