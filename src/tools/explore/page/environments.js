// Environments as boxes and arrows: a row for each binding, with the closure or the cell that it holds beside it.

/** The picture's measures, in pixels. Arrows run in the gutters to the left and to the right of the boxes. */
const PICTURE = { row: 32, box: 23, gutter: 34, gap: 22, character: 7.8, padding: 7 };
/** The most characters in the box of a binding, and in that of a closure. */
const [LONGEST_BINDING, LONGEST_CLOSURE] = [24, 34];
const MOST_ROWS = 40;

/**
 * @param {Environments} data
 * @returns {Drawing}
 */
function drawEnvironments(data) {
  const { items, moments, ending, cut } = data;
  if (items.length === 0) return { content: [cut ? null : note("Nothing in this program is evaluated.")], cut };
  const view = element("div", "environments");
  const stepped = items.map(({ title, span, moments: [first, end] }) => ({ title, span, last: end - first - 1 }));
  const controls = steppingControls("environments", stepped, view, (item, position) => {
    const index = items[item].moments[0] + position;
    const moment = moments[index];
    fill(view, [...judgement(data, moment), index === moments.length - 1 ? note(ending) : null, picture(data, moment)]);
    return moment.span;
  });
  return { controls, content: [view], cut };
}

const environmentName = (/** @type {number | null} */ number) => (number === null ? "∅" : `E${number + 1}`);

/** A closure is a dot, from which an arrow leads. */
const valueText = (/** @type {PicturedValue} */ value) => ("text" in value ? value.text : "cell" in value ? value.cell : "•");
const closureOf = (/** @type {PicturedValue} */ value) => ("closure" in value ? value.closure : null);

/** @param {Cell} cell */
function cellText({ name, is_array: isArray, contents, more }) {
  const parts = [...contents.map(valueText), ...(more > 0 ? ["…"] : [])].join(", ");
  return `${name} ↦ ${isArray ? `[${parts}]` : parts}`;
}

/**
 * @param {Environments} data
 * @param {Moment} moment
 */
function judgement(data, { term, span, environment, result }) {
  const where = element("strong", "current", environmentName(environment));
  const subject = element("code", "term", linked(element("span", "", term), span));
  if (!result) return [subject, element("p", "instruction", "is evaluated in ", where)];
  const [rule, value] = result;
  const closure = "closure" in value ? data.closures[value.closure] : null;
  const gives = closure ? `a closure over ${environmentName(closure.environment)}` : element("code", "", valueText(value));
  return [subject, element("p", "instruction", "in ", where, " gives ", gives, ", by ", element("strong", "", rule))];
}

/**
 * The bindings that can be reached from these, the newest first.
 * @param {Environments} data
 * @param {(number | null)[]} roots
 */
function reachable({ bindings, closures }, roots) {
  const found = new Set(roots.filter((root) => root !== null));
  for (const number of found) {
    const { older, value } = bindings[number];
    for (const next of [older, "closure" in value ? closures[value.closure].environment : null]) {
      if (next !== null) found.add(next);
    }
  }
  return [...found].sort((first, second) => second - first);
}

/**
 * The newest binding is on top, and the empty environment at the bottom.
 * @param {Environments} data
 * @param {Moment} moment
 */
