import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { copyExamples, repository, tioga } from "../../../e2e/support.mjs";
import { looksLikeHeader } from "../out/projects.js";
import { tokenize } from "./tokenize.mjs";

const { contributes } = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "../package.json")));

test("the grammar reads every source of the example", () => {
  const examples = path.join(repository, "examples");
  const files = fs.readdirSync(examples, { recursive: true }).filter((file) => /\.(sc|sch|sh|scri)$/.test(file));
  assert.deepEqual(new Set(files.map(path.extname)), new Set([".sc", ".sch", ".sh", ".scri"]));
  for (const file of files) {
    const text = fs.readFileSync(path.join(examples, file), "utf8");
    assert.ok(file.endsWith(".sh") ? looksLikeHeader(text) : contributes.languages[0].extensions.includes(path.extname(file)), file);
    const { tokens, open } = tokenize(text);
    assert.equal(open, false, file);
    const keywords = tokens.filter(({ scope }) => /^(storage.type|keyword.control.import)$/.test(scope)).map((token) => token.text);
    for (const [, head] of text.matchAll(/^\(([\w#]+)/gm)) {
      assert.ok(keywords.includes(head), `${file}: ${head} is a keyword`);
    }
  }
});

/** Applies the matcher as VS Code does: its two patterns must match two lines in a row. */
function problemsIn(output) {
  const [first, second] = contributes.problemMatchers[0].pattern;
  const lines = output.split("\n");
  return lines.flatMap((line, index) => {
    const [head, place] = [new RegExp(first.regexp).exec(line), new RegExp(second.regexp).exec(lines[index + 1])];
    if (!head || !place) return [];
    return {
      severity: head[first.severity],
      code: head[first.code],
      message: head[first.message],
      source: place[second.file].replaceAll("\\", "/"),
      line: Number(place[second.line]),
      column: Number(place[second.column]),
    };
  });
}

test("the problem matcher finds each diagnostic of a build, and nothing else", () => {
  const cwd = copyExamples();
  const project = "a patch é";
  fs.renameSync(path.join(cwd, "lighthouse-patch"), path.join(cwd, project));
  const append = (file, text) => fs.appendFileSync(path.join(cwd, project, "src", file), text);
  append("motion.sch", "(macro (Broken) (+ 1 nowhere))\n");
  append("rm110.sc", "(procedure (Faulty) (Broken) (DrawBeem))\n(procedure (Idle &tmp unused))\n");

  const problems = problemsIn(tioga(["build", project], { cwd, status: 1 }).stderr);
  const reported = tioga(["check", project, "--json"], { cwd, status: 1 }).stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  const essentials = ({ severity, code, message, source, line, column }) => [severity, code, message, path.basename(source), line, column];
  assert.deepEqual(problems.map(essentials), reported.map(essentials));
  assert.deepEqual(problems.map(({ severity }) => severity).sort(), ["error", "error", "warning"]);
  for (const { source } of problems) assert.ok(fs.existsSync(path.join(cwd, source)), source);
});
