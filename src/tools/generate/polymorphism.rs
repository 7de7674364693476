//! Definitions that one program uses at several types.
//!
//! The ANF has no types, so a pass that learns something of a function from one caller may wrongly hold it
//! of all. The surest trap is a function that returns what it is given, since it returns anything at all.

use super::Generator;
use super::dice::when;
use super::entry::Entry;
use super::functions::Signature;
use super::types::{Instances, fit, is_function, result_of, results, substitute};
use crate::language::abt::{Term, Type};

impl Generator {
    /// In a polymorphic program: now and then adds a parameter or two of a new type variable, and gives that.
    pub(super) fn add_returned_values(&mut self, signature: &mut Signature) -> Option<Type> {
        // One such function is enough, and the others can then use it.
        let percent = if self.has_polymorphic_function() { self.polymorphism / 5 } else { self.polymorphism };
        if !self.dice.chance(percent) {
            return None;
        }
        let unknown = match signature.quantified.first() {
            Some(&element) if self.dice.chance(70) => Type::Variable(element),
            _ => self.type_variable(&mut signature.quantified),
        };
        let count = self.dice.weighted(&[(3, 1), (1, 2)]);
        signature.parameters.extend(vec![unknown.clone(); count]);
        Some(unknown)
    }

    pub(super) fn has_polymorphic_function(&self) -> bool {
        self.scope.iter().any(returns_anything)
    }

    /// A call of a function that can return any type, at this one.
    pub(super) fn polymorphic_call(&mut self, goal: &Type, size: usize) -> Term {
        match self.choose_entry(|entry| when(returns_anything(entry), 1)) {
            Some(entry) => {
                let (call, type_) = self.call(&entry, Some(goal), size);
                self.observe(call, &type_, goal, 1)
            }
            None => self.term(goal, size / 2),
        }
    }

    /// The type of one use of a variable. If that can give the goal, it mostly does.
    pub(super) fn instantiate(&mut self, entry: &Entry, goal: Option<&Type>) -> Type {
        let is_generic = |variable| entry.quantified.contains(&variable);
        let fitting = |result: &Type| {
            let mut instances = Instances::default();
            if fit(result, goal?, &is_generic, &mut instances) { Some(instances) } else { None }
        };
        let fitted = results(&entry.type_).filter_map(fitting).last().filter(|_| self.dice.chance(90));
        let instances = fitted.unwrap_or_default();
        entry.quantified.iter().fold(entry.type_.clone(), |type_, variable| {
            let instance = match (instances.get(variable), goal) {
                (Some(instance), _) => instance.clone(),
                (None, _) if entry.type_.all_parts().any(|part| *part == Type::Comparable(*variable)) => {
                    self.comparable_type()
                }
                (None, Some(goal)) if !is_function(goal) && self.dice.chance(40) => goal.clone(),
                (None, _) => self.type_of_depth(1),
            };
            substitute(&type_, *variable, &instance)
        })
    }
}

fn returns_anything(entry: &Entry) -> bool {
    matches!(result_of(&entry.type_), Type::Variable(variable) if entry.quantified.contains(variable))
}
