import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { numsys, settled, start } from "./browser.js";

const { open, stop } = await start();
const folder = mkdtempSync(join(tmpdir(), "playground-"));
after(() => stop().then(() => rmSync(folder, { recursive: true })));

const BINARY = "system Binary { base = 2; alphabet = -1..=1; }";
const INVENTED = [
  "system Own { base = -5/2; alphabet = -2..=2; operator fma(x, y, z) = x*y + z; }",
  "system Own { base = root(x^3 - x^2 - x - 1); alphabet = -1..=1; }",
  "system Own { base = 1 + 2i; alphabet = {0, ±1, ±i, ±1 ± i}; }",
  "system Own { base = pi; alphabet = -2..=2; }",
];

function file(spec) {
  const path = join(folder, "own.nsys");
  writeFileSync(path, spec);
  return path;
}

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8");
}

async function type(page, spec) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(spec);
}

async function close(page) {
  assert.deepEqual(page.faults, []);
  await page.close();
}

test("an invented system has the command's delays, digits and files", async () => {
  for (const spec of INVENTED) {
    const [path, expression] = [file(spec), "[0 . 1 0 -1] * (1/3) / (2/7)"];
    const page = await open({ spec, expression });
    await settled(page);
    const report = JSON.parse(numsys("check", path, "--json"));
    const { delay, lower_bound: bound } = report.multiply;
    assert.deepEqual(await page.locator("#delays tr:first-child td").allTextContents(), [
      "X * Y",
      `${delay}`,
      bound === delay ? "optimal" : `at least ${bound}`,
    ]);
    const printed = numsys("eval", path, expression, "--digits", "20").trim().split("\n");
    assert.deepEqual(
      await page.locator("#value dd").allTextContents(),
      printed.map((line) => line.replace(/^\w+ +/, "")),
    );
    assert.equal(await downloaded(page, "#download-rust"), numsys("expand", path));
    assert.equal(
      await downloaded(page, "#download-verilog"),
      numsys("verilog", path, "--op", "mul", "--digits", "16"),
    );
    assert.equal(await downloaded(page, "#figure-select button"), numsys("plot", path));
    await close(page);
  }
});

test("the keyboard steps through the command's digits, each on its own colour", async () => {
  const page = await open([
    ["spec", BINARY],
    ["operand", "[0 . 1 1 0 -1 1 1 -1]"],
    ["operand", "[0 . 1 -1 -1 1 0 1 1]"],
  ]);
  await settled(page);
  const trace = numsys("trace", "binary", "mul", "[0.110T11T]", "[0.1TT1011]", "--digits", "16");
  await page.focus(".cm-content");
  while (!(await page.evaluate(() => document.activeElement.id === "next"))) {
    await page.keyboard.press("Tab");
  }
  const [digits, colours] = [[], new Map()];
  for (let step = 1; step <= 16; step++) {
    await page.keyboard.press("Enter");
    const digit = await page.textContent("#tape .result .now");
    digits.push(digit.replace("−", "-"));
    assert.equal(await page.locator("#tape .result span:visible").count(), step);
    // Low in a band of the Robertson diagram, only the borders are not of the digit's colour.
    const colour = await page.evaluate(async () => {
      const image = document.querySelector("#map-figure");
      await image.decode();
      const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const { e: x } = new DOMMatrix(document.querySelector("#residual").style.transform);
      return canvas.getImageData(x + 2, image.naturalHeight - 54, 1, 1).data.join();
    });
    colours.set(digit, new Set([...(colours.get(digit) ?? []), colour]));
  }
  const written = digits.join(" ").replace(/^(0 )*/, "");
  assert.ok(trace.replaceAll(". ", "").includes(written), `${written} in ${trace}`);
  const distinct = new Set([...colours.values()].flatMap((set) => [...set]));
  assert.deepEqual([colours.size, distinct.size], [3, 3]);
  await close(page);
});

test("a mistake is underlined in place, and mending it brings the results back", async () => {
  const page = await open();
  await settled(page);
  assert.equal(await page.inputValue("#catalogue"), "eisenstein");
  await type(page, "// β = 𝟚\nsystem A { base = two; alphabet = -1..=1; }");
  assert.equal(await page.textContent(".cm-lintRange-error"), "two");
  assert.match(await page.textContent("#spec-errors"), /^Line 2: /);
  await type(page, "system A { base = 10; alphabet = -6..=6; }");
  await settled(page);
  assert.equal(await page.textContent("#delays .delay"), "1");
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);

  await page.selectOption("#operator", "div");
  await page.fill("#operands label:last-child input", "0");
  assert.match(await page.textContent("#step-errors li"), /divisor/);
  await close(page);
});

test("the address shares a spec, whose text stays text", async () => {
  const markup = '</script><img src=x onerror="alert(1)"> & #%';
  const spec = `/// ${markup}\n${BINARY}`;
  const page = await open();
  await settled(page);
  await type(page, spec);
  await settled(page);
  const fields = new URLSearchParams(new URL(page.url()).hash.slice(1));
  fields.set("expression", markup);
  fields.set("operand", markup);
  const copy = await open(fields);
  await settled(copy);
  assert.equal(await downloaded(copy, "#download-spec"), spec);
  assert.equal(await copy.locator(".errors li").count(), 2);
  assert.equal(await copy.locator('img[src="x"]').count(), 0);
  await Promise.all([page, copy].map(close));
});

test("slow work shows progress, leaves the page alive, and can be stopped", async () => {
  const logistic = Array.from({ length: 300 }, (_, k) => `let x${k + 1} = 4*x${k}*(1 - x${k});`);
  const page = await open({ spec: BINARY });
  await settled(page);
  await page.fill("#digits", "100000");
  await page.fill("#expression", `let x0 = 1/3; ${logistic.join(" ")} x300`);
  await page.waitForFunction(
    () => Number.parseFloat(document.querySelector("#quick-progress .clock").textContent) > 0.5,
  );
  await page.click("#next");
  assert.match(await page.textContent("#step-count"), /^Step 1 /);
  await page.click("#quick-progress button");
  await settled(page);
  assert.equal(await page.locator("#value dd").count(), 0);
  await page.fill("#digits", "20");
  await page.fill("#expression", "1/4");
  await page.waitForSelector("#value dd:text('0.25000')");
  await close(page);
});

test("it fits a phone, in light and in dark", async () => {
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"]) {
    const page = await open({}, { colorScheme, viewport: { width: 360, height: 740 } });
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.equal(await page.locator("#figures img").count(), 4);
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    await close(page);
  }
  assert.equal(backgrounds.size, 2);
});
