// Runs the programs of tests/cases/ and examples/ in the playground, and compares the page with the command.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { after, test } from "node:test";
import { parse } from "smol-toml";
import { PROJECT, command, launch } from "./driver.js";
import { answered, link, serve } from "./site.js";

/** @typedef {{ name: string, program?: string, file?: string, suffix?: string, inputs?: string[], flags?: string[], command?: string[] }} Case */

const CASES = join(PROJECT, "tests/cases");

/** The cases that go past the page's limits, and what the page must then say. No other may. */
const BEYOND = new Map([
  ["a loop runs in constant space", /out of fuel/],
  ["so does a loop through an unknown function", /out of fuel/],
  ["garbage is reclaimed", /out of fuel/],
  ["appending to a string is not quadratic", /out of fuel/],
  ["`and` joins functions and booleans", /out of fuel/],
  ["a loop stays a loop beside a tail call that lends", /out of fuel/],
  ["structural: fuel runs out", /out of fuel/],
  ["contextual: fuel runs out", /out of fuel/],
  ["evaluation: fuel runs out", /out of fuel/],
  ["a recursion keeps no dead argument in each of its frames", /out of stack/],
  ["a big sum is not kept across a recursion", /out of stack/],
  ["recursion a million deep", /out of stack/],
  ["recursion ten million deep", /out of stack/],
  ["endless recursion hits the stack limit", /out of stack/],
  ["the stack is checked in a recursion whose other calls are loops", /out of stack/],
  ["a failure a million calls deep", /out of stack/],
  ["a limit is not handled", /out of stack/],
  ["a handler is in tail position", /out of fuel/],
  ["what a failure passes is freed", /out of fuel/],
  ["dead cycles of small and of large objects take turns", /out of (fuel|memory)/],
  ["ten million cycles are reclaimed", /out of fuel/],
  ["large hash tables", /out of (fuel|memory)/],
  ["`string-ref` along a long text that is not ASCII", /out of (fuel|memory)/],
  ["a long chain of closures is dropped", /out of memory/],
  ["by name, a sum that outgrows a word builds no chain of thunks", /out of memory/],
  ["deep trees are compared, and freed", /out of memory/],
]);

const [site, browser] = await Promise.all([serve(), launch()]);
after(() => browser.close());
const tab = await browser.newPage();
/** @type {string[]} */
const troubles = [];
tab.on("console", (message) => troubles.push(message.text()));
tab.on("pageerror", (error) => troubles.push(error.message));
await tab.goto(site);
await answered(tab);

/**
 * Follows a link, and gives the data from which the panes were drawn.
 * @param {string} program
 * @param {Record<string, string>} settings
 * @returns {Promise<Page>}
 */
async function visit(program, settings) {
  await tab.locator("#result").evaluate((pane) => pane.classList.add("earlier"));
  // The same link twice would be no change of address.
  await tab.goto(site + link(program, { ...settings, visit: String(Math.random()) }));
  await tab.locator("#result:not(.earlier)").waitFor({ timeout: 60_000 });
  return JSON.parse(await tab.evaluate("JSON.stringify({ ...page, steps: null, typing: null, evaluation: null, binding: null })"));
}

/**
 * A case for a command that the page lacks, such as `trace`, is compared with `eval`.
 * @param {Case} one
 */
async function compare({ name, program = "", file, suffix = ".e", inputs = [], flags = [], command: words = [] }) {
  const text = file ? readFileSync(join(CASES, file), "utf8") : program;
  const notation = { ".abt": "abstract", ".plai": "curly" }[file ? extname(file) : suffix];
  const by = flags.includes("name") ? "name" : "value";
  const isUntyped = words.includes("--untyped");
  const settings = Object.fromEntries(inputs.map((input) => [`input.${input.split("=")[0]}`, input.slice(input.indexOf("=") + 1)]));
  const page = await visit(text, { ...settings, by, show: "steps,environments,evaluation,passes,assembly", ...(notation && { notation }), ...(isUntyped && { untyped: "yes" }) });

  const limit = BEYOND.get(name);
  if (limit) return assert.match(`${page.error?.report} ${page.outcome?.explanation} ${page.outcome?.results.cut}`, limit);
  // The page has no field for an input that the program lacks.
  const declared = inputs.filter((input) => text.includes(input.split("=")[0]));
  /** @type {(...words: string[]) => ReturnType<typeof command>} */
  const run = (...words) => command({ program: text }, ...words, "program", ...declared, "--by", by, ...(notation ? ["--notation", notation] : []));
  const { status, stdout, stderr } = isUntyped ? run("eval", "--untyped") : run("run");
  const values = await tab.locator("#result .written, #result .value").evaluateAll((all) => all.map((one) => one.textContent + (one.matches(".value") ? "\n" : "")));
  const beyondInterpreter = await tab.locator("#result .compiled pre").allTextContents();
  assert.equal([...values, ...beyondInterpreter].join(""), stdout, page.error?.report);
  assert.equal(page.error?.status ?? 0, status, page.error?.report);
  // The page's advice is its own.
  const headlines = [...stderr.matchAll(/^(?:error|warning): (.*)/gm)].map(([, headline]) => headline);
  const remarks = page.remarks.filter(({ kind }) => kind !== "test").map(({ message }) => message.split("\n")[0]);
  assert.deepEqual(remarks.sort(), headlines.sort());
  // One of the two engines may meet a limit where the other does not.
  if (page.compiled) assert.match(`${page.outcome?.verdict} ${page.outcome?.explanation}`, /^agree|^unknown The [\w ]+ stopped: out of [^.]*\.$/);
  if (page.tests) assert.equal(`${page.tests.passed} passed, ${page.tests.failed + page.tests.stopped} failed`, run("test").stdout.trim().split("\n").at(-1));
}

const files = readdirSync(CASES).filter((name) => name.endsWith(".toml"));
const cases = files.flatMap((name) => /** @type {Case[]} */ (parse(readFileSync(join(CASES, name), "utf8")).case));
assert.ok(cases.length > 100 && [...BEYOND.keys()].every((name) => cases.some((one) => one.name === name)));
for (const one of cases) test(one.name, () => compare(one));

// The page's compiler has words of 32 bits, and the code that it generates must not show that.
for (const name of ["calculator.e", "checker.e", "parser.e", "queens.e", "tree.e", "arithmetic.rkt"]) {
  test(`the assembly of ${name} is the command's`, async () => {
    const program = readFileSync(join(PROJECT, "examples", name), "utf8");
    // Racket's languages are evaluated only by value.
    const second = name.endsWith(".rkt") ? "value" : "name";
    for (const [target, level, by] of [["x86_64", "O1", "value"], ["aarch64", "O0", second]]) {
      const listed = (await visit(program, { target, level, by, show: "assembly" })).compiled?.assembly.parts.map(([line]) => line) ?? [];
      const { stdout } = command({ program }, "emit", "asm", "program", `-${level}`, "--by", by, "--target", `${target}-unknown-linux-gnu`);
      assert.ok(listed.length > 100);
      assert.deepEqual(listed, stdout.split("\n").slice(0, listed.length));
    }
  });
}

test("the page has logged nothing", () => assert.deepEqual(troubles, []));
