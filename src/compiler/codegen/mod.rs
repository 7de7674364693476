//! Code generation: counted ANF in, machine code out, by way of Cranelift IR.
//!
//! `unit`, `define` and the files under `translate` are written once, over Cranelift's `Module`. `jit` runs what they
//! make, `object` writes it to a file, and `link` turns that into an executable.

mod define;
mod listing;
mod pieces;
mod target;
mod translate;
mod unit;

#[allow(unsafe_code)]
mod isolated;
#[allow(unsafe_code)]
mod jit;
mod link;
mod object;

use std::sync::atomic::AtomicBool;

pub use isolated::{Crash, in_child, run_isolated};
pub use jit::{Finish, Session, run};
pub use link::{RUNTIME, link};
pub use listing::Listing;
pub use object::{listing, object};
pub use target::{Processor, Target};

use crate::compiler::anf::{Count, Program};
use crate::language::source::{Diagnostic, Status};
pub use crate::runtime::Allocation;

/// A program, ready for code generation.
#[derive(Clone, Debug)]
pub struct Versions {
    /// A faster version that runs first, and gives up if it meets a number that does not fit in a word.
    pub small: Option<Program<Count>>,
    pub general: Program<Count>,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether Cranelift optimises too.
    pub effort: Effort,
    pub allocation: Allocation,
    pub scrutiny: Scrutiny,
    /// For the prompt: the code stops when this is set, and leaves every thunk fit to be forced again.
    pub interrupt: Option<&'static AtomicBool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Registers are allocated in one pass. This is for the compact translation, where few are in use.
    Least,
    Quick,
    Thorough,
}

/// Whether Cranelift's verifier reads what the translator has written. That takes time, so only `difftest` and
/// `--verify` ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scrutiny {
    Trusted,
    Verified,
}

impl Settings {
    pub fn new(effort: Effort) -> Settings {
        Settings { effort, allocation: Allocation::Pages, scrutiny: Scrutiny::Trusted, interrupt: None }
    }
}

/// Cranelift refuses only what is too large for it, or for the memory that is left.
fn refused(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(
        Status::Limit,
        format!("out of memory or past a size limit while generating code: {error}"),
    )
}
