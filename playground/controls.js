// The controls above the editor: the settings, and a field for each of the program's inputs.

const form = /** @type {HTMLFormElement} */ (byId("settings"));

/** @type {Map<string, string>} What has been typed, also for inputs that an edit has taken away for the moment. */
let typed = new Map();
/** @type {InputField[] | null} */
let fields = null;

/** @returns {Omit<Work, "program">} */
export function readControls() {
  const chosen = /** @type {Omit<Settings, "untyped">} */ (Object.fromEntries(new FormData(form)));
  const inputs = [...typed].filter(([name]) => fields?.some((field) => field.name === name) ?? true);
  return { ...chosen, untyped: form.untyped.checked, inputs: Object.fromEntries(inputs) };
}

/** @param {Work} work */
export function setControls({ program: _, inputs, untyped, ...chosen }) {
  Object.entries(chosen).forEach(([name, value]) => (form[name].value = value));
  form.untyped.checked = untyped;
  typed = new Map(Object.entries(inputs));
  fields = null;
  fill(byId("inputs"), []);
}

/**
 * An empty field stands for the input's default.
 * @param {InputField[]} declared
 */
export function showInputs(declared) {
  // To draw them again would take the cursor out of one.
  if (JSON.stringify(declared) === JSON.stringify(fields)) return;
  fields = declared;
  const labelled = declared.map(({ name, type, default: usual }) => {
    const field = Object.assign(element("input", ""), { value: typed.get(name) ?? "", placeholder: usual ?? type, spellcheck: false, autocapitalize: "off" });
    field.addEventListener("input", () => (field.value ? typed.set(name, field.value.toWellFormed()) : typed.delete(name)));
    return element("label", "", element("code", "", `${name} =`), field);
  });
  fill(byId("inputs"), labelled);
}

/** @param {() => void} onChange */
export function watchControls(onChange) {
  form.addEventListener("change", onChange);
  byId("inputs").addEventListener("input", onChange);
}
