//! The rules for a procedure whose operands are values: `t | μ → t′ | μ′` (TAPL 13.3).
//!
//! ```text
//! ref v | μ  →  l | μ, l ↦ v        !l | μ  →  μ(l) | μ        l := v | μ  →  () | [l ↦ v]μ
//! ```
//!
//! Finding a step changes nothing. It says what the change would be, and taking the step performs that.

use super::rewriter::{Rewriter, list_elements};
use super::store::Change;
use crate::language::abt::{Constructor, Datatype, Literal, Location, Operator, Procedure, Term, View};
use crate::language::source::Span;
use crate::semantics::common::primitives::{self, Budget, Computed, array_index, array_size};
use crate::semantics::common::stop::Evaluated;
use crate::semantics::common::streams::{self, Line};

impl Rewriter<'_> {
    /// What a procedure gives for these values, and what it changes. `None` if one of them is of the wrong kind.
    pub(super) fn procedure(
        &mut self,
        procedure: Procedure,
        operands: &[Term],
        span: Span,
    ) -> Evaluated<Option<(Term, Option<Change>)>> {
        let location = |index: usize, datatype| match operands[index].bare().view() {
            View::Location(location) if location.datatype == datatype => Some(location),
            _ => None,
        };
        let (cell, array) = (|index| location(index, Datatype::Ref), || location(0, Datatype::Array));
        let constants =
            operands.iter().map(|operand| self.constant(operand)).collect::<Evaluated<Vec<_>>>()?;
        let unit = Term::constant(Operator::Construct(Constructor::unit()), span);
        Ok(Some(match (procedure, &constants[..]) {
            (Procedure::Ref, _) => self.allocation(Datatype::Ref, operands.to_vec(), span),
            (Procedure::Deref, _) if let Some(cell) = cell(0) => (self.contents(cell)[0].clone(), None),
            (Procedure::Assign | Procedure::SetBox, _) if let Some(cell) = cell(0) => {
                let result = if procedure == Procedure::Assign { unit } else { operands[1].clone() };
                (result, Some(Change::Store(cell, 0, operands[1].clone())))
            }
            (Procedure::Same, _) if let (Some(this), Some(that)) = (cell(0), cell(1)) => {
                (self.literal(Literal::Bool(this == that), span), None)
            }
            (Procedure::Array, [Some(Literal::Num(size)), _]) => {
                let size = array_size(size, size_of::<Term>(), self.budget_beside_store(span))?;
                self.allocation(Datatype::Array, vec![operands[1].clone(); size], span)
            }
            (Procedure::ToArray, _) if let Some(elements) = list_elements(&operands[0]) => {
                array_size(&elements.len().into(), size_of::<Term>(), self.budget_beside_store(span))?;
                self.allocation(Datatype::Array, elements, span)
            }
            (Procedure::Size, _) if let Some(array) = array() => {
                (self.literal(Literal::Num(self.contents(array).len().into()), span), None)
            }
            (Procedure::Index, [_, Some(Literal::Num(index))]) if let Some(array) = array() => {
                let elements = self.contents(array);
                (elements[array_index(index, elements.len(), span)?].clone(), None)
            }
            (Procedure::Update, [_, Some(Literal::Num(index)), _]) if let Some(array) = array() => {
                let index = array_index(index, self.contents(array).len(), span)?;
                (unit, Some(Change::Store(array, index, operands[2].clone())))
            }
            (Procedure::Print | Procedure::Write, [Some(Literal::Str(text))]) => {
                (unit, Some(Change::Write(streams::written(procedure, text))))
            }
            (Procedure::WriteError, [Some(Literal::Str(text))]) => {
                (unit, Some(Change::WriteError(text.to_string())))
            }
            (Procedure::ReadLine, _) if matches!(operands[0].bare().view(), View::Construct(built, _) if built == Constructor::unit()) =>
            {
                let result = match self.next_line(span)?.text() {
                    Ok(text) => self.computed(Computed::Option(text), span),
                    Err(why) => Term::constant(Operator::Error(Some(why.into())), span),
                };
                (result, Some(Change::Read))
            }
            _ if !procedure.is_effect()
                && let Some(constants) = constants.iter().cloned().collect::<Option<Vec<_>>>() =>
            {
                let result = primitives::on_constants(procedure, &constants, self.budget(span))?;
                return Ok(result.map(|result| (self.computed(result, span), None)));
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn perform(&mut self, change: &Change, span: Span) -> Evaluated<()> {
        self.store.change(change);
        match change {
            Change::Allocate(..) => {
                let Budget { meter, held, .. } = self.budget_beside_store(span);
                meter.hold(held, span)?
            }
            Change::Store(..) => {}
            Change::Write(text) => {
                streams::write(&mut *self.console, text, Budget { meter: &mut self.meter, held: 0, span })?
            }
            Change::WriteError(text) => self.console.write_error(text.as_bytes()),
            Change::Read => self.next_line = None,
        }
        Ok(())
    }

    fn allocation(&mut self, datatype: Datatype, contents: Vec<Term>, span: Span) -> (Term, Option<Change>) {
        let location = Location { number: self.store.entries().len(), datatype };
        (Term::constant(Operator::Location(location), span), Some(Change::Allocate(location, contents)))
    }

    fn contents(&self, location: Location) -> &[Term] {
        &self.store.entries()[location.number].1
    }

    /// The line stays the next one until a step has used it up.
    fn next_line(&mut self, span: Span) -> Evaluated<&Line> {
        let budget = Budget { meter: &mut self.meter, held: self.live_terms.live(), span };
        let line = self.next_line.take().map_or_else(|| Line::read(&mut *self.console, budget), Ok)?;
        Ok(self.next_line.insert(line))
    }

    fn budget_beside_store(&mut self, span: Span) -> Budget<'_> {
        Budget { held: self.live_terms.live() + self.store.bytes(), meter: &mut self.meter, span }
    }
}
