//! The rules for procedures, once their operands are values. The store μ goes from each premise to the next, and so is
//! simply changed in place. That is the `e, ℰ | μ ⇒ v | μ′` of a derivation.

use super::driver::Evaluator;
use super::values::Value;
use crate::language::abt::{Constructor, Datatype, Literal, Procedure};
use crate::language::source::Span;
use crate::semantics::common::items::Interpreter;
use crate::semantics::common::primitives::{self, Computed, array_index, array_size};
use crate::semantics::common::stop::{Evaluated, Stop};
use crate::semantics::common::streams::{self, Line};

impl Evaluator<'_> {
    /// `None` if an operand is of the wrong kind.
    #[inline(never)]
    pub(super) fn perform(
        &mut self,
        procedure: Procedure,
        operands: &[Value],
        span: Span,
    ) -> Evaluated<Option<Value>> {
        let cell = |index: usize| operands[index].contents_if(Datatype::Ref);
        let array = || operands[0].contents_if(Datatype::Array);
        let constant = |index: usize| operands[index].as_constant().map(|literal| literal.into_owned());
        let unit = || Value::data(Constructor::unit(), Vec::new());
        Ok(Some(match procedure {
            // If e ⇒ v, then ref e ⇒ l, where l is new and μ(l) is now v.
            Procedure::Ref => self.store.allocate(Datatype::Ref, operands.to_vec()),

            // If e ⇒ l, then !e ⇒ μ(l).
            Procedure::Deref if let Some(cell) = cell(0) => cell.borrow()[0].clone(),

            // If e₁ ⇒ l and e₂ ⇒ v, then e₁ := e₂ ⇒ (), and μ(l) is now v.
            Procedure::Assign | Procedure::SetBox if let Some(cell) = cell(0) => {
                cell.borrow_mut()[0] = operands[1].clone();
                if procedure == Procedure::Assign { unit() } else { operands[1].clone() }
            }

            Procedure::Same if let (Some(this), Some(that)) = (cell(0), cell(1)) => {
                Value::Bool(std::ptr::eq(this, that))
            }

            Procedure::Array if let Some(Literal::Num(size)) = constant(0) => {
                let size = array_size(&size, size_of::<Value>(), self.budget(span))?;
                self.store.allocate(Datatype::Array, vec![operands[1].clone(); size])
            }

            Procedure::ToArray if let Some(elements) = operands[0].elements(usize::MAX) => {
                array_size(&elements.len().into(), size_of::<Value>(), self.budget(span))?;
                self.store.allocate(Datatype::Array, elements.into_iter().cloned().collect())
            }

            Procedure::Size if let Some(array) = array() => Value::Short(array.borrow().len() as i64),

            Procedure::Index if let (Some(array), Some(Literal::Num(index))) = (array(), constant(1)) => {
                let elements = array.borrow();
                elements[array_index(&index, elements.len(), span)?].clone()
            }

            Procedure::Update if let (Some(array), Some(Literal::Num(index))) = (array(), constant(1)) => {
                let index = array_index(&index, array.borrow().len(), span)?;
                array.borrow_mut()[index] = operands[2].clone();
                unit()
            }

            Procedure::Print | Procedure::Write if let Some(Literal::Str(text)) = constant(0) => {
                let (console, budget) = self.console_and_budget(span);
                streams::write(console, &streams::written(procedure, &text), budget)?;
                unit()
            }

            Procedure::WriteError if let Some(Literal::Str(text)) = constant(0) => {
                self.console().write_error(text.as_bytes());
                unit()
            }

            Procedure::ReadLine if matches!(&operands[0], Value::Data(data) if data.constructor == Constructor::unit()) =>
            {
                let (console, budget) = self.console_and_budget(span);
                let text = Line::read(console, budget)?.text();
                Value::computed(Computed::Option(text.map_err(|why| Stop::raised(Some(why.into()), span))?))
            }

            _ if !procedure.is_effect()
                && let Some(constants) = (0..operands.len()).map(constant).collect::<Option<Vec<_>>>() =>
            {
                return Ok(
                    primitives::on_constants(procedure, &constants, self.budget(span))?.map(Value::computed)
                );
            }

            _ => return Ok(None),
        }))
    }
}
