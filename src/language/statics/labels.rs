//! The typing rules for labels (TAPL 11.8 and 11.10): selecting a record's field, and building or matching a variant.
//!
//! Many types may have the same label, so such a rule may have to wait until something else tells the type. It can wait
//! until a `let` is about to generalise that type. A selection is then rejected, and a variant gets its default type.

use super::checker::{Checker, Inferred, LabelConstraint};
use super::expected::{Expected, Reason};
use super::mismatch::past_limit;
use super::solver::{Clash, Former, Rank, TypeId};
use crate::language::abt::{Constructor, Label, Term};

/// What becomes of a variant whose type is still unknown.
#[derive(Clone, Copy, PartialEq)]
enum Undecided {
    Waits,
    GetsDefault,
}

impl Checker {
    /// T-Proj
    pub fn selection(&mut self, term: &Term, label: &Label, record: &Term) -> Inferred {
        let whole = self.infer(record, None)?;
        let part = self.unknown();
        let constraint =
            LabelConstraint { term: term.clone(), label: label.clone(), whole, part, default: None };
        if self.solver.former(whole).is_unknown() {
            self.waiting.push(constraint);
        } else {
            self.solve(&constraint)?;
        }
        self.overloaded.push((term.clone(), whole));
        Ok(part)
    }

    /// T-Variant
    pub fn variant(
        &mut self,
        term: &Term,
        default: Constructor,
        inner: &Term,
        expected: Option<Expected<'_>>,
    ) -> Inferred {
        let (whole, reason) = match expected {
            // The message should show the variant's own type beside the one that is called for.
            Some(Expected(wanted, _)) if self.lacks_label(wanted, default) => {
                (self.default_type(default, None), Reason::Field(default))
            }
            Some(Expected(wanted, reason)) if self.payload_type(wanted, default).is_some() => {
                (wanted, reason)
            }
            _ => (self.unknown(), Reason::Field(default)),
        };
        let part = self.variant_part(term, default, whole)?;
        self.check(inner, Expected(part, reason))?;
        self.overloaded.push((term.clone(), whole));
        Ok(whole)
    }

    /// The type of a variant's payload. `whole`, the type of the variant, either has the label or is still unknown.
    pub fn variant_part(&mut self, term: &Term, default: Constructor, whole: TypeId) -> Inferred {
        if let Some(part) = self.payload_type(whole, default) {
            return Ok(part);
        }
        let (label, part) = (default.label().clone(), self.unknown());
        self.waiting.push(LabelConstraint { term: term.clone(), label, whole, part, default: Some(default) });
        Ok(part)
    }

    /// The payload type that `whole` has at this variant's label, if `whole` is known to be a variant type with that
    /// label.
    fn payload_type(&mut self, whole: TypeId, variant: Constructor) -> Option<TypeId> {
        let Former::Data(datatype, arguments) = self.solver.former(whole) else { return None };
        Some(arguments[datatype.tagged(variant.label())?.tag])
    }

    /// Whether `whole` is known, and is no variant type with the label of this variant.
    pub fn lacks_label(&mut self, whole: TypeId, variant: Constructor) -> bool {
        !self.solver.former(whole).is_unknown() && self.payload_type(whole, variant).is_none()
    }

    /// The variant's default type, with its `payload` at its label, and unknowns at the others.
    pub fn default_type(&mut self, default: Constructor, payload: Option<TypeId>) -> TypeId {
        let mut arguments = vec![None; default.datatype.constructors().len()];
        arguments[default.tag] = payload;
        self.solver.declared(&default.datatype.generic_type(), &mut arguments)
    }

    /// Applies the rule. Only a variant may come here while its type is unknown.
    fn solve(&mut self, constraint: &LabelConstraint) -> Inferred<()> {
        let LabelConstraint { term, label, whole, part, default } = constraint;
        let found = match (*default, self.solver.former(*whole)) {
            (Some(variant), _) if let Some(payload) = self.payload_type(*whole, variant) => payload,
            (Some(variant), _) => {
                let own = self.default_type(variant, Some(*part));
                return self.agree(term, own, Expected(*whole, Reason::Used)).map(|_| ());
            }
            (None, Former::Data(datatype, arguments)) if let Some(field) = datatype.labelled(label) => {
                arguments[field.index]
            }
            (None, _) => return Err(self.no_such_field(constraint)),
        };
        self.agree(term, found, Expected(*part, Reason::Used)).map(|_| ())
    }

    /// Called before a binding generalises the unknowns since `start`. Solves the label constraints after the `earlier`
    /// ones. A constraint may stay unsolved only if its type belongs to the context.
    pub fn settle_labels(&mut self, earlier: usize, start: Rank) -> Inferred<()> {
        let mut waiting = self.waiting.split_off(earlier);
        for undecided in [Undecided::Waits, Undecided::GetsDefault] {
            // One constraint may tell the type of another, or make that type the context's. So they are tried until a
            // round does neither.
            loop {
                let before = (waiting.len(), self.count_of_context(&waiting, start));
                waiting = self.settle_round(waiting, start, undecided)?;
                if (waiting.len(), self.count_of_context(&waiting, start)) == before {
                    break;
                }
            }
        }
        for constraint in waiting {
            if self.is_of_context(&constraint, start) {
                self.waiting.push(constraint);
            } else if !self.trusts_selections {
                return Err(constraint.of_unknown_record(self.notation));
            }
        }
        Ok(())
    }

    fn is_of_context(&mut self, constraint: &LabelConstraint, start: Rank) -> bool {
        self.solver.rank(constraint.whole) < start
    }

    fn count_of_context(&mut self, constraints: &[LabelConstraint], start: Rank) -> usize {
        constraints.iter().filter(|constraint| self.is_of_context(constraint, start)).count()
    }

    /// Solves the constraints that it can, and gives back the others.
    fn settle_round(
        &mut self,
        constraints: Vec<LabelConstraint>,
        start: Rank,
        undecided: Undecided,
    ) -> Inferred<Vec<LabelConstraint>> {
        let mut waiting = Vec::new();
        for constraint in constraints {
            if !self.solver.former(constraint.whole).is_unknown() {
                self.solve(&constraint)?;
            } else if self.is_of_context(&constraint, start) {
                self.tie_to_context(&constraint)?;
                waiting.push(constraint);
            } else if undecided == Undecided::GetsDefault && constraint.default.is_some() {
                self.solve(&constraint)?;
            } else {
                waiting.push(constraint);
            }
        }
        Ok(waiting)
    }

    /// If the whole type cannot be generalised, neither can the type at its label.
    fn tie_to_context(&mut self, constraint: &LabelConstraint) -> Inferred<()> {
        match self.solver.tie(constraint.part, constraint.whole) {
            Ok(()) => Ok(()),
            // The variant would hold itself. Solving fails too, with a message that shows both types.
            Err(Clash::Infinite) if constraint.default.is_some() => self.solve(constraint),
            Err(Clash::Infinite) => Err(constraint.of_unknown_record(self.notation)),
            Err(limit) => Err(past_limit(limit, constraint.term.span())),
        }
    }
}
