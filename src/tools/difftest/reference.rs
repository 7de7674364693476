//! Asks the reference interpreter what a program means.

use super::outcome::{Expectation, Outcome, Symptom};
use super::panics;
use crate::language::abt::{Program, Strategy, Term, free_variables};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Limits};
use crate::language::source::Sources;
use crate::language::stack;
use crate::language::syntax::{self, Notation, Scope};
use crate::semantics::{RunSettings, Stop, reference};

/// Runs with more fuel each time until that is enough. So the others can be given time in proportion.
pub fn expect(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Expectation {
    let most = limits.fuel.unwrap_or(u64::MAX);
    let mut steps = most.min(100);
    loop {
        let outcome = run(program, inputs, strategy, Limits { fuel: Some(steps), ..limits });
        if outcome.limit() != Some(Cause::Fuel) || steps == most {
            return Expectation { outcome, steps };
        }
        steps = steps.saturating_mul(10).min(most);
    }
}

pub fn run(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Outcome {
    let mut output = Vec::new();
    match panics::catch(|| reference::run(program, inputs, strategy, limits, &mut output)) {
        Ok(Ok(())) => Outcome::new(output, Ok(())),
        Ok(Err(Stop::Fault(fault))) => Outcome::new(output, Err(fault)),
        Ok(Err(Stop::Stuck(stuck))) => {
            Outcome::wrong(output, Symptom::Defect, format!("gets stuck: {}", stuck.needs))
        }
        Err(panic) => Outcome::wrong(output, Symptom::Panic, panic),
    }
}

/// The outcome, if the reference gets there quickly and in a small part of the stack and memory that are allowed.
/// Machine code has no excuse for running out on such a program.
pub fn with_ease(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Option<Outcome> {
    const MOST_STEPS: u64 = 10_000_000;
    const PART: usize = 16;
    /// Machine code may need this much whatever it does, as it takes memory in pages.
    const OVERHEAD: usize = 2 << 20;
    let part = |bytes: usize| Some(bytes.checked_sub(OVERHEAD)? / PART);
    let limits = Limits { stack: part(limits.stack)?, memory: part(limits.memory)?, fuel: Some(MOST_STEPS) };
    let outcome = run_with_room(program, inputs, strategy, limits);
    outcome.limit().is_none().then_some(outcome)
}

pub fn run_with_room(program: &Program, inputs: &Inputs, strategy: Strategy, limits: Limits) -> Outcome {
    stack::with_room(RunSettings { strategy, limits }.stack_wanted(), || {
        run(program, inputs, strategy, limits)
    })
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
