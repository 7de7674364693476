// Keeping the work in the address, so that a link shares it and a reload loses nothing. docs/playground.md has the
// format. Links are handed out to classes, so it must stay readable.

import { LONGEST_PROGRAM } from "./compiler.js";

/** @type {Settings} */
export const USUAL = { notation: "any", by: "value", level: "O1", target: "x86_64", untyped: false };
/** @type {Record<string, string[]>} */
const CHOICES = { notation: ["any", "infix", "abstract", "curly"], by: ["value", "name"], level: ["O0", "O1"], target: ["x86_64", "aarch64"] };
const INPUT = "input.";

/** Counts the changes, so that a slow compression cannot overwrite a later one. */
let changes = 0;

/**
 * @returns {Promise<Work | null>} Null if the address has no program.
 * @throws If the link is damaged.
 */
export async function workInAddress() {
  const address = readAddress();
  const code = address.get("code");
  // The code comes last, so settings without it are the start of a link.
  if (code === null && [...address.keys()].some((name) => name !== "show")) throw new SyntaxError("the link has no program");
  if (code === null) return null;
  const chosen = [...address].filter(([name, value]) => Object.hasOwn(CHOICES, name) && CHOICES[name].includes(value));
  const inputs = [...address].filter(([name]) => name.startsWith(INPUT)).map(([name, value]) => [name.slice(INPUT.length), value]);
  const settings = { ...USUAL, ...Object.fromEntries(chosen), untyped: address.has("untyped") };
  return { ...settings, inputs: Object.fromEntries(inputs), program: await unpack(code) };
}

/**
 * Gives whether the address now has the work. It has not if the program is too long, or has changed meanwhile.
 * @param {Work} work
 */
export async function putInAddress(work) {
  const [change, key] = [changes, draftKey()];
  if (work.program.length > LONGEST_PROGRAM) return false;
  const code = await pack(work.program);
  if (change !== changes || key !== draftKey()) return false;
  const address = new URLSearchParams([...readAddress()].filter(([name]) => name === "show"));
  for (const name of /** @type {Exclude<keyof Settings, "untyped">[]} */ (Object.keys(CHOICES))) {
    if (work[name] !== USUAL[name]) address.set(name, work[name]);
  }
  if (work.untyped) address.set("untyped", "yes");
  Object.entries(work.inputs).forEach(([name, value]) => address.set(INPUT + name, value));
  // The code comes last. It has a checksum, so a link that is cut short anywhere in it is found out.
  address.set("code", code);
  writeAddress(address);
  inStorage((storage) => storage.removeItem(key));
  onbeforeunload = null;
  return true;
}

/** The work waits in the tab's storage while the address is behind it. Each entry of the history has its own place. */
function draftKey() {
  if (history.state === null) history.replaceState(Math.random(), "");
  return `draft ${history.state}`;
}

/**
 * Unlike the address, this is written at once. If the browser refuses, it asks the user before leaving the page.
 * @param {Work} work
 */
export function keepDraft(work) {
  changes++;
  const isKept = inStorage((storage) => {
    storage.setItem(draftKey(), JSON.stringify(work));
    return true;
  });
  onbeforeunload = isKept ? null : (event) => event.preventDefault();
}

/** @returns {Work | null} What was typed after the address was last written. */
export function draft() {
  return inStorage((storage) => JSON.parse(storage.getItem(draftKey()) ?? "null"));
}

/**
 * The storage may be full, or forbidden.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function inStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

/** @param {string} text */
async function pack(text) {
  const compressed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(compressed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} code */
async function unpack(code) {
  const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const expanded = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = expanded.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    // A short link can expand a thousandfold.
    if (text.length > LONGEST_PROGRAM) throw new RangeError("the link's program is too long");
  }
  return text;
}
