//! The source maps of ExplorerScript, the language of SkyTemple.
//!
//! Generated positions are the keys of operations. The script itself, which the format calls
//! `null`, is source 0 and has no path. A map is built like any other:
//!
//! ```
//! use tioga_map::explorerscript::{Coordinate, Mark};
//! use tioga_map::{Format, MapBuilder, Mapping, Origin, Position, Source};
//!
//! let mut builder = MapBuilder::new(Format::ExplorerScript);
//! let script = builder.add_source(Source::unnamed());
//! builder.push(Mapping::new(Position::offset(1), Some(Origin::point(script, Position::new(1, 4)))));
//! let call = Origin::range(script, Position::new(1, 20), Position::new(1, 42));
//! builder.add_mark(Mark::new("pier", call, Coordinate::new(12, 2), Coordinate::new(7, 0)));
//!
//! let map = builder.finish()?;
//! assert_eq!(map.marks()[0].x.tiles(), 12.5);
//! assert!(map.to_json().starts_with(r#"{"map": {"1": [1, 4]}, "pos_marks": [[1, 20, 1, 42, "pier", 2, 0, 12, 7]]"#));
//! # Ok::<(), tioga_map::Error>(())
//! ```

mod read;
mod write;

use std::collections::HashMap;

pub(crate) use read::{read, recognizes};
pub(crate) use write::write;

use crate::json::Kept;
use crate::{MapBuilder, Mapping, Origin, SourceMap};

/// A named place on the game's grid, as a script spells it out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// Its name.
    pub name: String,
    /// Where it is written. The older form with 8 fields has no end.
    pub origin: Origin,
    /// The macro that it is recorded under.
    pub macro_name: Option<String>,
    /// Which argument of its operation it is. Only the form with 8 fields has this.
    pub argument_index: Option<i32>,
    /// Its column on the grid.
    pub x: Coordinate,
    /// Its row on the grid.
    pub y: Coordinate,
}

impl Mark {
    /// A mark outside any macro.
    pub fn new(name: impl Into<String>, origin: Origin, x: Coordinate, y: Coordinate) -> Self {
        Self {
            name: name.into(),
            origin,
            macro_name: None,
            argument_index: None,
            x,
            y,
        }
    }
}

/// One coordinate of a [`Mark`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coordinate {
    /// Whole tiles.
    pub relative: i32,
    /// The game's code for what is added to them: 2 for half a tile.
    pub offset: i32,
}

impl Coordinate {
    /// Whole tiles and an offset code.
    pub const fn new(relative: i32, offset: i32) -> Self {
        Self { relative, offset }
    }

    /// The coordinate with its offset, as the Python library works it out.
    pub fn tiles(self) -> f64 {
        f64::from(self.relative)
            + match self.offset {
                ..=1 => 0.0,
                2 | 3 => 0.5,
                4.. => 2.0,
            }
    }
}

/// What an ExplorerScript map has beyond the model.
#[derive(Debug, Clone, Default)]
pub(crate) struct Extras<'a> {
    /// The operations in the order of the file. It decides which one stays when two get one offset.
    pub order: Vec<Key>,
    /// The members of `macros`.
    pub kept: Kept<'a>,
}

/// Whether an operation is in the macro map, and its offset.
pub(crate) type Key = (bool, u32);

pub(crate) fn key_of(mapping: &Mapping) -> Key {
    (
        mapping.expansion.is_some() || mapping.origin.is_some_and(|origin| origin.source != 0),
        mapping.offset(),
    )
}

/// The operations in the order that they were read, or else by offset. The script's own come first.
pub(crate) fn in_file_order(map: &SourceMap<'_>) -> Vec<Mapping> {
    let ranks: HashMap<Key, usize> = map.explorer.order.iter().copied().zip(0..).collect();
    let mut operations: Vec<Mapping> = map
        .mappings()
        .filter(|mapping| mapping.origin.is_some())
        .collect();
    operations
        .sort_by_cached_key(|mapping| (key_of(mapping).0, ranks.get(&key_of(mapping)).copied()));
    operations.dedup_by_key(|mapping| key_of(mapping));
    operations
}

/// Adds operations as a Python dictionary would take them: a repeated key keeps its first place and its last value.
pub(crate) fn push_operations(builder: &mut MapBuilder<'_>, operations: Vec<Mapping>) {
    let mut last: HashMap<Key, Mapping> = operations
        .iter()
        .map(|mapping| (key_of(mapping), *mapping))
        .collect();
    let kept: Vec<Mapping> = operations
        .iter()
        .filter_map(|mapping| last.remove(&key_of(mapping)))
        .collect();
    builder.map.explorer.order = kept.iter().map(key_of).collect();
    kept.into_iter().for_each(|mapping| builder.push(mapping));
}

impl MapBuilder<'_> {
    /// Adds a position mark, for an ExplorerScript map.
    pub fn add_mark(&mut self, mark: Mark) {
        self.map.marks.push(mark);
    }
}

impl SourceMap<'_> {
    /// The position marks of an ExplorerScript map: the script's own, then those of macros.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }
}
