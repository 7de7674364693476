//! `bigstep test`: programs go in, and a report on their tests comes out.

use std::mem;
use std::time::{Duration, Instant};

use serde_json::json;

use super::arguments::{LimitArguments, ProgramArguments};
use super::compiler_flags::CompilerArguments;
use super::terminal::Terminal;
use super::threads::with_alarm;
use crate::compiler::codegen::Effort;
use crate::compiler::pipeline::{Level, Options};
use crate::language::inputs::{self, Inputs};
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Colour, Diagnostic, Sources, Span, Status};
use crate::language::statics::Typed;
use crate::semantics::RunSettings;
use crate::tools::entries::{Entries, interrupt};
use crate::tools::testing::{Native, Suite, TestOutcome};

/// The reference interpreter has no clock, so its time is given as fuel. This is about what it does in a second.
const STEPS_PER_SECOND: f64 = 10_000_000.0;
/// How long all of a program's tests may take without the optimiser.
const QUICK_RUN: Duration = Duration::from_millis(400);

#[derive(clap::Args)]
#[command(after_help = "Any number of programs may be named. The status is 5 if a test fails.

Examples:
  bigstep test examples/tree.e
  bigstep test -e 'let double x = 2 * x; test double 2 == 4; test double 3 == 7'
  bigstep test --format json --timeout 2 first.e second.e")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// The most seconds that one test, or one definition, may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Also run each test on the reference interpreter, and compare the two
    #[arg(long)]
    verify: bool,
    #[arg(long, default_value = "text")]
    format: ReportFormat,
    #[command(flatten)]
    compiler: CompilerArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ReportFormat {
    /// Each test that fails, and then the counts
    Text,
    /// One object, with an entry for every test
    Json,
}

struct QuickRun {
    /// Of each test, with its place.
    outcomes: Vec<(TestOutcome, Span)>,
    /// Of the definitions.
    faults: Vec<Fault>,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let options = self.compiler.options();
        // No test runs unless every program is accepted.
        let mut programs = Vec::new();
        for loaded in self.program.load_all(terminal)? {
            let typed = self.program.check(&loaded, options.strategy, &terminal.sources)?;
            programs.push((inputs::bind(typed.program(), &loaded.assignments)?, typed));
        }

        let (mut entries, mut failed, mut broken, mut stopped) = (Vec::new(), 0, Vec::new(), Vec::new());
        for (inputs, typed) in &programs {
            let mut report = |outcome: TestOutcome, span: Span| {
                let complaint = outcome.complaint(span, &|fault| self.explain(fault));
                entries.push(entry(&outcome, complaint.as_ref(), span, &terminal.sources));
                failed += usize::from(complaint.is_some());
                match (complaint, self.format) {
                    (Some(complaint), ReportFormat::Text) => {
                        terminal.output.line(complaint.render(&terminal.sources, Colour::Plain) + "\n")
                    }
                    _ => Ok(()),
                }
            };
            let faults = match self.quick_run(typed, inputs) {
                Some(QuickRun { outcomes, faults }) => {
                    outcomes.into_iter().try_for_each(|(outcome, span)| report(outcome, span))?;
                    faults
                }
                None => self.full_run(typed, inputs, report)?,
            };
            for fault in faults.iter().map(|fault| self.explain(fault)) {
                match typed.program().dialect {
                    Some(_) => stopped
                        .push(fault.help("this stops the file; the tests that had not run are not counted")),
                    None => broken.push(fault),
                }
            }
        }

