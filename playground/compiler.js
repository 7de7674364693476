// The page's side of the workers: the work goes in, and an answer or a trouble comes out.

/** In characters. A longer program stays in the editor, but is not read. */
export const LONGEST_PROGRAM = 100_000;
/** Runs end by their fuel. This is for whatever else may take too long. */
const MOST_SECONDS = 20;

const loading = fetch("bigstep.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer())).catch(() => null);

/**
 * The panes that an answer has only if they are asked for. Each worker checks and runs the whole program, and then
 * makes one of these two groups.
 */
const OF_THE_COMPILER = ["passes", "clif", "assembly"];
const OF_THE_DYNAMICS = ["steps", "environments", "evaluation"];
export const COSTLY = [...OF_THE_COMPILER, ...OF_THE_DYNAMICS];

/** A worker that answers one question at a time. */
class Lane {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {((reply: Reply) => void) | null} Takes the reply to the question that has none yet. */
  #deliver = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #alarm;

  /**
   * @param {{ compiler: WebAssembly.Module, work: Work, wanted: Wanted }} message
   * @returns {Promise<Reply>}
   */
  ask(message) {
    this.#worker ??= new Worker("worker.js");
    this.#worker.onmessage = ({ data }) => this.#finish(typeof data === "string" ? JSON.parse(data) : data);
    this.#worker.onerror = () => this.stop(NOT_LOADED);
    this.#worker.postMessage(message);
    this.#alarm = setTimeout(() => this.stop(TOO_SLOW), MOST_SECONDS * 1000);
    return new Promise((resolve) => (this.#deliver = resolve));
  }

  /**
   * A busy worker cannot be told anything, so it is replaced.
   * @param {Trouble | null} trouble
   */
  stop(trouble) {
    if (!this.#deliver) return;
    this.#worker?.terminate();
    this.#worker = null;
    this.#finish(trouble);
  }

  /** @param {Reply} reply */
  #finish(reply) {
    clearTimeout(this.#alarm);
    this.#deliver?.(reply);
    this.#deliver = null;
  }
}

const lanes = [new Lane(), new Lane()];
/** Counts the questions that have been given up, so that a late answer to one is not taken. */
let turns = 0;

export function cancel() {
  turns++;
  lanes.forEach((lane) => lane.stop(null));
}

/**
 * @param {Work} work
 * @param {Wanted} wanted
 * @returns {Promise<Reply>}
 */
export async function ask(work, { parts, steps }) {
  cancel();
  const turn = turns;
  if (work.program.length > LONGEST_PROGRAM) return TOO_LONG;
  const compiler = await loading;
  if (turn !== turns) return null;
  if (!compiler) return NOT_LOADED;

  /** @type {(lane: Lane, group: string[]) => Promise<Reply>} */
  const askFor = (lane, group) => lane.ask({ compiler, work, wanted: { parts: parts.filter((part) => group.includes(part)), steps } });
  const first = askFor(lanes[0], OF_THE_DYNAMICS);
  const second = parts.some((part) => OF_THE_COMPILER.includes(part)) ? askFor(lanes[1], OF_THE_COMPILER) : first;
  const [withDynamics, withCompiler] = await Promise.all([first, second]);
  if (turn !== turns || !withDynamics || !withCompiler) return null;
  if (!("page" in withDynamics)) return withDynamics;
  if (!("page" in withCompiler)) return withCompiler;
  return { ...withDynamics, page: { ...withDynamics.page, compiled: withCompiler.page.compiled } };
}

/** @type {Trouble} */
const TOO_LONG = {
  heading: "A limit was reached",
  explanation: `The page takes programs of up to ${LONGEST_PROGRAM.toLocaleString("en")} characters, and so do its links. The \`bigstep\` command takes longer ones.`,
};

/** @type {Trouble} */
const TOO_SLOW = {
  heading: "A limit was reached",
  explanation: `The page gave up after ${MOST_SECONDS} seconds. Try a smaller input, or the \`bigstep\` command.`,
};

/** @type {Trouble} */
const NOT_LOADED = {
  heading: "The compiler could not be loaded",
  explanation:
    location.protocol === "file:"
      ? "A browser runs it only from a web server. In this folder, run `python3 -m http.server`, and open the address that it gives."
      : "Check your connection, and reload the page. Your program is kept.",
};
