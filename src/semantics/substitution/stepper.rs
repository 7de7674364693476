//! Many steps, `e →* v`, by the structural or the contextual dynamics.
//!
//! Until the subterm that has just stepped is finished, the next step is inside it, under the same frames.
//! So the stepper keeps them, and a step costs the same however deep it is (refocusing: Danvy and Nielsen,
//! 2004). `trace` starts each step from the root, as the books do.

use num_bigint::BigUint;

use super::instruction::{DIVISION_BY_ZERO, HANDLING, is_error};
use super::rewriter::{Demand, Extension, Rewriter};
use super::step::{ContextFrame, Transition};
use super::structural::FUNNY;
use crate::language::abt::{Strategy, Term, Variable, View};
use crate::language::console::Console;
use crate::language::limits::Cause;
use crate::language::source::Span;
use crate::semantics::common::items::{Interpreter, Outermost};
use crate::semantics::common::primitives::Budget;
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop, is_wrong};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Stepping {
    /// By search rules and an instruction
    #[default]
    Structural,
    /// By an evaluation context and an instruction
    Contextual,
}

pub struct Stepper<'a> {
    pub rewriter: Rewriter<'a>,
    stepping: Stepping,
    steps: u64,
    /// Why the term has become `error`, if it has.
    cause: Cause,
}

impl<'a> Stepper<'a> {
    pub fn new(settings: RunSettings, stepping: Stepping, extensions: &[Extension]) -> Stepper<'a> {
        let rewriter = Rewriter::new(settings, extensions.iter().copied());
        Stepper { rewriter, stepping, steps: 0, cause: Cause::Error }
    }

    pub fn on(mut self, console: &'a mut dyn Console) -> Stepper<'a> {
        self.rewriter.console = Box::new(console);
        self
    }

    /// The steps that can be taken. Only a funny rule makes them more than one, and its steps come first.
    pub fn steps(&mut self, term: &Term, demand: Demand) -> Evaluated<Vec<Transition>> {
        let mut steps = match self.stepping {
            Stepping::Structural => self.rewriter.structural_steps(term, demand)?,
            Stepping::Contextual => Vec::from_iter(self.rewriter.contextual_step(term, demand)?),
        };
        steps.sort_by_key(|step| !step.rules().iter().any(|rule| FUNNY.contains(rule)));
        Ok(steps)
    }

    /// Charges a step to the run's fuel, and performs its change.
    pub fn take(&mut self, Transition { instruction, .. }: &Transition) -> Evaluated<()> {
        self.rewriter.meter.step(instruction.redex.span())?;
        self.steps += 1;
        match instruction.rule {
            DIVISION_BY_ZERO => self.cause = Cause::DivisionByZero,
            HANDLING => self.cause = Cause::Error,
            _ => {}
        }
        instruction
            .change
            .iter()
            .try_for_each(|change| self.rewriter.perform(change, instruction.redex.span()))
    }

    /// Takes the next step, if there is one.
    pub fn step(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<Transition>> {
        let step = self.steps(term, demand)?.into_iter().next();
        step.map(|step| self.take(&step).map(|()| step)).transpose()
    }

    /// Why a term that takes no step is not a value, if it is not.
    pub fn finish(&mut self, term: &Term, demand: Demand) -> Evaluated<()> {
        if let View::Error(remark) = term.bare().view() {
            let span = term.bare().span();
            Err(if self.cause == Cause::Error {
                Stop::raised(remark.cloned(), span)
            } else {
                Stop::fault(self.cause, span)
            })
        } else if is_wrong(term) {
            Err(Stop::stuck_for("an operand of this is of the wrong kind", term))
        } else if self.rewriter.is_value(term, demand)? {
            Ok(())
        } else {
            Err(Stop::stuck(self.rewriter.decompose(term, demand)?.hole.bare()))
        }
    }

    fn run(&mut self, term: &Term, mut demand: Demand) -> Evaluated<Term> {
        let mut context: Vec<ContextFrame> = Vec::new();
        let mut focus = self.rewriter.close(term);
        self.steps = 0;
        loop {
            if let Some(step) = self.step(&focus, demand)? {
                context.extend(step.frames.into_iter().rev());
                focus = step.instruction.contractum;
                demand = step.demand;
                let roots = context.iter().map(|frame| &frame.term).chain([&focus]);
                self.rewriter.hold(context.len(), roots, focus.span())?;
                continue;
            }
            // An `error` has further to go, one frame at each step.
            if context.is_empty() || !is_error(&focus) {
                self.finish(&focus, demand)?;
            }
            let Some(frame) = context.pop() else { return Ok(focus) };
            focus = self.rewriter.replace(frame.term.bare(), frame.index, focus);
            demand = frame.demand;
        }
    }
}

impl Interpreter for Stepper<'_> {
    type Value = Term;

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        let term = match strategy {
            Strategy::ByValue => self.run(term, Demand::Head)?,
            Strategy::ByName => self.rewriter.close(term),
        };
        self.rewriter.define(variable, term);
        Ok(())
    }

    fn value_of(&mut self, term: &Term) -> Evaluated<Term> {
        self.run(term, Demand::Whole)
    }

    fn outermost(&mut self, value: &Term) -> Evaluated<Outermost<Term>> {
        self.rewriter.outermost(value)
    }

    fn cost(&self) -> BigUint {
        self.steps.into()
    }

    fn budget(&mut self, span: Span) -> Budget<'_> {
        self.rewriter.budget(span)
    }

    fn console(&mut self) -> &mut dyn Console {
        &mut *self.rewriter.console
    }
}
