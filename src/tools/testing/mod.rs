//! A program's own tests: a well-typed program goes in, and how each of its tests went comes out.
//!
//! Each definition and each test is an entry of its own, so that one which fails stops nothing else. They run in the
//! order of the file, and a definition keeps its value for all the tests after it.

mod broken;
mod engine;
mod excerpt;
mod foreign;
#[cfg(unix)]
mod native;
mod outcome;
mod prepare;
#[cfg(unix)]
mod runner;
mod suite;
mod verifier;

pub use engine::Interpreter;
pub use excerpt::cut;
pub use foreign::ForeignRun;
pub use outcome::{Test, TestOutcome};
#[cfg(unix)]
pub use runner::Runner;
pub use suite::{Event, Suite};
