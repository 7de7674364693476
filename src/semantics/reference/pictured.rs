//! Runs a program with an album, for the explorer.

use std::ops::Range;

use super::album::{Album, Pictures};
use super::driver::Evaluator;
use crate::language::abt::Program;
use crate::language::inputs::Inputs;
use crate::language::syntax::Notation;
use crate::semantics::common::items::{Cost, items, run_item};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::Stop;

pub struct PicturedRun {
    pub pictures: Pictures,
    /// For each item that was reached, the numbers of its moments.
    pub items: Vec<Range<usize>>,
    pub stop: Option<Stop>,
}

pub fn picture(
    program: &Program,
    inputs: &Inputs,
    settings: RunSettings,
    notation: Notation,
    most_moments: usize,
) -> PicturedRun {
    let mut evaluator = Evaluator::new(settings, Cost::Hidden);
    evaluator.album = Some(Box::new(Album::new(notation, most_moments)));
    let moments =
        |evaluator: &Evaluator| evaluator.album.as_ref().map_or(0, |album| album.pictures.moments.len());
    let (mut terms, mut ranges, mut stop) = (items(program, inputs, settings.strategy), Vec::new(), None);
    for item in &program.items {
        // An item has a term to run for each name that it defines, or one that it prints.
        let mut own = terms.by_ref().take(item.variables().len() + usize::from(item.prints()));
        let first = moments(&evaluator);
        stop = own.find_map(|(role, term)| run_item(&mut evaluator, role, &term).err());
        if let (Some(_), Some(album)) = (&stop, &mut evaluator.album) {
            album.stop();
        }
        ranges.push(first..moments(&evaluator));
        if stop.is_some() {
            break;
        }
    }
    let pictures = evaluator.album.map(|album| album.pictures).unwrap_or_default();
    PicturedRun { pictures, items: ranges, stop: stop.map(|stop| *stop) }
}
