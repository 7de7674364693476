//! Capture-avoiding substitution (TAPL 5.3.5).
//!
//! ```text
//! [y/x] lam(y.plus(x; y))  =  lam(y1.plus(y; y1))
//! ```
//!
//! A binder is replaced by a fresh variable only if it would capture. Parts that do not change are shared.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Abstractor, Form, Term, Variable, free_variables};

/// `[replacement/variable] body`
pub fn substitute(body: &Term, variable: &Variable, replacement: &Term) -> Term {
    let mut substitution = Substitution::default();
    substitution.insert(variable.clone(), replacement.clone());
    substitution.apply(body)
}

/// Several variables to be replaced at once.
#[derive(Default)]
pub struct Substitution {
    replacements: FxHashMap<Variable, Term>,
    /// The free variables of the replacements: a binder of one of these would capture it.
    exposed: FxHashSet<Variable>,
}

impl Substitution {
    pub fn insert(&mut self, variable: Variable, replacement: Term) {
        self.exposed.extend(free_variables(&replacement));
        self.replacements.insert(variable, replacement);
    }

    pub fn apply(&mut self, term: &Term) -> Term {
        if !self.may_change(term) {
            return term.clone();
        }
        match term.form() {
            Form::Variable(variable) => self.replacements[variable].clone(),
            Form::Operation(operator, arguments) => {
                let mut replaced = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    replaced.push(self.under(argument));
                }
                if replaced.iter().zip(arguments).all(|(new, old)| new.body.is(&old.body)) {
                    return term.clone();
                }
                Term::new(operator.clone(), replaced, term.span())
            }
        }
    }

    fn may_change(&self, term: &Term) -> bool {
        let replaced = |variable| self.replacements.contains_key(variable);
        term.free().known().map_or(!self.replacements.is_empty(), |free| free.iter().any(replaced))
    }

    fn under(&mut self, Abstractor { binders, body }: &Abstractor) -> Abstractor {
        // Under its own binder, a variable is another variable.
        let hidden: Vec<_> =
            binders.iter().filter_map(|binder| self.replacements.remove_entry(binder)).collect();
        let mut renamed = binders.clone();
        if self.may_change(body) && binders.iter().any(|binder| self.exposed.contains(binder)) {
            for binder in
                Arc::make_mut(&mut renamed).iter_mut().filter(|binder| self.exposed.contains(binder))
            {
                let fresh = Variable::fresh(binder.name(), binder.span());
                self.replacements.insert(binder.clone(), Term::variable(fresh.clone(), binder.span()));
                *binder = fresh;
            }
        }
        let body = self.apply(body);
        for binder in binders.iter() {
            self.replacements.remove(binder);
        }
        self.replacements.extend(hidden);
        Abstractor::new(renamed, body)
    }
}
