// Times the playground: `npm run benchmark`, after `.ci/playground build`. docs/playground.md has the figures.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { PROJECT, launch } from "./driver.js";
import { ALL, FOLDER, answered, link, serve } from "./site.js";

const LOADS = 5;
const EDITS = 11;
const PROGRAMS = ["parser.e", "interpreter.e", "arithmetic.rkt"];
const viewport = { width: 1440, height: 900 };

/** Runs in the page. Notes when the first frame after each answer has been drawn, and when each key goes down. */
const STOPWATCH = `
  window.times = { key: 0, drawn: [] };
  addEventListener("keydown", () => (times.key = performance.now()), true);
  addEventListener("DOMContentLoaded", () => {
    const drawn = () => requestAnimationFrame(() => setTimeout(() => times.drawn.push(performance.now() - times.key)));
    new MutationObserver(() => document.body.classList.contains("waiting") || drawn()).observe(document.body, { attributeFilter: ["class"] });
  });`;

/** @type {(what: string, times: number[]) => void} */
function report(what, times) {
  const sorted = times.toSorted((first, second) => first - second).map(Math.round);
  console.log(`${what}: median ${sorted[sorted.length >> 1]} ms, worst ${sorted.at(-1)} ms`);
}

/**
 * The milliseconds until this answer was drawn, from the last key or else from the start of loading.
 * @type {(page: import("playwright-core").Page, index: number) => Promise<number>}
 */
const timeOf = (page, index) => page.evaluate(`new Promise((give) => setInterval(() => times.drawn[${index}] && give(times.drawn[${index}]), 100))`);

const sizes = readdirSync(FOLDER).map((name) => gzipSync(readFileSync(join(FOLDER, name))).length);
console.log(`the folder, by gzip: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`);

const [site, browser] = await Promise.all([serve(), launch()]);
/** Each page has an empty cache. */
const open = async (/** @type {string} */ address) => {
  const page = await browser.newPage({ viewport });
  await page.addInitScript(STOPWATCH);
  await page.goto(site + address);
  return page;
};

const loads = [];
for (let count = 0; count < LOADS; count++) {
  const page = await open("");
  loads.push(await timeOf(page, 0));
  await page.close();
}
report("the first result", loads);

for (const name of PROGRAMS) {
  const program = `${readFileSync(join(PROJECT, "examples", name), "utf8").trimEnd()}${name.endsWith(".e") ? ";" : ""}\n1`;
  for (const [panes, show] of Object.entries({ "the usual panes": "steps,typing,anf,assembly", "all twelve": ALL })) {
    const page = await open(link(program, { show }));
    await answered(page);
    await page.locator(".cm-content").focus();
    await page.keyboard.press("ControlOrMeta+End");
    const edits = [];
    for (let count = 1; count <= EDITS; count++) {
      await page.waitForTimeout(500);
      await page.keyboard.press("1");
      edits.push(await timeOf(page, count));
    }
    if ((await page.locator("#result .value").last().textContent()) !== "1".repeat(EDITS + 1)) throw new Error(`${name} has not followed`);
    report(`an edit of ${name} (${program.split("\n").length} lines), with ${panes}`, edits);
    await page.close();
  }
}
await browser.close();
