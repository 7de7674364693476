//! The typing and evaluation derivations: a program's first items go in, and trees that fit a page come out.

use std::io;

use serde::Serialize;

use super::cut::{FirstItems, NodeBudget, Shown, abridge};
use crate::language::derivation::Derivation;
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::statics;
use crate::language::syntax::Notation;
use crate::semantics::RunSettings;
use crate::semantics::report::derive::{Judgement, derive};
use crate::semantics::report::trace::TraceOptions;

const MOST_JUDGEMENTS: usize = 5000;
const DEEPEST: usize = 80;
const LONGEST_JUDGEMENT: usize = 400;
/// The steps of all the evaluation derivations together.
const FUEL: u64 = 5000;

#[derive(Serialize)]
pub struct ShownTree {
    rule: &'static str,
    conclusion: String,
    span: Span,
    /// `None` if they are left out.
    premises: Option<Vec<ShownTree>>,
}

pub fn typing(first_items: &FirstItems, notation: Notation) -> Shown<ShownTree> {
    forest(statics::derive(&first_items.program, notation), first_items)
}

pub fn evaluation(
    first_items: &FirstItems,
    inputs: &Inputs,
    settings: RunSettings,
    notation: Notation,
) -> Shown<ShownTree> {
    let settings = RunSettings { limits: Limits { fuel: Some(FUEL), ..settings.limits }, ..settings };
    forest(
        derive(
            &first_items.program,
            inputs,
            Judgement::Evaluation,
            TraceOptions::new(settings, notation),
            &mut io::sink(),
        ),
        first_items,
    )
}

pub fn room() -> NodeBudget {
    NodeBudget::new(MOST_JUDGEMENTS, "judgements", DEEPEST)
}

fn forest(
    (derivations, stop): (Vec<Derivation>, Option<Diagnostic>),
    first_items: &FirstItems,
) -> Shown<ShownTree> {
    let mut room = room();
    let parts = derivations.iter().map(|derivation| tree(derivation, 0, &mut room)).collect();
    // An error in the program is no cut: it is shown in its place.
    let limit = stop.filter(|stop| stop.status == Status::Limit);
    let stopped = limit.map(|limit| format!("Cut: {}.", limit.message));
    let notes = [room.cut(), stopped.or(first_items.cut.clone())];
    Shown { parts, cut: notes.into_iter().flatten().reduce(|first, second| first + " " + &second) }
}

pub fn tree(derivation: &Derivation, depth: usize, room: &mut NodeBudget) -> ShownTree {
    let Derivation { rule, conclusion, premises, span } = derivation;
    let premises = room
        .admits(premises.len(), depth + 1)
        .then(|| premises.iter().map(|premise| tree(premise, depth + 1, room)).collect());
    ShownTree { rule, conclusion: abridge(conclusion, LONGEST_JUDGEMENT), span: *span, premises }
}