        let passed = entries.len() - failed;
        match self.format {
            ReportFormat::Text => terminal.output.line(format!("{passed} passed, {failed} failed"))?,
            ReportFormat::Json => {
                terminal.output.line(json!({ "passed": passed, "failed": failed, "tests": entries }))?
            }
        }
        if failed > 0 {
            // A broken definition is shown with the tests that use it, but what stops a file of plait has no such test.
            stopped.iter().for_each(|fault| terminal.report(fault));
            terminal.has_said_why = true;
            return Err(Diagnostic::new(Status::Difference, "a test has failed"));
        }
        // A definition that no test uses must not fail in silence.
        broken.into_iter().chain(stopped).next().map_or(Ok(()), Err)
    }

    /// Most tests take less time than optimising would. So they are first run at `-O0`, for a moment. None if that was
    /// not enough, or another limit was met; the language is pure, so they can simply start again.
    fn quick_run(&self, typed: &Typed, inputs: &Inputs) -> Option<QuickRun> {
        // What is verified should be what `run` would compile.
        if self.verify {
            return None;
        }
        let deadline = Instant::now() + self.timeout.min(QUICK_RUN);
        let timer = |work: &mut dyn FnMut()| {
            with_alarm(deadline.saturating_duration_since(Instant::now()), interrupt, work)
        };
        let mut options = Options::new(Level::O0, self.compiler.options().strategy);
        options.settings.effort = Effort::Least;
        let entries = Entries::new(options, self.limits.get()).ok()?;
        let (mut suite, faults) = Suite::new(typed, inputs, Native { entries, timer: &timer }).ok()?;
        let mut outcomes = Vec::new();
        for claim in mem::take(&mut suite.tests) {
            outcomes.push((suite.run_test(&claim, None).ok()?, claim.span()));
            if suite.has_met_limit || Instant::now() >= deadline {
                return None;
            }
        }
        faults.iter().all(|fault| fault.cause.is_checked_error()).then_some(QuickRun { outcomes, faults })
    }

    /// Reports each test as it ends. Gives the faults of the definitions.
    fn full_run(
        &self,
        typed: &Typed,
        inputs: &Inputs,
        mut report: impl FnMut(TestOutcome, Span) -> Result<(), Diagnostic>,
    ) -> Result<Vec<Fault>, Diagnostic> {
        let fuel = (self.timeout.as_secs_f64() * STEPS_PER_SECOND) as u64;
        let limits = Limits { fuel: Some(fuel), ..self.limits.get() };
        let timer = |work: &mut dyn FnMut()| with_alarm(self.timeout, interrupt, work);
        let options = self.compiler.options();
        let verification = self.verify.then_some(RunSettings { strategy: options.strategy, limits });
        let entries = Entries::new(options, limits)?;
        let (mut suite, faults) = Suite::new(typed, inputs, Native { entries, timer: &timer })?;
        for claim in mem::take(&mut suite.tests) {
            report(suite.run_test(&claim, verification)?, claim.span())?;
        }
        Ok(faults)
    }

    fn explain(&self, fault: &Fault) -> Diagnostic {
        if fault.cause != Cause::Interrupted {
            return fault.diagnostic(&self.limits.get());
        }
        let message = format!("out of time (the limit is {} s)", self.timeout.as_secs_f64());
        Diagnostic::new(Status::Limit, message)
            .at(fault.span, "while evaluating this")
            .help("it may never finish; if it does, raise --timeout")
    }
}

fn entry(
    outcome: &TestOutcome,
    complaint: Option<&Diagnostic>,
    span: Span,
    sources: &Sources,
) -> serde_json::Value {
    let result = match outcome {
        TestOutcome::Passed | TestOutcome::FailedAsExpected => "passed",
        TestOutcome::False(_) | TestOutcome::NoError(_) => "false",
        TestOutcome::OtherError(..) => "error",
        TestOutcome::Stopped(fault) if fault.cause.is_checked_error() => "error",
        TestOutcome::Stopped(_) => "limit",
        TestOutcome::Unconfirmed(_) => "unverified",
    };
    let place = sources.place(span);
    let mut entry = json!({
        "file": place.map(|place| sources.name(place.file)),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "result": result,
    });
    if let Some(complaint) = complaint {
        entry["message"] = complaint.message.as_str().into();
    }
    if let TestOutcome::False(Some([left, right])) = outcome {
        entry["left"] = left.as_str().into();
        entry["right"] = right.as_str().into();
    }
    entry
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a positive number of seconds, such as 2.5")
}
