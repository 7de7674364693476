// The stepper: one position, shown in the trace by value and in the trace by name.

/** The derivation of a step with more characters is an outline. */
const LONGEST_STEP_IN_A_TREE = 100;

/**
 * @param {Shown<Comparison>} comparisons
 * @returns {Drawing}
 */
function drawSteps({ parts: items, cut }) {
  if (items.length === 0) return { content: [cut ? null : note("Nothing in this program takes a step.")], cut };
  const runs = element("div", "runs");
  const counter = element("output", "counter");
  const choice = element("select", "", ...items.map((item) => element("option", "", item.title)));
  const slider = Object.assign(element("input", ""), { type: "range", min: "0", value: "0", ariaLabel: "Step" });
  choice.ariaLabel = "Item to step through";
  choice.hidden = items.length === 1;
  let position = 0;

  /** Draws both runs after this many steps, and gives the place of the redex by the page's own strategy. */
  const show = (/** @type {number} */ wanted) => {
    const item = items[choice.selectedIndex];
    const last = Math.max(...item.runs.map((run) => run.steps.length));
    position = Math.max(0, Math.min(wanted, last));
    Object.assign(slider, { max: String(last), value: String(position) });
    counter.textContent = `${position} / ${last}`;
    back.ariaDisabled = start.ariaDisabled = String(position === 0);
    forward.ariaDisabled = end.ariaDisabled = String(position === last);
    fill(runs, item.runs.map((run) => drawRun(run, position)));
    const redexes = item.runs.filter((run) => position < run.steps.length);
    return (redexes.find((run) => run.strategy === page.strategy) ?? redexes[0])?.steps[position].span ?? null;
  };
  const go = (/** @type {number} */ wanted) => select(show(wanted), runs.parentElement);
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
    const limit = target.closest("#steps") ? { Home: 0, End: Infinity }[event.key] : undefined;
    const wanted = { ArrowLeft: position - 1, ArrowRight: position + 1 }[event.key] ?? limit;
    const isTaken = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || target.matches("input, select");
    if (wanted === undefined || isTaken || !runs.isConnected) return;
    event.preventDefault();
    go(wanted);
  });
  show(0);
  return { controls: [start, back, forward, end, slider, counter, choice], content: [runs], cut };
}

/**
 * @param {Run} run
 * @param {number} position
 */
function drawRun({ strategy, steps, last, cost, ending }, position) {
  const price = cost ? `cost: ${counted(cost, "step")}` : "";
  const heading = element("h3", "", strategy, element("span", "cost", price));
  if (position >= steps.length) {
    const term = last === null ? null : element("code", ending ? "term" : "term value", last);
    const done = element("p", "instruction", `A value, after ${counted(steps.length, "step")}.`);
    return element("section", "run", heading, term, note(ending) ?? done);
  }
  const { term: [before, redex, after], span, rule, replacements, derivation: tree } = steps[position];
  const term = element("code", "term", before, linked(element("mark", "redex", redex), span), after);
  const instruction = element("p", "instruction", "The redex steps by ", element("strong", "", rule));
  replacements.forEach((text, index) => instruction.append(index ? " and " : ", with ", element("code", "", text)));
  const isLong = "Ok" in tree && tree.Ok.conclusion.length > LONGEST_STEP_IN_A_TREE;
  const proof = "Ok" in tree ? derivation(tree.Ok, unfolded(tree.Ok, Infinity)) : note(tree.Err);
  return element("section", "run", heading, term, instruction, element("div", isLong ? "derivations outline" : "derivations", proof));
}
