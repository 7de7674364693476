//! What each of the dynamics makes of a term.

use crate::language::abt::{Program, Term};
use crate::language::inputs::Inputs;
use crate::language::limits::Cause;
use crate::semantics::{self, Cost, RunSettings, Semantics, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Value {
        text: String,
        cost: String,
    },
    /// With what was written before it.
    Error(Cause, Vec<u8>),
    Stuck,
}

/// What each dynamics makes of a term, by its name, the reference first.
pub type Answers = Vec<(&'static str, Answer)>;

/// `None` if one of them reaches a limit.
pub fn answers(term: &Term, settings: RunSettings) -> Option<Answers> {
    let all = [
        ("environment", Semantics::Environment),
        ("evaluation", Semantics::Evaluation),
        ("structural", Semantics::Structural),
        ("contextual", Semantics::Contextual),
    ];
    all.into_iter().map(|(name, semantics)| Some((name, Answer::of(term, semantics, settings)?))).collect()
}

impl Answer {
    pub fn of(term: &Term, semantics: Semantics, settings: RunSettings) -> Option<Answer> {
        let program = Program::from(term.clone());
        let mut output = Vec::new();
        match semantics::run(&program, &Inputs(Vec::new()), semantics, settings, Cost::Shown, &mut output) {
            Ok(()) => {
                let output = String::from_utf8_lossy(&output);
                let (text, cost) = output.trim_end().rsplit_once("\ncost: ")?;
                Some(Answer::Value { text: text.to_owned(), cost: cost.to_owned() })
            }
            Err(Stop::Stuck(_)) => Some(Answer::Stuck),
            Err(Stop::Fault(fault)) if fault.cause.is_checked_error() => {
                Some(Answer::Error(fault.cause, output))
            }
            Err(Stop::Fault(_)) => None,
        }
    }

    /// What can be seen of it in a normal form, which has neither a cost nor a cause.
    pub fn observed(&self) -> &str {
        match self {
            Answer::Value { text, .. } => text,
            Answer::Error(..) => "error",
            Answer::Stuck => "a stuck term",
        }
    }
}
