//! Runs a program's tests as native code, within limits. This is what `bigstep test` does with each program.

use std::ops::ControlFlow;
use std::time::Duration;

use super::engine::Interpreter;
use super::foreign::ForeignRun;
use super::native::Native;
use super::suite::{Event, Suite};
use super::verifier::Verifier;
use crate::compiler::anf::Earlier;
use crate::compiler::codegen::Effort;
use crate::compiler::pipeline::{Level, Options};
use crate::language::abt::Foreign;
use crate::language::console::{Console, Tape};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::statics::Typed;
use crate::semantics::RunSettings;
use crate::system::alarm::{self, processor_time};
use crate::tools::entries::Entries;

/// The reference interpreter has no clock, so its time is given as fuel. This is about what it does in a second.
const STEPS_PER_SECOND: f64 = 10_000_000.0;
/// How much processor time all of a program's tests may take without the optimiser.
const QUICK_RUN: Duration = Duration::from_millis(400);

/// A foreign program is run again for each test that meets a limit. After so many, the next one stops the file.
const MOST_AT_A_LIMIT: usize = 100;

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
        let (limits, verification) = (self.limits, self.verification());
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

    /// The same for a foreign program, whose tests run as a part of the whole.
    pub fn run_foreign(
        &self,
        source: &dyn Foreign,
        console: &mut (dyn Console + Send),
    ) -> Result<Vec<Event>, Diagnostic> {
        let (mut tape, mut skipped) = (Tape::new(console), Vec::new());
        let mut run = |options: Options, skipped: &_, timeout: Duration, renewed: bool| {
            let mut engine = Native::new(Entries::new(options, self.limits, Earlier::default())?, timeout);
            ForeignRun::of(source, skipped, &mut engine, &mut tape, &|| {
                if renewed {
                    alarm::set(Some(timeout))
                }
            })
        };
        if !self.verify
            && let quick = run(self.quick_options(), &skipped, self.timeout.min(QUICK_RUN), false)?
            && !quick.has_met_limit()
        {
            return Ok(quick.events().collect());
        }
        let mut native = ForeignRun::past_limits(MOST_AT_A_LIMIT, &mut skipped, |skipped| {
            run(self.options.clone(), skipped, self.timeout, true)
        })?;
        if let Some(settings) = self.verification() {
            let interpret =
                || ForeignRun::of(source, &skipped, &mut Interpreter::new(settings), &mut tape, &|| ());
            let reference = stack::with_room(settings.stack_wanted(), interpret)?;
            native.verify(&reference).map_err(|why| Diagnostic::new(Status::Difference, why))?;
        }
        Ok(native.events().collect())
    }

    /// How the reference interpreter is run, if it is.
    fn verification(&self) -> Option<RunSettings> {
        let fuel = Some((self.timeout.as_secs_f64() * STEPS_PER_SECOND) as u64);
        self.verify.then_some(RunSettings {
            strategy: self.options.strategy,
            limits: Limits { fuel, ..self.limits },
        })
    }

    fn quick_options(&self) -> Options {
        let mut options = Options::new(Level::O0, self.options.strategy);
        options.settings.effort = Effort::Least;
        options
    }

    /// Most tests take less time than optimising would. So they are first run at `-O0`, for a moment. None if that was
    /// not enough, or another limit was met. The run's events and its heap are then discarded, and its lines are read again.
    fn quick_run(&self, typed: &Typed, inputs: &Inputs, tape: &mut Tape) -> Option<Vec<Event>> {
        let allowance = self.timeout.min(QUICK_RUN);
        let deadline = processor_time() + allowance;
        let entries =
            Entries::new(self.quick_options(), self.limits, Earlier::for_items_of(typed.program())).ok()?;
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
