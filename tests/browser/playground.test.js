// Drives the playground in Chromium, as a student would. `.ci/playground` builds it first.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { launch } from "./driver.js";
import { ALL, FOLDER, answered, link, paste, serve } from "./site.js";

/** @typedef {import("playwright-core").Page} Page */

const BOOK = "let x be 1 + 2 in x * x";
const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

const [site, browser] = await Promise.all([serve(), launch()]);
after(() => browser.close());

/**
 * A test that starts at an address. The page must also log nothing, and request nothing outside its folder.
 * @param {string} name
 * @param {string} address
 * @param {(page: Page) => Promise<void>} drive
 * @param {import("playwright-core").BrowserContextOptions} [device]
 */
function check(name, address, drive, device) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, permissions: ["clipboard-read", "clipboard-write"], ...device });
    /** @type {string[]} */
    const troubles = [];
    context.on("console", (message) => troubles.push(message.text()));
    context.on("weberror", (error) => troubles.push(error.error().message));
    context.on("request", (request) => request.url().startsWith(site) || troubles.push(request.url()));
    try {
      const page = await context.newPage();
      await page.goto(site + address);
      await answered(page);
      await drive(page);
    } finally {
      await context.close();
    }
    assert.deepEqual(troubles, []);
  });
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();
/** @type {(page: Page, selector: string) => Promise<string>} */
const joined = async (page, selector) => (await texts(page, selector)).join("\n");
const program = (/** @type {Page} */ page) => joined(page, ".cm-line");

/** @param {Page} page */
async function values(page) {
  await answered(page);
  return texts(page, "#result .value");
}

/** @type {(page: Page, text: string) => Promise<void>} */
async function type(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(text);
}

/**
 * Points at the first character of a text in the editor.
 * @type {(page: Page, text: string) => Promise<void>}
 */
async function pointAt(page, text) {
  const { x, y } = await page.locator(".cm-content").evaluate((content, wanted) => {
    const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && !walker.currentNode.textContent?.includes(wanted));
    const [range, at] = [new Range(), walker.currentNode.textContent?.indexOf(wanted) ?? 0];
    range.setStart(walker.currentNode, at);
    range.setEnd(walker.currentNode, at + 1);
    const box = range.getBoundingClientRect();
    return { x: box.x + box.width / 3, y: box.y + box.height / 2 };
  }, text);
  await page.mouse.move(x, y);
}

test("the folder is at most 3 MB compressed", () => {
  const sizes = readdirSync(FOLDER).map((name) => gzipSync(readFileSync(join(FOLDER, name))).length);
  assert.ok(sizes.length > 4 && sizes.reduce((sum, size) => sum + size) <= 3_000_000, String(sizes));
});

check("it opens on a program, and says where results come from", "", async (page) => {
  assert.deepEqual(await values(page), ["25"]);
  assert.match(await joined(page, ".verdict"), /Interpreter and compiled ANF agree/);
  assert.match(await joined(page, "#result"), /A browser cannot run the machine code/);
  assert.ok((await texts(page, ".cm-content .keyword")).includes("data"));
});

check("every pane follows an edit", link("input n : num = 2; n * 1234", { show: ALL }), async (page) => {
  const before = await texts(page, "#stages .body");
  await type(page, "5");
  assert.deepEqual(await values(page), ["24690"]);
  const later = await texts(page, "#stages .pane");
  assert.equal(later.length, 12);
  (await texts(page, "#stages .body")).forEach((text, index) => assert.notEqual(text, before[index], later[index]));
});

check("an error is underlined in its place, and goes when it is mended", link('"😀é" ^ '), async (page) => {
  await type(page, "true");
  await answered(page);
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["true"]);
  await page.locator(".cm-lintRange-error").hover();
  assert.match(await page.locator(".cm-diagnostic-error").innerText(), /str.*bool/s);
  await paste(page, '"😀é" ^ "!"');
  assert.deepEqual(await values(page), ['"😀é!"']);
  assert.equal(await page.locator(".cm-lintRange").count(), 0);
});

