//! The reader has to guess the type of a variant from its label. Where the checker knows that type already, it notes
//! the right constructor, and the program is corrected afterwards.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::solver::{Former, TypeId};
use crate::language::abt::{Constructor, DataKind, Operator, Program, Term};

impl Checker {
    /// If the reader's guess is a variant of another type than the `known` one: that type's constructor for its label.
    pub fn other_variant(&mut self, guess: Constructor, known: TypeId) -> Option<Constructor> {
        let label = guess
            .row()
            .labels
            .first()
            .filter(|_| guess.kind() == DataKind::Variant && self.corrections.is_some())?;
        let Former::Data(datatype, _) = self.solver.former(known) else { return None };
        datatype.tagged(label).filter(|right| *right != guess)
    }

    pub fn correct(&mut self, term: &Term, operator: Operator) {
        self.corrections.get_or_insert_default().insert(term.address(), operator);
    }

    /// Makes the corrections that were noted for this program. Says whether there were any.
    pub fn correct_program(&mut self, program: &mut Program) -> bool {
        let Some(corrections) = self.corrections.take().filter(|all| !all.is_empty()) else { return false };
        program.items =
            program.items.iter().map(|item| item.with_term(|term| corrected(term, &corrections))).collect();
        true
    }
}

fn corrected(term: &Term, corrections: &FxHashMap<usize, Operator>) -> Term {
    let inside = term.map_arguments(|part| corrected(part, corrections));
    match corrections.get(&term.address()) {
        Some(operator) => Term::new(operator.clone(), inside.arguments().to_vec(), term.span()),
        None => inside,
    }
}