function picture(data, { environment, waiting, result, cells }) {
  const { bindings, closures } = data;
  const { row, box, gutter, gap, character, padding } = PICTURE;
  const made = result && "closure" in result[1] ? result[1].closure : null;
  const stored = cells.flatMap(({ contents }) => contents.map(closureOf)).filter((closure) => closure !== null);
  const kept = [...stored, ...(made === null ? [] : [made])].map((closure) => closures[closure].environment);
  const all = reachable(data, [environment, ...waiting, ...kept]);
  const shown = all.slice(0, MOST_ROWS);
  const visible = new Set();
  for (let number = environment; number !== null; number = bindings[number].older) visible.add(number);

  // A closure stands beside the oldest binding that holds it, and one that has just been made stands on top.
  /** @type {Map<number, number>} */
  const closureRows = new Map();
  const held = shown.map((number) => closureOf(bindings[number].value));
  const top = made !== null && !held.includes(made) ? 1 : 0;
  if (made !== null) closureRows.set(made, 0);
  held.forEach((closure, index) => closure !== null && closureRows.set(closure, top + index));
  // So does a cell. What no binding holds takes the first row that is free.
  /** @type {Map<string, number>} */
  const cellRows = new Map();
  const heldCells = shown.map((number) => bindings[number].value).map((value) => cells.find(({ name }) => "cell" in value && value.cell === name));
  heldCells.forEach((cell, index) => cell && cellRows.set(cell.name, top + index));
  const takenRows = () => [...closureRows.values(), ...cellRows.values()];
  const freeRow = () => [...Array(takenRows().length + 1).keys()].filter((index) => !takenRows().includes(index))[0];
  for (const { name } of cells) if (!cellRows.has(name)) cellRows.set(name, freeRow());
  for (const closure of stored) if (!closureRows.has(closure)) closureRows.set(closure, freeRow());
  const rowOf = (/** @type {number | null} */ number) => top + (number !== null && shown.includes(number) ? shown.indexOf(number) : shown.length);
  const middle = (/** @type {number} */ index) => index * row + row / 2;

  const texts = shown.map((number) => {
    const { name, value } = bindings[number];
    return `${environmentName(number)}  ${name} ← ${valueText(value)}`;
  });
  const widthOf = (/** @type {string[]} */ strings, /** @type {number} */ most) =>
    Math.min(most, Math.max(4, ...strings.map((text) => [...text].length))) * character + 2 * padding;
  const codes = [...[...closureRows.keys()].map((number) => closures[number].code), ...cells.map(cellText)];
  const [left, right] = [widthOf(texts, LONGEST_BINDING), codes.length ? widthOf(codes, LONGEST_CLOSURE) : 0];
  const [bindingEnd, closureStart] = [gutter + left, gutter + left + 2 * gap];

  /** @type {(kind: string, x: number, index: number, width: number, text: string) => Element} */
  const drawBox = (kind, x, index, width, text) => {
    const [characters, room] = [[...text], Math.round((width - 2 * padding) / character)];
    const fitted = characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : text;
    const frame = shape("rect", { x, y: middle(index) - box / 2, width, height: box, rx: kind.includes("closure") ? 11 : 3 });
    return shape("g", { class: kind }, shape("title", {}, text), frame, shape("text", { x: x + padding, y: middle(index) }, fitted));
  };
  /** @type {(kind: string, path: string) => Element} */
  const arrow = (kind, path) => shape("path", { class: kind, d: path, "marker-end": "url(#arrowhead)" });

  const drawn = shown.flatMap((number, index) => {
    const [from, to] = [middle(top + index), middle(rowOf(bindings[number].older))];
    const state = number === environment ? "visible current" : visible.has(number) ? "visible" : "hidden";
    const bow = gutter - Math.min(gutter + 6, 12 + (to - from) / 6);
    const parts = [
      arrow(`older ${state}`, `M${gutter} ${from + 4}C${bow} ${from + 4} ${bow} ${to - 4} ${gutter} ${to - 4}`),
      drawBox(`frame ${state}`, gutter, top + index, left, texts[index]),
    ];
    const heldRow = closureRows.get(held[index] ?? -1) ?? cellRows.get(heldCells[index]?.name ?? "");
    if (heldRow === undefined) return parts;
    const target = middle(heldRow) - 4;
    return [...parts, arrow(`holds ${state}`, `M${bindingEnd} ${from - 4}C${bindingEnd + gap} ${from - 4} ${bindingEnd + gap} ${target} ${closureStart} ${target}`)];
  });
  for (const [number, index] of closureRows) {
    const { code, span, is_function: isFunction, environment: own } = closures[number];
    const [from, to] = [middle(index) + 5, middle(rowOf(own)) + 4];
    drawn.push(
      arrow("keeps", `M${closureStart + 2} ${from}C${bindingEnd + gap} ${from + 8} ${bindingEnd + gap + 8} ${to} ${bindingEnd} ${to}`),
      linked(drawBox(`closure${isFunction ? "" : " waits"}${number === made ? " current" : ""}`, closureStart, index, right, code), span),
    );
  }
  const closureEnd = closureStart + right;
  for (const cell of cells) {
    const index = cellRows.get(cell.name) ?? 0;
    drawn.push(drawBox("cell", closureStart, index, right, cellText(cell)));
    for (const closure of new Set(cell.contents.map(closureOf).filter((closure) => closure !== null))) {
      const [from, to] = [middle(index), middle(closureRows.get(closure) ?? 0)];
      drawn.push(arrow("holds", `M${closureEnd} ${from}C${closureEnd + gap} ${from} ${closureEnd + gap} ${to} ${closureEnd} ${to}`));
    }
  }
  const bottom = all.length > shown.length ? `… ${all.length - shown.length} more` : "∅";
  drawn.push(drawBox(environment === null ? "frame visible current" : "frame visible", gutter, rowOf(null), left, bottom));

  const [width, height] = [(right ? closureEnd : bindingEnd) + (stored.length > 0 ? gap : 2), (Math.max(rowOf(null), ...takenRows()) + 1) * row];
  const head = shape("marker", { id: "arrowhead", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" }, shape("path", { d: "M0 0L8 4L0 8Z" }));
  const label = `The bindings of ${environmentName(environment)}, and the closures and cells that they hold`;
  const attributes = { class: "picture", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label };
  return shape("svg", { ...attributes, style: `--natural-width: ${width}px` }, head, ...drawn);
}
