//! The definitions that have no value, because they failed or use one that did.

use rustc_hash::FxHashMap;

use crate::language::abt::{Item, Term, Variable, free_variables};

/// Maps the variable of each such definition to the failure that broke it.
pub struct Broken<Reason>(FxHashMap<Variable, Reason>);

impl<Reason: Clone> Broken<Reason> {
    pub fn none() -> Self {
        Broken(FxHashMap::default())
    }

    pub fn add(&mut self, definitions: &[Item], reason: &Reason) {
        let variables = definitions.iter().flat_map(Item::variables);
        self.0.extend(variables.map(|variable| (variable.clone(), reason.clone())));
    }

    /// The reason of a broken definition that the term uses, if it uses any.
    pub fn used_by(&self, term: &Term) -> Option<Reason> {
        free_variables(term).iter().find_map(|used| self.0.get(used)).cloned()
    }

    /// The definitions that can be run. The others use a broken one, and are now broken too.
    pub fn keep_runnable(&mut self, definitions: &[Item]) -> Vec<Item> {
        let mut sound = Vec::new();
        for item in definitions {
            match item.term().and_then(|term| self.used_by(term)) {
                Some(inherited) => self.add(std::slice::from_ref(item), &inherited),
                None => sound.push(item.clone()),
            }
        }
        sound
    }
}
