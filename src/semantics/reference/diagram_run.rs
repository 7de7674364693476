//! Runs a program and records its environment diagrams, for the explorer.

use std::ops::Range;

use super::diagrams::{DiagramRecorder, Diagrams};
use super::driver::Evaluator;
use super::store::Store;
use crate::language::abt::Program;
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Cost, items, run_item};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::Stop;

pub struct DiagramRun {
    pub diagrams: Diagrams,
    /// For each item that was reached, the numbers of its moments.
    pub items: Vec<Range<usize>>,
    pub stop: Option<Stop>,
}

pub fn run_with_diagrams(
    program: &Program,
    inputs: &Inputs,
    settings: RunSettings,
    notation: Notation,
    most_moments: usize,
    console: &mut dyn Console,
) -> DiagramRun {
    let mut evaluator = Evaluator::new(settings, Cost::Hidden, console);
    evaluator.store = Store::to_be_shown();
    evaluator.diagram_recorder = Some(Box::new(DiagramRecorder::new(notation, most_moments)));
    let moments = |evaluator: &Evaluator| {
        evaluator
            .diagram_recorder
            .as_ref()
            .map_or(0, |diagram_recorder| diagram_recorder.diagrams.moments.len())
    };
    let (mut terms, mut ranges, mut stop) = (items(program, inputs, settings.strategy), Vec::new(), None);
    for item in &program.items {
        // An item has a term to run for each name that it defines, or one that it prints.
        let mut own = terms.by_ref().take(item.variables().len() + usize::from(item.prints()));
        let first = moments(&evaluator);
        stop = own.find_map(|(role, term)| run_item(&mut evaluator, role, &term).err());
        if let (Some(_), Some(diagram_recorder)) = (&stop, &mut evaluator.diagram_recorder) {
            diagram_recorder.abandon(0, &evaluator.store);
        }
        ranges.push(first..moments(&evaluator));
        if stop.is_some() {
            break;
        }
    }
    let diagrams =
        evaluator.diagram_recorder.map(|diagram_recorder| diagram_recorder.diagrams).unwrap_or_default();
    DiagramRun { diagrams, items: ranges, stop: stop.map(|stop| *stop) }
}
