//! The contextual dynamics (PFPL 10.2): a term is split into an evaluation context and an instruction, and
//! the one rule is ℰ{e₀} → ℰ{e₀′} if e₀ ⇝ e₀′.
//!
//! ```text
//! ℰ ::= ∘ | o(v, …, ℰ, e, …)     where the hole is among the arguments that o evaluates
//! ```
//!
//! By name, the hole may also be in the part of a value that a `case` or a comparison needs.

use super::inspection::{Path, part_at};
use super::instruction::is_error;
use super::rewriter::{Demand, Rewriter};
use super::step::{ContextFrame, Transition};
use crate::language::abt::Term;
use crate::semantics::common::stop::{Evaluated, is_wrong};

/// e = ℰ{e₀}
pub struct Decomposition {
    /// The frames of ℰ, from the root to the hole.
    context: Vec<ContextFrame>,
    pub hole: Term,
    demand: Demand,
}

impl Rewriter<'_> {
    /// PFPL 10.7
    pub fn contextual_step(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<Transition>> {
        let Decomposition { mut context, hole, demand } = self.decompose(term, demand)?;
        let Some(instruction) = self.instruction(hole.bare(), demand)? else { return Ok(None) };
        context.reverse();
        Ok(Some(Transition { frames: context, ..Transition::at(&hole, demand, instruction) }))
    }

    /// PFPL 10.6: finds the only place where an instruction could be. If there is none there, and the term is
    /// not final, that is where it is stuck.
    pub(super) fn decompose(&mut self, term: &Term, mut demand: Demand) -> Evaluated<Decomposition> {
        let mut context = Vec::new();
        let mut hole = term;
        while let Some((path, needed)) = self.unfinished_operand(hole.bare(), demand)? {
            context.extend(ContextFrame::along(hole, &path, demand));
            hole = part_at(hole, &path);
            demand = needed;
        }
        Ok(Decomposition { context, hole: hole.clone(), demand })
    }

    /// PFPL 10.5: the first operand that is not a value, unless an instruction is about to propagate it.
    fn unfinished_operand(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<(Path, Demand)>> {
        let (operands, needed) = self.operands(term, demand);
        let unless_it_propagates = |path: Path| {
            let part = part_at(term, &path);
            (!is_error(part) && !is_wrong(part)).then_some((path, needed))
        };
        for index in operands {
            if !self.is_value(&term.arguments()[index].body, needed)? {
                return Ok(unless_it_propagates(vec![index]));
            }
        }
        Ok(self.needed_part(term)?.and_then(unless_it_propagates))
    }
}
