//! What runs a suite's items, and the reference interpreter as such an engine.

use std::io::Write;

use crate::language::abt::{Item, Program};
use crate::language::limits::{Fault, Limits};
use crate::language::source::Diagnostic;
use crate::language::statics::{Context, Typed};
use crate::language::syntax::Notation;
use crate::semantics::reference::Evaluator;
use crate::semantics::{Cost, RunSettings, Stop};

pub trait Engine {
    /// Checks items that follow the definitions so far.
    fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic>;

    /// Checks such items and runs them. Their definitions are all kept, or none.
    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic>;
}

/// The reference interpreter as an engine for tests. It must stay on the thread that made it, whose stack must be as
/// large as the settings want.
pub struct Interpreter {
    limits: Limits,
    context: Context,
    evaluator: Evaluator,
}

impl Interpreter {
    pub fn new(settings: RunSettings) -> Interpreter {
        let evaluator = Evaluator::new(settings, Cost::Hidden);
        Interpreter { limits: settings.limits, context: Context::default(), evaluator }
    }
}

impl Engine for Interpreter {
    fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        self.context.clone().check_more(program, notation)
    }

    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic> {
        let mut context = self.context.clone();
        let typed = context.check_more(Program::new(items), Notation::Infix)?;
        match self.evaluator.run_more(typed.program(), output) {
            Ok(()) => {
                self.context = context;
                Ok(Ok(()))
            }
            Err(Stop::Fault(fault)) => Ok(Err(fault)),
            Err(stuck @ Stop::Stuck(_)) => Err(stuck.diagnostic(&self.limits, Notation::Infix)),
        }
    }
}
