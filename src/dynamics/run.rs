//! Running a program by the dynamics that the user has chosen.

use std::io::Write;

use super::items::{self, Cost};
use super::machine::{self, Stepping};
use super::settings::Settings;
use super::stop::Stop;
use super::{environment, evaluation};
use crate::abt::Program;
use crate::inputs::Inputs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Environment,
    Evaluation,
    Steps(Stepping),
}

/// Runs the program by one of the dynamics, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    semantics: Semantics,
    settings: Settings,
    cost: Cost,
    output: &mut dyn Write,
) -> Result<(), Stop> {
    let items = items::items(program, inputs, settings.strategy);
    let result = match semantics {
        Semantics::Environment => {
            items::run_items(environment::Evaluator::new(settings, cost), items, cost, output)
        }
        Semantics::Evaluation => {
            items::run_items(evaluation::Evaluator::new(settings, cost), items, cost, output)
        }
        Semantics::Steps(stepping) => {
            items::run_items(machine::Machine::new(settings, stepping, None), items, cost, output)
        }
    };
    result.map_err(|stop| *stop)
}
