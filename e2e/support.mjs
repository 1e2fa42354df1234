// What every end-to-end test needs: the command, scratch folders and the example.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const repository = path.resolve(import.meta.dirname, "..");

/** The command under test: TIOGA_BIN, or else what `cargo build` made. */
export const tiogaBin = path.resolve(
  repository,
  process.env.TIOGA_BIN ?? `target/debug/tioga${process.platform === "win32" ? ".exe" : ""}`,
);

/** Runs the command and returns its `stdout` and `stderr`. Any other exit status than `status` fails the test. */
export function tioga(args, { status = 0, ...options } = {}) {
  const run = spawnSync(tiogaBin, args, { encoding: "utf8", maxBuffer: Infinity, ...options });
  assert.ifError(run.error);
  assert.equal(run.status, status, `tioga ${args.join(" ")}\n${run.stderr}`);
  return run;
}

const scratchRoot = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tioga-e2e-")));
process.on("exit", () => fs.rmSync(scratchRoot, { recursive: true, force: true }));

/** A new folder that holds `files` (text by relative path) and goes away when the tests end. */
export function scratch(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratchRoot, "t"));
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  return folder;
}

/** A scratch copy of `examples/`, without anything that was built there. */
export function copyExamples() {
  const folder = scratch();
  const filter = (file) => path.basename(file) !== "build";
  fs.cpSync(path.join(repository, "examples"), folder, { recursive: true, filter });
  return folder;
}

/** Builds a scratch copy of the example patch, or of the game, and returns its folder. */
export function buildExample(name = "lighthouse-patch") {
  const project = path.join(copyExamples(), name);
  tioga(["build", project]);
  return project;
}

/** What `tioga map lookup --json` says about each position. */
export function lookUp(map, positions, options = []) {
  const { stdout } = tioga(["map", "lookup", map, "-", "--json", ...options], { input: positions.join("\n") });
  return stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
}
