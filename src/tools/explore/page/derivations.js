// Derivations as trees that fold: premises over a line, or indented under their conclusion.

/** The judgements of a tree that are unfolded at first. */
const UNFOLDED = 24;
/** A tree shrinks this far to fit its pane. One that is wider still reads better as an outline. */
const SMALLEST_SCALE = 0.72;
/** A context of more characters is written once, and stands as … in the premises that inherit it. */
const LONGEST_REPEATED = 12;
/** A judgement, split at the sign at its heart. */
const RELATION = /^(.*?) (⊢|⇓|→) (.*)$/s;

/**
 * @param {string} id That of the pane.
 * @param {Shown<Derivation>} forest
 * @returns {Drawing}
 */
function drawDerivations(id, { parts, cut }) {
  const trees = element("div", "derivations");
  // As the reader has chosen, or else as fits.
  const lay = () => {
    trees.classList.remove("outline");
    trees.style.zoom = "1";
    const scale = Math.min(1, (0.95 * (trees.parentElement?.clientWidth ?? 0)) / trees.scrollWidth);
    const isOutline = remembered.outlines.get(id) ?? scale < SMALLEST_SCALE;
    outline.ariaPressed = String(trees.classList.toggle("outline", isOutline));
    if (!isOutline) trees.style.zoom = String(Math.max(scale, SMALLEST_SCALE));
  };
  const draw = (/** @type {number} */ budget) => fill(trees, parts.map((tree) => derivation(tree, unfolded(tree, budget))));
  const redraw = (/** @type {number} */ budget) => {
    draw(budget);
    lay();
    mark(/** @type {Element} */ (trees.parentElement));
  };
  const outline = button("Outline", () => {
    remembered.outlines.set(id, !trees.classList.contains("outline"));
    lay();
  });
  draw(UNFOLDED);
  // The innermost judgement that fails, or else the root of the first expression's tree.
  const failing = [...trees.querySelectorAll(".unknown")].find((tree) => !tree.querySelector(".unknown"));
  const root = trees.children[openingItem(parts)];
  const first = (failing ?? root)?.querySelector(":scope > .conclusion");
  first?.classList.add("first-seen");
  const actions = [button("Unfold all", () => redraw(Infinity)), button("Fold all", () => redraw(0)), outline];
  return { actions: parts.length > 0 ? actions : [], content: [trees], cut, fit: lay };
}

/**
 * The judgements whose premises are shown: those nearest the root, and all on the way to a failure.
 * @param {Derivation} root
 * @param {number} budget
 */
function unfolded(root, budget) {
  /** @type {Set<Derivation>} */
  const open = new Set();
  const seen = [root];
  for (const tree of seen) {
    const premises = tree.premises ?? [];
    if (seen.length + premises.length <= budget || (budget > 0 && fails(tree))) {
      open.add(tree);
      seen.push(...premises);
    }
  }
  return open;
}

/** @type {(tree: Derivation) => boolean} */
const fails = (tree) => tree.rule === "???" || (tree.premises ?? []).some(fails);

/**
 * @param {Derivation} tree
 * @param {Set<Derivation>} open
 * @param {string} inherited The context of the judgement that this is a premise of.
 * @returns {HTMLElement}
 */
function derivation(tree, open, inherited = "") {
  const [, before = "", sign, after] = RELATION.exec(tree.conclusion) ?? [];
  const premises = element("div", "premises");
  const draw = () => {
    const shown = open.has(tree) ? tree.premises?.map((premise) => derivation(premise, open, before)) : undefined;
    fill(premises, shown ?? [element("span", "folded", tree.premises ? "⋮" : "…")]);
    if (tree.premises?.length) rule.ariaExpanded = String(open.has(tree));
  };
  const toggle = () => {
    const body = premises.closest(".body");
    const from = rule.getBoundingClientRect();
    if (!open.delete(tree)) open.add(tree);
    draw();
    // The tree grows around the button, which stays under the pointer.
    const to = rule.getBoundingClientRect();
    body?.scrollBy(to.left - from.left, to.top - from.top);
    if (body) mark(body);
  };
  const rule = tree.premises?.length ? button(tree.rule, toggle) : element("span", "", tree.rule);
  rule.className = "rule";
  if (tree.premises?.length !== 0) draw();

  const subject = sign === "⊢" ? context(before, inherited) : before;
  const text = sign ? [subject, element("span", "relation", ` ${sign} `), after] : [tree.conclusion];
  const conclusion = linked(element("code", "conclusion", ...text), tree.span);
  return element("div", tree.rule === "???" ? "derivation unknown" : "derivation", conclusion, rule, premises);
}

/**
 * @param {string} whole
 * @param {string} inherited
 */
function context(whole, inherited) {
  // The curly notation has its contexts in brackets.
  const opening = whole.startsWith("[") ? "[" : "";
  const shared = inherited.replace(/\]$/, "");
  const isElided = shared.length > LONGEST_REPEATED && whole.startsWith(shared);
  const made = element("span", "context", isElided ? `${opening}…${whole.slice(shared.length)}` : whole);
  if (isElided) made.title = whole;
  return made;
}
