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
  const stepped = items.map(({ title, span, runs }) => ({ title, span, last: Math.max(...runs.map((run) => run.steps.length)) }));
  // The place that matters is the redex by the page's own strategy.
  const controls = steppingControls("steps", stepped, runs, (item, position) => {
    remembered.step = position;
    // More steps may have come since the pane was drawn.
    const both = (page.steps?.parts ?? items)[item].runs;
    fill(runs, both.map((run) => drawRun(run, position)));
    const redexes = both.filter((run) => position < run.steps.length);
    return (redexes.find((run) => run.strategy === page.strategy) ?? redexes[0])?.steps[position]?.span ?? null;
  });
  return { controls, content: [runs], cut };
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
  const step = steps[position];
  if (!step) return element("section", "run", heading, awaited());
  const { term: [before, redex, after], span, rule, replacements, derivation: tree } = step;
  const term = element("code", "term", before, linked(element("mark", "redex", redex), span), after);
  const instruction = element("p", "instruction", "The redex steps by ", element("strong", "", rule));
  replacements.forEach((text, index) => instruction.append(index ? " and " : ", with ", element("code", "", text)));
  const isLong = "Ok" in tree && tree.Ok.conclusion.length > LONGEST_STEP_IN_A_TREE;
  const proof = "Ok" in tree ? derivation(tree.Ok, unfolded(tree.Ok, Infinity)) : note(tree.Err);
  return element("section", "run", heading, term, instruction, element("div", isLong ? "derivations outline" : "derivations", proof));
}
