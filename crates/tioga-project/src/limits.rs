//! Every limit of projects and patches. Those of the game's formats are in `tioga_resource::limits`.

/// Bytes of one script, header or manifest.
pub(crate) const FILE_BYTES: u64 = 16 << 20;

/// Bytes of one interface, `tioga.toml`, `tioga.lock` or `game.ini`. The lock of 25,000 scripts fits.
pub(crate) const SETTINGS_BYTES: u64 = 2 << 20;

/// Bytes of all the sources of a project. Space Quest 5 has under 3 MB.
pub(crate) const SOURCE_BYTES: u64 = 64 << 20;

/// Bytes of all the resources of a patch.
pub(crate) const PATCH_BYTES: u64 = 384 << 20;

/// Folders inside folders, in sources and in a game that is copied.
pub(crate) const FOLDER_DEPTH: usize = 32;

/// Files and folders that are looked at under a project's folders.
pub(crate) const FOLDER_ENTRIES: usize = 200_000;

/// Faults of one kind in a project's files that are reported one by one; the rest are counted.
pub(crate) const FAULTS_OF_A_KIND: usize = 20;

/// Characters of a source line that are shown on each side of a fault.
pub(crate) const EXCERPT_CHARACTERS: usize = 200;

/// Characters of a message that are shown.
pub(crate) const MESSAGE_CHARACTERS: usize = 2000;

/// Any size or distance in a `.bdf` file.
pub(crate) const BDF_PIXELS: i32 = 4096;

/// Bytes of a translator's file. That of Quest for Glory 1 VGA has 2 MB when it is full.
pub(crate) const CATALOGUE_BYTES: u64 = 64 << 20;

/// Entries of a `.po` file, or rows of a sheet.
pub(crate) const CATALOGUE_ENTRIES: usize = 250_000;

/// Cells of a sheet, or comments and flags of a `.po` file.
pub(crate) const CATALOGUE_PARTS: usize = 4_000_000;

/// Rows about one message resource, which has room for 13,105 messages at most; and about one text resource.
pub(crate) const MESSAGE_ROWS: usize = 16_384;
pub(crate) const TEXT_ROWS: usize = 65_536;

/// Words in all `(words ...)` forms. The resource has room for a quarter of that.
pub(crate) const STATED_WORDS: usize = 65_536;

/// Cells in a row of a sheet.
pub(crate) const CSV_COLUMNS: usize = 256;

/// Pairs of an old and a new string of one script whose likeness is measured, and the characters of each that count.
pub(crate) const COMPARED_STRINGS: usize = 10_000;
pub(crate) const COMPARED_CHARACTERS: usize = 100;