check("a warning is underlined, and the program still runs", link("7 // 2"), async (page) => {
  assert.deepEqual(await values(page), ["7"]);
  assert.match(await joined(page, ".cm-lintRange-warning"), /\/\//);
  assert.match(await joined(page, "#result .remark"), /^Line 1: Warning: /);
});

check("pointing gives a term's type, and links the editor with the panes", link(`// 😀\n${BOOK}`, { level: "O0" }), async (page) => {
  await pointAt(page, "+");
  assert.equal(await page.locator(".cm-tooltip .type").innerText(), "num");
  assert.equal((await texts(page, ".cm-content .pointed")).join(""), "1 + 2");
  assert.match(await joined(page, "#anf .marked"), /x = 1 \+ 2/);
  await page.locator("#assembly .piece", { hasText: /mul/ }).first().hover();
  assert.equal((await texts(page, ".cm-content .pointed")).join(""), "x * x");
});

check("a bracket finds its match, but not in a string", link('(")" ^ "a")'), async (page) => {
  await type(page, "");
  await page.locator(".cm-matchingBracket").first().waitFor();
  assert.deepEqual(await texts(page, ".cm-matchingBracket"), ["(", ")"]);
});

check("stepping marks the redex, and keeps its place across an edit elsewhere", link(BOOK), async (page) => {
  await page.getByRole("button", { name: "Step →" }).click();
  assert.deepEqual(await texts(page, "#steps .run > .term"), ["let x be 3 in x * x", "(1 + 2) * (1 + 2)"]);
  await page.keyboard.press("ArrowRight");
  assert.equal((await texts(page, ".cm-content .pointed")).join(""), "x * x");
  await type(page, "; 5");
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await values(page), ["9", "5"]);
  assert.equal(await joined(page, "#steps .counter"), "2 / 4");
});

check("a pane that is opened, and a step far on, are fetched when they are wanted", link(Array(60).fill("1").join(" + ")), async (page) => {
  await page.getByRole("button", { name: "Evaluation" }).click();
  await page.locator("#evaluation .conclusion").first().waitFor();
  await page.getByRole("button", { name: "Last step" }).click();
  await page.getByRole("button", { name: "← Back" }).click();
  await page.locator("#steps .redex", { hasText: "59 + 1" }).first().waitFor();
  assert.equal(await joined(page, "#steps .counter"), "58 / 59");
  assert.equal(await page.evaluate(() => document.activeElement?.textContent), "← Back");
});

check("the controls choose the strategy, the level, the processor and the inputs", link("input n : num; let x be 1 / 0 in n + n"), async (page) => {
  assert.match(await joined(page, ".failure"), /type its value in the field/);
  await page.getByLabel("n =").pressSequentially("21");
  await answered(page);
  assert.match(await joined(page, ".failure"), /division by zero/);
  await page.getByLabel("Strategy").selectOption("name");
  assert.deepEqual(await values(page), ["42"]);
  const optimised = await joined(page, "#assembly .line");
  assert.match(optimised, /rbp/);
  await page.getByLabel("Level").selectOption("O0");
  await answered(page);
  assert.notEqual(await joined(page, "#assembly .line"), optimised);
  await page.getByLabel("Processor").selectOption("aarch64");
  await answered(page);
  assert.match(await joined(page, "#assembly"), /x29/);
});

check("an untyped term runs once Untyped is ticked", link("if true then 1 else false"), async (page) => {
  assert.match(await joined(page, ".failure"), /tick Untyped/);
  await page.getByLabel("Untyped").check();
  assert.deepEqual(await values(page), ["1"]);
});

check("the tests of a plait file are counted, and one that fails is shown in place", link("#lang plait\n(test (+ 1 1) 2)\n(test (list 'a) (list 'b))"), async (page) => {
  assert.match(await joined(page, ".tally"), /1 passed, 1 failed/);
  assert.match(await joined(page, "#result .remark"), /Line 3: this test is false.*left: '\(a\).*right: '\(b\)/);
  assert.match((await texts(page, ".cm-lintRange-error")).join(""), /\(list 'a\) \(list 'b\)/);
});

