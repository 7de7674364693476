// The binding trees, drawn: an edge goes down to each argument, and a curve up from each variable to its binder.

// The drawing's own units.
const FONT_HEIGHT = 14;
const CHARACTER_WIDTH = 8.5;
const NODE_HEIGHT = 22;
const NODE_PADDING = 7;
const LEVEL_HEIGHT = 36;
const NODE_GAP = 12;

/**
 * If a variable or a binder stands at the span: the places of that binder and of all its uses.
 * @param {Span} span
 */
function relatives(span) {
  const binder = places.nodes.find((node) => node.role.binder && same(node.span, span))?.role.binder;
  const family = places.nodes.filter((node) => binder && node.role.binder === binder);
  return new Set(family.map((node) => String(node.span)));
}

/**
 * Trees side by side. `left` and `right` are their outline: how far they reach on each level.
 * @typedef {{ trees: Placed[], left: number[], right: number[] }} Row
 * @typedef {{ node: BindingNode, x: number, width: number, below: Placed[] }} Placed `x` is from the parent.
 */

/**
 * Sets trees as close as their outlines allow, centred on 0 (after Reingold and Tilford, 1981).
 * @param {BindingNode[]} nodes
 * @param {number} gap
 * @returns {Row}
 */
function placeRow(nodes, gap) {
  /** @type {Row} */
  const row = { trees: [], left: [], right: [] };
  for (const node of nodes) {
    const width = [...node.label].length * CHARACTER_WIDTH + 2 * NODE_PADDING;
    const below = placeRow(node.children, NODE_GAP);
    const [left, right] = [[-width / 2, ...below.left], [width / 2, ...below.right]];
    const x = Math.max(0, ...left.slice(0, row.right.length).map((edge, level) => row.right[level] + gap - edge));
    left.forEach((edge, level) => (row.left[level] ??= x + edge));
    right.forEach((edge, level) => (row.right[level] = x + edge));
    row.trees.push({ node, x, width, below: below.trees });
  }
  const middle = (row.trees.at(-1)?.x ?? 0) / 2;
  row.trees.forEach((tree) => (tree.x -= middle));
  return { ...row, left: row.left.map((edge) => edge - middle), right: row.right.map((edge) => edge - middle) };
}

/**
 * @param {Shown<BindingNode>} forest
 * @returns {Drawing}
 */
function drawBindingTrees({ parts, cut }) {
  if (parts.length === 0) return { content: [], cut };
  const [edges, curves, nodes] = ["edges", "curves", "nodes"].map((name) => shape("g", { class: name }));
  /** @type {Map<number, { x: number, y: number, width: number, item: Placed }>} */
  const binders = new Map();

  /** @type {(tree: Placed, x: number, y: number, item: Placed) => void} */
  const draw = ({ node, width, below }, x, y, item) => {
    const box = shape("rect", { x: x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 7 });
    nodes.append(linked(shape("g", { class: node.role.is }, box, shape("text", { x, y }, node.label)), node.span));
    const binder = binders.get(node.role.binder ?? 0);
    if (node.role.is === "binder") {
      binders.set(node.role.binder ?? 0, { x, y, width, item });
    } else if (binder) {
      const side = x < binder.x ? -1 : 1;
      const [from, to, bend] = [x + (side * width) / 2, binder.x + (side * binder.width) / 2, side * 26];
      const d = `M${from} ${y} C${from + bend} ${y - 10} ${to + bend + (x - binder.x) / 2} ${binder.y} ${to} ${binder.y}`;
      // Curves between items would cross everything, so they show only for the variable in focus.
      curves.append(linked(shape("path", { d, class: binder.item === item ? "" : "far" }), node.span));
    }
    for (const child of below) {
      edges.append(shape("line", { x1: x, y1: y, x2: x + child.x, y2: y + LEVEL_HEIGHT }));
      draw(child, x + child.x, y + LEVEL_HEIGHT, item);
    }
  };
  const row = placeRow(parts, 3 * NODE_GAP);
  row.trees.forEach((tree, index) => {
    const root = nodes.children.length;
    draw(tree, tree.x, 0, tree);
    nodes.children[root].classList.toggle("first-seen", index === openingItem(parts));
  });

  const [left, right] = [Math.min(...row.left) - 2 * NODE_GAP, Math.max(...row.right) + 2 * NODE_GAP];
  const viewBox = `${left} ${-LEVEL_HEIGHT / 2} ${right - left} ${row.left.length * LEVEL_HEIGHT}`;
  const picture = shape("svg", { viewBox, class: "binding", role: "group" }, edges, curves, nodes);
  picture.style.setProperty("--natural-width", `${(right - left) / FONT_HEIGHT}em`);
  return { content: [picture], cut };
}
