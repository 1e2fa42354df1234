// `tioga map stack --trace` beside Hardhat's own stack traces, on what Hardhat and Foundry build.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { tioga } from "../support.mjs";
import { buildWithForge, runOnHardhat } from "./chain.mjs";

const CALLS = [["deposit", 200], ["deposit", 70], ["deposit", 0], ["depositTwice", 60], ["share", 0], ["audit", 5], ["recover", 5], ["open", 13], ["countDown", 2], ["churn", 50], ["forward", 5],
  ["withdraw", 0], ["withdraw", 5], ["withdraw", 200], ["pick", 70], ["pick", 5]];
const HARDHAT = "artifacts/contracts/Vault.sol/Vault.json";
const FOUNDRY = "out/Vault.sol/Vault.json";

const hardhat = runOnHardhat({}, CALLS);
const traceOf = (name, run = hardhat) => path.join(run.root, `${CALLS.findIndex(([each]) => each === name)}.trace.json`);

function stack(cwd, container, trace) {
  const { stdout } = tioga(["map", "stack", container, "--json", "--trace", trace], { cwd });
  return stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
}

/** Hardhat has no frame for a modifier that waits at its `_`. */
function everyStack(cwd, container, run) {
  const asHardhat = (frames) => frames.filter(({ kind }) => kind !== "modifier").map((frame) => `${frame.function} ${frame.source} ${frame.line}`);
  return CALLS.map((_, index) => asHardhat(stack(cwd, container, path.join(run.root, `${index}.trace.json`))));
}

test("each revert has Hardhat's functions and lines, from an artifact, the folder or the build-info", () => {
  assert.ok(hardhat.frames.every((frames) => frames.length > 0));
  assert.deepEqual(everyStack(hardhat.root, HARDHAT, hardhat), hardhat.frames);
  assert.deepEqual(everyStack(hardhat.root, "artifacts", hardhat), hardhat.frames);
  const [buildInfo] = fs.readdirSync(path.join(hardhat.root, "artifacts/build-info"));
  assert.deepEqual(everyStack(hardhat.root, `artifacts/build-info/${buildInfo}`, hardhat), hardhat.frames);
});

test("a modifier that waits is a frame", () => {
  const frames = stack(hardhat.root, HARDHAT, path.join(hardhat.root, "1.trace.json"));
  assert.deepEqual(frames.map((frame) => `${frame.kind} ${frame.contract}.${frame.function}`), ["current Base.add", "call Vault.deposit", "modifier Base.below"]);
});

test("a trace without the EVM's stack gives the same frames", () => {
  for (const name of ["audit", "recover"]) {
    const bare = path.join(hardhat.root, "bare.json");
    fs.writeFileSync(bare, JSON.stringify(JSON.parse(fs.readFileSync(traceOf(name), "utf8"), (key, value) => (key === "stack" ? undefined : value))));
    assert.deepEqual(stack(hardhat.root, HARDHAT, bare), stack(hardhat.root, HARDHAT, traceOf(name)));
  }
});

test("optimised code has the stacks of the plain build, and its trace fits no other build", (t) => {
  const optimised = runOnHardhat({ optimizer: { enabled: true } }, CALLS);
  assert.deepEqual(everyStack(optimised.root, HARDHAT, optimised), hardhat.frames);
  const viaIR = runOnHardhat({ optimizer: { enabled: true }, viaIR: true }, CALLS);
  const warnings = (run) => tioga(["map", "stack", HARDHAT, "--trace", traceOf("share", run)], { cwd: run.root }).stderr;
  assert.match(warnings(viaIR), /built with viaIR/);
  assert.equal(warnings(optimised), "");
  const right = (stacks) => stacks.filter((frames, index) => `${frames}` === `${hardhat.frames[index]}`).length;
  t.diagnostic(`Of ${CALLS.length}, Hardhat has ${right(optimised.frames)} right, and with viaIR ${right(viaIR.frames)} to our ${right(everyStack(viaIR.root, HARDHAT, viaIR))}`);
  const { stderr } = tioga(["map", "stack", HARDHAT, "--trace", traceOf("share", optimised)], { cwd: hardhat.root, status: 1 });
  assert.match(stderr, /fit no contract/);
});

const posix = { skip: process.platform === "win32" && "the stand-in for solc is a script" };

test("a plain `forge build` gives the same frames, and says which contract it lacks", posix, () => {
  const root = buildWithForge();
  assert.deepEqual(everyStack(root, FOUNDRY, hardhat), hardhat.frames);
  fs.rmSync(path.join(root, "out/Vault.sol/Ledger.json"));
  const [unknown, caller] = stack(root, FOUNDRY, traceOf("audit"));
  assert.deepEqual([unknown.kind, caller.function], ["unknown", "audit"]);
  assert.match(unknown.address, /^0x[0-9a-f]{40}$/);
});

test("the uses of a variable are the same from each tool", posix, () => {
  const uses = (cwd, container) => tioga(["map", "uses", container, "Base.sol:16:22"], { cwd }).stdout;
  const expected = uses(hardhat.root, HARDHAT);
  const sources = ["Base.sol", "Vault.sol"].map((name) => fs.readFileSync(path.join(hardhat.root, "contracts", name), "utf8"));
  assert.equal(expected.match(/ of total\)/g).length, sources.join().match(/\btotal\b/g).length);
  for (const flag of ["--ast", "--build-info"]) assert.equal(uses(buildWithForge(flag), FOUNDRY), expected, flag);
});
