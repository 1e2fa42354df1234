import { isSecondHalf } from "./text.js";
/** @import { Lines } from "./text.js" */

const TAB_SIZE = 4;
const BREAK_AFTER = new Set([..." \t,;{}"].map((character) => character.charCodeAt(0)));

/**
 * The offset at which each row starts when no row is wider than its line's columns.
 * Wrapping keeps rows short, so a minified file costs no more to draw than any other.
 * @param {Lines} lines
 * @param {(line: number) => number} columnsOf
 */
export function wrap(lines, columnsOf) {
  /** @type {number[]} */
  const rows = [];
  for (let line = 0; line < lines.count; line++) {
    const end = lines.endOf(line);
    const columns = columnsOf(line);
    let start = lines.starts[line];
    rows.push(start);
    start = rowEnd(lines.text, start, end, columns);
    const rest = start < end ? columns - hangingIndent(lines, line, columns) : 0;
    for (; start < end; start = rowEnd(lines.text, start, end, rest)) rows.push(start);
  }
  return rows;
}

/**
 * The columns by which the later rows of a line are set in.
 * @param {Lines} lines
 * @param {number} line
 * @param {number} columns
 */
export function hangingIndent({ text, starts }, line, columns) {
  let width = 0;
  for (let at = starts[line]; width < columns / 2 && (text[at] === " " || text[at] === "\t"); at++) {
    width += text[at] === " " ? 1 : TAB_SIZE;
  }
  return width && Math.min(width + 2, Math.floor(columns / 2));
}

/**
 * @param {string} text
 * @param {number} start
 * @param {number} end
 * @param {number} columns
 */
function rowEnd(text, start, end, columns) {
  let width = 0;
  for (let offset = start; offset < end; offset++) {
    const unit = text.charCodeAt(offset);
    // East Asian characters and emoji may be twice as wide. Too early a break hides nothing.
    width += unit === 9 ? TAB_SIZE - (width % TAB_SIZE) : unit < 0x1100 ? 1 : isSecondHalf(unit) ? 0 : 2;
    if (width > columns) return breakBefore(text, start, offset);
  }
  return end;
}

/**
 * The last break between words in the second half of the row, or else `limit`.
 * @param {string} text
 * @param {number} start
 * @param {number} limit
 */
function breakBefore(text, start, limit) {
  for (let offset = limit; offset > (start + limit) / 2; offset--) {
    if (BREAK_AFTER.has(text.charCodeAt(offset - 1))) return offset;
  }
  return limit;
}
