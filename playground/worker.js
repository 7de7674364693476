// A worker, in which the compiler runs so that the page never waits for it. See src/playground/exports.rs.

/** How often a run that fills the browser's stack is tried again, each time with half the limit of its own. */
const MOST_HALVINGS = 4;

/** @param {MessageEvent<{ compiler: WebAssembly.Module, work: Work, wanted: Wanted }>} event */
self.onmessage = async ({ data: { compiler, work, wanted } }) => {
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const reply = await compile(compiler, { ...work, wanted, halvings });
    if (reply) return self.postMessage(reply);
  }
  self.postMessage({
    heading: "A limit was reached",
    explanation: "The program is nested too deeply for this browser's stack. Name some of its parts as separate items, or use the `bigstep` command.",
  });
};

/**
 * @param {WebAssembly.Module} compiler
 * @param {Question} question
 * @returns {Promise<string | Trouble | null>} The answer as JSON, or null if the browser's stack ran out.
 */
async function compile(compiler, question) {
  const bytes = new TextEncoder().encode(JSON.stringify(question));
  let [answer, panic] = ["", ""];
  /** @type {WebAssembly.Memory} */
  let memory;
  /** @type {(start: number, length: number) => Uint8Array} */
  const view = (start, length) => new Uint8Array(memory.buffer, start, length);
  /** @type {Record<string, (start: number, length: number) => void>} */
  const worker = {
    read_question: (start) => view(start, bytes.length).set(bytes),
    write_answer: (start, length) => (answer = new TextDecoder().decode(view(start, length))),
    write_panic: (start, length) => (panic = new TextDecoder().decode(view(start, length))),
  };
  try {
    const { exports } = await WebAssembly.instantiate(compiler, { worker });
    memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    /** @type {(length: number) => void} */ (exports.answer)(bytes.length);
    return answer;
  } catch (error) {
    // The second wording is Firefox's. Our own stack ends at address 0, so to pass its end is to go out of bounds.
    if (/call stack|too much recursion|out of bounds/i.test(String(error))) return null;
    if (panic && !panic.includes("capacity overflow")) return { heading: "This is a bug in bigstep", explanation: panic };
    return { heading: "A limit was reached", explanation: "The page ran out of memory. The `bigstep` command has more." };
  }
}
