// Makes the playground's folder: `node build.js COMPILER.wasm FOLDER`. `.ci/playground` calls it.

import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const [compiler, folder] = process.argv.slice(2);
const EXPLORER = "../src/tools/explore/page";
const SUFFIXES_OF_PROGRAMS = [".e", ".f", ".abt", ".plai", ".rkt"];

/** @type {(name: string, paths: string[]) => void} */
const concatenate = (name, paths) => writeFileSync(join(folder, name), paths.map((path) => readFileSync(path, "utf8")).join("\n"));

mkdirSync(folder, { recursive: true });
copyFileSync(compiler, join(folder, "bigstep.wasm"));
copyFileSync("index.html", join(folder, "index.html"));
copyFileSync("node_modules/@codemirror/view/LICENSE", join(folder, "codemirror-licence.txt"));
concatenate("style.css", [join(EXPLORER, "frame.css"), join(EXPLORER, "stages.css"), "editor.css"]);
// The explorer's scripts stay as they are. What they declare is global, so the playground's modules can use it.
const shared = readdirSync(EXPLORER).filter((name) => name.endsWith(".js") && name !== "start.js");
concatenate("panes.js", shared.map((name) => join(EXPLORER, name)));
buildSync({
  entryPoints: ["main.js", "worker.js"],
  outdir: folder,
  bundle: true,
  minify: true,
  loader: Object.fromEntries(SUFFIXES_OF_PROGRAMS.map((suffix) => [suffix, "text"])),
});
