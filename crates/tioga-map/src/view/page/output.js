import { data, formatPlace, formatPosition, framesOf, jumpOf, originOf, segments } from "./data.js";
import { sourceAt, tintOf } from "./source.js";
import { Lines, lastAtMost, lastWhere } from "./text.js";
/** @import { Content } from "./pane.js" */

/**
 * The generated text, cut at each segment.
 * @implements {Content}
 */
class GeneratedText {
  /**
   * @param {Lines} lines
   * @param {Uint32Array} starts Each segment's offset.
   */
  constructor(lines, starts) {
    this.lines = lines;
    this.starts = starts;
    this.labelWidth = `${lines.count}`.length;
  }

  /** @param {number} segment */
  spanOf(segment) {
    const start = this.starts[segment];
    const next = this.starts[lastAtMost(this.starts, start) + 1] ?? Infinity;
    return { start, end: Math.min(next, this.lines.endOf(this.lines.lineAt(start))) };
  }

  /**
   * Of several segments at one position, the first: the one that a look-up of that position gives.
   * @param {number} offset
   * @param {number} line
   */
  idAt(offset, line) {
    const last = lastAtMost(this.starts, offset);
    if (last < 0 || this.starts[last] < this.lines.starts[line]) return -1;
    return lastAtMost(this.starts, this.starts[last] - 1) + 1;
  }

  /**
   * @param {number} offset
   * @param {number} line
   */
  classAt(offset, line) {
    const segment = this.idAt(offset, line);
    return segment < 0 ? "" : tintOf(segment);
  }

  /** @param {number} line */
  label(line) {
    return `${line + 1}`;
  }
}

/** One line for each segment, with its position in the margin. */
class Listing extends GeneratedText {
  /** @param {string[]} rows */
  constructor(rows) {
    /** @type {string[]} */
    const text = [];
    const { headings = [] } = data;
    let heading = 0;
    const rowLines = rows.map((row, segment) => {
      while (headings[heading]?.[0] === segment) text.push(headings[heading++][1]);
      return text.push(row) - 1;
    });
    const lines = new Lines(text, false);
    super(lines, Uint32Array.from(rowLines, (line) => lines.starts[line]));
    this.segmentOfLine = new Int32Array(lines.count).fill(-1);
    rowLines.forEach((line, segment) => (this.segmentOfLine[line] = segment));
    this.labelWidth = data.count === 0 ? 0 : formatPosition(data.count - 1).length + (data.positions === "text" ? 4 : 0);
  }

  /**
   * @param {number} offset
   * @param {number} line
   */
  classAt(offset, line) {
    const segment = this.idAt(offset, line);
    return segment < 0 ? "heading" : tintOf(segment) || "faint";
  }

  /** @param {number} line */
  label(line) {
    const segment = this.segmentOfLine[line];
    return segment < 0 ? "" : formatPosition(segment);
  }

  /** @param {number} line */
  tags(line) {
    const segment = this.segmentOfLine[line];
    if (segment < 0) return [];
    const jump = jumpOf(segment);
    const macros = framesOf(segment).slice(0, 1).map(({ name }) => ({ text: name, className: "tag macro" }));
    return jump ? [{ text: jump, className: "tag" }, ...macros] : macros;
  }
}

/**
 * What stands for a segment when its text is not at hand.
 * @param {number} segment
 */
function describeSegment(segment) {
  const origin = originOf(segment);
  if (!origin) return "(no source)";
  // An ExplorerScript map does not name its operations, so the statement stands for each.
  const source = data.format === "ExplorerScript" && origin.line >= 0 ? sourceAt(origin.source) : null;
  const span = source?.spanOf(source.rangeOf(origin));
  const statement = span && source?.lines.text.slice(span.start, span.end).trim();
  return statement || `${formatPlace(origin)} ${data.names[segments.name[segment]] ?? ""}`.trim();
}

function makeOutput() {
  if (!data.outputLines) {
    return new Listing(Array.from({ length: data.count }, (_, segment) => data.listing?.[segment] || describeSegment(segment)));
  }
  const lines = new Lines(data.outputLines, false);
  const starts = new Uint32Array(data.count);
  return new GeneratedText(lines, starts.map((_, at) => lines.offset(segments.outputLine[at], segments.outputColumn[at])));
}

export const output = makeOutput();

/**
 * The segment at a position as the command line writes it, or -1. Null if `text` is no position.
 * @param {string} text
 */
export function segmentAtPosition(text) {
  const { outputLine, outputColumn } = segments;
  const isText = data.positions === "text";
  const match = (isText ? /^(\d+)(?::(\d+))?$/ : /^(\d+|0x[\da-f]+)$/i).exec(text);
  if (!match) return null;
  const line = isText ? Number(match[1]) - 1 : 0;
  const column = isText ? Number(match[2] ?? 1) - 1 : Number(match[1]);
  const isBefore = (/** @type {number} */ at) => (outputLine[at] - line || outputColumn[at] - column) < 0;
  const next = lastWhere(data.count, isBefore) + 1;
  const wholeLine = isText && match[2] === undefined;
  if (outputLine[next] === line && (wholeLine || outputColumn[next] === column)) return next;
  return outputLine[next - 1] === line ? next - 1 : -1;
}
