import { framesOf, originOf } from "./data.js";
import { sourceAt } from "./source.js";
/** @import { Source } from "./source.js" */

/**
 * What is pointed at or selected, on both sides.
 * @typedef {object} Focus
 * @property {number} segment The segment that the details describe.
 * @property {number} file The source to show, or -1.
 * @property {Source | null} source
 * @property {number} range -1 if there is none to show.
 * @property {number[]} siblings Every segment of that range.
 * @property {Set<number>} lit The segments to light brightly.
 * @property {Set<number>} related The segments to light faintly.
 * @property {number} frame How many macro calls the range lies outside the segment's own origin.
 */

/**
 * @param {number} segment
 * @param {number} [frame] 0 for the segment's origin, 1 for the innermost macro call, and so on.
 * @returns {Focus}
 */
export function focusOnSegment(segment, frame = 0) {
  const place = frame === 0 ? originOf(segment) : framesOf(segment)[frame - 1].calledIn;
  const source = place && sourceAt(place.source);
  const range = place && source ? source.rangeOf(place) : -1;
  const siblings = source && range >= 0 ? source.segmentsOf(range) : [segment];
  const file = place?.source ?? -1;
  return { segment, file, source, range, siblings, lit: new Set([segment]), related: new Set(siblings), frame };
}

/**
 * @param {Source} source
 * @param {number} range
 * @returns {Focus}
 */
export function focusOnRange(source, range) {
  const siblings = source.segmentsOf(range);
  const [segment] = siblings;
  const frame = callRanges(source, segment).indexOf(range) + 1;
  const related = new Set(source.segmentsInside(range));
  return { segment, file: source.index, source, range, siblings, lit: new Set(siblings), related, frame };
}

/**
 * For each macro call that led to a segment, its range in `source`, or -1 if it lies elsewhere.
 * @param {Source} source
 * @param {number} segment
 */
export function callRanges(source, segment) {
  return framesOf(segment).map(({ calledIn }) => (calledIn?.source === source.index ? source.rangeOf(calledIn) : -1));
}
