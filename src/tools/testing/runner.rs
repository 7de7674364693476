//! Runs a program's tests as native code, within limits. This is what `bigstep test` does with each program.

use std::ops::ControlFlow;
use std::time::Duration;

use super::native::Native;
use super::suite::{Event, Suite};
use super::verifier::Verifier;
use crate::compiler::anf::Earlier;
use crate::compiler::codegen::Effort;
use crate::compiler::pipeline::{Level, Options};
use crate::language::console::{Console, Tape};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::statics::Typed;
use crate::semantics::RunSettings;
use crate::system::alarm::processor_time;
use crate::tools::entries::Entries;

/// The reference interpreter has no clock, so its time is given as fuel. This is about what it does in a second.
const STEPS_PER_SECOND: f64 = 10_000_000.0;
/// How much processor time all of a program's tests may take without the optimiser.
const QUICK_RUN: Duration = Duration::from_millis(400);

/// A process has one alarm, so it can use only one runner at a time.
pub struct Runner {
    pub options: Options,
    pub limits: Limits,
    /// The most processor time for one test or one definition.
    pub timeout: Duration,
    /// Whether the reference interpreter must confirm each result.
    pub verify: bool,
}

impl Runner {
    /// Tells `listen` of each definition and each test in turn, for as long as it wants to hear more. Only the
    /// input of the `console` is used.
    pub fn run(
        &self,
        typed: &Typed,
        inputs: &Inputs,
        console: &mut (dyn Console + Send),
        listen: &mut (dyn FnMut(Event) -> ControlFlow<()> + Send),
    ) -> Result<(), Diagnostic> {
        let mut tape = Tape::new(console);
        // What is verified should be what `run` would compile.
        if !self.verify
            && let Some(events) = self.quick_run(typed, inputs, &mut tape)
        {
            let _ = events.into_iter().try_for_each(listen);
            return Ok(());
        }
        tape.position = 0;
        let fuel = (self.timeout.as_secs_f64() * STEPS_PER_SECOND) as u64;
        let limits = Limits { fuel: Some(fuel), ..self.limits };
        let verification = self.verify.then_some(RunSettings { strategy: self.options.strategy, limits });
        stack::with_room(verification.map_or(0, |settings| settings.stack_wanted()), || {
            let entries = Entries::new(self.options.clone(), limits, Earlier::for_items_of(typed.program()))?;
            for event in Suite::new(
                typed,
                inputs,
                &mut tape,
                Native::new(entries, self.timeout),
                verification.map(|settings| Verifier::new(settings, typed.has_effects())),
            ) {
                if listen(event?).is_break() {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Most tests take less time than optimising would. So they are first run at `-O0`, for a moment. None if that was
    /// not enough, or another limit was met. The run's events and its heap are then discarded, and its lines are read again.
    fn quick_run(&self, typed: &Typed, inputs: &Inputs, tape: &mut Tape) -> Option<Vec<Event>> {
        let allowance = self.timeout.min(QUICK_RUN);
        let deadline = processor_time() + allowance;
        let mut options = Options::new(Level::O0, self.options.strategy);
        options.settings.effort = Effort::Least;
        let entries = Entries::new(options, self.limits, Earlier::for_items_of(typed.program())).ok()?;
        let (mut suite, mut events) =
            (Suite::new(typed, inputs, tape, Native::new(entries, allowance), None), Vec::new());
        while let Some(event) = suite.next() {
            events.push(event.ok().filter(|_| !suite.has_met_limit)?);
            suite.engine.timeout = deadline.checked_sub(processor_time())?;
        }
        Some(events)
    }

    pub fn explain(&self, fault: &Fault) -> Diagnostic {
        if fault.cause != Cause::Interrupted {
            return fault.diagnostic(&self.limits);
        }
        let message = format!("out of time (the limit is {} s)", self.timeout.as_secs_f64());
        Diagnostic::new(Status::Limit, message)
            .at(fault.span, "while evaluating this")
            .help("it may never finish; if it does, raise --timeout")
    }
}
