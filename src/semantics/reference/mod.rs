//! The reference interpreter, against which every other engine is compared. It is the environment dynamics,
//! `e, ℰ ⇒ v` (PLAI, chapter 23; PFPL 12.5).
//!
//! Read `rules.rs` first: that is what a program means, with `matching.rs` for patterns.
//! `driver.rs` applies the rules, and keeps the books.

mod heap;
mod values;

mod album;
mod scribe;

mod driver;
mod matching;
mod pictured;
mod rules;

pub use album::Pictures;
pub use driver::{ARROW, Evaluator, run};
pub use pictured::picture;
