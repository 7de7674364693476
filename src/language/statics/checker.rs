//! What the type checker keeps while it applies the rules.

use super::effects::Effects;
use super::judgements::JudgementLog;
use super::solver::{Scheme, Solver, TypeId};
use crate::language::abt::{Constructor, Label, Term, Variable};
use crate::language::persistent::PersistentMap;
use crate::language::source::Diagnostic;
use crate::language::syntax::Notation;

pub type Inferred<T = TypeId> = Result<T, Diagnostic>;

#[derive(Clone, Default)]
pub struct Checker {
    pub solver: Solver,
    /// Γ: the types of the variables in scope.
    pub schemes: PersistentMap<Variable, Scheme>,
    /// Σ: the type of what each location holds, by its number. Only a term that has taken steps has locations.
    pub store: PersistentMap<usize, TypeId>,
    pub effects: Effects,
    /// How messages spell types.
    pub notation: Notation,
    /// The judgements so far, if they are wanted.
    pub log: Option<JudgementLog>,

    /// The labels whose types are not known yet, the oldest first.
    pub waiting: Vec<LabelConstraint>,
    /// Whether a selection from a record of unknown type is let pass. A step may remove the annotation that told the type.
    pub trusts_selections: bool,
    /// The overloaded forms of the current item, each with the type that decides what it does. See `elaborate.rs`.
    pub overloaded: Vec<(Term, TypeId)>,
    pub warnings: Vec<Diagnostic>,
}

/// `e.x` or `<x = e>`. Either says that the type `whole` has the type `part` at the label.
#[derive(Clone)]
pub struct LabelConstraint {
    pub term: Term,
    pub label: Label,
    pub whole: TypeId,
    pub part: TypeId,
    /// For a variant, the constructor of its default type. A record has no default.
    pub default: Option<Constructor>,
}
