import fs from "node:fs";
import { chromium } from "playwright-core";

/** Starts TIOGA_CHROMIUM, or else the system's Chromium or Chrome. Nothing is downloaded. */
export function launchChromium() {
  const executablePath = process.env.TIOGA_CHROMIUM ?? ["/usr/bin/chromium", "/usr/bin/chromium-browser"].find(fs.existsSync);
  return chromium.launch(executablePath ? { executablePath } : { channel: "chrome" });
}
