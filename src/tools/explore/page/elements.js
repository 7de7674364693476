// The page's data, and the making of elements. A string only ever becomes a text node, never markup.

/** @type {Page} The explorer sets it once, and the playground after each edit. */
let page;

/** The reader's choices in the panes, which outlast an edit. */
const remembered = {
  pass: "",
  /** The position that the Steps pane shows. */
  step: 0,
  /** @type {Map<string, boolean>} By the pane's id: whether its trees are outlines. */
  outlines: new Map(),
  /** @type {Map<string, ScrollToOptions>} By the pane's id. */
  scrolls: new Map(),
  /** @type {Map<string, { item: number | null, title: string, position: number }>} By the pane's id. */
  steppers: new Map(),
};

/** The explorer's data is whole. The playground's has only what is in sight, so it replaces these. */
const supply = {
  has: (/** @type {string} */ _pane) => true,
  askForMore() {},
};

/** @typedef {Node | string | null} Child */

/**
 * What a stage puts in its pane.
 * @typedef {object} Drawing
 * @property {Child[]} content
 * @property {Child[]} [controls] These stay in view above the content.
 * @property {Child[]} [actions] These stand beside the title.
 * @property {string | null} [cut]
 * @property {() => void} [fit] Is called when the pane has a new width.
 */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  fill(made, children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
function fill(parent, children) {
  parent.replaceChildren(...children.filter((child) => child !== null));
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  fill(made, children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {string} [label] What it does, if the text is only a sign.
 */
function button(text, action, label) {
  const made = element("button", "", text);
  made.type = "button";
  if (label) made.ariaLabel = made.title = label;
  made.addEventListener("click", action);
  return made;
}

/** @param {string | null | undefined} text */
function note(text) {
  return text ? element("p", "note", text) : null;
}

/** Stands for what the data lacks, until `supplement` brings it. */
function awaited() {
  supply.askForMore();
  return element("p", "unreached awaited", "Working…");
}

/**
 * A message, with what it has in backquotes set as code.
 * @param {string} message
 */
function withCode(message) {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * A remark's lines of help. Those of a test are its two sides, in which a backquote is the program's own.
 * @param {Remark} remark
 */
function helpOf({ kind, help }) {
  const isSide = (/** @type {string} */ text) => kind === "test" && /^( left|right): /.test(text);
  return help.map((text) => (isSide(text) ? element("span", "help sides", text) : element("span", "help", ...withCode(text))));
}

/**
 * @param {number | string} count
 * @param {string} thing
 */
function counted(count, thing) {
  return `${count} ${thing}${String(count) === "1" ? "" : "s"}`;
}

/**
 * Scrolls a pane's body, and not the page, until a piece of it can be seen.
 * @param {Element} body
 * @param {Element} piece
 */
function reveal(body, piece) {
  const [frame, box] = [body.getBoundingClientRect(), piece.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.top + body.clientHeight) {
    body.scrollTop += box.top - frame.top - body.clientHeight / 3;
  }
  if (piece.matches(".line")) {
    body.scrollLeft = 0;
  } else if (box.left < frame.left || box.right > frame.left + body.clientWidth) {
    body.scrollLeft += box.left - frame.left - Math.max(0, body.clientWidth - box.width) / 2;
  }
}
