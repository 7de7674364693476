//! The variables that a term may use, with what the generator knows of each.

use super::dice::when;
use super::recursion::Counter;
use super::{BUDGET, Generator, build};
use crate::abt::{Term, Type, Variable};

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
        let cost = when(matches!(type_, Type::Arrow(..)), 10);
        Entry { variable, type_, quantified: Vec::new(), cost, counter: None, used: false }
    }

    /// From now on no place can afford it. It still shadows others of its name.
    pub fn retire(&mut self) {
        self.cost = u32::MAX;
    }
}

/// Innermost last.
pub type Scope = Vec<Entry>;

/// How often a function is expected to be called by whoever receives it.
pub const CALLS_OF_A_VALUE: u32 = 6;

impl Generator {
    /// Names come from a short list, so that some shadow others.
    pub(super) fn name(&mut self, type_: &Type) -> Variable {
        let names: &[&str] = match type_ {
            _ if !self.is_full() => &["x", "y", "w", "f"],
            Type::Arrow(..) => &["f", "g", "h", "k", "go", "walk", "step", "f'"],
            Type::List(_) => &["xs", "ys", "zs", "rs", "ls"],
            Type::Product(..) => &["p", "q", "pq"],
            _ => &["x", "y", "n", "m", "a", "b", "c", "i", "j", "t", "u", "v", "w", "größe"],
        };
        let mut name = *self.dice.pick(names);
        for _ in 0..self.dice.between(0, 4) {
            if self.scope.iter().any(|entry| entry.variable.name() == name) {
                name = *self.dice.pick(names);
            }
        }
        build::fresh(name)
    }

    /// Brings a new variable into scope.
    pub(super) fn declare(&mut self, type_: &Type) -> Variable {
        let variable = self.name(type_);
        self.scope.push(Entry::new(variable.clone(), type_.clone()));
        variable
    }

    /// Picks an entry that is not shadowed and not too costly to use here. Those not yet used come first,
    /// since a value that nothing looks at tests little.
    pub(super) fn choose_entry(&mut self, weight: impl Fn(&Entry) -> u32) -> Option<Entry> {
        let mut choices = Vec::new();
        for (index, entry) in self.scope.iter().enumerate() {
            let weight = weight(entry) * if entry.used { 1 } else { 5 };
            let shadows = |later: &Entry| later.variable.name() == entry.variable.name();
            let affordable = entry.cost.saturating_mul(self.repeats) <= BUDGET;
            if weight > 0 && affordable && !self.scope[index + 1..].iter().any(shadows) {
                choices.push((weight, index));
            }
        }
        let index = self.dice.try_weighted(&choices)?;
        self.scope[index].used = true;
        Some(self.scope[index].clone())
    }

    /// A variable of exactly this type that is safe to hand to anyone.
    pub(super) fn variable_of(&mut self, goal: &Type) -> Option<Term> {
        self.repeated(CALLS_OF_A_VALUE, |this| {
            let entry =
                this.choose_entry(|entry| when(entry.type_ == *goal && entry.counter.is_none(), 1))?;
            this.spend(entry.cost);
            Some(build::variable(&entry.variable))
        })
    }
}