check("every example runs, and Back returns to what was typed", link(BOOK), async (page) => {
  const titles = (await texts(page, "#examples option")).slice(1);
  assert.ok(titles.length > 10);
  for (const title of titles) {
    const before = page.url();
    await page.getByLabel("Examples").selectOption(title);
    await page.waitForURL((address) => address.href !== before);
    // A file of Racket's writes its values itself.
    assert.notDeepEqual([...(await values(page)), ...(await texts(page, "#result .written"))], [], title);
    assert.match(await joined(page, ".failure, .remark, .tally.fails"), title.includes("stuck") ? /stuck/ : /^$/, title);
  }
  await page.goBack();
  await page.locator(".cm-line", { hasText: BOOK }).waitFor();
});

check("a shared link has the program, its settings and its panes", "", async (page) => {
  const shared = 'input s : str; // λ & # %\nlet x be 1 / 0 in s ^ "!"';
  await paste(page, shared);
  await page.getByLabel("Strategy").selectOption("name");
  await page.getByLabel("s =").fill("a&b=c, é");
  await page.getByRole("button", { name: "Tokens" }).click();
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is copied").waitFor();
  const other = await page.context().newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(await values(other), ['"a&b=c, é!"']);
  assert.equal(await program(other), shared);
  assert.equal(await other.locator("#tokens").count(), 1);
});

// Links are handed out to classes. This one must open in every release.
check("a link of the first format opens", "#show=anf&by=name&level=O0&target=aarch64&notation=infix&untyped=yes&input.n=6&code=eJzLzCsoLVHIU7BSyCvNtVbIU9BSMAcARrwF8w", async (page) => {
  assert.deepEqual(await values(page), ["42"]);
  const chosen = await page.locator("#settings").evaluate((form) => [...new FormData(/** @type {HTMLFormElement} */ (form)).values()]);
  assert.deepEqual(chosen, ["name", "O0", "aarch64", "infix", "on"]);
});

check("a reload loses nothing, even at once after a key", link("1"), async (page) => {
  await type(page, " + 22");
  await page.reload();
  assert.deepEqual(await values(page), ["23"]);
});

check("Back and Forward lose nothing, even at once after a key", link("1"), async (page) => {
  await page.goto(site + link("2"));
  await page.locator(".cm-line", { hasText: "2" }).waitFor();
  await type(page, " + 40");
  await page.goBack();
  await page.locator(".cm-line", { hasText: /^1$/ }).waitFor();
  await page.goForward();
  await page.locator(".cm-line", { hasText: "2 + 40" }).waitFor();
  assert.deepEqual(await values(page), ["42"]);
});

check("an error leaves the editor its size, and the panes their places", link(`${"1 + 2;\n".repeat(60)}3`, { level: "O0" }), async (page) => {
  const [editor, listing] = [page.locator("#editor"), page.locator("#assembly .body")];
  const size = await editor.boundingBox();
  await type(page, "");
  await listing.evaluate((body) => new Promise((done) => (body.addEventListener("scroll", done), body.scrollTo(0, 900))));
  await page.keyboard.type(" +");
  await answered(page);
  assert.deepEqual(await editor.boundingBox(), size);
  await page.keyboard.type(" 4");
  await answered(page);
  await page.waitForFunction(() => document.querySelector("#assembly .body")?.scrollTop === 900);
});

check("markup in a program, a link or an input stays text", link('input s : str;\n"<img src=x onerror=alert(1)></script>" ^ s;\ntest "<b>" == "`<i>`";\nfail "<u>"', { show: ALL, "input.s": "<s>" }), async (page) => {
  assert.deepEqual(await values(page), ['"<img src=x onerror=alert(1)></script><s>"']);
  assert.match(await joined(page, ".failure"), /error: <u>/);
  assert.match(await joined(page, "#result .remark"), /right: "`<i>`"/);
  await page.locator(".cm-lintRange-error").first().hover();
  await page.locator(".cm-diagnostic").first().waitFor();
  assert.equal(await page.locator("body :is(img[src], b, i, u, s, script)").count(), 0);
});

