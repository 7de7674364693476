// The playground: the explorer's panes, drawn again whenever the program or a setting changes.
//
// The names that are not imported, such as `page` and `element`, are global ones of the explorer's scripts, in
// src/tools/explore/page/.

import { USUAL, draft, keepDraft, putInAddress, workInAddress } from "./address.js";
import { COSTLY, ask, cancel } from "./compiler.js";
import { readControls, setControls, showInputs, watchControls } from "./controls.js";
import { Editor, explained } from "./editor.js";
import { EXAMPLES, WELCOME } from "./examples.js";

/** The pause in typing, in milliseconds, after which the compiler is asked. */
const PAUSE = 60;
/** The address is written less often, since browsers ration that. */
const ADDRESS_PAUSE = 400;
/** Writing out a trace takes longer than all else. So only its first steps are asked for, and more as the reader gets to them. */
const FIRST_STEPS = 12;
const STEPS_GROWTH = 4;
const USUAL_STAGES = ["steps", "typing", "anf", "assembly"];
/** The command's exit status at a limit. */
const LIMIT = 4;
const BASIS = "A browser cannot run the machine code. Results are the reference interpreter's, compared with an evaluator of the compiled ANF.";

const editor = new Editor(changed);
/** @type {ReturnType<typeof setTimeout>[]} */
let timers = [];
let hasPanes = false;
/** Whether the editor holds an example from the menu, as it came. */
let isExample = false;
/** Counts the moves through the history, so that a slow link cannot overtake a later one. */
let moves = 0;

/** @returns {Work} */
const currentWork = () => ({ ...readControls(), program: editor.text });

/** @param {string} text */
const notify = (text) => fill(byId("notice"), [text || null]);

function changed() {
  const work = currentWork();
  hold();
  notify("");
  isExample = false;
  keepDraft(work);
  timers = [setTimeout(refresh, PAUSE), setTimeout(() => putInAddress(currentWork()), ADDRESS_PAUSE)];
}

/** Stops all that is under way for an earlier text. */
function hold() {
  timers.forEach(clearTimeout);
  cancel();
  document.body.classList.add("waiting");
}

/** Asks for what the open panes show. */
async function askForPanes() {
  const parts = chosenStages(USUAL_STAGES).map(({ id }) => id);
  const reply = await ask(currentWork(), { parts, steps: FIRST_STEPS + STEPS_GROWTH * remembered.step });
  if (reply) supply.has = (pane) => !("page" in reply) || !COSTLY.includes(pane) || parts.includes(pane);
  return reply;
}

async function refresh() {
  const reply = await askForPanes();
  if (!reply) return;
  if ("page" in reply) {
    editor.colour(reply.colouring);
    // An input that an edit has brought back gets the value that was typed for it, and so needs another answer.
    const before = readControls().inputs;
    if (reply.inputs) showInputs(reply.inputs);
    if (Object.keys(readControls().inputs).some((name) => !Object.hasOwn(before, name))) return changed();
  }
  show("page" in reply ? reply.page : troubled(reply));
}

/** If an answer is on its way, the panes will ask again once they have been drawn from that. */
async function askForMore() {
  if (document.body.classList.contains("waiting")) return;
  document.body.classList.add("waiting");
  const reply = await askForPanes();
  if (!reply) return;
  if (!("page" in reply)) return show(troubled(reply));
  supplement(reply.page);
  document.body.classList.remove("waiting");
}

/** @param {Page} data */
function show(data) {
  // The Result pane asks the editor for the numbers of lines.
  page = data;
  editor.follow();
  showPage(data);
  if (!hasPanes) {
    showPanes(byId("outcome"), [{ id: "result", title: "Result", draw: drawResultWithRemarks }]);
    startPanes(USUAL_STAGES);
    hasPanes = true;
  }
  document.body.classList.remove("waiting");
}

/**
 * The editor has room only for underlines, so the warnings and the failing tests are spelled out here.
 * @returns {Drawing}
 */
function drawResultWithRemarks() {
  const { content, cut } = drawResult();
  const remarks = page.remarks.filter(({ kind }) => kind !== "error").map((remark) => {
    const span = remark.labels[0]?.[0] ?? [0, 0];
    const made = element("p", `remark ${severity(remark)}`, ...explained(remark));
    const line = editor.lineOf(span);
    if (line) made.firstElementChild?.prepend(`Line ${line}: `);
    return linked(made, span);
  });
  return { content: [...content, ...remarks, page.outcome && element("p", "basis", BASIS)], cut };
}

/**
 * A page that has reached no stage.
 * @param {Trouble} trouble
 * @returns {Page}
 */
function troubled({ heading, explanation }) {
  const stages = { outcome: null, tests: null, tokens: null, syntax: null, binding: null, typing: null, compiled: null, steps: null, evaluation: null, environments: null };
  /** @type {Failure} */
  const error = { status: LIMIT, heading, message: "the Result pane says why", item: [0, 0], report: explanation };
  return { strategy: `by ${readControls().by}`, engine: "", source: { parts: [], cut: null }, types: [], remarks: [], is_typed: false, error, ...stages };
}

/**
 * Replaces the program and the settings, and leaves the address as it is.
 * @param {import("./examples.js").Example} example
 */
function load(example) {
  const work = { ...USUAL, inputs: {}, ...example };
  hold();
  notify("");
  setControls(work);
  editor.replace(work.program);
  remembered.steppers.clear();
  remembered.scrolls.clear();
  remembered.step = 0;
  refresh();
}

/** Shows what belongs to the present entry of the browser's history. */
async function followHistory() {
  const move = ++moves;
  hold();
  isExample = false;
  const unsaved = draft();
  if (unsaved) {
    load(unsaved);
    return changed();
  }
  const work = await workInAddress().catch(() => "damaged");
  if (move !== moves) return;
  if (typeof work !== "string") return load(work ?? WELCOME);
  if (hasPanes) changed();
  else load(WELCOME);
  notify("This link is damaged or cut short, so its program cannot be shown. Ask for the whole link.");
}

async function share() {
  if (!(await putInAddress(currentWork()))) return notify("This program is too long for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the program itself, and its settings.");
  } catch {
    notify("The page's address is the link: copy it from the address bar.");
  }
}

function startExamples() {
  const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
  const examples = new Map(Object.values(EXAMPLES).flatMap((group) => Object.entries(group)));
  for (const [label, group] of Object.entries(EXAMPLES)) {
    const options = Object.keys(group).map((title) => element("option", "", title));
    menu.append(Object.assign(element("optgroup", "", ...options), { label }));
  }
  menu.addEventListener("change", async () => {
    const example = examples.get(menu.value) ?? WELCOME;
    // The browser's Back button leads to what the reader had in the editor.
    if (!isExample) {
      await putInAddress(currentWork());
      history.pushState(null, "");
    }
    load(example);
    isExample = true;
    await putInAddress(currentWork());
  });
  // Arrow keys may still be going through the menu, so it keeps its choice until the reader leaves it.
  menu.addEventListener("blur", () => (menu.value = ""));
  addEventListener("popstate", () => (menu.value = ""));
}

// A pane asks while it is being drawn, and the page still counts as waiting until all of them have been.
supply.askForMore = () => queueMicrotask(askForMore);
followHistory();
addEventListener("popstate", followHistory);
byId("share").addEventListener("click", share);
watchControls(changed);
startExamples();
