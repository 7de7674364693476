//! The reference interpreter, against which every other engine is compared. It is the environment dynamics,
//! `e, ℰ ⇒ v` (PLAI, chapter 23; PFPL 12.5).
//!
//! Read `rules.rs` first: that is what a program means, with `matching.rs` for patterns and `effects.rs` for state.
//! `driver.rs` applies the rules, and looks after the limits and the cost.

mod heap;
mod store;
mod values;

mod diagrams;
mod judgement_text;

mod diagram_run;
mod driver;
mod effects;
mod matching;
mod rules;

pub use diagram_run::run_with_diagrams;
pub use diagrams::Diagrams;
pub use driver::{Evaluator, Session, run};
