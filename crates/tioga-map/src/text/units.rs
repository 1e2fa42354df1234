//! The three ways to count a column.

/// What a column counts, where that is known only at run time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode code points.
    CodePoints,
    /// UTF-16 code units.
    Utf16,
}

/// A count of one of the units, as a type of its own so that it cannot be taken for another.
pub trait Unit: Copy + From<u32> + Into<u32> {
    /// The unit that is counted.
    const UNIT: ColumnUnit;
}

macro_rules! unit {
    ($name:ident, $doc:literal) => {
        #[doc = $doc]
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl Unit for $name {
            const UNIT: ColumnUnit = ColumnUnit::$name;
        }

        impl From<u32> for $name {
            fn from(count: u32) -> Self {
                Self(count)
            }
        }

        impl From<$name> for u32 {
            fn from(count: $name) -> Self {
                count.0
            }
        }
    };
}

unit!(Bytes, "A count of UTF-8 bytes.");
unit!(
    CodePoints,
    "A count of code points, as ExplorerScript and LibSass count columns."
);
unit!(
    Utf16,
    "A count of UTF-16 units, as ECMA-426 counts columns."
);

impl ColumnUnit {
    /// How many of this unit the character that begins with this UTF-8 byte takes. 0 for a later byte.
    #[inline]
    pub(super) fn weight(self, byte: u8) -> u32 {
        match (self, byte) {
            (Self::Bytes, _) => 1,
            (_, 0x80..=0xbf) => 0,
            (Self::Utf16, 0xf0..) => 2,
            _ => 1,
        }
    }

    pub(super) fn measure(self, utf8: &[u8]) -> u32 {
        utf8.iter().map(|&byte| self.weight(byte)).sum()
    }
}
