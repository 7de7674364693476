// Makes the manual's two pictures of the pages: `npm run screenshot`, after `cargo build` and `.ci/playground build`.

import { join } from "node:path";
import { PROJECT, explore, launch } from "./driver.js";
import { answered, serve } from "./site.js";

const PROGRAM = `// By name, n + 1 runs twice.

input n : num = 6;

let x be n + 1 in x * x`;

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1500, height: 1030 }, deviceScaleFactor: 1.5 });
await page.goto(explore("square.e", PROGRAM).address);
await page.locator("#source .symbol", { hasText: "+" }).click();
await page.screenshot({ path: join(PROJECT, "docs/images/explorer.png") });

const playground = await browser.newPage({ viewport: { width: 1400, height: 720 }, deviceScaleFactor: 1.5 });
await playground.goto(`${await serve()}#show=steps,assembly,anf`);
await answered(playground);
await playground.locator("#steps .term").first().click();
await playground.screenshot({ path: join(PROJECT, "docs/images/playground.png") });
await browser.close();
