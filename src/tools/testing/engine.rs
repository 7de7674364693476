//! What runs a suite's items, and the reference interpreter as such an engine.

use std::io::Write;

use crate::language::abt::{Item, Program, Term, free_variables, needed_by};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault};
use crate::language::source::{Diagnostic, Span};
use crate::language::stack;
use crate::language::statics::{Context, Typed};
use crate::language::syntax::Notation;
use crate::semantics::{RunSettings, Stop, reference};

pub trait Engine {
    /// Checks items that follow the definitions so far.
    fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic>;

    /// Checks such items and runs them. Their definitions are all kept, or none.
    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic>;
}

/// It keeps the definitions as terms, and evaluates them again for each item that needs them.
pub struct Interpreter {
    settings: RunSettings,
    context: Context,
    definitions: Vec<Item>,
}

impl Interpreter {
    pub fn new(settings: RunSettings) -> Interpreter {
        Interpreter { settings, context: Context::default(), definitions: Vec::new() }
    }
}

impl Engine for Interpreter {
    fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        self.context.clone().check_more(program, notation)
    }

    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic> {
        let mut context = self.context.clone();
        let typed = context.check_more(Program::new(items), Notation::Infix)?;
        let items = &typed.program().items;
        let (printed, ending) = interpret(&self.definitions, items, self.settings);
        match ending {
            Ok(()) if output.write_all(&printed).is_err() => {
                Ok(Err(Fault::new(Cause::Output, Span::NOWHERE)))
            }
            Ok(()) => {
                self.context = context;
                self.definitions.extend(items.iter().filter(|item| !item.variables().is_empty()).cloned());
                Ok(Ok(()))
            }
            Err(Stop::Fault(fault)) => Ok(Err(fault)),
            Err(stuck @ Stop::Stuck(_)) => Err(stuck.diagnostic(&self.settings.limits, Notation::Infix)),
        }
    }
}

/// What the reference does with a test, unless that is the `answer` of the native code.
pub fn doubt(
    definitions: &[Item],
    claim: &Term,
    answer: &Result<String, Fault>,
    settings: RunSettings,
) -> Option<String> {
    let (output, ending) = interpret(definitions, &[Item::Expression(claim.clone())], settings);
    let printed = String::from_utf8_lossy(&output);
    match (ending, answer) {
        (Ok(()), Ok(truth)) if printed.trim_end() == truth => None,
        (Err(Stop::Fault(fault)), Err(own)) if fault == *own => None,
        (Ok(()), _) => {
            Some(format!("the reference gives `{}`, so the compiler has a bug", printed.trim_end()))
        }
        (Err(stop), _) => {
            let meaning = if stop.is_limit() { "the test is not verified" } else { "the compiler has a bug" };
            let message = stop.diagnostic(&settings.limits, Notation::Infix).message;
            Some(format!("the reference stops with \"{message}\", so {meaning}"))
        }
    }
}

/// Runs the items after those of the definitions that they need.
fn interpret(definitions: &[Item], items: &[Item], settings: RunSettings) -> (Vec<u8>, Result<(), Stop>) {
    let needed = needed_by(definitions, items.iter().filter_map(Item::term).flat_map(free_variables));
    let program = Program::new([&needed, items].concat());
    let mut output = Vec::new();
    let ending = stack::with_room(settings.stack_wanted(), || {
        reference::run(&program, &Inputs::default(), settings.strategy, settings.limits, &mut output)
    });
    (output, ending)
}
