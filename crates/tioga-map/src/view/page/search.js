// The browser's own search sees only the rows in sight, so each pane has one of its own.
import { segmentAtPosition } from "./output.js";
import { sourceAt } from "./source.js";
import { lastAtMost } from "./text.js";
/** @import { Content, Pane } from "./pane.js" */
/** @import { Span } from "./text.js" */
/** @import { Viewer } from "./viewer.js" */

/**
 * @param {Viewer} viewer
 * @param {Pane} pane
 */
export function enableSearch(viewer, pane) {
  const box = pane.search;
  box.addEventListener("input", () => {
    box.setCustomValidity("");
    pane.found = null;
    pane.draw();
  });
  box.addEventListener("keydown", (event) => {
    if (event.key === "Escape") pane.scroller.focus();
    if (event.key !== "Enter" || !box.value.trim()) return;
    box.setCustomValidity(search(viewer, pane, box.value) ? "" : "Not found");
    box.reportValidity();
  });
}

/**
 * Goes to a position, or to the next match of a text. False if there is none.
 * @param {Viewer} viewer
 * @param {Pane} pane
 * @param {string} query
 */
function search(viewer, pane, query) {
  const id = pane === viewer.outputPane ? segmentAtPosition(query.trim()) : rangeAtPosition(viewer.file, query.trim());
  if (id !== null) {
    if (id < 0) return false;
    viewer.select(viewer.focusOn(pane, id));
    pane.scroller.focus();
    return true;
  }
  const { content } = pane;
  pane.found = content && nextMatch(content, query, pane.found?.end ?? 0);
  if (!content || !pane.found) return false;
  viewer.select(viewer.focusOn(pane, content.idAt(pane.found.start, content.lines.lineAt(pane.found.start))), pane);
  pane.reveal(pane.found);
  pane.draw();
  return true;
}

/**
 * The range at `LINE[:COLUMN]`, or else the next one; -1 if none follows. Null if `text` is no position.
 * @param {number} file
 * @param {string} text
 */
function rangeAtPosition(file, text) {
  const source = sourceAt(file);
  const match = /^([1-9]\d*)(?::([1-9]\d*))?$/.exec(text);
  if (!source || !match) return null;
  const offset = source.lines.offset(Number(match[1]) - 1, Number(match[2] ?? 1) - 1);
  if (match[2] && source.idAt(offset) >= 0) return source.idAt(offset);
  const next = lastAtMost(source.starts, offset - 1) + 1;
  return next < source.starts.length ? next : -1;
}

/**
 * Ignores letter case, and goes round from the end to the start.
 * @param {Content} content
 * @param {string} query
 * @param {number} from
 * @returns {Span | null}
 */
function nextMatch({ lines }, query, from) {
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "gi");
  pattern.lastIndex = from;
  // A search that fails resets `lastIndex`, so the second starts at the top.
  const match = pattern.exec(lines.text) ?? pattern.exec(lines.text);
  return match && { start: match.index, end: pattern.lastIndex };
}
