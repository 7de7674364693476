// Drives explorer pages in Chromium, as a student would.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { explore, launch } from "./driver.js";

/** @typedef {import("playwright-core").Page} Page */

const ALL = "#show=tokens,syntax,binding,typing,anf,passes,counted,clif,assembly,steps,environments,evaluation";
const BOOK = "let x be 1 + 2 in x * x";
const LISTS = "let rec map f xs = case xs { [] => [] | x :: rest => f x :: map f rest };\nmap (fun n => n * n) [1, 2, 3]";

const browser = await launch();
after(() => browser.close());

/**
 * A test of one program's page, which must also log no error and request nothing but itself.
 * @param {string} name
 * @param {{ program: string, file?: string, flags?: string[], status?: number, show?: string,
 *           device?: import("playwright-core").BrowserContextOptions }} setting
 * @param {(page: Page) => Promise<void>} drive
 */
function check(name, { program, file = "program.e", flags = [], status = 0, show = ALL, device }, drive) {
  test(name, async () => {
    const explored = explore(file, program, ...flags);
    assert.equal(explored.status, status);
    const page = await browser.newPage({ viewport: { width: 1600, height: 1000 }, ...device });
    /** @type {string[]} */
    const troubles = [];
    page.on("console", (message) => troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("request", (request) => request.url().startsWith(explored.address) || troubles.push(request.url()));
    await page.goto(explored.address + show);
    await drive(page);
    await page.close();
    assert.deepEqual(troubles, []);
  });
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = async (page, selector) => (await page.locator(selector).allTextContents()).map((text) => text.trim());
/** @type {(page: Page, selector: string) => Promise<string>} */
const joined = async (page, selector) => (await page.locator(selector).allTextContents()).join("");
/** @type {(page: Page, text: string) => import("playwright-core").Locator} */
const token = (page, text) => page.locator("#source").getByText(text, { exact: true });
/** @type {(page: Page, pane: string, name: string) => Promise<void>} */
const press = (page, pane, name) => page.locator(pane).getByRole("button", { name }).first().click();

check("the result has its type, and the engines agree", { program: LISTS }, async (page) => {
  assert.deepEqual(await texts(page, ".result"), ["[1, 4, 9]: list num"]);
  assert.match(await joined(page, ".verdict"), /agree/);
  assert.equal(await page.locator("#stages .pane > .purpose").count(), 12);
});

check("pointing at a piece marks it in every stage", { program: BOOK, flags: ["-O0"] }, async (page) => {
  await token(page, "+").hover();
  assert.equal(await joined(page, "#source .marked"), "1 + 2");
  assert.deepEqual(await texts(page, "#status code"), ["1 + 2", ": num"]);
  assert.deepEqual(await texts(page, "#tokens .marked"), ["number 1", "symbol +", "number 2"]);
  assert.deepEqual(await texts(page, "#binding .marked"), ["plus", "num[1]", "num[2]"]);
  assert.deepEqual(await texts(page, "#typing .exact"), ["∅ ⊢ 1 + 2 : num"]);
  assert.deepEqual(await texts(page, "#evaluation .exact"), ["1 + 2 ⇓ 3", "3 ⇓ 3", "3 ⇓ 3"]);
  assert.deepEqual(await texts(page, "#anf .marked"), ["x = 1 + 2"]);
  for (const pane of ["#syntax", "#counted", "#clif", "#assembly"]) {
    assert.notDeepEqual(await texts(page, `${pane} .marked`), [], pane);
  }
  await page.locator("#assembly .piece", { hasText: /mul/ }).first().hover();
  assert.equal(await joined(page, "#source .marked"), "x * x");
  await page.locator("h1").hover();
  assert.equal(await page.locator(".marked").count(), 0);
});

check("a click holds the mark, and a variable shows its binder", { program: "let x be 1 in (fun x => x) x" }, async (page) => {
  await token(page, "x").last().click();
  await page.locator("h1").hover();
  const related = await token(page, "x").evaluateAll((all) => all.map((x) => x.classList.contains("related")));
  assert.deepEqual(related, [true, false, false, true]);
  assert.equal(await page.locator("#binding path").count(), 2);
  assert.equal(await page.locator("#binding path.related").count(), 1);
  await page.keyboard.press("Escape");
  assert.equal(await page.locator(".marked").count(), 0);
});

check("marks fit text of any script and any line ends", { program: '// 😀\r\n"😀é" ^\r\n  show (40 + 2)' }, async (page) => {
  await token(page, "+").hover();
  assert.match(await joined(page, "#source .marked"), /^\(?40 \+ 2\)?$/);
  assert.equal(await page.locator(".source-line").count(), 3);
});

check("buttons and keys step both strategies", { program: BOOK }, async (page) => {
  assert.deepEqual(await texts(page, ".cost"), ["cost: 3 steps", "cost: 4 steps"]);
  assert.deepEqual(await texts(page, ".redex"), ["1 + 2", BOOK]);
  assert.deepEqual(await texts(page, ".run:first-child .rule"), ["E-Let", "E-Plus"]);
  await press(page, "#steps", "Step →");
  assert.deepEqual(await texts(page, "#steps .term"), ["let x be 3 in x * x", "(1 + 2) * (1 + 2)"]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await texts(page, "#steps .term"), ["3 * 3", "3 * (1 + 2)"]);
  assert.deepEqual(await texts(page, "#steps .instruction strong"), ["E-Times", "E-Plus"]);
  assert.equal(await joined(page, "#source .marked"), "x * x");
  await page.keyboard.press("End");
  assert.deepEqual(await texts(page, ".term.value"), ["9", "9"]);
  await page.keyboard.press("ArrowLeft");
  await press(page, "#steps", "Back");
  assert.equal(await joined(page, "#steps .counter"), "2 / 4");
});

check("a derivation folds and unfolds", { program: BOOK }, async (page) => {
  const judgements = () => page.locator("#typing .conclusion").count();
  assert.equal(await judgements(), 7);
  await press(page, "#typing", "T-Plus");
  assert.equal(await judgements(), 5);
  await page.keyboard.press("Enter");
  assert.equal(await judgements(), 7);
  await press(page, "#typing", "Unfold all");
  await page.locator("#typing").getByRole("button", { name: "Fold all", exact: true }).click();
  assert.equal(await judgements(), 1);
});

check("a pass shows what it changed", { program: LISTS }, async (page) => {
  const count = (await texts(page, "#passes option")).findIndex((option) => option.includes(" count "));
  await page.locator("#passes select").selectOption({ index: count - 1 });
  await press(page, "#passes", "Next pass");
  assert.match(await joined(page, "#passes .added"), /dup|drop/);
  assert.match(await joined(page, "#passes .controls .purpose"), /^Inserts a dup/);
});

check("the keyboard chooses stages and walks through them", { program: BOOK, show: "#show=anf" }, async (page) => {
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.deepEqual(await texts(page, "#stages h2"), ["Steps", "ANF"]);
  assert.match(page.url(), /#show=steps,anf$/);
  await press(page, "header", "Tokens");
  await page.locator("#tokens .body").focus();
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press("ArrowDown");
  assert.deepEqual(await texts(page, "#status code"), ["1 + 2", ": num"]);
});

const MARKUP = "</script><!--<script><img src=x onerror=console.log(1)><b>&amp;/* DATA */";
check("markup in a program stays text", { program: `print "${MARKUP}" ^ "" // ${MARKUP}`, file: "<i>.e" }, async (page) => {
  assert.deepEqual(await texts(page, ".result .value"), [MARKUP]);
  await token(page, "^").hover();
  assert.equal(await joined(page, "#status .subject"), `"${MARKUP}" ^ ""`);
  assert.equal(await page.locator("img, b, i").count(), 0);
  assert.equal(await page.title(), "<i>.e · bigstep");
});

check("an ill-typed program has its error in place", { program: '1 + (2 * "two")', status: 1 }, async (page) => {
  assert.equal(await joined(page, ".source-line .wrong"), '"two"');
  assert.match(await joined(page, ".remark.wrong"), /expected num, found str/);
  assert.match(await joined(page, "#typing .unknown > .conclusion"), /2 \* "two" : \?\?\?/);
  assert.match(await joined(page, "#assembly .body"), /did not get this far/);
});

check("a syntax error leaves the tokens", { program: "1 + in", status: 1, show: "" }, async (page) => {
  assert.equal(await page.locator("#tokens .line").count(), 3);
  assert.equal(await joined(page, ".source-line .wrong"), "in");
});

check("a failure by value is shown beside a value by name", { program: "fst (1, 1 / 0)", status: 3 }, async (page) => {
  assert.equal(await joined(page, ".source-line .wrong"), "1 / 0");
  await press(page, "#steps", "Last step");
  assert.match(await joined(page, ".run:first-child .note"), /division by zero/);
  assert.deepEqual(await texts(page, ".term.value"), ["1"]);
});

const STATIC_SCOPE = "{with {x 3} {with {f {fun {y} {+ x y}}} {with {x 5} {f 4}}}}";
check("a call is pictured in its closure's environment", { program: STATIC_SCOPE, file: "a.plai" }, async (page) => {
  await press(page, "#environments", "Step →");
  await page.keyboard.press("ArrowRight");
  assert.match(await joined(page, "#environments .instruction"), /gives a closure over E1, by B-Abs/);
  assert.deepEqual(await texts(page, "#environments .closure.current text"), ["{fun {y} {+ x y}}"]);
  await page.keyboard.press("End");
  assert.equal(await joined(page, "#steps .counter"), "0 / 5");
  assert.match(await joined(page, "#environments .instruction"), /in E4 gives 7/);
  assert.deepEqual(await texts(page, "#environments .frame.visible text"), ["E4  y ← 4", "E1  x ← 3", "∅"]);
  assert.deepEqual(await texts(page, "#environments .frame.hidden text"), ["E3  x ← 5", "E2  f ← •"]);
  assert.equal(await page.locator("#environments path.keeps").count(), 1);
  assert.equal(await joined(page, "#source .marked"), "{+ x y}");
});

check("by name a waiting term is pictured", { program: BOOK, flags: ["--by", "name"] }, async (page) => {
  await press(page, "#environments", "Step →");
  assert.deepEqual(await texts(page, "#environments .waits text"), ["1 + 2"]);
});

const FAILING = "let f x = 10 / x;\nf 1;\n7 // 2\n;f 2 + f 0";
for (const viewport of [{ width: 1440, height: 900 }, { width: 390, height: 844 }]) {
  const setting = { program: FAILING, status: 3, show: "", device: { viewport } };
  check(`at ${viewport.width} pixels the page opens on the failing item's steps`, setting, async (page) => {
    assert.deepEqual(await texts(page, "#steps .term"), ["f 2 + f 0", "f 2 + f 0"]);
    assert.match(await joined(page, ".remark.doubtful"), /does not divide/);
    const wanted = page.locator(viewport.width > 1000 ? "#steps .instruction" : "#steps .primary").first();
    const box = await wanted.boundingBox();
    assert.ok(box && box.y + box.height < viewport.height);
  });
}

check("an untyped program has its steps, and no proof", { program: "if true then 1 else y", flags: ["--untyped"] }, async (page) => {
  assert.deepEqual(await texts(page, ".result"), ["1"]);
  assert.deepEqual(await texts(page, "#steps .instruction strong"), ["E-IfTrue", "E-IfTrue"]);
  assert.doesNotMatch(await joined(page, "#typing .purpose"), /proof/);
  assert.match(await joined(page, "#assembly .body"), /only a program with a type is compiled/);
});

const LONG = "let rec count n = ifz n then 0 else count (n - 1); count 3000";
check("a long run is cut, says so, and still has its cost", { program: LONG }, async (page) => {
  await press(page, "#steps", "Last step");
  assert.equal((await texts(page, ".cost"))[0], "cost: 9002 steps");
  assert.match(await joined(page, ".run:first-child .note"), /first 500 steps/);
  assert.match(await joined(page, "#evaluation .note"), /^Cut/);
});

/** @type {import("playwright-core").BrowserContextOptions} */
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" };
check("a dark phone needs no sideways scrolling, and a tap marks", { program: LISTS, device: PHONE }, async (page) => {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await token(page, "*").tap();
  assert.deepEqual(await texts(page, "#status code"), ["n * n", ": num"]);
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  assert.ok((await red()) < 64);
  await press(page, "header", "light and dark");
  assert.ok((await red()) > 192);
});
