//! The free variables of a term (PFPL 1.2, TAPL 5.3.2).

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Abstractor, Term, Variable};

/// The variables that occur free in `term`, in order of first occurrence.
pub fn free_variables(term: &Term) -> Vec<Variable> {
    let mut search = Search::default();
    search.visit(term);
    search.found
}

#[derive(Default)]
struct Search<'a> {
    /// How many binders of each variable enclose the place that is being visited.
    bound: FxHashMap<&'a Variable, usize>,
    seen: FxHashSet<&'a Variable>,
    found: Vec<Variable>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, term: &'a Term) {
        if let Some(variables) = term.free().known() {
            let unbound =
                variables.iter().filter(|variable| self.bound.get(variable).is_none_or(|&n| n == 0));
            return self.found.extend(unbound.filter(|variable| self.seen.insert(variable)).cloned());
        }
        for Abstractor { binders, body } in term.arguments() {
            binders.iter().for_each(|binder| *self.bound.entry(binder).or_default() += 1);
            self.visit(body);
            binders.iter().for_each(|binder| *self.bound.entry(binder).or_default() -= 1);
        }
    }
}
