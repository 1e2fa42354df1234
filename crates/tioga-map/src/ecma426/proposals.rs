//! The members that are only proposed: `debugId`, `rangeMappings` and `scopes`.

use super::ranges;
use crate::error::check_limit;
use crate::json::{Json, Object};
use crate::{Error, ErrorKind, Remedy, Result, SourceMap, limits, scopes};

/// Whether a text is a UUID with its dashes, as a debug ID must be.
pub(crate) fn is_debug_id(text: &str) -> bool {
    let is_hex = |part: &str| part.bytes().all(|byte| byte.is_ascii_hexdigit());
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && text.split('-').all(is_hex)
}

/// Nothing else depends on the ID, so a faulty one does not make the map invalid.
pub(super) fn read_debug_id<'a>(object: &Object<'a>, map: &mut SourceMap<'a>) {
    let Some(value) = object.get("debugId") else {
        // The older name is an extension, which has no rules.
        map.debug_id = object.string("debug_id").ok().flatten();
        return;
    };
    map.debug_id = value.string("").ok().filter(|id| is_debug_id(id));
    if map.debug_id.is_none() {
        let message =
            "`debugId` is no UUID, such as 85314830-023f-4cf1-a267-535f4e37bb17; ignored it";
        map.warnings.push(value.error(message));
    }
}

/// The warning for a map that is read without its ranges, since it has too many segments for them.
pub(super) fn too_large_for_ranges(segments: usize) -> Option<Error> {
    let what = "segments for a map with range mappings";
    let error = check_limit(segments, limits::SEGMENTS_WITH_RANGES, what).err()?;
    Some(error.followed_by("; took each range for a plain mapping"))
}

/// The segments must be in the order of `mappings`.
pub(super) fn read_ranges(value: Json<'_>, map: &mut SourceMap<'_>) -> Result<()> {
    let has_ranges = value.raw().bytes().any(|byte| !matches!(byte, b'"' | b';'));
    if has_ranges && let Some(warning) = too_large_for_ranges(map.len()) {
        map.warnings.push(warning.at(value.span().start));
        map.kept.forget(&["rangeMappings"]);
        return Ok(());
    }
    let decode = |text: &str| ranges::decode(text, &map.segments);
    let indexes = value.parse_string("`rangeMappings`", decode)?;
    map.segments.mark_ranges(&indexes);
    Ok(())
}

pub(super) fn read_scopes(value: Json<'_>, map: &mut SourceMap<'_>) -> Result<()> {
    let (sources, names) = (map.sources.len(), map.names.len());
    map.scopes = value.parse_string("`scopes`", |text| scopes::decode(text, sources, names))?;
    Ok(())
}

/// Does without the member `key` if that is allowed, or else says that it could be.
pub(super) fn forgive(
    error: Error,
    key: &str,
    lenient: bool,
    map: &mut SourceMap<'_>,
) -> Result<()> {
    match error.kind() {
        ErrorKind::Invalid if lenient => {
            map.warnings.push(error.followed_by("; ignored all of it"));
            map.kept.forget(&[key]);
            Ok(())
        }
        ErrorKind::Invalid => Err(error.with_remedy(Remedy::BeLenient)),
        _ => Err(error),
    }
}
