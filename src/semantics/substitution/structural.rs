//! The structural dynamics, `e → e′` (PFPL 10.1, TAPL 3.5): a term in, every derivable step out.
//!
//! Each rule is tried by itself, with its own side conditions. That at most one step comes out is a theorem,
//! which `laws` checks, and which TAPL's funny rules break.

use super::inspection::part_at;
use super::instruction::Instruction;
use super::rewriter::{Demand, Extension, LARGE, Rewriter};
use super::step::{ContextFrame, Transition};
use crate::language::abt::{Literal, Strategy, Term, View};
use crate::semantics::common::names;
use crate::semantics::common::stop::Evaluated;

/// The rules of TAPL 3.5.13.
pub const FUNNY: [&str; 2] = ["E-Funny1", "E-Funny2"];

/// A search rule: if the argument at `index` steps, so does the term.
struct SearchRule {
    rule: &'static str,
    index: usize,
    demand: Demand,
}

impl Rewriter<'_> {
    pub fn structural_steps(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Transition>> {
        let term = annotated.bare();
        self.meter.descend(term.span())?;
        // No value steps (TAPL 3.5.7). Trusting that for large ones saves a walk over all data at every step.
        if term.size() >= LARGE && self.is_value(term, demand)? {
            return Ok(Vec::new());
        }
        let mut steps = self.axioms(annotated, demand)?;
        for SearchRule { rule, index, demand: needed } in self.searches(term, demand)? {
            for mut step in self.structural_steps(&term.arguments()[index].body, needed)? {
                step.frames.push(ContextFrame { rule, term: annotated.clone(), index, demand });
                steps.push(step);
            }
        }
        // Once the operands are values, a step may be taken in the part of one that is needed.
        if steps.is_empty()
            && self.has_value_operands(term)?
            && let Some(path) = self.needed_part(term)?
        {
            for mut step in self.structural_steps(part_at(term, &path), Demand::Head)? {
                step.frames.extend(ContextFrame::along(annotated, &path, demand).into_iter().rev());
                steps.push(step);
            }
        }
        Ok(steps)
    }

    fn has_value_operands(&mut self, term: &Term) -> Evaluated<bool> {
        for index in self.operands(term, Demand::Head).0 {
            if !self.is_value(&term.arguments()[index].body, Demand::Head)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The steps by rules without premises.
    fn axioms(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Transition>> {
        let term = annotated.bare();
        let funny = match term.view() {
            View::If(condition, _, otherwise) if self.has(Extension::Funny1) => {
                let applies = matches!(condition.bare().view(), View::Literal(Literal::Bool(true)));
                applies.then(|| Instruction::new(FUNNY[0], term, otherwise.clone()))
            }
            _ => None,
        };
        let instructions = self.instruction(term, demand)?.into_iter().chain(funny);
        Ok(instructions.map(|instruction| Transition::at(annotated, demand, instruction)).collect())
    }

    /// The search rules whose side conditions hold.
    fn searches(&mut self, term: &Term, demand: Demand) -> Evaluated<Vec<SearchRule>> {
        let by_value = self.strategy == Strategy::ByValue;
        match term.view() {
            View::Binary(..) => self.in_order(term, &[0, 1], Demand::Head),
            View::Procedure(_, operands) => self.in_order(term, &[0, 1, 2][..operands.len()], Demand::Head),
            View::Ap(..) if by_value => self.in_order(term, &[0, 1], Demand::Head),
            View::Construct(..) if self.evaluates_parts(demand) => {
                self.in_order(term, &self.fields_in_order(term), demand)
            }
            View::If(..) if self.has(Extension::Funny2) => {
                let mut searches = self.in_order(term, &[0], Demand::Head)?;
                searches.push(SearchRule { rule: FUNNY[1], index: 1, demand });
                Ok(searches)
            }
            View::Unary(..) | View::If(..) | View::Ifz(..) | View::Ap(..) | View::Try(..) => {
                self.in_order(term, &[0], Demand::Head)
            }
            View::Project(..) | View::Select(..) | View::Case(..) => self.in_order(term, &[0], Demand::Head),
            View::Let(..) if by_value => self.in_order(term, &[0], Demand::Head),
            _ => Ok(Vec::new()),
        }
    }

    /// PFPL 10.2b and 10.2c: of these arguments, the first may always step, and each other once those before it
    /// are values.
    fn in_order(&mut self, term: &Term, indices: &[usize], demand: Demand) -> Evaluated<Vec<SearchRule>> {
        let mut searches = Vec::new();
        for (position, &index) in indices.iter().enumerate() {
            if position > 0 && !self.is_value(&term.arguments()[indices[position - 1]].body, demand)? {
                break;
            }
            searches.push(SearchRule { rule: names::of(term).search_in(index), index, demand });
        }
        Ok(searches)
    }
}
