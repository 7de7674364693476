// Makes docs/images/explorer.png: `npm run screenshot`, after `cargo build`.

import { join } from "node:path";
import { PROJECT, explore, launch } from "./driver.js";

const PROGRAM = `// By name, n + 1 runs twice.

input n : num = 6;

let x be n + 1 in x * x`;

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1500, height: 1030 }, deviceScaleFactor: 1.5 });
await page.goto(explore("square.e", PROGRAM).address);
await page.locator("#source .symbol", { hasText: "+" }).click();
await page.screenshot({ path: join(PROJECT, "docs/images/explorer.png") });
await browser.close();
