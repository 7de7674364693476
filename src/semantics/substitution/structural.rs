//! The structural dynamics, `e → e′` (PFPL 10.1, TAPL 3.5): a term in, every derivable step out.
//!
//! Each rule is tried by itself, with its own side conditions. That at most one step comes out is a theorem,
//! which `laws` checks, and which TAPL's funny rules break.

use super::instruction::Instruction;
use super::rewriter::{Demand, Extension, LARGE, Rewriter};
use super::step::{ContextFrame, Step};
use crate::language::abt::{Literal, Term, View};
use crate::semantics::common::names;
use crate::semantics::common::stop::Evaluated;

impl Rewriter {
    pub fn structural_steps(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Step>> {
        let term = annotated.bare();
        self.meter.descend(term.span())?;
        // No value steps (TAPL 3.5.7). Trusting that for large ones saves a walk over all data at every step.
        if term.size() >= LARGE && self.is_value(term, demand)? {
            return Ok(Vec::new());
        }
        let mut steps = self.axioms(annotated, demand)?;
        for (index, (rule, needed)) in self.searches(term, demand)?.into_iter().enumerate() {
            for mut step in self.structural_steps(&term.arguments()[index].body, needed)? {
                step.frames.push(ContextFrame { rule, term: annotated.clone(), index, demand });
                steps.push(step);
            }
        }
        Ok(steps)
    }

    /// The steps by rules without premises.
    fn axioms(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Step>> {
        let term = annotated.bare();
        let mut instructions = Vec::from_iter(self.instruction(term, demand)?);
        if self.has(Extension::Funny1)
            && let View::If(condition, _, otherwise) = term.view()
            && let View::Literal(Literal::Bool(true)) = condition.bare().view()
        {
            instructions.push(Instruction::new("E-Funny1", term, otherwise.clone()));
        }
        Ok(instructions.into_iter().map(|instruction| Step::at(annotated, demand, instruction)).collect())
    }

    /// A search rule says that if an argument steps, so does the term. These are the ones whose side
    /// conditions hold, one for each argument from the left, with how much of that argument is needed.
    fn searches(&mut self, term: &Term, demand: Demand) -> Evaluated<Vec<(&'static str, Demand)>> {
        let (operands, needed) = self.operands(term, demand);
        let mut searches = Vec::new();
        for index in 0..operands {
            // PFPL 10.2b and 10.2c: an operand may step once those before it are values.
            if index > 0 && !self.is_value(&term.arguments()[index - 1].body, needed)? {
                break;
            }
            searches.push((names::of(term).search[index], needed));
        }
        if self.has(Extension::Funny2) && matches!(term.view(), View::If(..)) {
            searches.push(("E-Funny2", demand));
        }
        Ok(searches)
    }
}
