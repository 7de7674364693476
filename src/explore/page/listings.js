// The stages that are lines of text, and the passes with what each changed.

/** The words of ANF that are set apart from its names. */
const STEP_WORDS = /^(\s*)(fun|if|else|join|jump|return|tail|error|dup|drop)\b/;

/**
 * @param {Listing} listing
 * @param {(text: string) => Child[]} colour
 * @returns {Drawing}
 */
function drawListing({ parts, cut }, colour) {
  const line = (/** @type {Line} */ [text, span, change]) =>
    linked(element("div", `line ${change ?? ""}`, ...colour(text)), span);
  return { content: [element("div", "listing", ...parts.map(line))], cut };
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
 * @param {Shown<Pass>} passes
 * @returns {Drawing}
 */
function drawPasses({ parts: passes, cut }) {
  if (passes.length === 0) return { content: [], cut };
  const [shown, purpose] = [element("div", "changes"), element("p", "purpose")];
  const show = (/** @type {Pass} */ pass) => {
    const { content, cut } = drawListing(pass.changes, colourStep);
    const unchanged = pass.changes.parts.length === 0 ? "This pass changed no line of this program." : null;
    tabs.forEach((tab, index) => (tab.ariaPressed = String(passes[index] === pass)));
    fill(purpose, [element("strong", "", pass.name), " ", ...withCode(pass.purpose)]);
    fill(shown, [...content, note(cut ?? unchanged)]);
  };
  const tabs = passes.map((pass) => {
    const count = (/** @type {string} */ change) => pass.changes.parts.filter((line) => line[2] === change).length;
    const tab = button(pass.name, () => {
      show(pass);
      const [body, change] = [/** @type {Element} */ (shown.parentElement), shown.querySelector(".added, .removed")];
      mark(body);
      if (change) reveal(body, change);
    });
    tab.title = `${counted(count("added"), "line")} added, ${count("removed")} removed`;
    tab.classList.toggle("idle", pass.changes.parts.length === 0);
    return tab;
  });
  show(passes.find((pass) => pass.changes.parts.length > 0) ?? passes[0]);
  return { controls: [element("div", "passes", ...tabs), purpose], content: [shown], cut };
}
