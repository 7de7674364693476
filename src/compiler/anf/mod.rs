//! A-normal form (Flanagan, Sabry, Duba and Felleisen, 1993): the compiler's by-value intermediate language.
//!
//! Every operand is an atom, so the order of evaluation is the order of the steps. After closure conversion,
//! functions are closed. Waiting is explicit: `delay` makes a waiting term and `force` needs one.

mod action;
mod names;
mod thresholds;

mod count;
mod ir;
mod steps;
mod walk;

mod copy;
mod cycles;
mod edit;
mod facts;

mod close;
mod lower;

mod ending;
mod evaluate;
mod print;
mod store;
mod verify;
mod work;

pub use action::Action;
pub use close::close;
pub use count::{Count, Counting, FieldAction, ObjectSize, Spill};
pub use cycles::Cycles;
pub use ending::Ending;
pub use evaluate::{Evaluation, evaluate, evaluate_entries};
pub use facts::{dying, last_call_to};
pub use ir::{
    Arithmetic, Atom, Body, Call, Callee, Check, Choice, Comparison, Effect, End, Function, Global, Handlers,
    MOST_ARGUMENTS, Numbers, Operation, Primitive, Program, Shape, Slot, Step, Test, Uncounted,
};
pub use lower::{Earlier, lower, lower_entry};
pub use names::{FunctionId, Holding, Label, Names, Var};
pub use print::{Line, lines, nested_lines};
pub use steps::atoms;
pub use thresholds::{Threshold, Thresholds};
pub use verify::verify;
pub use work::Work;
