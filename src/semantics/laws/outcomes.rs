//! What each of the dynamics makes of a term.

use crate::language::abt::{Program, Term};
use crate::language::inputs::Inputs;
use crate::language::limits::Cause;
use crate::semantics::{self, Cost, Semantics, Settings, Stepping, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value { text: String, cost: String },
    Error(Cause),
    Stuck,
}

/// What each dynamics makes of a term, the reference first; or `None` if one of them reaches a limit.
pub struct Outcomes(pub Option<Vec<(&'static str, Outcome)>>);

impl Outcomes {
    pub fn of(term: &Term, settings: Settings) -> Outcomes {
        let all = [
            ("environment", Semantics::Environment),
            ("evaluation", Semantics::Evaluation),
            ("structural", Semantics::Steps(Stepping::Structural)),
            ("contextual", Semantics::Steps(Stepping::Contextual)),
        ];
        Outcomes(
            all.into_iter()
                .map(|(name, semantics)| Some((name, Outcome::of(term, semantics, settings)?)))
                .collect(),
        )
    }
}

impl Outcome {
    pub fn of(term: &Term, semantics: Semantics, settings: Settings) -> Option<Outcome> {
        let (program, mut output) = (Program::from(term.clone()), Vec::new());
        match semantics::run(&program, &Inputs(Vec::new()), semantics, settings, Cost::Shown, &mut output) {
            Ok(()) => {
                let output = String::from_utf8_lossy(&output);
                let (text, cost) = output.trim_end().rsplit_once("\ncost: ")?;
                Some(Outcome::Value { text: text.to_owned(), cost: cost.to_owned() })
            }
            Err(Stop::Stuck(_)) => Some(Outcome::Stuck),
            Err(Stop::Fault(fault)) => fault.cause.is_checked_error().then_some(Outcome::Error(fault.cause)),
        }
    }

    /// What can be seen of it in a normal form, which has neither a cost nor a cause.
    pub fn observed(&self) -> &str {
        match self {
            Outcome::Value { text, .. } => text,
            Outcome::Error(_) => "error",
            Outcome::Stuck => "a stuck term",
        }
    }
}
