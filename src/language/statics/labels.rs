//! The typing rules for labels (TAPL 11.8 and 11.10): selecting a record's field, and building or matching a variant.
//!
//! Many types may have the same label, so such a rule may have to wait until something else tells the type. It can wait
//! until a `let` is about to generalise that type. A selection is then rejected, and a variant gets its default type.

use super::checker::{Checker, Inferred, LabelUse};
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
        let label = LabelUse { term: term.clone(), label: label.clone(), whole, part, default: None };
        if self.solver.former(whole).is_unknown() {
            self.waiting.push(label);
        } else {
            self.apply_label(&label)?;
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
                (self.default_type(default), Reason::Field(default))
            }
            Some(Expected(wanted, reason)) if self.type_at(wanted, default).is_some() => (wanted, reason),
            _ => (self.unknown(), Reason::Field(default)),
        };
        let part = self.variant_part(term, default, whole)?;
        self.check(inner, Expected(part, reason))?;
        self.overloaded.push((term.clone(), whole));
        Ok(whole)
    }

    /// The type of a variant's payload. `whole`, the type of the variant, either has the label or is still unknown.
    pub fn variant_part(&mut self, term: &Term, default: Constructor, whole: TypeId) -> Inferred {
        if let Some(part) = self.type_at(whole, default) {
            return Ok(part);
        }
        let (label, part) = (default.label().clone(), self.unknown());
        self.waiting.push(LabelUse { term: term.clone(), label, whole, part, default: Some(default) });
        Ok(part)
    }

    /// The payload type that `whole` has at this variant's label, if `whole` is known to be a variant type with that
    /// label.
    fn type_at(&mut self, whole: TypeId, variant: Constructor) -> Option<TypeId> {
        let Former::Data(datatype, arguments) = self.solver.former(whole) else { return None };
        Some(arguments[datatype.tagged(variant.label())?.tag])
    }

    /// Whether `whole` is known, and is no variant type with the label of this variant.
    pub fn lacks_label(&mut self, whole: TypeId, variant: Constructor) -> bool {
        !self.solver.former(whole).is_unknown() && self.type_at(whole, variant).is_none()
    }

    pub fn default_type(&mut self, default: Constructor) -> TypeId {
        let mut arguments = vec![None; default.datatype.constructors().len()];
        self.solver.declared(&default.datatype.generic_type(), &mut arguments)
    }

    /// Applies the rule. Only a variant may come here while its type is unknown.
    fn apply_label(&mut self, label: &LabelUse) -> Inferred<()> {
        let found = match label.default {
            Some(variant) => {
                if self.type_at(label.whole, variant).is_none() {
                    let own = self.default_type(variant);
                    self.agree(&label.term, own, Expected(label.whole, Reason::Used))?;
                }
                self.type_at(label.whole, variant).expect("the default type has the label")
            }
            None => match self.solver.former(label.whole) {
                Former::Data(datatype, arguments) if let Some(field) = datatype.labelled(&label.label) => {
                    arguments[field.index]
                }
                _ => return Err(self.no_such_field(label)),
            },
        };
        self.agree(&label.term, found, Expected(label.part, Reason::Used)).map(|_| ())
    }

    /// Called before a binding generalises the unknowns since `start`. Solves the label constraints after the `earlier`
    /// ones. A constraint may stay unsolved only if its type belongs to the context.
    pub fn settle_labels(&mut self, earlier: usize, start: Rank) -> Inferred<()> {
        let mut waiting = self.waiting.split_off(earlier);
        for undecided in [Undecided::Waits, Undecided::GetsDefault] {
            // One label may tell the type of another, so they are tried until a round settles none.
            let mut before = usize::MAX;
            while waiting.len() < before {
                before = waiting.len();
                waiting = self.settle_round(waiting, start, undecided)?;
            }
        }
        for label in waiting {
            if self.solver.rank(label.whole) < start {
                self.waiting.push(label);
            } else if !self.trusts_selections {
                return Err(label.of_unknown_record(self.notation));
            }
        }
        Ok(())
    }

    /// Solves the constraints that it can, and gives back the others.
    fn settle_round(
        &mut self,
        labels: Vec<LabelUse>,
        start: Rank,
        undecided: Undecided,
    ) -> Inferred<Vec<LabelUse>> {
        let mut waiting = Vec::new();
        for label in labels {
            let is_known = !self.solver.former(label.whole).is_unknown();
            let is_of_context = self.solver.rank(label.whole) < start;
            let gets_default =
                undecided == Undecided::GetsDefault && label.default.is_some() && !is_of_context;
            if is_known || gets_default {
                self.apply_label(&label)?;
                continue;
            }
            // If the whole type cannot be generalised, neither can the type at its label.
            match if is_of_context { self.solver.tie(label.part, label.whole) } else { Ok(()) } {
                Ok(()) => waiting.push(label),
                Err(Clash::Infinite) if label.default.is_some() => self.apply_label(&label)?,
                Err(Clash::Infinite) => return Err(label.of_unknown_record(self.notation)),
                Err(limit) => return Err(past_limit(limit, label.term.span())),
            }
        }
        Ok(waiting)
    }
}
