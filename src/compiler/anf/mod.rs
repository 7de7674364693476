//! A-normal form (Flanagan, Sabry, Duba and Felleisen, 1993): the compiler's by-value intermediate language.
//!
//! Every operand is an atom, so the order of evaluation is the order of the steps. Functions are closed and
//! stand at the top level. Waiting is explicit: `thunk` makes a waiting term and `force` needs one.

mod count;
mod ir;
mod steps;
mod thresholds;
mod walk;

mod edit;

mod close;
mod lower;

mod ending;
mod evaluate;
mod print;
mod store;
mod verify;
mod work;

pub use count::{Count, Counting, Fate, Holding, Room, Uncounted, Uses};
pub use ending::Ending;
pub use evaluate::{Evaluation, evaluate};
pub use ir::{
    Arithmetic, Atom, Body, Call, Callee, Check, Comparison, Effect, End, Function, FunctionId, Global,
    Label, MOST_ARGUMENTS, Names, Numbers, Operation, Primitive, Program, Shape, Slot, Step, Test, Var,
};
pub use lower::{Earlier, lower};
pub use print::{Line, lines};
pub use steps::atoms;
pub use thresholds::{Threshold, Thresholds};
pub use verify::verify;
pub use work::Work;
