//! The typing rules for procedures, locations and handlers (TAPL 13.4 and 14.2), and what keeps `let` sound with cells.
//!
//! `let r = ref []` must not be polymorphic, or one use could store numbers and another read strings. So the unknown for
//! the contents of a new cell is *imperative*, and so is every unknown in what it is solved by. A `let` generalises an
//! imperative unknown only if its right side is a value, which makes no cell (Tofte, "Type Inference for Polymorphic
//! References", 1990). A program that makes no cell has no such unknown, and keeps all its polymorphism.

use super::checker::{Checker, Inferred};
use super::expected::{Expected, Reason};
use super::mismatch::past_limit;
use super::solver::{Former, Rank, STR, Scheme, TypeId};
use crate::language::abt::{Location, Operator, Procedure, Term, Type, Variable};

impl Checker {
    /// T-Ref, T-Deref, T-Assign and the others: the rule of a procedure is its signature.
    pub fn procedure(&mut self, procedure: Procedure, term: &Term) -> Inferred {
        let (takes, gives) = procedure.signature();
        // This is the `'a` of the signature. If it is `None`, `declared` makes it an ordinary unknown.
        let mut contents = [procedure.makes_cells().then(|| self.solver.imperative_unknown())];
        let (operator, operands) = (Operator::Procedure(procedure), Vec::from_iter(term.subterms()));
        for (operand, declared) in operands.iter().zip(&takes) {
            let reason = match declared {
                Type::Variable(_) if !procedure.makes_cells() => Reason::Stored(operands[0].span()),
                _ => Reason::Operand(&operator, &operands),
            };
            let wanted = self.solver.declared(declared, &mut contents);
            self.check(operand, Expected(wanted, reason))?;
        }
        Ok(self.solver.declared(&gives, &mut contents))
    }

    /// T-Loc: a location has one type throughout the term, which no `let` generalises.
    pub fn location(&mut self, Location { number, datatype }: Location) -> TypeId {
        let contents = *self.store.entry(number).or_insert_with(|| self.solver.unknown_of_context());
        self.solver.add(Former::Data(datatype, [contents].into_iter().collect()))
    }

    /// T-Try: the body and the handler agree.
    pub fn handler(&mut self, body: &Term, text: &Variable, handler: &Term) -> Inferred {
        let like_the_body = Expected(self.infer(body, None)?, Reason::Handled(body.span()));
        self.under(&[(text, Scheme::monomorphic(STR))], |checker| checker.check(handler, like_the_body))
    }

    /// The value restriction. A `let` is about to generalise the unknowns since `start` in the type of its right side.
    /// Unless that is a value, the imperative ones are kept from it.
    pub fn restrict(&mut self, right_side: &Term, found: TypeId, start: Rank) -> Inferred<()> {
        if !self.solver.has_imperative_unknowns() || right_side.is_syntactic_value() {
            return Ok(());
        }
        self.solver
            .keep_imperative_in_context(found, start)
            .map_err(|clash| past_limit(clash, right_side.span()))
    }
}
