//! Running a program by the dynamics that the user has chosen.

use super::common::items::{Cost, items, run_items};
use super::common::settings::RunSettings;
use super::common::stop::Stop;
use super::reference;
use super::substitution::evaluation;
use super::substitution::stepper::{Stepper, Stepping};
use crate::language::abt::Program;
use crate::language::console::Console;
use crate::language::inputs::Inputs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Semantics {
    /// Big steps with environments and closures: the reference, and the fastest
    Environment,
    /// Big steps with substitution
    Evaluation,
    /// Small steps, found by search rules
    Structural,
    /// Small steps, found by evaluation contexts
    Contextual,
}

/// Runs the program by one of the dynamics, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    semantics: Semantics,
    settings: RunSettings,
    cost: Cost,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    let items = items(program, inputs, settings.strategy);
    let mut stepped = |stepping, items| {
        run_items(&mut Stepper::new(settings, stepping, &[]).on(&mut *console), items, cost)
    };
    let result = match semantics {
        Semantics::Structural => stepped(Stepping::Structural, items),
        Semantics::Contextual => stepped(Stepping::Contextual, items),
        Semantics::Environment => {
            run_items(&mut reference::Evaluator::new(settings, cost, console), items, cost)
        }
        Semantics::Evaluation => {
            run_items(&mut evaluation::Evaluator::new(settings, cost, console), items, cost)
        }
    };
    result.map_err(|stop| *stop)
}
