//! Functions that call each other. All their names are bound once, around a pair of the functions and the body:
//!
//! ```text
//! let rec f = e1 and g = e2 in e        letrec(f.g.({e1, e2}, e))
//! ```
//!
//! Where the body is just one of the names, the term is a value: that *member* of the group. So a step can put the
//! members for the names, as it puts a `rec` for its own name.

use std::sync::Arc;

use super::{Abstractor, Constructor, Operator, Term, Variable};
use crate::language::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Group<'a>(pub(super) &'a Term);

impl<'a> Group<'a> {
    /// `let rec variables = functions in body`. Each function is a `lam`, perhaps under annotations.
    pub fn term(variables: impl Into<Arc<[Variable]>>, functions: Vec<Term>, body: Term, span: Span) -> Term {
        let operator = Operator::LetRec(functions.len());
        let tuple = Term::new(Operator::Construct(Constructor::tuple(functions.len())), functions, span);
        let pair = Term::new(Operator::Construct(Constructor::PAIR), [tuple, body], span);
        Term::new(operator, [Abstractor::new(variables, pair)], span)
    }

    pub fn variables(self) -> &'a [Variable] {
        &self.0.arguments()[0].binders
    }

    pub fn functions(self) -> impl Iterator<Item = &'a Term> {
        self.half(0).subterms()
    }

    pub fn function(self, index: usize) -> &'a Term {
        &self.half(0).arguments()[index].body
    }

    pub fn body(self) -> &'a Term {
        self.half(1)
    }

    /// The same functions around another body, in which their names are bound.
    pub fn with_body(self, body: Term) -> Term {
        self.0.with_part(&[0, 1], body)
    }

    /// The same names, with each function and the body changed.
    pub fn map_parts(self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let functions = self.functions().map(&mut change).collect();
        Group::term(self.variables(), functions, change(self.body()), self.0.span())
    }

    /// `let rec f = e1 and g = e2 in f`
    pub fn member(self, index: usize) -> Term {
        let variable = &self.variables()[index];
        self.with_body(Term::variable(variable.clone(), variable.span()))
    }

    fn half(self, index: usize) -> &'a Term {
        &self.0.arguments()[0].body.arguments()[index].body
    }
}
