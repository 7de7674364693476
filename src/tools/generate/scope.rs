//! The variables that a term may use: naming them, and choosing among them.

use super::dice::when;
use super::entry::{CALLS_OF_A_VALUE, Entry};
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Datatype, Term, Type, Variable};

impl Generator {
    /// Names come from a short list, so that some shadow others.
    pub(super) fn name(&mut self, type_: &Type) -> Variable {
        let names: &[&str] = match type_ {
            _ if !self.is_full() => &["x", "y", "w", "f"],
            Type::Arrow(..) => &["f", "g", "h", "k", "go", "walk", "step", "f'"],
            Type::Data(Datatype::List, _) => &["xs", "ys", "zs", "rs", "ls"],
            Type::Data(Datatype::Pair, _) => &["p", "q", "pq"],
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