for (const [name, damaged] of Object.entries({ "is cut short": link(BOOK).slice(0, -3), "is cut before its code": "#by=name&lev", "is no code": "#code=%%%", "expands hugely": link(" ".repeat(20_000_000)) })) {
  check(`a link that ${name} gets a message, and takes no text away`, damaged, async (page) => {
    await page.getByText("This link is damaged").waitFor();
    await paste(page, "6 * 7");
    await page.waitForURL((address) => address.hash !== damaged);
    await page.goto(site + damaged);
    await page.getByText("This link is damaged").waitFor();
    assert.deepEqual(await values(page), ["42"]);
  });
}

check("an endless loop gets a message, and typing goes on meanwhile", link("1"), async (page) => {
  await paste(page, "let rec loop n = loop (n + 1); loop 0 + 1");
  await answered(page);
  assert.match(await joined(page, ".failure"), /out of fuel.*may never finish/s);
  await type(page, "1");
  await page.waitForTimeout(300);
  await paste(page, "2 + 2");
  assert.deepEqual(await values(page), ["4"]);
});

check("a deep recursion gets a message in its place, and one of 1,000 calls its value", link("let rec sum n = ifz n then 0 else n + sum (n - 1);\nsum 1000;\nsum (0 - 1)", { level: "O0" }), async (page) => {
  assert.deepEqual(await values(page), ["500500"]);
  assert.match(await joined(page, ".failure"), /out of stack.*program:1.*base case/s);
});

check("a deep term and a value that grows without end get messages", link(`${"[".repeat(3000)}1${"]".repeat(3000)}`), async (page) => {
  assert.match(await joined(page, ".failure"), /A limit was reached.*nested/s);
  await paste(page, 'let rec grow s = ifz |s| then 0 else grow (s ^ s); grow "a"');
  await answered(page);
  assert.match(await joined(page, ".failure"), /out of memory/);
});

check("a huge paste gets a message, outlasts a reload, and can be undone", link("6 * 7"), async (page) => {
  const huge = "1 + 2;\n".repeat(200_000);
  await paste(page, huge);
  await answered(page);
  assert.match(await joined(page, ".failure"), /up to 100,000 characters/);
  await page.keyboard.press("ControlOrMeta+z");
  assert.deepEqual(await values(page), ["42"]);
  await paste(page, huge);
  await page.reload();
  await answered(page);
  assert.match(await program(page), /^1 \+ 2;\n1 \+ 2;/);
});

check("the keyboard reaches the editor, reads a type, and leaves again", link("not true"), async (page) => {
  const isInEditor = () => page.evaluate(() => document.activeElement?.matches(".cm-content"));
  for (let presses = 0; presses < 40 && !(await isInEditor()); presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("End");
  await page.locator("#status .type").waitFor();
  assert.deepEqual(await texts(page, "#status code"), ["true", ": bool"]);
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement?.ariaLabel), "Result");
});

check("on a phone the editor and the result are on the first screen, and nothing sticks out", "", async (page) => {
  const box = await page.locator("#result .value").boundingBox();
  assert.ok(box && box.y + box.height < PHONE.viewport.height);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  const control = await page.getByLabel("Untyped").boundingBox();
  assert.ok(control && control.x + control.width < PHONE.viewport.width);
  await page.getByRole("button", { name: "Step →" }).tap();
  assert.match(await joined(page, "#steps .counter"), /^1 \//);
}, PHONE);

check("the editor is dark where the system is, until the switch is pressed", "", async (page) => {
  const ink = () => page.locator(".cm-content").evaluate((content) => getComputedStyle(content).color);
  assert.equal(await ink(), "rgb(230, 232, 238)");
  await page.locator("#theme").click();
  assert.equal(await ink(), "rgb(30, 34, 48)");
}, { colorScheme: "dark" });

test("opened as a file, it says how to serve it", async () => {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(FOLDER, "index.html")).href);
  await answered(page);
  assert.match(await joined(page, ".failure"), /only from a web server/);
  await page.close();
});
