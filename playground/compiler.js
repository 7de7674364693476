// The page's side of the worker: the work goes in, and an answer or a trouble comes out.

/** In characters. A longer program stays in the editor, but is not read. */
export const LONGEST_PROGRAM = 100_000;
/** Runs end by their fuel. This is for whatever else may take too long. */
const MOST_SECONDS = 20;

const loading = fetch("bigstep.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer())).catch(() => null);

/** @type {Worker | null} */
let worker = null;
/** @type {(() => void) | null} Gives up the question that has no answer yet. */
let abandon = null;
/** How many questions have been asked or given up. */
let turns = 0;

/** A busy worker cannot be told anything, so it is replaced. */
export function cancel() {
  turns++;
  abandon?.();
}

/**
 * @param {Work} work
 * @param {Wanted} wanted
 * @returns {Promise<Answer | Trouble | null>} Null if it was cancelled.
 */
export function ask(work, wanted) {
  cancel();
  return new Promise((resolve) => {
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let alarm;
    const finish = (/** @type {Answer | Trouble | null} */ reply) => {
      clearTimeout(alarm);
      abandon = null;
      resolve(reply);
    };
    const stop = (/** @type {Trouble | null} */ trouble) => {
      worker?.terminate();
      worker = null;
      finish(trouble);
    };
    if (work.program.length > LONGEST_PROGRAM) return finish(TOO_LONG);
    const turn = turns;
    abandon = () => stop(null);
    loading.then((compiler) => {
      if (turn !== turns) return;
      if (!compiler) return finish(NOT_LOADED);
      worker ??= new Worker("worker.js");
      worker.onmessage = ({ data }) => finish(typeof data === "string" ? JSON.parse(data) : data);
      worker.onerror = () => stop(NOT_LOADED);
      worker.postMessage({ compiler, work, wanted });
      alarm = setTimeout(() => stop(TOO_SLOW), MOST_SECONDS * 1000);
    });
  });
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
