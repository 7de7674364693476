// Runs bigstep, and starts the Chromium that opens its pages.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
const BIGSTEP = resolve(PROJECT, process.env.BIGSTEP ?? "target/debug/bigstep");

const scratch = mkdtempSync(join(tmpdir(), "bigstep-pages-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/**
 * Runs `bigstep explore` on a program, and gives the page's address and the exit status.
 * @param {string} name
 * @param {string} text
 * @param {string[]} flags
 */
export function explore(name, text, ...flags) {
  const { cwd, status } = command({ [name]: text }, "explore", name, "-o", "page.html", ...flags);
  return { address: pathToFileURL(join(cwd, "page.html")).href, status };
}

/** Starts the browser that CHROMIUM names, or else the `chromium` on the PATH. */
export function launch() {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("there is no `chromium` on the PATH: install it, or name it in CHROMIUM");
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}

/**
 * Runs the command in a folder that has these files.
 * @param {Record<string, string>} files
 * @param {string[]} words
 */
export function command(files, ...words) {
  const cwd = mkdtempSync(join(scratch, "command-"));
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(cwd, name), text));
  const { status, stdout, stderr, error } = spawnSync(BIGSTEP, words, { cwd, encoding: "utf8", maxBuffer: 1 << 28, timeout: 60_000 });
  if (error) throw new Error(`cannot run ${BIGSTEP}: build it, or name it in BIGSTEP`, { cause: error });
  return { cwd, status, stdout, stderr };
}
