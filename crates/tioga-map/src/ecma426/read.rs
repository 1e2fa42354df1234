//! Reads and checks the JSON of a map or an index map.

use super::decode::decode;
use super::proposals::{forgive, read_debug_id, read_ranges, read_scopes, too_large_for_ranges};
use super::salvage::salvage;
use super::write::MEMBERS;
use crate::error::check_limit;
use crate::json::{Json, Kept, Object};
use crate::{
    ErrorKind, Format, MapBuilder, Mapping, Position, Remedy, Result, Source, SourceMap, limits,
    native, paths,
};

pub(crate) fn read<'a>(object: &Object<'a>, lenient: bool) -> Result<SourceMap<'a>> {
    read_nested(object, 0, lenient)
}

fn read_nested<'a>(object: &Object<'a>, depth: usize, lenient: bool) -> Result<SourceMap<'a>> {
    let version = object.require("version")?;
    if version.integer("`version`") != Ok(3) {
        return Err(version.must_be("`version`", "the number 3"));
    }
    let mut map = SourceMap::empty(Format::Ecma426);
    map.file = object.string("file")?;
    read_debug_id(object, &mut map);
    if object.get("sections").is_some() {
        map.kept = Kept::of(object, |key| matches!(key, "version" | "file"));
        return read_sections(object, map, depth, lenient);
    }
    map.source_root = object.string("sourceRoot")?;
    let contents_in_model = read_sources(object, &mut map)?;
    map.names = object.list("names", |name| name.string("a name"))?;
    map.kept = Kept::of(object, |key| match key {
        "sourcesContent" => contents_in_model,
        "ignoreList" | "debugId" | "scopes" | "x_tioga" => false,
        _ => MEMBERS.contains(&key),
    });
    let mappings = object.require("mappings")?;
    let in_order = read_segments(object, &mut map, lenient)?;
    match (object.object("x_tioga")?, object.get("scopes")) {
        (Some(_), _) if !in_order || map.line_count() > 1 => {
            Err(mappings.error("the segments of a native map must be in order, on one line"))
        }
        (Some(extension), _) => {
            native::read(&extension, map).map_err(|error| error.within("`x_tioga`"))
        }
        (None, Some(scopes)) => {
            read_scopes(scopes, &mut map)
                .or_else(|error| forgive(error, "scopes", lenient, &mut map))?;
            Ok(map)
        }
        (None, None) => Ok(map),
    }
}

/// Returns whether the segments were in order.
fn read_segments(object: &Object<'_>, map: &mut SourceMap<'_>, lenient: bool) -> Result<bool> {
    let (mappings, sources, names) = (
        object.require("mappings")?,
        map.sources.len(),
        map.names.len(),
    );
    let ranges = object
        .get("rangeMappings")
        .filter(|_| object.get("x_tioga").is_none());
    let as_written = || {
        mappings.parse_string("`mappings`", |text| {
            salvage(text.as_bytes(), sources, names)
        })
    };
    let mut is_sorted = false;
    map.segments = match mappings.parse_string("`mappings`", |text| decode(text, sources, names)) {
        Ok((segments, true)) => {
            is_sorted = true;
            segments
        }
        // Range mappings go by the order of the string.
        Ok(_) if ranges.is_some() => as_written()?.segments,
        Ok((segments, false)) => {
            map.segments = segments;
            return Ok(false);
        }
        Err(error) if error.kind() != ErrorKind::Invalid => return Err(error),
        Err(error) if !lenient => return Err(error.with_remedy(Remedy::BeLenient)),
        Err(error) => {
            let salvaged = as_written()?;
            map.warnings.push(salvaged.warning(error));
            salvaged.segments
        }
    };
    if let Some(ranges) = ranges {
        read_ranges(ranges, map).or_else(|error| forgive(error, "rangeMappings", lenient, map))?;
    }
    Ok(is_sorted || !map.segments.sort_lines())
}

