//! Differential testing (McKeeman, 1998): run a program in two ways, and any difference is a fault.
//!
//! ```text
//!            ┌─▶ reference ───┐
//! case ──────┤                ├─▶ verdict ─▶ shrink ─▶ report
//!            └─▶ rival ───────┘
//! ```
//!
//! The rival is this compiler, stage by stage, or somebody else's implementation.

mod case;
mod outcome;
mod reference;

pub mod interrupt;
mod panics;
mod process;

mod against;
mod compiler;
mod native;
mod stages;

mod campaign;
mod report;
mod shrink;
mod summary;
mod verify;

#[cfg(test)]
mod tests;

pub use against::Foreign;
pub use campaign::{Campaign, Job};
pub use case::Case;
pub use compiler::Compiler;
pub use outcome::Rival;
pub use report::{Invocation, quote};
pub use verify::verify;
