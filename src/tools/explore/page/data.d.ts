// The page's data, as the structs in src/tools/explore/*.rs write it.

/** Bytes among the sources. `[0, 0]` is nowhere. */
type Span = [start: number, end: number];

/** `cut` says what was left out, if anything was. */
interface Shown<T> {
  parts: T[];
  cut: string | null;
}

/** A stage that the program did not reach is null. */
interface Page {
  strategy: string;
  engine: string;
  source: Shown<SourceFile>;
  types: [Span, string][];
  error: Failure | null;
  remarks: Remark[];
  is_typed: boolean;
  outcome: Outcome | null;
  tests: Tests | null;
  tokens: Listing | null;
  syntax: Listing | null;
  binding: Shown<BindingNode> | null;
  typing: Shown<Derivation> | null;
  compiled: { anf: Listing; passes: Shown<Pass>; counted: Listing; clif: Listing; assembly: Listing } | null;
  steps: Shown<Comparison> | null;
  evaluation: Shown<Derivation> | null;
  environments: Environments | null;
}

interface SourceFile {
  name: string;
  lines: Piece[][];
}

interface Piece {
  text: string;
  span: Span;
  kind: string | null;
}

interface Failure {
  status: number;
  heading: string;
  message: string;
  item: Span;
  report: string;
}

interface Remark {
  kind: "error" | "test" | "warning";
  message: string;
  labels: [Span, string][];
  help: string[];
}

interface Outcome {
  results: Shown<{ written: string | null; value: string; type: string | null; span: Span }>;
  /** What the program wrote after its last value. */
  written: string | null;
  compiled: string | null;
  verdict: "agree" | "differ" | "unknown";
  explanation: string;
}

interface Tests {
  passed: number;
  failed: number;
  stopped: number;
  not_run: number;
  are_confirmed: boolean;
}

type Line = [text: string, span: Span, change?: "kept" | "added" | "removed" | "skipped"];
type Listing = Shown<Line>;

interface Pass {
  name: string;
  purpose: string;
  changes: Listing;
}

interface BindingNode {
  label: string;
  span: Span;
  role: { is: "operator" | "binder" | "variable" | "cut"; binder?: number | null };
  children: BindingNode[];
}

interface Derivation {
  rule: string;
  conclusion: string;
  span: Span;
  premises: Derivation[] | null;
}

interface Comparison {
  title: string;
  span: Span;
  runs: Run[];
}

interface Run {
  strategy: string;
  /** A step that was not asked for is null. */
  steps: (Transition | null)[];
  last: string | null;
  cost: string | null;
  ending: string | null;
}

interface Transition {
  term: [before: string, redex: string, after: string];
  span: Span;
  rule: string;
  replacements: string[];
  derivation: { Ok: Derivation } | { Err: string };
}

/** An environment is the number of its newest binding, or null if it is empty. */
interface Environments {
  items: { title: string; span: Span; moments: [first: number, end: number] }[];
  moments: Moment[];
  bindings: { name: string; value: PicturedValue; older: number | null }[];
  closures: { code: string; span: Span; is_function: boolean; environment: number | null }[];
  ending: string | null;
  cut: string | null;
}

interface Moment {
  term: string;
  span: Span;
  environment: number | null;
  waiting: number[];
  result: [rule: string, value: PicturedValue] | null;
  cells: Cell[];
}

interface Cell {
  name: string;
  is_array: boolean;
  contents: PicturedValue[];
  /** How many more elements the array has. */
  more: number;
}

type PicturedValue = { text: string } | { closure: number } | { cell: string };
