//! What runs a suite's items, and the reference interpreter as such an engine.

use crate::language::abt::{Item, Program};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::Fault;
use crate::language::source::Diagnostic;
use crate::language::statics::Context;
use crate::language::syntax::Notation;
use crate::semantics::reference::Session;
use crate::semantics::{RunSettings, Stop};

pub trait Engine {
    /// Checks items that follow the definitions so far, and runs them. Their definitions are all kept, or none.
    fn run(&mut self, items: Vec<Item>, console: &mut dyn Console) -> Result<Result<(), Fault>, Diagnostic>;
}

/// The reference interpreter as an engine for tests. It must stay on the thread that made it, whose stack must be as
/// large as the settings want.
pub struct Interpreter {
    settings: RunSettings,
    context: Context,
    session: Session,
}

impl Interpreter {
    pub fn new(settings: RunSettings) -> Interpreter {
        Interpreter { settings, context: Context::default(), session: Session::default() }
    }
}

impl Engine for Interpreter {
    fn run(&mut self, items: Vec<Item>, console: &mut dyn Console) -> Result<Result<(), Fault>, Diagnostic> {
        let typed = self.context.check_more(Program::new(items), Notation::Infix)?;
        match self.session.run(typed.program(), &Inputs::default(), self.settings, console) {
            Ok(()) => Ok(Ok(())),
            Err(Stop::Fault(fault)) => Ok(Err(fault)),
            Err(stuck @ Stop::Stuck(_)) => Err(stuck.diagnostic(&self.settings.limits, Notation::Infix)),
        }
    }
}
