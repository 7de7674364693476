// The controls of a pane that goes through an item one step at a time.

/**
 * @typedef {object} Stepped
 * @property {string} title
 * @property {Span} span
 * @property {number} last The position after all its steps.
 */

/** The pane that the arrow keys step when the reader is in neither. */
const USUAL_STEPPER = "steps";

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
  Object.assign(choice, { ariaLabel: "Item to step through", hidden: items.length === 1, selectedIndex: openingItem(items) });
  let position = 0;

  const show = (/** @type {number} */ wanted) => {
    const { last } = items[choice.selectedIndex];
    position = Math.max(0, Math.min(wanted, last));
    Object.assign(slider, { max: String(last), value: String(position) });
    counter.textContent = `${position} / ${last}`;
    back.ariaDisabled = start.ariaDisabled = String(position === 0);
    forward.ariaDisabled = end.ariaDisabled = String(position === last);
    return draw(choice.selectedIndex, position);
  };
  const go = (/** @type {number} */ wanted) => select(show(wanted), view.parentElement);
  const start = button("«", () => go(0), "First step");
  const back = button("← Back", () => go(position - 1));
  const forward = button("Step →", () => go(position + 1));
  const end = button("»", () => go(Infinity), "Last step");
  forward.className = "primary";
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  choice.addEventListener("change", () => go(0));

  document.addEventListener("keydown", (event) => {
    const { target } = targetOf(event);
    // The arrows step from anywhere on the page, except in controls that have their own use for them.
    const inside = target.closest("#steps, #environments");
    const stepped = inside ?? document.getElementById(USUAL_STEPPER) ?? view.closest(".pane");
    const limit = inside ? { Home: 0, End: Infinity }[event.key] : undefined;
    const wanted = { ArrowLeft: position - 1, ArrowRight: position + 1 }[event.key] ?? limit;
    const isTaken = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || target.matches("input, select");
    if (wanted === undefined || isTaken || !view.isConnected || stepped?.id !== id) return;
    event.preventDefault();
    go(wanted);
  });
  show(0);
  return [start, back, forward, end, slider, counter, choice];
}
