import { framesOf, originOf } from "./data.js";
import { part } from "./dom.js";
import { focusOnSegment } from "./focus.js";
import { lastAtMost } from "./text.js";
/** @import { Viewer } from "./viewer.js" */

/** @param {Viewer} viewer */
export function enableKeys(viewer) {
  const help = part("#keys", HTMLDialogElement);
  /** @type {Map<string, () => void>} */
  const actions = new Map([
    ["ArrowLeft", () => step(viewer, (id) => id - 1)],
    ["ArrowRight", () => step(viewer, (id) => id + 1)],
    ["ArrowUp", () => step(viewer, (id) => idOnRow(viewer, idOnRow(viewer, id, 0) - 1, 0))],
    ["ArrowDown", () => step(viewer, (id) => idOnRow(viewer, id, 1))],
    ["Home", () => selectId(viewer, 0)],
    ["End", () => selectId(viewer, startsIn(viewer).length - 1)],
    ["s", () => viewer.sourcePane.scroller.focus()],
    ["o", () => viewer.outputPane.scroller.focus()],
    ["n", () => selectSibling(viewer, 1)],
    ["p", () => selectSibling(viewer, -1)],
    ["m", () => selectCaller(viewer)],
    ["[", () => viewer.showFile(viewer.file - 1)],
    ["]", () => viewer.showFile(viewer.file + 1)],
    ["/", () => viewer.activePane.search.select()],
    ["Escape", () => viewer.select(null)],
    ["t", toggleTheme],
    ["?", () => help.showModal()],
  ]);
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    // Windows reports AltGr, which some layouts need for brackets, as Ctrl and Alt together.
    const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
    const key = isShortcut ? event.key === "f" && !event.altKey && "/" : !isTyping && event.key;
    const action = key && !help.open && actions.get(key);
    if (!action) return;
    event.preventDefault();
    action();
  });
  part("#theme", HTMLElement).addEventListener("click", toggleTheme);
  part("#show-keys", HTMLElement).addEventListener("click", () => help.showModal());
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @param {Viewer} viewer */
function startsIn(viewer) {
  return viewer.activePane.content?.starts ?? [];
}

/**
 * @param {Viewer} viewer
 * @param {number} id
 */
function selectId(viewer, id) {
  if (id >= 0 && id < startsIn(viewer).length) viewer.select(viewer.focusOn(viewer.activePane, id));
}

/**
 * Moves the selection in the active pane; with none there, to its first mapping.
 * @param {Viewer} viewer
 * @param {(id: number) => number} next
 */
function step(viewer, next) {
  const focus = viewer.selected ?? viewer.hovered;
  const inSource = focus?.file === viewer.file ? focus.range : -1;
  const id = viewer.activePane === viewer.outputPane ? (focus?.segment ?? -1) : inSource;
  selectId(viewer, id < 0 ? 0 : next(id));
}

/**
 * The first id that starts on the row of `id`, or at least `down` rows below it.
 * @param {Viewer} viewer
 * @param {number} id
 * @param {number} down
 */
function idOnRow(viewer, id, down) {
  if (id < 0) return -1;
  const pane = viewer.activePane;
  const rowStart = pane.rowStarts[pane.rowAt(startsIn(viewer)[id]) + down] ?? Infinity;
  return lastAtMost(startsIn(viewer), rowStart - 1) + 1;
}

/**
 * @param {Viewer} viewer
 * @param {number} direction
 */
function selectSibling(viewer, direction) {
  if (!viewer.selected) return;
  const { siblings, segment } = viewer.selected;
  const next = siblings[(siblings.indexOf(segment) + direction + siblings.length) % siblings.length];
  viewer.select({ ...viewer.selected, segment: next, lit: new Set([next]), related: new Set(siblings) });
}

/** @param {Viewer} viewer */
function selectCaller(viewer) {
  if (!viewer.selected) return;
  const { segment, frame } = viewer.selected;
  const places = [originOf(segment), ...framesOf(segment).map(({ calledIn }) => calledIn)];
  viewer.select(focusOnSegment(segment, Math.max(0, places.findIndex((place, index) => index > frame && place))));
}
