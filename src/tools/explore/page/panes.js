// The panes: what each stage is for, and which are open.

/**
 * @typedef {object} Stage
 * @property {string} id
 * @property {string} title
 * @property {() => string} [purpose]
 * @property {() => Drawing | null} draw Null if the program did not get that far.
 */

/** @type {Record<string, Stage[]>} */
const PHASES = {
  Run: [
    {
      id: "steps",
      title: "Steps",
      purpose: () => "e → e′ rewrites one redex at a time. By value an argument is evaluated first; by name, at each use.",
      draw: () => page.steps && drawSteps(page.steps),
    },
    {
      id: "environments",
      title: "Environments",
      purpose: () => "e, ℰ ⇒ v substitutes nothing. A name is looked up along the arrows, and a closure keeps the environment that it was made in.",
      draw: () => page.environments && drawEnvironments(page.environments),
    },
    {
      id: "evaluation",
      title: "Evaluation",
      purpose: () => `e ⇓ v goes from a term to its value in one big step, here ${page.strategy}. Click a rule to fold it.`,
      draw: () => page.evaluation && drawDerivations("evaluation", page.evaluation),
    },
  ],
  Read: [
    {
      id: "tokens",
      title: "Tokens",
      purpose: () => "The lexer cuts the text into words and symbols, so the parser need not think about blanks or comments.",
      draw: () => page.tokens && drawListing(page.tokens, colourLabel),
    },
    {
      id: "syntax",
      title: "Syntax tree",
      purpose: () => "The parser groups the tokens by the grammar. Precedence is settled here, but names are still only text.",
      draw: () => page.syntax && drawListing(page.syntax, colourLabel),
    },
    {
      id: "binding",
      title: "Binding tree",
      purpose: () => "Sugar is gone, and each variable is tied to its binder. All the rules work on this tree.",
      draw: () => page.binding && drawBindingTrees(page.binding),
    },
  ],
  Check: [
    {
      id: "typing",
      title: "Typing",
      purpose: () => page.is_typed
        ? "Γ ⊢ e : τ, by one rule for each node: the proof that the program cannot get stuck. Click a rule to fold it."
        : "The program has no type. This is how far the checker got: ??? marks where no rule applies.",
      draw: () => page.typing && drawDerivations("typing", page.typing),
    },
  ],
  Compile: [
    {
      id: "anf",
      title: "ANF",
      purpose: () => "A-normal form names every result (%1, %2), so its lines give the order of evaluation.",
      draw: () => page.compiled && drawListing(page.compiled.anf, colourStep),
    },
    {
      id: "passes",
      title: "Passes",
      purpose: () => "Each rewrites the ANF and keeps its meaning.",
      draw: () => page.compiled && drawPasses(page.compiled.passes),
    },
    {
      id: "counted",
      title: "Counted ANF",
      purpose: () => "The ANF after all passes. dup and drop count references, so no collector is needed; & marks what is borrowed.",
      draw: () => page.compiled && drawListing(page.compiled.counted, colourStep),
    },
    {
      id: "clif",
      title: "Cranelift IR",
      purpose: () => "Blocks of operations on machine words, for any processor. Tags and overflow checks become explicit.",
      draw: () => page.compiled && drawListing(page.compiled.clif, colourClif),
    },
    {
      id: "assembly",
      title: "Assembly",
      purpose: () => "What the processor runs, once Cranelift has chosen its registers. A small number n is held as 2n.",
      draw: () => page.compiled && drawListing(page.compiled.assembly, colourAssembly),
    },
  ],
};
const STAGES = Object.values(PHASES).flat();

/**
 * A pane is drawn when it is first opened, and keeps its state while it is closed.
 * @type {Map<Stage, HTMLElement>}
 */
const panes = new Map();

/**
 * @param {Stage} stage
 * @param {HTMLElement} [earlier] The pane that it replaces, whose size it takes over.
 */
