//! Running a program by the dynamics that the user has chosen.

use std::io::Write;

use super::common::items::{self, Cost};
use super::common::settings::Settings;
use super::common::stop::Stop;
use super::reference;
use super::substitution::evaluation;
use super::substitution::machine::{self, Stepping};
use crate::language::abt::Program;
use crate::language::inputs::Inputs;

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
            items::run_items(reference::Evaluator::new(settings, cost), items, cost, output)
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