/// Returns whether `sourcesContent` is as the model would write it.
fn read_sources<'a>(object: &Object<'a>, map: &mut SourceMap<'a>) -> Result<bool> {
    let root = map.source_root.as_deref().unwrap_or_default();
    let (list, at) = (object.require("sources")?, object.json.span().start);
    check_limit(
        root.len(),
        limits::SOURCE_ROOT_BYTES,
        "bytes in `sourceRoot`",
    )
    .map_err(|error| error.at(at))?;
    let paths = list.items("`sources`")?;
    check_limit(paths.len(), limits::SOURCES, "sources")
        .map_err(|error| error.at(list.span().start))?;
    map.sources.reserve_exact(paths.len());
    for path in paths {
        let mut source = Source::unnamed();
        source.written_path = path
            .non_null()
            .map(|path| path.string("a source"))
            .transpose()?;
        source.rooted_path = source
            .written_path
            .as_deref()
            .and_then(|path| paths::apply_root(root, path));
        map.sources.push(source);
    }
    let contents = object.list("sourcesContent", |text| {
        text.non_null()
            .map(|text| text.raw_string("a source's content"))
            .transpose()
    })?;
    let in_model = contents.len() == map.sources.len() && contents.iter().any(Option::is_some);
    for (source, content) in map.sources.iter_mut().zip(contents) {
        source.content = content.map(Into::into);
    }
    let count = map.sources.len();
    let mut ignore = |entry: Json<'a>| {
        let source = map
            .sources
            .get_mut(entry.index("an entry of `ignoreList`")? as usize);
        let past = || {
            entry.error(format!(
                "this entry of `ignoreList` is past the end of `sources`, which has {count}"
            ))
        };
        source.map(|source| source.ignored = true).ok_or_else(past)
    };
    if object.get("ignoreList").is_some() {
        object.list("ignoreList", ignore)?;
    } else {
        // The older name is an extension, so a fault in it does not make the map invalid.
        let _ = object.list("x_google_ignoreList", &mut ignore);
    }
    Ok(in_model)
}

/// Joins the sections of an index map into one map.
fn read_sections<'a>(
    object: &Object<'a>,
    map: SourceMap<'a>,
    depth: usize,
    lenient: bool,
) -> Result<SourceMap<'a>> {
    let sections = object.require("sections")?;
    let here = |error: crate::Error| error.at(sections.span().start);
    check_limit(
        depth + 1,
        limits::SECTION_DEPTH,
        "index maps within index maps",
    )
    .map_err(here)?;
    if let Some(mappings) = object.get("mappings") {
        return Err(mappings.error("a map has `sections` or `mappings`, not both"));
    }
    let parts = sections.list("`sections`", read_section)?;
    let mut joined = MapBuilder::around(map);
    let mut keeps_ranges = true;
    for (index, &(start, part)) in parts.iter().enumerate() {
        let part = read_nested(&part.object("`map`")?, depth + 1, lenient)?;
        let next = parts.get(index + 1);
        if let Some(&(next_start, next)) = next {
            let last = (0..part.line_count() as u32)
                .rev()
                .find_map(|line| part.mappings_on_line(line).next_back());
            if next_start < start {
                return Err(next.error("this section starts before the one before it"));
            }
            // A section may end with a mapping at the next one's start, as the end of its last token.
            if last.is_some_and(|last| {
                last.generated.moved_to(start) > next_start || start == next_start
            }) {
                return Err(next.error("this section overlaps the mappings of the one before it"));
            }
        }
        let segments = joined.map.len() + part.len();
        check_limit(segments, limits::SEGMENTS, "segments").map_err(here)?;
        if keeps_ranges
            && (joined.map.has_range_mappings() || part.has_range_mappings())
            && let Some(warning) = too_large_for_ranges(segments)
        {
            keeps_ranges = false;
            joined.map.segments.keep_plain();
            joined.map.warnings.push(here(warning));
        }
        check_limit(
            joined.map.sources.len() + part.sources.len(),
            limits::SOURCES,
            "sources",
        )
        .map_err(here)?;
        check_limit(
            joined.map.names.len() + part.names.len(),
            2 * limits::ENTRIES,
            "names",
        )
        .map_err(here)?;
        if !part.warnings.is_empty() {
            // Written as it was read, the map would have its faults again.
            joined.map.kept.forget(&["sections"]);
            let room = limits::WARNINGS.saturating_sub(joined.map.warnings.len());
            joined
                .map
                .warnings
                .extend(part.warnings.iter().take(room).cloned());
        }
        let is_inside =
            |mapping: &Mapping| next.is_none_or(|next| mapping.generated.moved_to(start) < next.0);
        let plain = |mapping: Mapping| Mapping {
            is_range: mapping.is_range && keeps_ranges,
            ..mapping.plain()
        };
        let mappings = part.mappings().take_while(is_inside).map(plain);
        joined.append(&part, mappings, start).map_err(here)?;
    }
    joined.finish().map_err(here)
}

/// A section's start and its map.
fn read_section(section: Json<'_>) -> Result<(Position, Json<'_>)> {
    let section = section.object("a section")?;
    let offset = section.require("offset")?.object("`offset`")?;
    let start = Position::new(
        offset.require("line")?.index("`line`")?,
        offset.require("column")?.index("`column`")?,
    );
    if section.get("url").is_some() && section.get("map").is_none() {
        return Err(section
            .json
            .error("this section has a `url`, which is never fetched: embed it as `map`"));
    }
    Ok((start, section.require("map")?))
}
