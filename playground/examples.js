// The examples in the menu. Most are the command's own.

import arithmetic from "../examples/arithmetic.rkt";
import calculator from "../examples/calculator.e";
import checker from "../examples/checker.e";
import hanoi from "../examples/hanoi.e";
import parser from "../examples/parser.e";
import abstract from "../examples/pfpl.abt";
import pfpl from "../examples/pfpl.e";
import plai from "../examples/plai.plai";
import queens from "../examples/queens.e";
import tapl from "../examples/tapl.f";
import tree from "../examples/tree.e";
import church from "./examples/church.f";
import strategies from "./examples/strategies.e";
import stuck from "./examples/stuck.f";
import variants from "./examples/variants.f";
import welcome from "./examples/welcome.e";

/** @typedef {Partial<Work> & { program: string }} Example */

/** @type {Example} */
export const WELCOME = { program: welcome };

/** @type {Record<string, Record<string, Example>>} */
export const EXAMPLES = {
  "First steps": {
    "A datatype and a function": WELCOME,
    "An interpreter with tests": { program: calculator },
  },
  "PFPL (Harper)": {
    "Numbers, strings and let": { program: pfpl, level: "O0" },
    "An abstract binding tree": { program: abstract, level: "O0" },
    "By value and by name": { program: strategies, by: "name" },
  },
  "TAPL (Pierce)": {
    "Untyped arithmetic, stuck (3)": { program: stuck, untyped: true },
    "Church numerals (5)": { program: church, untyped: true },
    "Typed lambdas (9)": { program: tapl, level: "O0" },
    "Records and variants (11)": { program: variants, level: "O0" },
  },
  "PLAI (Krishnamurthi)": {
    "with, fun and rec": { program: plai, level: "O0" },
    "A homework in plait": { program: arithmetic },
  },
  "Larger programs": {
    "A search tree": { program: tree },
    "A type checker": { program: checker },
    "A parser": { program: parser },
    "Queens": { program: queens },
    "Towers of Hanoi": { program: hanoi },
  },
};
