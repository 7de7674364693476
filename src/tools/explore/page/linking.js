// Linked marking: one span is in focus, and every pane marks its pieces that lie within that span.

/** @type {WeakMap<Element, Span>} */
const spans = new WeakMap();
/** @type {ReturnType<typeof findPlaces>} */
let places;
/** @type {((span: Span | null, origin: Element | null) => void)[]} What marks itself, as the playground's editor does. */
const followers = [];

/** What was clicked or reached by keys. It is in focus whenever the pointer is over no piece. */
let selected = /** @type {Span | null} */ (null);
let focused = /** @type {Span | null} */ (null);

/** What the page has at each span. */
function findPlaces() {
  /** @type {(node: BindingNode) => BindingNode[]} */
  const withDescendants = (node) => [node, ...node.children.flatMap(withDescendants)];
  const nodes = (page.binding?.parts ?? []).flatMap(withDescendants);
  // A program that has no binding tree may still have a syntax tree.
  const phrases = page.binding ? [] : (page.syntax?.parts ?? []).map(([, span]) => span);
  return {
    nodes,
    pieces: page.source.parts.flatMap((file) => file.lines.flat()),
    terms: [...nodes.map((node) => node.span), ...page.types.map(([span]) => span), ...phrases],
    types: new Map(page.types.map(([span, type]) => [String(span), type])),
  };
}

/**
 * Makes an element a piece that can be pointed at and marked, unless its span is nowhere.
 * @template {Element} Linked
 * @param {Linked} piece
 * @param {Span} span
 */
function linked(piece, span) {
  if (span[0] > 0) {
    piece.classList.add("piece");
    spans.set(piece, span);
  }
  return piece;
}

const spanOf = (/** @type {Element} */ piece) => /** @type {Span} */ (spans.get(piece));
const within = (/** @type {Span} */ inner, /** @type {Span} */ outer) => outer[0] <= inner[0] && inner[1] <= outer[1];
const same = (/** @type {Span} */ first, /** @type {Span} */ second) => within(first, second) && within(second, first);

/**
 * The index of the item that a pane opens on: the one that fails, or else the first expression.
 * @param {{ span: Span }[]} items
 */
function openingItem(items) {
  const opening = page.error?.item ?? page.outcome?.results.parts[0]?.span;
  return Math.max(0, items.findIndex(({ span }) => opening && within(opening, span)));
}

/**
 * The smallest of the candidates that holds the span.
 * @param {Span} span
 * @param {Span[]} candidates
 * @returns {Span | undefined}
 */
function smallestAround(span, candidates) {
  const around = candidates.filter((candidate) => within(span, candidate));
  return around.sort((first, second) => first[1] - first[0] - (second[1] - second[0]))[0];
}

/**
 * What pointing at a piece means. A token stands for the smallest term that holds it.
 * @param {Element} piece
 */
function subjectOf(piece) {
  const span = spanOf(piece);
  return piece.closest("#source, #tokens") ? (smallestAround(span, places.terms) ?? span) : span;
}

/**
 * @param {Span | null} span
 * @param {Element | null} origin The pane that the reader is in, which must not move.
 */
function focusOn(span, origin) {
  focused = span;
  for (const body of document.querySelectorAll(".body")) {
    const chief = mark(body);
    if (chief && body !== origin) reveal(body, chief);
  }
  followers.forEach((follow) => follow(span, origin));
  describe(span);
}

/**
 * @param {Span | null} span
 * @param {Element | null} origin
 */
function select(span, origin) {
  selected = span;
  focusOn(span, origin);
}

/**
 * Marks a pane's pieces, and gives the one most worth seeing. If the focus has no piece of its own there,
 * as a constant has no line of ANF, the smallest piece around it is outlined instead.
 * @param {Element} body
 */
function mark(body) {
  const focus = focused;
  const pieces = [...body.querySelectorAll(".piece")];
  const inside = pieces.filter((piece) => focus && within(spanOf(piece), focus));
  const around = focus && inside.length === 0 ? smallestAround(focus, pieces.map(spanOf)) : undefined;
  const marked = new Set(inside);
  const related = focus ? relatives(focus) : new Set();
  for (const piece of pieces) {
    const span = spanOf(piece);
    piece.classList.toggle("marked", marked.has(piece));
    piece.classList.toggle("exact", focus !== null && same(span, focus));
    piece.classList.toggle("around", around !== undefined && same(span, around));
    piece.classList.toggle("related", related.has(String(span)));
  }
  return body.querySelector(".exact:not(path)") ?? body.querySelector(".marked:not(path), .around:not(path)");
}

/** @param {Span | null} span */
function describe(span) {
  const text = span && sourceText(span);
  if (!text) {
    const hint = "Point at any piece to mark it in every stage. Click to hold it; Esc lets go.";
    return fill(byId("status"), [element("span", "hint", span ? "This lies beyond the source that is shown." : hint)]);
  }
  const type = places.types.get(String(span));
  fill(byId("status"), [element("code", "subject", text), type ? element("code", "type", `: ${type}`) : null]);
}

/**
 * The up and down keys walk through a pane's pieces.
 * @param {Element} body
 * @param {number} direction
 */
function walk(body, direction) {
  const pieces = [...body.querySelectorAll(".piece:not(.gap, path)")];
  const from = pieces.findIndex((piece) => piece.classList.contains("cursor"));
  const next = pieces[from < 0 ? 0 : from + direction];
  if (!next) return;
  moveCursor(next);
  reveal(body, next);
  select(subjectOf(next), body);
}

/** @param {Element | null} piece */
function moveCursor(piece) {
  document.querySelector(".cursor")?.classList.remove("cursor");
  piece?.classList.add("cursor");
}

/** @param {Event} event */
function targetOf(event) {
  const target = event.target instanceof Element ? event.target : document.body;
  return { target, piece: target.closest(".piece"), body: target.closest(".body") };
}

function startLinking() {
  // Not `pointerover`, which also fires when a key or a button moves a piece under a resting pointer.
  document.addEventListener("pointermove", (event) => {
    const { target, piece, body } = targetOf(event);
    if (target.closest("#editor")) return;
    const span = piece ? subjectOf(piece) : selected;
    if (event.pointerType !== "touch" && String(span) !== String(focused)) focusOn(span, body);
  });
  document.addEventListener("click", (event) => {
    const { target, piece, body } = targetOf(event);
    if (!body || target.closest("button")) return;
    moveCursor(piece);
    select(piece && subjectOf(piece), body);
  });
  document.addEventListener("keydown", (event) => {
    const { body } = targetOf(event);
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") {
      moveCursor(null);
      select(null, null);
    } else if (direction && body?.querySelector(".piece")) {
      event.preventDefault();
      walk(body, direction);
    }
  });
}
