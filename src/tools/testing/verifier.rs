//! The reference interpreter as a second opinion: it runs each definition and test after the engine has.

use std::io::{self, Write};

use super::broken::Broken;
use super::excerpt::cut;
use crate::language::abt::{Item, Program, Term};
use crate::language::limits::{Fault, Limits};
use crate::language::syntax::Notation;
use crate::semantics::reference::Evaluator;
use crate::semantics::{Cost, RunSettings, Stop};

/// Runs each test again on the reference interpreter. The thread's stack must be as large as the settings want.
pub struct Verifier {
    evaluator: Evaluator,
    limits: Limits,
    /// The definitions that the engine has evaluated, but the reference could not.
    broken: Broken<Stop>,
}

impl Verifier {
    pub fn new(settings: RunSettings) -> Verifier {
        let evaluator = Evaluator::new(settings, Cost::Hidden);
        Verifier { evaluator, limits: settings.limits, broken: Broken::none() }
    }

    pub fn define(&mut self, definitions: &[Item]) {
        let sound = self.broken.keep_runnable(definitions);
        if let Err(stop) = self.run(sound.clone(), &mut io::sink()) {
            self.broken.add(&sound, &stop);
        }
    }

    /// What the reference does with a test, unless that is the engine's `answer`.
    pub fn disagreement(&mut self, claim: &Term, answer: &Result<String, Fault>) -> Option<String> {
        let mut output = Vec::new();
        let ending = match self.broken.used_by(claim) {
            Some(stop) => Err(stop),
            None => self.run(vec![Item::Expression(claim.clone())], &mut output),
        };
        let printed = String::from_utf8_lossy(output.trim_ascii_end());
        match (ending, answer) {
            (Ok(()), Ok(truth)) if printed == *truth => None,
            (Err(Stop::Fault(fault)), Err(own)) if fault == *own => None,
            (Ok(()), _) => Some(format!("the reference gives `{printed}`, so the compiler has a bug")),
            (Err(stop), _) => {
                let meaning =
                    if stop.is_limit() { "the test is not verified" } else { "the compiler has a bug" };
                let message = cut(&stop.diagnostic(&self.limits, Notation::Infix).message);
                Some(format!("the reference stops with \"{message}\", so {meaning}"))
            }
        }
    }

    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<(), Stop> {
        self.evaluator.run_more(&Program::new(items), output)
    }
}
