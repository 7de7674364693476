//! What the type checker keeps while it applies the rules.

use rustc_hash::FxHashMap;

use super::ledger::Ledger;
use super::solver::{Scheme, Solver};
use crate::language::abt::Variable;
use crate::language::syntax::Notation;

#[derive(Clone, Default)]
pub struct Checker {
    pub solver: Solver,
    /// Γ: the types of the variables in scope.
    pub schemes: FxHashMap<Variable, Scheme>,
    /// How messages spell types.
    pub notation: Notation,
    /// The judgements so far, if they are wanted.
    pub ledger: Option<Ledger>,
}
