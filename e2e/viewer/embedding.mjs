// Which files from disk a page takes.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { buildExample, scratch, tioga } from "../support.mjs";

const mapOf = (sources, file) => JSON.stringify({ version: 3, file, sources, names: [], mappings: "AAAA" });

/** The page's text, and the command's warnings. */
function page(cwd, map, ...args) {
  const file = path.join(scratch(), "page.html");
  const { stderr } = tioga(["map", "view", map, "-o", file, ...args], { cwd });
  return { html: fs.readFileSync(file, "utf8"), stderr };
}

test("a file outside the current folder needs --source-root", () => {
  const root = scratch({ "here-too/a.txt": "FAR TEXT", "here/b.txt": "NEAR TEXT" });
  const [here, far] = [path.join(root, "here"), path.join(root, "here-too/a.txt")];
  const names = ["../here-too/a.txt", far];
  if (process.platform !== "win32") {
    fs.symlinkSync(far, path.join(here, "link.txt"));
    names.push("link.txt");
  }
  for (const name of names) {
    fs.writeFileSync(path.join(here, "m.map"), mapOf([name, "b.txt"], name));
    const { html, stderr } = page(here, "m.map");
    assert.deepEqual([html.includes("FAR TEXT"), html.includes("NEAR TEXT")], [false, true], name);
    assert.match(stderr, /the output is left out: .*--source-root\n.*\.txt is left out: .*--source-root\n$/);

    const allowed = page(here, "m.map", "--source-root", "../here-too");
    assert.deepEqual([allowed.html.split("FAR TEXT").length - 1, allowed.stderr], [2, ""], name);
  }
});

test("the map's project and its include folders need no option", () => {
  const root = scratch({
    "p/tioga.toml": 'include = ["../common"]\n',
    "p/src/a.sc": Buffer.from("; caf\x82", "latin1"),
    "p/build/a.map": mapOf(["../src/a.sc", "../../common/b.sch", "../../common/notes.txt"]),
    "common/b.sch": "HEADER TEXT",
    "common/notes.txt": "OTHER TEXT",
  });
  const { html } = page(scratch(), path.join(root, "p/build/a.map"));
  assert.deepEqual(["; café", "HEADER TEXT", "OTHER TEXT", root].map((text) => html.includes(text)), [true, true, false, false]);
});

test("what has changed since the build is left out", () => {
  const project = buildExample();
  assert.equal(page(project, "build/debug/110.script.map").stderr, "");
  fs.appendFileSync(path.join(project, "src/motion.sch"), "; LATER TEXT");
  fs.appendFileSync(path.join(project, "build/patch/110.script"), "\0\0");
  const { html, stderr } = page(project, "build/debug/110.script.map");
  assert.ok(!html.includes("LATER TEXT"));
  assert.match(stderr, /110.script has changed since the map was made[^]*motion.sch is left out: it has changed/);
});

test("a page never replaces the map or its files", () => {
  const cwd = scratch({ "a.js.map": mapOf(["a.ts"]), "a.js": "js", "a.ts": "ts" });
  for (const name of fs.readdirSync(cwd)) {
    assert.match(tioga(["map", "view", "a.js.map", "-o", name], { cwd, status: 1 }).stderr, /give -o another name/);
  }
});
