//! Asks the reference interpreter what a program means.

use super::outcome::{Expected, Outcome, Symptom};
use super::panics;
use crate::abt::{Program, Strategy, Term, free_variables};
use crate::dynamics::{Stop, environment};
use crate::inputs::Inputs;
use crate::limits::{Cause, Limits};
use crate::source::Sources;
use crate::syntax::{self, Notation, Scope};

/// Runs with more fuel each time until that is enough. So the others can be given time in proportion.
pub fn expect(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Expected {
    let most = limits.fuel.unwrap_or(u64::MAX);
    let mut steps = most.min(100);
    loop {
        let outcome = run(program, inputs, strategy, Limits { fuel: Some(steps), ..limits });
        if outcome.limit() != Some(Cause::Fuel) || steps == most {
            return Expected { outcome, steps };
        }
        steps = steps.saturating_mul(10).min(most);
    }
}

pub fn run(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Outcome {
    let mut output = Vec::new();
    match panics::catch(|| environment::run(program, inputs, strategy, limits, &mut output)) {
        Ok(Ok(())) => Outcome::new(output, Ok(())),
        Ok(Err(Stop::Fault(fault))) => Outcome::new(output, Err(fault)),
        Ok(Err(Stop::Stuck(stuck))) => {
            Outcome::wrong(output, Symptom::Defect, format!("gets stuck: {}", stuck.needs))
        }
        Err(panic) => Outcome::wrong(output, Symptom::Panic, panic),
    }
}

/// The value of a closed term, if it is found quickly and can be written down.
pub fn value_of(term: &Term) -> Option<Term> {
    if term.arguments().is_empty() || !free_variables(term).is_empty() {
        return None;
    }
    let limits = Limits { memory: 1 << 20, fuel: Some(10_000), ..Limits::default() };
    let outcome = run(&term.clone().into(), &Inputs::default(), Strategy::ByValue, limits);
    // Values print in the infix notation, and a failure prints nothing.
    let mut sources = Sources::default();
    let file = sources.add("value", String::from_utf8(outcome.output).ok()?);
    let (program, _) = syntax::read(&sources, file, Some(Notation::Infix), &mut Scope::closed()).ok()?;
    program.items.first()?.term().cloned()
}
