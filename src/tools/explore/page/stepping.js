// The controls of a pane that goes through an item one step at a time.

/**
 * @typedef {object} Stepped
 * @property {string} title
 * @property {Span} span
 * @property {number} last The position after all its steps.
 */

/** The pane that the arrow keys step when the reader is in neither. */
const USUAL_STEPPER = "steps";

/** @type {WeakMap<Element, (key: string) => boolean>} For each view: does what a key means, if it means anything. */
const steppers = new WeakMap();

/**
 * @param {string} id That of the pane.
 * @param {Stepped[]} items
 * @param {HTMLElement} view
 * @param {(item: number, position: number) => Span | null} draw Fills the view, and gives the place that matters.
 * @returns {Child[]}
 */
function steppingControls(id, items, view, draw) {
  const counter = element("output", "counter");
  const choice = element("select", "", ...items.map((item) => element("option", "", item.title)));
  const slider = Object.assign(element("input", ""), { type: "range", min: "0", value: "0", ariaLabel: "Step" });
  const kept = remembered.steppers.get(id) ?? { item: null, title: "", position: 0 };
  remembered.steppers.set(id, kept);
  // An edit may have moved the item that the reader chose, or changed it.
  const moved = kept.item === null || items[kept.item]?.title === kept.title ? -1 : items.findIndex(({ title }) => title === kept.title);
  if (moved >= 0) kept.item = moved;
  const selectedIndex = Math.min(kept.item ?? openingItem(items), items.length - 1);
  Object.assign(choice, { ariaLabel: "Item to step through", hidden: items.length === 1, selectedIndex });
  let position = 0;

  const show = (/** @type {number} */ wanted) => {
    const { last, title } = items[choice.selectedIndex];
    position = Math.max(0, Math.min(wanted, last));
    // If an edit has taken the chosen item away, another stands in for it until it is back.
    if (kept.item === null || kept.item === choice.selectedIndex) Object.assign(kept, { title, position });
    Object.assign(slider, { max: String(last), value: String(position) });
    counter.textContent = `${position} / ${last}`;
    back.ariaDisabled = start.ariaDisabled = String(position === 0);
    forward.ariaDisabled = end.ariaDisabled = String(position === last);
    return draw(choice.selectedIndex, position);
  };
  const go = (/** @type {number} */ wanted) => {
    if (kept.item !== null) kept.item = choice.selectedIndex;
    select(show(wanted), view.parentElement);
  };
  const start = button("«", () => go(0), "First step");
  const back = button("← Back", () => go(position - 1));
  const forward = button("Step →", () => go(position + 1));
  const end = button("»", () => go(Infinity), "Last step");
  forward.className = "primary";
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  choice.addEventListener("change", () => {
    kept.item = choice.selectedIndex;
    go(0);
  });

  view.classList.add("stepped");
  steppers.set(view, (key) => {
    const wanted = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: Infinity }[key];
    if (wanted !== undefined) go(wanted);
    return wanted !== undefined;
  });
  show(items[selectedIndex].title === kept.title ? kept.position : 0);
  return [start, back, forward, end, slider, counter, choice];
}

/** The arrows step from anywhere on the page, except in controls that have their own use for them. */
function startStepping() {
  document.addEventListener("keydown", (event) => {
    const { target } = targetOf(event);
    const inside = target.closest("#steps, #environments");
    const view = (inside ?? document.getElementById(USUAL_STEPPER) ?? document).querySelector(".stepped");
    const isTaken = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || target.closest("input, select, #editor");
    if (!view || isTaken || (!inside && !event.key.startsWith("Arrow"))) return;
    if (steppers.get(view)?.(event.key)) event.preventDefault();
  });
}
