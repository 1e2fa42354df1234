//! Which outputs depend on an included file.

use std::collections::BTreeSet;

use crate::error::check_limit;
use crate::json::{Json, Writer};
use crate::{Format, Result, SourceKind, SourceMap, limits};

/// The outputs that are built from one included file: the content of an `.im` file.
///
/// ```
/// use tioga_map::InclusionMap;
///
/// let mut users = InclusionMap::parse(r#"["SCRIPT/MILL/nested.ssb"]"#)?;
/// assert!(users.set("SCRIPT/MILL/wrapped.ssb", true));
/// assert!(users.set("SCRIPT/MILL/nested.ssb", false));
/// assert_eq!(users.to_json(), "[\n\"SCRIPT/MILL/wrapped.ssb\"\n]");
/// # Ok::<(), tioga_map::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct InclusionMap {
    outputs: Vec<String>,
}

impl InclusionMap {
    /// Reads a JSON list of names.
    ///
    /// # Errors
    /// If the text is anything else.
    pub fn parse(text: &str) -> Result<Self> {
        check_limit(text.len(), limits::FILE_BYTES, "bytes")?;
        let name = |entry: Json<'_>| Ok(entry.string("an output's name")?.into_owned());
        let outputs = Json::parse(text).and_then(|list| list.list("an inclusion map", name));
        Ok(Self {
            outputs: outputs.map_err(|error| error.placed_in(text))?,
        })
    }

    /// The outputs, in the order of the file.
    pub fn outputs(&self) -> &[String] {
        &self.outputs
    }

    /// Records whether `output` depends on the file. Returns whether that changed anything.
    pub fn set(&mut self, output: &str, depends: bool) -> bool {
        let changes = self.outputs.iter().any(|known| known == output) != depends;
        if !depends {
            self.outputs.retain(|known| known != output);
        } else if changes {
            self.outputs.push(output.to_owned());
        }
        changes
    }

    /// Writes the list as SkyTemple does, one name a line.
    pub fn to_json(&self) -> String {
        let quoted = |output: &String| {
            let mut out = Writer::like_python();
            out.string(output);
            out.finish()
        };
        let lines: Vec<String> = self.outputs.iter().map(quoted).collect();
        if lines.is_empty() {
            "[]".into()
        } else {
            format!("[\n{}\n]", lines.join(",\n"))
        }
    }
}

impl FromIterator<String> for InclusionMap {
    fn from_iter<I: IntoIterator<Item = String>>(outputs: I) -> Self {
        Self {
            outputs: outputs.into_iter().collect(),
        }
    }
}

impl SourceMap<'_> {
    /// The indexes of the included files that the output depends on.
    ///
    /// A native map lists every included file. ExplorerScript counts one only if a macro's operation
    /// names it. The other formats do not tell included files from others, so all their files count.
    pub fn included_sources(&self) -> BTreeSet<u32> {
        let of_kind = |kind| {
            (0..)
                .zip(&self.sources)
                .filter(|(_, source)| source.kind == kind)
                .map(|(index, _)| index)
                .collect()
        };
        match self.format {
            Format::Native => of_kind(SourceKind::Included),
            Format::ExplorerScript => self
                .mappings()
                .filter_map(|mapping| Some(mapping.origin?.source))
                .filter(|&source| source != 0)
                .collect(),
            Format::Ecma426 | Format::Solidity => of_kind(SourceKind::File),
        }
    }
}
