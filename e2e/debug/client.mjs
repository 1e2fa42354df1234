// A debug session on the real adapter and the real ScummVM, through Microsoft's test client.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { copyExamples, repository, scratch, tiogaBin } from "../support.mjs";

const PATIENCE = 60_000;
const threadId = 1;

/** A copy of the example's patch project. With `keys`, the game presses one in each frame and then quits. */
export function example(keys) {
  const examples = copyExamples();
  if (keys !== undefined) fs.writeFileSync(path.join(examples, "lighthouse/game/keys.txt"), keys);
  return path.join(examples, "lighthouse-patch");
}

/** A whole game: these sources, with the example's root class and font. */
export function bareProject(sources) {
  const borrowed = ["tioga.toml", "src/System.sc", "res/0.fon"].map((name) => [
    name,
    fs.readFileSync(path.join(repository, "examples/lighthouse", name)),
  ]);
  const own = Object.entries(sources).map(([name, text]) => [`src/${name}`, text]);
  return scratch(Object.fromEntries([...borrowed, ...own]));
}

export function fixture(name) {
  return fs.readFileSync(path.join(repository, "crates/tioga/tests/data/debug", name), "utf8");
}

export class Session {
  output = "";

  /** `context` is the test, which ends the session when it is over. */
  static async open(context, project, environment = {}) {
    const session = new Session();
    session.project = project;
    session.client = new DebugClient(tiogaBin, "dap", "tioga", { env: { ...process.env, ...environment } });
    session.client.defaultTimeout = PATIENCE;
    session.client.on("output", (event) => (session.output += event.body.output));
    session.ended = new Promise((resolve) => session.client.once("terminated", resolve));
    await session.client.start();
    context.after(() => session.client.stopAdapter());
    return session;
  }

  /** Builds the project. The game starts with `start` or `runToEnd`. */
  static async launch(context, project, options = {}, environment = {}) {
    const session = await Session.open(context, project, environment);
    const initialized = session.client.waitForEvent("initialized");
    const launched = session.client.launch({ project, headless: true, ...options });
    await Promise.all([initialized, launched]).catch((error) => assert.fail(`${error.message}\n${session.output}`));
    return session;
  }

  source(file) {
    return path.join(this.project, "src", file);
  }

  /** The number of the first line that holds `text`. */
  line(file, text) {
    const index = fs.readFileSync(this.source(file), "latin1").split(/\r\n?|\n/).findIndex((line) => line.includes(text));
    assert.notEqual(index, -1, `${file} has no ${text}`);
    return index + 1;
  }

  /** Each breakpoint is the text of its line, or an object with that under `at`. */
  async breakpoints(file, ...wanted) {
    const breakpoints = wanted
      .map((one) => (typeof one === "string" ? { at: one } : one))
      .map(({ at, ...rest }) => ({ line: at && this.line(file, at), ...rest }));
    const response = await this.client.setBreakpointsRequest({ source: { path: this.source(file) }, breakpoints });
    return response.body.breakpoints;
  }

  /** Sends a request and waits until the game stops. Gives the reason. */
  async until(command, extra = {}) {
    const [stopped] = await Promise.all([
      Promise.race([this.client.waitForEvent("stopped"), this.ended]),
      this.client.send(command, { threadId, ...extra }),
    ]).catch((error) => assert.fail(`${error.message}\n${this.output}`));
    assert.equal(stopped.event, "stopped", this.output);
    this.stop = stopped.body;
    this.frames = (await this.client.stackTraceRequest({ threadId })).body.stackFrames;
    return stopped.body.reason;
  }

  start() {
    return this.until("configurationDone");
  }

  /** Sends a request and waits until the game is over. Gives the exit code. */
  async runToEnd(command = "continue") {
    const [exited] = await Promise.all([
      this.client.waitForEvent("exited"),
      this.client.waitForEvent("terminated"),
      this.client.send(command, { threadId }),
    ]).catch((error) => assert.fail(`${error.message}\n${this.output}`));
    return exited.body.exitCode;
  }

  /** Each frame as its name and the text of its line, innermost first. */
  get stack() {
    const text = (frame) => fs.readFileSync(frame.source.path, "latin1").split(/\r\n?|\n/)[frame.line - 1].trim();
    return this.frames.map((frame) => `${frame.name}: ${text(frame)}`);
  }

  /** Steps, and gives the innermost frame. */
  async step(command, extra) {
    assert.equal(await this.until(command, extra), "step");
    return this.stack[0];
  }

  async scope(name, frame = 0) {
    const { scopes } = (await this.client.scopesRequest({ frameId: this.frames[frame].id })).body;
    const scope = scopes.find((scope) => scope.name === name);
    assert.ok(scope, `no scope ${name} among ${scopes.map((scope) => scope.name)}`);
    return scope;
  }

  /** The parts of a scope or a variable, by name. */
  async parts({ variablesReference }) {
    const { variables } = (await this.client.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  /** The same, but only their values. A string names a scope. */
  async values(of, frame = 0) {
    const parts = await this.parts(typeof of === "string" ? await this.scope(of, frame) : of);
    return Object.fromEntries(Object.entries(parts).map(([name, { value }]) => [name, value]));
  }

  async set({ variablesReference }, name, value) {
    return (await this.client.setVariableRequest({ variablesReference, name, value })).body.value;
  }

  async evaluate(expression, { frame = 0, context = "hover" } = {}) {
    const response = await this.client.evaluateRequest({ expression, context, frameId: this.frames[frame].id });
    return response.body.result;
  }
}
