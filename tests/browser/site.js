// Serves the playground's folder as a plain host would, and works the page.

import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { PROJECT } from "./driver.js";

/** @typedef {import("playwright-core").Page} Page */

export const FOLDER = join(PROJECT, "target/playground");
export const ALL = "tokens,syntax,binding,typing,anf,passes,counted,clif,assembly,steps,environments,evaluation";

/** The folder is not at the top of the site, and the host knows nothing of WebAssembly. */
export async function serve() {
  /** @type {Record<string, string>} */
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer(({ url = "" }, response) => {
    const name = url === "/course/" ? "index.html" : basename(url);
    if (!url.startsWith("/course/") || !existsSync(join(FOLDER, name))) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(name)] ?? "application/octet-stream" }).end(readFileSync(join(FOLDER, name)));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/course/`;
}

/**
 * What follows the site's address in a link, made as docs/playground.md says.
 * @param {string} program
 * @param {Record<string, string>} settings
 */
export function link(program, settings = {}) {
  return `#${new URLSearchParams({ ...settings, code: deflateSync(program).toString("base64url") })}`;
}

/** @param {Page} page */
export async function answered(page) {
  await page.locator("body:not(.waiting) #result").waitFor({ timeout: 60_000 });
}

/**
 * Replaces the program, as pasting does.
 * @param {Page} page
 * @param {string} program
 */
export async function paste(page, program) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.locator(".cm-content").evaluate((content, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, program);
}
