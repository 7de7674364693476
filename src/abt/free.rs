//! The free variables of a term (PFPL 1.2, TAPL 5.3.2).

use std::sync::Arc;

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

/// A term's free variables, which it remembers as long as they are few. This is what lets a substitution
/// pass over the parts of a term that it would not change.
#[derive(Clone, Debug)]
pub enum Few {
    None,
    These(Arc<[Variable]>),
    TooMany,
}

impl Few {
    const MOST: usize = 16;

    pub fn one(variable: &Variable) -> Few {
        Few::These(Arc::new([variable.clone()]))
    }

    /// Those of an operator with these arguments.
    pub fn of(arguments: &[Abstractor]) -> Few {
        let mut free: Vec<&Variable> = Vec::new();
        for Abstractor { binders, body } in arguments {
            let Some(variables) = body.free().known() else { return Few::TooMany };
            for variable in variables {
                if !binders.contains(variable) && !free.contains(&variable) {
                    free.push(variable);
                }
            }
        }
        let same =
            |few: &&Few| few.known().is_some_and(|variables| variables.iter().eq(free.iter().copied()));
        match arguments.iter().map(|argument| argument.body.free()).find(same) {
            Some(shared) => shared.clone(),
            None if free.is_empty() => Few::None,
            None if free.len() > Few::MOST => Few::TooMany,
            None => Few::These(free.into_iter().cloned().collect()),
        }
    }

    pub fn known(&self) -> Option<&[Variable]> {
        match self {
            Few::None => Some(&[]),
            Few::These(variables) => Some(variables),
            Few::TooMany => None,
        }
    }
}
