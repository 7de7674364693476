//! Differential testing (McKeeman, 1998): run a program in two ways, and any difference is a fault.
//!
//! ```text
//!            ┌─▶ reference ───┐
//! case ──────┤                ├─▶ verdict ─▶ shrink ─▶ report
//!            └─▶ rival ───────┘
//! ```
//!
//! The rival is this compiler, stage by stage, or somebody else's implementation.

mod prompt;

mod case;
mod outcome;
mod reference;

pub mod interrupt;
mod panics;
mod process;

mod against;
mod audience;
mod children;
mod compiler;
mod cost;
mod draw;
mod engines;
mod native;
mod stages;

mod campaign;
mod contrast;
mod grade;
mod job;
mod report;
mod report_card;
mod shrink;
mod summary;
mod trial;
mod verify;

#[cfg(test)]
mod tests;

pub use against::Foreign;
pub use audience::{Audience, Listing};
pub use campaign::{Campaign, Until};
pub use case::{Case, Typing};
pub use compiler::Compiler;
pub use job::{Job, Original};
pub use outcome::Rival;
pub use report::{Invocation, flags, quote};
pub use verify::verify;
