//! The free variables of a term (TAPL 5.3.2).

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Abstractor, Term, Variable};

/// The variables that occur free in `term`, in order of first occurrence.
pub fn free_variables(term: &Term) -> Vec<Variable> {
    let mut collector = Collector::default();
    collector.visit(term);
    collector.found
}

#[derive(Default)]
struct Collector<'a> {
    /// How many binders of each variable enclose the place that is being visited.
    bound: FxHashMap<&'a Variable, usize>,
    seen: FxHashSet<&'a Variable>,
    found: Vec<Variable>,
}

impl<'a> Collector<'a> {
    fn visit(&mut self, term: &'a Term) {
        if let Some(variables) = term.free().known() {
            for variable in variables {
                let is_bound = self.bound.get(variable).is_some_and(|&binders| binders > 0);
                if !is_bound && self.seen.insert(variable) {
                    self.found.push(variable.clone());
                }
            }
            return;
        }
        for Abstractor { binders, body } in term.arguments() {
            binders.iter().for_each(|binder| *self.bound.entry(binder).or_default() += 1);
            self.visit(body);
            binders.iter().for_each(|binder| *self.bound.entry(binder).or_default() -= 1);
        }
    }
}
