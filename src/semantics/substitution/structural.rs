//! The structural dynamics, `e → e′` (PFPL 10.1, TAPL 3.5): a term in, every derivable step out.
//!
//! Each rule is tried by itself, with its own side conditions. That at most one step comes out is a theorem,
//! which `laws` checks, and which TAPL's funny rules break.

use super::instruction::Instruction;
use super::rewriter::{Demand, Extension, LARGE, Rewriter};
use super::step::{ContextFrame, Transition};
use crate::language::abt::{Literal, Strategy, Term, View};
use crate::semantics::common::names;
use crate::semantics::common::stop::Evaluated;

/// A search rule: if the argument at `index` steps, so does the term.
struct Search {
    rule: &'static str,
    index: usize,
    demand: Demand,
}

impl Rewriter {
    pub fn structural_steps(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Transition>> {
        let term = annotated.bare();
        self.meter.descend(term.span())?;
        // No value steps (TAPL 3.5.7). Trusting that for large ones saves a walk over all data at every step.
        if term.size() >= LARGE && self.is_value(term, demand)? {
            return Ok(Vec::new());
        }
        let mut steps = self.axioms(annotated, demand)?;
        for Search { rule, index, demand: needed } in self.searches(term, demand)? {
            for mut step in self.structural_steps(&term.arguments()[index].body, needed)? {
                step.frames.push(ContextFrame { rule, term: annotated.clone(), index, demand });
                steps.push(step);
            }
        }
        Ok(steps)
    }

    /// The steps by rules without premises.
    fn axioms(&mut self, annotated: &Term, demand: Demand) -> Evaluated<Vec<Transition>> {
        let term = annotated.bare();
        let funny = match term.view() {
            View::If(condition, _, otherwise) if self.has(Extension::Funny1) => {
                let applies = matches!(condition.bare().view(), View::Literal(Literal::Bool(true)));
                applies.then(|| Instruction::new("E-Funny1", term, otherwise.clone()))
            }
            _ => None,
        };
        let instructions = self.instruction(term, demand)?.into_iter().chain(funny);
        Ok(instructions.map(|instruction| Transition::at(annotated, demand, instruction)).collect())
    }

    /// The search rules whose side conditions hold.
    fn searches(&mut self, term: &Term, demand: Demand) -> Evaluated<Vec<Search>> {
        let search = |index: usize, demand| Search { rule: names::of(term).search[index], index, demand };
        let by_value = self.strategy == Strategy::ByValue;
        let (arguments, demand) = match term.view() {
            View::Binary(..) => (term.arguments(), Demand::Head),
            View::Ap(..) if by_value => (term.arguments(), Demand::Head),
            View::Construct(_, fields) if self.evaluates_parts(demand) => (fields, demand),
            View::If(..) if self.has(Extension::Funny2) => {
                return Ok(vec![search(0, Demand::Head), Search { rule: "E-Funny2", index: 1, demand }]);
            }
            View::Unary(..)
            | View::If(..)
            | View::Ifz(..)
            | View::Project(..)
            | View::Case(..)
            | View::Ap(..) => {
                return Ok(vec![search(0, Demand::Head)]);
            }
            View::Let(..) if by_value => return Ok(vec![search(0, Demand::Head)]),
            _ => return Ok(Vec::new()),
        };
        // PFPL 10.2b and 10.2c: the first argument may always step, and each other once those before it are values.
        let mut searches = Vec::new();
        for index in 0..arguments.len() {
            if index > 0 && !self.is_value(&arguments[index - 1].body, demand)? {
                break;
            }
            searches.push(search(index, demand));
        }
        Ok(searches)
    }
}
