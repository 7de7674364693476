//! Going on after an item that cannot be read, so that one run reports the error of each. What that item would have
//! defined is defined as `error`, which has every type, so that its uses bring no errors of their own.

use super::resolver::{Resolved, Resolver};
use crate::language::abt::{Item, Operator, Term, Variable};
use crate::language::limits::ERRORS;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::syntax::messages::other_languages;

impl Resolver<'_> {
    /// Notes the error of the item at `span`, which was to define these variables. Fails if reading cannot go on.
    pub fn recover(&mut self, error: Diagnostic, span: Span, defined: Vec<Variable>) -> Resolved<()> {
        let place = error.place();
        if error.status != Status::Rejected || self.errors.len() + 1 >= ERRORS {
            return Err(error);
        }
        // A constructor or a type that was lost is no mistake of this item's.
        if !self.text.holds(place) || !self.lost.contains(self.text.at(place)) {
            let error = error.explained_by(&self.program.warnings);
            self.errors.push(other_languages::advise(error, self.text.part(span), &self.scope));
        }
        self.scope.leave_all_in(span);
        self.start_item();
        for variable in defined {
            self.add(Item::Let(variable, Term::constant(Operator::ERROR, span)))?;
        }
        Ok(())
    }
}
