// What passes between the page, its worker and the compiler. The structs are in src/playground/mod.rs.

/** All that a link holds, and that a reload keeps. */
interface Work extends Settings {
  program: string;
  inputs: Record<string, string>;
}

interface Settings {
  notation: "any" | "infix" | "abstract" | "curly";
  by: "value" | "name";
  level: "O0" | "O1";
  target: "x86_64" | "aarch64";
  untyped: boolean;
}

/** The names of the open panes, and how many steps of each trace to write out. */
interface Wanted {
  parts: string[];
  steps: number;
}

interface Question extends Work {
  wanted: Wanted;
  halvings: number;
}

interface Answer {
  page: Page;
  inputs: InputField[] | null;
  colouring: Colouring;
}

interface InputField {
  name: string;
  type: string;
  default: string | null;
}

type Colouring = { notation: "infix"; keywords: string[] } | { notation: "abstract" | "curly" };

/** Why there is no answer. */
interface Trouble {
  heading: string;
  explanation: string;
}

/** Null if the question was given up. */
type Reply = Answer | Trouble | null;

// A program's file is imported as its text.
declare module "*.e" { const text: string; export default text; }
declare module "*.f" { const text: string; export default text; }
declare module "*.abt" { const text: string; export default text; }
declare module "*.plai" { const text: string; export default text; }
declare module "*.rkt" { const text: string; export default text; }
