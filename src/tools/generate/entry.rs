//! What the generator knows of a variable in scope.

use super::dice::when;
use crate::language::abt::{Term, Type, Variable};

/// The steps that a call is taken to need when nothing is known of the function.
const USUAL_COST: u32 = 10;

#[derive(Clone)]
pub struct Entry {
    pub variable: Variable,
    pub type_: Type,
    /// The type variables that each use may instantiate.
    pub quantified: Vec<u32>,
    /// The steps that a call is expected to take.
    pub cost: u32,
    /// For a function that counts: which argument must start near its end.
    pub counter: Option<Counter>,
    pub used: bool,
}

impl Entry {
    pub fn new(variable: Variable, type_: Type) -> Entry {
        let cost = when(matches!(type_, Type::Arrow(..)), USUAL_COST);
        Entry { variable, type_, quantified: Vec::new(), cost, counter: None, used: false }
    }

    /// Makes the entry too costly to be used anywhere. It still shadows others of its name.
    pub fn retire(&mut self) {
        self.cost = u32::MAX;
    }
}

/// How often a function is expected to be called by whoever receives it.
pub const CALLS_OF_A_VALUE: u32 = 6;

/// What callers must know of a function that counts.
#[derive(Clone)]
pub struct Counter {
    /// Which argument it is.
    pub position: usize,
    /// The value at which the counter stops, a literal or a variable. If there is none, it stops at the next argument.
    pub end: Option<Term>,
    pub rises: bool,
    /// How far from the end it may start.
    pub reach: u32,
}
