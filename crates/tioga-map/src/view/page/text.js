/** @typedef {{start: number, end: number}} Span Offsets into a text, in UTF-16 units. */

/**
 * The last index below `length` for which `holds` is true, or -1. It must be true first, and then false.
 * @param {number} length
 * @param {(index: number) => boolean} holds
 */
export function lastWhere(length, holds) {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * The index of the last of the rising `values` that is at most `value`, or -1.
 * @param {ArrayLike<number>} values
 * @param {number} value
 */
export function lastAtMost(values, value) {
  return lastWhere(values.length, (index) => values[index] <= value);
}

/** A text, and the way from the map's lines and columns to offsets in it. */
export class Lines {
  /**
   * @param {string[]} lines
   * @param {boolean} codePoints Whether columns count code points, not UTF-16 units.
   */
  constructor(lines, codePoints) {
    this.text = lines.join("\n");
    this.count = lines.length;
    this.starts = new Uint32Array(this.count + 1);
    lines.forEach((line, index) => (this.starts[index + 1] = this.starts[index] + line.length + 1));
    this.countsPairsAsOne = codePoints && /[\ud800-\udbff]/.test(this.text);
  }

  /** @param {number} line */
  endOf(line) {
    return this.starts[line + 1] - 1;
  }

  /** @param {number} offset */
  lineAt(offset) {
    return lastAtMost(this.starts, offset);
  }

  /**
   * Real maps point past the ends of lines and files; such a position moves back to that end.
   * @param {number} line
   * @param {number} column
   */
  offset(line, column) {
    if (line >= this.count) return this.text.length;
    const end = this.endOf(line);
    let offset = this.starts[line];
    if (!this.countsPairsAsOne) return Math.min(offset + column, end);
    for (let left = column; left > 0 && offset < end; left--) {
      offset += isSecondHalf(this.text.charCodeAt(offset + 1)) ? 2 : 1;
    }
    return offset;
  }
}

/**
 * Whether a UTF-16 unit ends a surrogate pair.
 * @param {number} unit
 */
export function isSecondHalf(unit) {
  return (unit & 0xfc00) === 0xdc00;
}
