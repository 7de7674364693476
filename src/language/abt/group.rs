//! Functions that call each other. All their names are bound once, around the functions and the body:
//!
//! ```text
//! let rec f = e1 and g = e2 in e        LetRec(f.g.GroupScope(GroupFunctions(e1; e2); e))
//! ```
//!
//! The functions have a node of their own so that all members can share it. Otherwise a group would take memory
//! quadratic in its size.
//!
//! Where the body is just one of the names, the term is a value: that *member* of the group. So a step can put the
//! members for the names, as it puts a `rec` for its own name.

use std::sync::Arc;

use super::{Abstractor, Operator, Term, Variable};
use crate::language::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Group<'a>(pub(super) &'a Term);

impl<'a> Group<'a> {
    /// `let rec variables = functions in body`. Each function is a `lam`, perhaps under annotations.
    pub fn term(variables: impl Into<Arc<[Variable]>>, functions: Vec<Term>, body: Term, span: Span) -> Term {
        let operator = Operator::LetRec(functions.len());
        let functions = Term::new(Operator::GroupFunctions(functions.len()), functions, span);
        let scope = Term::new(Operator::GroupScope, [functions, body], span);
        Term::new(operator, [Abstractor::new(variables, scope)], span)
    }

    pub fn variables(self) -> &'a [Variable] {
        &self.0.arguments()[0].binders
    }

    pub fn functions(self) -> impl Iterator<Item = &'a Term> {
        self.part(0).subterms()
    }

    pub fn function(self, index: usize) -> &'a Term {
        &self.part(0).arguments()[index].body
    }

    pub fn body(self) -> &'a Term {
        self.part(1)
    }

    /// The group with another body, in which the functions' names are bound.
    pub fn with_body(self, body: Term) -> Term {
        self.0.with_part(&[0, 1], body)
    }

    /// The group with `change` applied to each function and to the body.
    pub fn map_parts(self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let functions = self.functions().map(&mut change).collect();
        Group::term(self.variables(), functions, change(self.body()), self.0.span())
    }

    /// `let rec f = e1 and g = e2 in f`
    pub fn member(self, index: usize) -> Term {
        let variable = &self.variables()[index];
        self.with_body(Term::variable(variable.clone(), variable.span()))
    }

    fn part(self, index: usize) -> &'a Term {
        &self.0.arguments()[0].body.arguments()[index].body
    }
}
