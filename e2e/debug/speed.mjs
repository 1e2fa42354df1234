// Measures the debugger on the whole template: `TIOGA_CORPUS=... TIOGA_BIN=target/release/tioga node e2e/debug/speed.mjs`.
// It reads CPU time from /proc, so it needs Linux.
import fs from "node:fs";
import { Session } from "./client.mjs";
import { strollRoom, wholeTemplate } from "./template.mjs";

const CYCLES = 600;
const STEPS = 200;
const TICKS_PER_SECOND = 100;
const endings = [];
const context = { after: (end) => endings.push(end) };
const project = wholeTemplate(strollRoom(CYCLES));

/** Of a process and of the children that it has waited for. */
function cpuSeconds(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, "utf8").split(" ");
  return fields.slice(13, 17).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
}

for (const options of [{ noDebug: true }, { errorPositions: false }, {}]) {
  const session = await Session.launch(context, project, options);
  const start = performance.now();
  await session.runToEnd("configurationDone");
  const [seconds, cpu] = [(performance.now() - start) / 1000, cpuSeconds(session.client._adapterProcess.pid)];
  console.log(`${CYCLES} cycles with ${JSON.stringify(options)}: ${seconds.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU`);
}

const session = await Session.launch(context, project);
await session.breakpoints("TitleScreen.sc", "(meter cue:)");
await session.start();
const times = { "a step, with its call stack": [], "the same, with its locals too": [] };
const [stepTimes, localsTimes] = Object.values(times);
for (let step = 0; step < STEPS; step++) {
  // A person steps slowly enough for the monitor to have gone to sleep.
  await new Promise((wake) => setTimeout(wake, 60 + (step % 17)));
  const start = performance.now();
  await session.step("stepIn");
  stepTimes.push(performance.now() - start);
  await session.values("Locals");
  localsTimes.push(performance.now() - start);
}
for (const [what, taken] of Object.entries(times)) {
  taken.sort((a, b) => a - b);
  console.log(`${what}: median ${taken[STEPS / 2].toFixed(0)} ms, slowest ${taken.at(-1).toFixed(0)} ms`);
}
endings.forEach((end) => end());
