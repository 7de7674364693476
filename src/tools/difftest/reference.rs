//! Asks the reference interpreter what a program means.

use super::outcome::{Ending, Expectation, Outcome, Symptom};
use super::panics;
use crate::language::abt::{Program, Strategy, Term, free_variables};
use crate::language::console::Streams;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Limits};
use crate::language::source::Sources;
use crate::language::stack;
use crate::language::syntax::{self, Notation, Scope};
use crate::semantics::{RunSettings, Stop, reference};

/// Runs with more fuel each time until that is enough. So the others can be given time in proportion.
pub fn expect(
    program: &Program,
    inputs: &Inputs,
    lines: &[u8],
    strategy: Strategy,
    limits: Limits,
) -> Expectation {
    const FIRST_FUEL: u64 = 100;
    const GROWTH: u64 = 10;
    let most = limits.fuel.unwrap_or(u64::MAX);
    let mut steps = most.min(FIRST_FUEL);
    loop {
        let outcome = run(program, inputs, lines, strategy, Limits { fuel: Some(steps), ..limits });
        if outcome.limit() != Some(Cause::Fuel) || steps == most {
            return Expectation { outcome, steps };
        }
        steps = steps.saturating_mul(GROWTH).min(most);
    }
}

/// `lines` is the standard input.
pub fn run(program: &Program, inputs: &Inputs, lines: &[u8], strategy: Strategy, limits: Limits) -> Outcome {
    let mut output = Vec::new();
    match panics::catch(|| {
        reference::run(program, inputs, strategy, limits, &mut Streams::new(lines, &mut output))
    }) {
        Ok(Ok(())) => Outcome::new(output, Ok(())),
        Ok(Err(Stop::Fault(fault))) => Outcome::new(output, Err(fault)),
        Ok(Err(Stop::Stuck(stuck))) => {
            Outcome { output, ending: Ending::Stuck(stuck.needs, stuck.compiled()) }
        }
        Err(panic) => Outcome::wrong(output, Symptom::Panic, panic),
    }
}

/// The outcome, if the reference gets there quickly and in a small part of the stack and memory that are allowed.
/// Machine code has no excuse for running out on such a program.
pub fn run_with_margin(
    program: &Program,
    inputs: &Inputs,
    lines: &[u8],
    strategy: Strategy,
    limits: Limits,
) -> Option<Outcome> {
    const MOST_STEPS: u64 = 10_000_000;
    /// The reference gets each limit divided by this.
    const PART: usize = 16;
    /// Machine code may need this much whatever it does, as it takes memory in pages.
    const OVERHEAD: usize = 2 << 20;
    let part = |bytes: usize| Some(bytes.checked_sub(OVERHEAD)? / PART);
    let limits = Limits { stack: part(limits.stack)?, memory: part(limits.memory)?, fuel: Some(MOST_STEPS) };
    let outcome = run_with_room(program, inputs, lines, strategy, limits);
    outcome.limit().is_none().then_some(outcome)
}

pub fn run_with_room(
    program: &Program,
    inputs: &Inputs,
    lines: &[u8],
    strategy: Strategy,
    limits: Limits,
) -> Outcome {
    stack::with_room(RunSettings { strategy, limits }.stack_wanted(), || {
        run(program, inputs, lines, strategy, limits)
    })
}

/// The limits of a run that is worth making only if it is quick.
pub fn brief(steps: u64) -> Limits {
    /// A few steps can square a number until it is too long to print.
    const MEMORY: usize = 1 << 20;
    Limits { fuel: Some(steps), memory: MEMORY, ..Limits::default() }
}

/// The value of a closed term, if it is found quickly and can be written down.
pub fn value_of(term: &Term) -> Option<Term> {
    const MOST_STEPS: u64 = 10_000;
    /// A longer value is one node, but harder to read than the term that makes it.
    const MOST_BYTES: usize = 100;
    if term.arguments().is_empty()
        || !free_variables(term).is_empty()
        || term.all_parts().any(Term::is_effect)
    {
        return None;
    }
    let outcome = run(&term.clone().into(), &Inputs::default(), b"", Strategy::ByValue, brief(MOST_STEPS));
    if outcome.output.len() > MOST_BYTES {
        return None;
    }
    // Values print in the infix notation, and a failure prints nothing.
    let mut sources = Sources::default();
    let file = sources.add("value", String::from_utf8(outcome.output).ok()?);
    let (program, _) = syntax::read(&sources, file, Some(Notation::Infix), &mut Scope::closed()).ok()?;
    program.items.first()?.term().cloned()
}