function drawPane({ id, title, purpose, draw }, earlier) {
  const reason = page.outcome ? "only a program with a type is compiled" : page.error?.message;
  const unreached = element("p", "unreached", ...withCode(`The program did not get this far: ${reason}.`));
  /** @type {Drawing | null} */
  const drawing = supply.has(id) ? draw() : { content: [awaited()] };
  const { content, controls = [], actions = [], cut, fit } = drawing ?? { content: [unreached] };
  const body = Object.assign(element("div", "body", ...content), { tabIndex: 0, role: "group", ariaLabel: title });
  const enlarge = button("⤢", () => (enlarge.ariaPressed = String(pane.classList.toggle("large"))), `Enlarge ${title}`);
  enlarge.className = "enlarge";
  const pane = element(
    "section",
    "pane",
    element("div", "heading", element("h2", "", title), ...actions, purpose ? enlarge : null),
    purpose ? element("p", "purpose", purpose()) : null,
    controls.length > 0 ? element("div", "controls", ...controls) : null,
    body,
    note(cut),
  );
  pane.id = id;
  enlarge.ariaPressed = String(pane.classList.toggle("large", earlier?.classList.contains("large") ?? false));
  // While the program has an error, the panes open on that, and the reader's place is kept for later.
  const place = page.error ? undefined : remembered.scrolls.get(id);
  if (!page.error) body.addEventListener("scroll", () => remembered.scrolls.set(id, { top: body.scrollTop, left: body.scrollLeft }));

  // Opening a pane changes its width too, and that of its neighbours.
  let width = 0;
  const settle = () => {
    if (width === pane.offsetWidth) return;
    const isFirst = width === 0;
    width = pane.offsetWidth;
    fit?.();
    if (isFirst && place?.top) return body.scrollTo(place);
    const marked = isFirst && !focused ? null : mark(body);
    const chief = marked ?? body.querySelector(".first-seen, .failure, .remark.wrong, .added, .removed") ?? body.querySelector(".remark.doubtful");
    if (chief) reveal(body, chief);
  };
  new ResizeObserver(settle).observe(pane);
  return pane;
}

/**
 * Makes these the panes in a column, and leaves those that are there already where they are.
 * @param {HTMLElement} column
 * @param {Stage[]} stages
 */
function showPanes(column, stages) {
  for (const [stage, pane] of panes) {
    if (pane.parentElement === column && !stages.includes(stage)) pane.remove();
  }
  stages.forEach((stage, index) => {
    const pane = panes.get(stage) ?? drawPane(stage);
    panes.set(stage, pane);
    if (!pane.isConnected) column.insertBefore(pane, column.children[index] ?? null);
  });
}

/**
 * Draws every open pane from new data.
 * @param {Page} data
 */
function showPage(data) {
  page = data;
  places = findPlaces();
  openPanes().forEach(([stage, pane]) => redrawPane(stage, pane));
  selected = focused = null;
  describe(null);
}

/**
 * Takes more data about the same program. Only what has waited for it is drawn again.
 * @param {Page} data
 */
function supplement(data) {
  page = data;
  for (const [stage, pane] of openPanes().filter(([, pane]) => pane.querySelector(".awaited"))) {
    // A stepper keeps its controls, which the reader may be holding, and only shows its position again.
    const slider = pane.querySelector("input[type=range]");
    if (slider) slider.dispatchEvent(new Event("input"));
    else redrawPane(stage, pane);
  }
}

/** Forgets the closed ones, so that they are drawn afresh when they are opened. */
function openPanes() {
  for (const [stage, pane] of panes) {
    if (!pane.isConnected) panes.delete(stage);
  }
  return [...panes];
}

/** @type {(stage: Stage, pane: HTMLElement) => void} */
function redrawPane(stage, pane) {
  const [later, hadFocus] = [drawPane(stage, pane), pane.contains(document.activeElement)];
  pane.replaceWith(later);
  if (hadFocus) /** @type {HTMLElement} */ (later.querySelector(".body")).focus({ preventScroll: true });
  panes.set(stage, later);
}

/** What the address has after its `#`, as in `page.html#show=anf,assembly`. */
const readAddress = () => new URLSearchParams(location.hash.slice(1));

/** @param {URLSearchParams} settings */
function writeAddress(settings) {
  history.replaceState(history.state, "", `#${String(settings).replaceAll("%2C", ",")}`);
}

/**
 * The stages that the address names.
 * @param {string[]} usual Their ids, if it names none.
 */
function chosenStages(usual) {
  const ids = readAddress().get("show")?.split(",") ?? usual;
  return STAGES.filter(({ id }) => ids.includes(id));
}

/**
 * Opens those stages, and makes the buttons that choose them.
 * @param {string[]} usual
 */
function startPanes(usual) {
  /** @type {Map<Stage, HTMLElement>} */
  const switches = new Map();
  const update = () => {
    const chosen = chosenStages(usual);
    switches.forEach((made, stage) => (made.ariaPressed = String(chosen.includes(stage))));
    showPanes(byId("stages"), chosen);
  };
  const toggle = (/** @type {Stage} */ stage) => {
    const [chosen, address] = [chosenStages(usual), readAddress()];
    const ids = STAGES.filter((other) => chosen.includes(other) !== (other === stage)).map((other) => other.id);
    address.set("show", ids.join(","));
    writeAddress(address);
    update();
    panes.get(stage)?.scrollIntoView({ block: "nearest" });
  };
  for (const [phase, stages] of Object.entries(PHASES)) {
    const made = stages.map((stage) => button(stage.title, () => toggle(stage)));
    stages.forEach((stage, index) => switches.set(stage, made[index]));
    byId("choices").append(element("div", "phase", element("span", "", phase), ...made));
  }
  byId("theme").addEventListener("click", () => document.documentElement.classList.toggle("inverted"));
  addEventListener("hashchange", update);
  update();
  startLinking();
  startStepping();
}
