// Prints the main thread's CPU time to open a page of `tioga map view`, and to use it.
// Usage: node e2e/measure-viewer.mjs PAGE.html
import { pathToFileURL } from "node:url";
import { launchChromium } from "./viewer/chromium.mjs";

const ROUNDS = 40;

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
const session = await page.context().newCDPSession(page);
await session.send("Performance.enable", { timeDomain: "threadTicks" });

async function busySeconds() {
  const { metrics } = await session.send("Performance.getMetrics");
  return metrics.find(({ name }) => name === "TaskDuration").value;
}

async function measure(label, rounds, action) {
  const before = await busySeconds();
  for (let round = 0; round < rounds; round++) {
    await action(round);
    await page.evaluate("new Promise(requestAnimationFrame)");
  }
  console.log(`${label}: ${((((await busySeconds()) - before) * 1000) / rounds).toFixed(0)} ms`);
}

const scrollTo = (pane, share) => void (pane.scrollTop = pane.scrollHeight * share);
await measure("open", 1, () => page.goto(pathToFileURL(process.argv[2]).href));
await measure("scroll far", ROUNDS, (round) => page.$eval("#output .scroller", scrollTo, (round + 1) / (ROUNDS + 1)));
await measure("point", ROUNDS, (round) => page.mouse.move(820, 100 + round * 13));
await measure("key", ROUNDS, () => page.keyboard.press("ArrowDown"));
await browser.close();
