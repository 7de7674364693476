//! The environments: a program's first items go in, and pictures of its run by the reference interpreter come out.

use std::io;

use serde::Serialize;

use super::cut::FirstItems;
use super::steps::title;
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Span, Status};
use crate::language::syntax::Notation;
use crate::semantics::RunSettings;
use crate::semantics::reference::{self, Diagrams};

const MOST_MOMENTS: usize = 1000;
const FUEL: u64 = 2000;

#[derive(Serialize)]
pub struct ShownEnvironments {
    #[serde(flatten)]
    diagrams: Diagrams,
    items: Vec<ShownItem>,
    /// Why the last item has no value.
    ending: Option<String>,
    cut: Option<String>,
}

#[derive(Serialize)]
struct ShownItem {
    title: String,
    span: Span,
    /// The number of its first moment, and that of the first after it.
    moments: [usize; 2],
}

/// Each item that has more to do than make a closure can be followed.
pub fn diagrams(
    first_items: &FirstItems,
    inputs: &Inputs,
    settings: RunSettings,
    notation: Notation,
) -> ShownEnvironments {
    let settings = RunSettings { limits: Limits { fuel: Some(FUEL), ..settings.limits }, ..settings };
    let run = reference::run_with_diagrams(
        &first_items.program,
        inputs,
        settings,
        notation,
        MOST_MOMENTS,
        &mut io::sink(),
    );
    let mut items = Vec::new();
    for (item, moments) in first_items.program.items.iter().zip(run.items) {
        if let Some(term) = item.term().filter(|_| !item.defines_value() && !moments.is_empty()) {
            let (title, span) = (title(item, term, notation), term.bare().span());
            items.push(ShownItem { title, span, moments: [moments.start, moments.end] });
        }
    }
    let failure = run.stop.map(|stop| stop.diagnostic(&settings.limits, notation));
    let is_cut = run.diagrams.moments.len() >= MOST_MOMENTS
        || failure.as_ref().is_some_and(|failure| failure.status == Status::Limit);
    let too_long = format!("Cut: the page holds the first {} pictures.", run.diagrams.moments.len());
    ShownEnvironments {
        diagrams: run.diagrams,
        items,
        ending: failure.filter(|_| !is_cut).map(|failure| format!("It fails: {}.", failure.message)),
        cut: is_cut.then_some(too_long).or(first_items.cut.clone()),
    }
}
