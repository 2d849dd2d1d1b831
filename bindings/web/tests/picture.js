// Takes the README's picture: `node tests/picture.js ../../docs/images/playground.png`.

import { settled, start } from "./browser.js";

const { open, stop } = await start();
const page = await open({}, { reducedMotion: "reduce", viewport: { width: 1440, height: 900 } });
await settled(page);
await page.fill("#position", "7");
await page.focus("#next");
await page.locator("#stepper").screenshot({ path: process.argv[2] });
await stop();
