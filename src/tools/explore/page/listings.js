// The stages that are lines of text, and the passes with what each changed.

/** A block is laid out and coloured only once it is in sight. */
const LINES_IN_A_BLOCK = 50;
/** The words of ANF that are set apart from its names. */
const STEP_WORDS = /^(\s*)(fun|if|else|when|join|jump|return|tail|error|dup|drop)\b/;

/**
 * @param {Listing} listing
 * @param {(text: string) => Child[]} colour
 * @returns {Drawing}
 */
function drawListing({ parts, cut }, colour) {
  const blocks = [];
  for (let start = 0; start < parts.length; start += LINES_IN_A_BLOCK) {
    const own = parts.slice(start, start + LINES_IN_A_BLOCK);
    const lines = own.map(([text, span, change]) => linked(element("div", `line ${change ?? ""}`, text), span));
    const block = element("div", "block", ...lines);
    block.style.setProperty("--lines", String(lines.length));
    block.addEventListener("contentvisibilityautostatechange", (event) => {
      const isInSight = !(/** @type {ContentVisibilityAutoStateChangeEvent} */ (event).skipped);
      if (isInSight) lines.forEach((line, index) => fill(line, colour(own[index][0])));
    });
    blocks.push(block);
  }
  return { content: [element("div", "listing", ...blocks)], cut };
}

/**
 * Colours the part of a line that a pattern's second group matches. Its first group is all before that.
 * @param {RegExp} pattern
 * @param {string} className
 * @returns {(text: string) => Child[]}
 */
function colouring(pattern, className) {
  return (text) => {
    const match = pattern.exec(text);
    return match ? [match[1], element("span", className, match[2]), text.slice(match[0].length)] : [text];
  };
}

const colourLabel = colouring(/^(\s*)(\S+)/, "keyword");
const colourStep = colouring(STEP_WORDS, "keyword");
const colourClif = colouring(/^()(;.*|function|block\d+)/, "keyword");

/** @param {string} text */
function colourAssembly(text) {
  const [, address, mnemonic, operands] = /^(\s+[0-9a-f]+:\s+)(\S+)(.*)/.exec(text) ?? [];
  if (!address) return [element("strong", "", text)];
  return [element("span", "gap", address.slice(2)), element("span", "keyword", mnemonic), operands];
}

/**
 * The runs that changed the program can be stepped through. A pass that never did is listed once, after them.
 * @param {Shown<Pass>} passes
 * @returns {Drawing}
 */
function drawPasses({ parts: runs, cut }) {
  if (runs.length === 0) return { content: [], cut };
  const busy = runs.filter((pass) => pass.changes.parts.length > 0);
  const isFirstOfItsName = (/** @type {Pass} */ pass) => runs.find(({ name }) => name === pass.name) === pass;
  const idle = runs.filter((pass) => isFirstOfItsName(pass) && !busy.some(({ name }) => name === pass.name));
  const unchanged = Object.assign(element("optgroup", ""), { label: "Changed no line" });
  fill(unchanged, idle.map(({ name }) => element("option", "", name)));
  const options = busy.map((pass, index) => element("option", "", `${index + 1}/${busy.length} ${summary(pass)}`));
  const choice = Object.assign(element("select", "", ...options, idle.length > 0 ? unchanged : null), { ariaLabel: "Pass" });
  const shown = element("div", "changes");
  const purpose = element("p", "purpose");

  const show = (/** @type {number} */ wanted) => {
    choice.selectedIndex = Math.max(0, Math.min(wanted, choice.length - 1));
    const pass = [...busy, ...idle][choice.selectedIndex];
    const { content, cut } = drawListing(pass.changes, colourStep);
    fill(purpose, withCode(pass.purpose));
    fill(shown, [...content, note(busy.includes(pass) ? cut : "This pass changed no line of this program.")]);
    const body = shown.parentElement;
    const change = shown.querySelector(".added, .removed");
    if (body) remembered.pass = pass.name;
    if (body) mark(body);
    if (body && change) reveal(body, change);
  };
  choice.addEventListener("change", () => show(choice.selectedIndex));
  const back = button("‹", () => show(choice.selectedIndex - 1), "Previous pass");
  const forward = button("›", () => show(choice.selectedIndex + 1), "Next pass");
  show([...busy, ...idle].findIndex(({ name }) => name === remembered.pass));
  return { controls: [back, forward, choice, purpose], content: [shown], cut };
}

/** @param {Pass} pass */
function summary({ name, changes }) {
  const [added, removed] = ["added", "removed"].map((change) => changes.parts.filter((line) => line[2] === change));
  return `${name}  +${added.length} −${removed.length}`;
}
