// What running the program gave: its values, its tests and its error.

/** @returns {Drawing} */
function drawResult() {
  const { outcome, tests, error, engine } = page;
  const output = (/** @type {string | null} */ text) => (text ? [element("pre", "written", text)] : []);
  const results = (outcome?.results.parts ?? []).flatMap(({ written, value, type, span }) => [
    ...output(written),
    linked(element("div", "result", element("pre", "value", value), type && element("code", "type", `: ${type}`)), span),
  ]);
  results.push(...output(outcome?.written ?? null));
  const isSilent = !error && results.length === 0 && !outcome?.compiled;
  const content = [
    outcome && !(isSilent && outcome.verdict === "agree") ? verdict(outcome) : null,
    ...results,
    isSilent && !tests ? element("p", "", "The program has no expression, so it prints nothing.") : null,
    outcome?.compiled ? element("div", "compiled", element("h3", "", `From the ${engine}`), element("pre", "", outcome.compiled)) : null,
    error && element("div", "failure", element("h3", "", error.heading), report(error.report)),
    tests && tally(tests),
  ];
  return { content, cut: outcome?.results.cut };
}

/** @param {Outcome} outcome */
function verdict({ verdict, explanation }) {
  const heading = {
    agree: `✓ Interpreter and ${page.engine} agree.`,
    differ: `✗ Interpreter and ${page.engine} differ.`,
    unknown: `Interpreter and ${page.engine} are not compared.`,
  }[verdict];
  return element("p", `verdict ${verdict}`, element("strong", "", heading), " ", explanation);
}

/**
 * A message as the terminal shows it. Its prose wraps, but its excerpt must stay above its marks.
 * @param {string} text
 */
function report(text) {
  const lines = text.split(/(?<=\n)/);
  return element("pre", "", ...lines.map((line) => (/^[\d ]*\|/.test(line) ? line : element("span", "prose", line))));
}

/** @param {Tests} tests */
function tally({ passed, failed, stopped, not_run: notRun, are_confirmed: areConfirmed }) {
  const counts = [`${passed} passed`, `${failed} failed`];
  if (stopped > 0) counts.push(`${stopped} stopped at a limit`);
  if (notRun > 0) counts.push(`${notRun} not run`);
  const [state, sign] = failed > 0 ? ["fails", "✗ "] : stopped + notRun > 0 ? ["undecided", ""] : ["passes", "✓ "];
  const engines = areConfirmed ? `The ${page.engine} gives the same results.` : "Only the interpreter ran them.";
  const basis = page.is_typed ? engines : "Tests run only in a program that has a type.";
  return element("p", `tally ${state}`, element("strong", "", `${sign}Tests: ${counts.join(", ")}.`), " ", basis);
}
