//! What one term says about one law.

use crate::language::abt::Term;
use crate::language::syntax::{Notation, print_term};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The term does not meet the law's hypothesis.
    Vacuous,
    /// The term runs for too long to tell.
    Undecided,
    Holds,
    Fails(String),
}

impl Verdict {
    pub fn unless(counterexample: Option<String>) -> Verdict {
        counterexample.map_or(Verdict::Holds, Verdict::Fails)
    }
}

/// A term as a counterexample's reason shows it.
pub fn quoted(term: &Term) -> String {
    format!("`{}`", print_term(term, Notation::Infix))
}
