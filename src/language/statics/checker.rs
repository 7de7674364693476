//! What the type checker keeps while it applies the rules.

use rustc_hash::FxHashMap;

use super::record::Record;
use super::solver::{Scheme, Solver};
use crate::language::abt::Variable;
use crate::language::syntax::Notation;

/// Γ: the types of the variables in scope.
#[derive(Clone, Default)]
pub struct Context {
    pub solver: Solver,
    pub schemes: FxHashMap<Variable, Scheme>,
}

pub struct Checker {
    pub context: Context,
    pub notation: Notation,
    /// The judgements so far, if they are wanted.
    pub record: Option<Record>,
}

impl Checker {
    pub fn new(context: Context, notation: Notation) -> Checker {
        Checker { context, notation, record: None }
    }
}
