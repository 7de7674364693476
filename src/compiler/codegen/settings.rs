//! What the code generator is given: the versions of a program, and how to treat them.

use crate::compiler::anf::{Count, Program};
use crate::language::source::{Diagnostic, Status};
use crate::runtime::contract::Allocation;

#[derive(Clone, Debug)]
pub struct Versions<C = Count> {
    /// A faster version that runs first, and gives up if it meets a number that does not fit in a word.
    pub small: Option<Program<C>>,
    pub general: Program<C>,
}

impl<C> Versions<C> {
    /// The one that runs first.
    pub fn first(&self) -> &Program<C> {
        self.small.as_ref().unwrap_or(&self.general)
    }

    pub fn map<D>(self, mut change: impl FnMut(Program<C>) -> Program<D>) -> Versions<D> {
        Versions { general: change(self.general), small: self.small.map(change) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether Cranelift optimises too.
    pub effort: Effort,
    pub allocation: Allocation,
    pub verification: Verification,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Registers are allocated in one pass. The code is slower, but thousands of live values take no time.
    Least,
    Quick,
    Thorough,
}

/// Whether Cranelift's verifier reads what the translator has written. That takes time, so only `difftest` and
/// `--verify` ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verification {
    Skipped,
    Performed,
}

impl Settings {
    pub fn new(effort: Effort) -> Settings {
        Settings { effort, allocation: Allocation::Pages, verification: Verification::Skipped }
    }
}

/// Cranelift refuses only what is too large for it, or for the memory that is left.
pub fn refused(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(
        Status::Limit,
        format!("out of memory or past a size limit while generating code: {error}"),
    )
}
