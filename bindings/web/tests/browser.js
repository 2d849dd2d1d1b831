// The built playground in headless Chromium, and the command to hold it against.

import { execFileSync } from "node:child_process";
import { context } from "esbuild";
import { chromium } from "playwright-core";

const dist = new URL("../dist", import.meta.url).pathname;

/** The output of the command that `NUMSYS` names. */
export function numsys(...parameters) {
  const options = { encoding: "utf8", maxBuffer: 1 << 26, stdio: "pipe" };
  return execFileSync(process.env.NUMSYS ?? "numsys", parameters, options);
}

export async function start() {
  const server = await context({});
  const { port } = await server.serve({ servedir: dist, host: "127.0.0.1", port: 0 });
  const origin = `http://127.0.0.1:${port}`;
  const browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  });

  /** A page at the address with these fields. Its `faults` are its errors and outside requests. */
  async function open(fields = {}, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
    page.setDefaultTimeout(60_000);
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.message));
    page.on("dialog", (dialog) => page.faults.push(dialog.message()));
    page.on("console", (line) => line.type() === "error" && page.faults.push(line.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(origin) && !/^(data|blob):/.test(url)) page.faults.push(url);
    });
    await page.goto(`${origin}/#${new URLSearchParams(fields)}`);
    return page;
  }

  return { open, stop: () => Promise.all([browser.close(), server.dispose()]) };
}

/** Waits until the spec has compiled, and all that follows from it is shown. */
export async function settled(page) {
  await page.waitForFunction(() => !document.querySelector(".follows[inert], .progress.busy"));
}
