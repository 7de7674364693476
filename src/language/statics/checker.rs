//! What the type checker keeps while it applies the rules.

use rustc_hash::FxHashMap;

use super::findings::Findings;
use super::ledger::Ledger;
use super::solver::{Scheme, Solver, TypeId};
use crate::language::abt::{Dialect, Label, Operator, Term, Variable};
use crate::language::source::Diagnostic;
use crate::language::syntax::Notation;

pub type Inferred<T = TypeId> = Result<T, Diagnostic>;

#[derive(Clone, Default)]
pub struct Checker {
    pub solver: Solver,
    /// Γ: the types of the variables in scope.
    pub schemes: FxHashMap<Variable, Scheme>,
    /// How messages spell types.
    pub notation: Notation,
    pub dialect: Option<Dialect>,
    /// The judgements so far, if they are wanted.
    pub ledger: Option<Ledger>,

    /// The selections from records whose types are not known yet, the oldest first.
    pub selections: Vec<Selection>,
    /// Whether such a selection is let pass. A step may remove the annotation that told the type.
    pub trusts_selections: bool,
    /// The comparisons in the current item, each with the type of its operands.
    pub comparisons: Vec<(Term, TypeId)>,
    /// Tells the variables whose types are wanted at each use. Then those uses, with their types.
    pub is_watched: Option<fn(&Variable) -> bool>,
    pub watched: Vec<(Term, TypeId)>,
    /// For the terms at these addresses, the reader has guessed a variant's type wrongly. Each has its right operator
    /// here. Without the table, such a guess is an error.
    pub corrections: Option<FxHashMap<usize, Operator>>,
    pub findings: Findings,
    pub warnings: Vec<Diagnostic>,
}

/// `e.x`
#[derive(Clone)]
pub struct Selection {
    pub term: Term,
    pub label: Label,
    pub record: TypeId,
    pub field: TypeId,
}
