//! `bigstep test`: programs go in, and a report on their tests comes out.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use super::arguments::{LimitArguments, ProgramArguments};
use super::compiler_flags::CompilerArguments;
use super::terminal::{Terminal, without_output};
use crate::language::abt::{Foreign, Strategy};
use crate::language::inputs::{self, Inputs};
use crate::language::source::{Colour, Diagnostic, Sources, Span, Status};
use crate::language::statics::{self, Typed};
use crate::tools::testing::{Event, Runner, Test, TestOutcome, cut};

#[derive(clap::Args)]
#[command(after_help = "Any number of programs may be named. The status is 5 if a test fails.

Examples:
  bigstep test examples/tree.e
  bigstep test -e 'let double x = 2 * x; test double 2 == 4; test double 3 == 7'
  bigstep test --format json --timeout 2 first.e second.e")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// The most seconds of processor time that one test, or one definition, may take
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

enum Tested {
    Core(Typed, Inputs),
    Foreign(Arc<dyn Foreign>),
}

/// What has happened so far.
#[derive(Default)]
struct Report {
    /// Each test, as JSON.
    tests: Vec<Value>,
    failed: usize,
    /// The failures of definitions. Each is also shown with the tests that use that definition.
    broken: Vec<Diagnostic>,
    /// The failures that have stopped a foreign program.
    stopped: Vec<Diagnostic>,
}

impl Arguments {
    pub fn run(self, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let mut report = Report::default();
        let ending = self.run_all(&mut report, terminal);
        let Report { tests, failed, broken, stopped } = report;
        let passed = tests.len() - failed;
        match self.format {
            ReportFormat::Text if ending.is_err() => {}
            ReportFormat::Text => terminal.verdict(format!("{passed} passed, {failed} failed")),
            ReportFormat::Json => {
                let mut object = json!({ "passed": passed, "failed": failed, "tests": tests });
                let errors = ending.as_ref().err().into_iter().chain(&broken).chain(&stopped);
                if let Some(error) = error_entry(errors, &terminal.sources) {
                    object["error"] = error;
                }
                terminal.verdict(object);
            }
        }
        ending?;
        if failed > 0 {
            stopped.iter().for_each(|fault| terminal.report(fault));
            terminal.has_said_why = true;
            return Err(Diagnostic::new(Status::Difference, "a test has failed"));
        }
        // A definition that no test uses must not fail in silence.
        broken.into_iter().chain(stopped).next().map_or(Ok(()), Err)
    }

    fn run_all(&self, report: &mut Report, terminal: &mut Terminal) -> Result<(), Diagnostic> {
        let (options, limits) = (self.compiler.options(), self.limits.get());
        let runner = Runner { options, limits, timeout: self.timeout, verify: self.verify };
        let programs = self.programs(terminal)?;
        let Terminal { sources, input, output, has_verdict, .. } = terminal;
        let mut console = without_output(input);
        for program in programs {
            let mut listen = |event| {
                match event {
                    Event::Defined(_) => {}
                    Event::Stopped(fault) => {
                        let help = "this stops the file; the tests that had not run are not counted";
                        report.stopped.push(runner.explain(&fault).help(help));
                    }
                    Event::Failed(fault) => report.broken.push(runner.explain(&fault)),
                    Event::Tested(test) => {
                        let complaint = test.complaint(&|fault| runner.explain(fault));
                        report.tests.push(entry(&test, complaint.as_ref(), sources));
                        report.failed += usize::from(complaint.is_some());
                        if let (Some(complaint), ReportFormat::Text) = (complaint, self.format) {
                            *has_verdict = true;
                            _ = output.line(complaint.render(sources, Colour::Plain) + "\n");
                        }
                    }
                }
                // Only a failed test has been written. So if nobody reads on, the status is settled.
                if output.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match program {
                Tested::Core(typed, inputs) => runner.run(&typed, &inputs, &mut console, &mut listen)?,
                Tested::Foreign(source) => {
                    _ = runner.run_foreign(&*source, &mut console)?.into_iter().try_for_each(listen)
                }
            }
            if output.failure.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// No test runs unless every program is accepted.
    fn programs(&self, terminal: &mut Terminal) -> Result<Vec<Tested>, Diagnostic> {
        let mut programs = Vec::new();
        for loaded in self.program.load_all(terminal)? {
            if let (Some(source), Strategy::ByValue, []) =
                (&loaded.program.foreign, self.compiler.options().strategy, &loaded.assignments[..])
            {
                programs.push(Tested::Foreign(source.clone()));
                continue;
            }
            let typed = statics::check(loaded.program, loaded.print_as)?;
            let warnings = typed.check_strategy(self.compiler.options().strategy)?;
            let at_the_first = |denied: Diagnostic| denied.at(warnings[0].place(), "the first warning");
            self.program.warn(&warnings, &terminal.sources).map_err(at_the_first)?;
            let inputs = inputs::bind(typed.program(), &loaded.assignments)?;
            programs.push(Tested::Core(typed, inputs));
        }
        Ok(programs)
    }
}

/// The first error with its place, and any others inside it.
fn error_entry<'a>(errors: impl Iterator<Item = &'a Diagnostic>, sources: &Sources) -> Option<Value> {
    let mut entries = errors.cloned().flat_map(Diagnostic::apart).map(|error| {
        let mut entry = place_entry(error.place(), sources);
        entry["message"] = cut(&error.message).into();
        entry
    });
    let mut first = entries.next()?;
    first["others"] = entries.collect();
    Some(first)
}

fn place_entry(span: Span, sources: &Sources) -> Value {
    let place = sources.place(span);
    json!({
        "file": place.map(|place| sources.name(place.file)),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
    })
}

fn entry(Test { span, outcome, written }: &Test, complaint: Option<&Diagnostic>, sources: &Sources) -> Value {
    let result = match outcome {
        TestOutcome::Passed | TestOutcome::FailedAsExpected => "passed",
        TestOutcome::False(_) | TestOutcome::NoError(_) => "false",
        TestOutcome::OtherError(..) => "error",
        TestOutcome::Stopped(fault) if fault.cause.is_checked_error() => "error",
        TestOutcome::Stopped(_) => "limit",
        TestOutcome::Unconfirmed(_) => "unverified",
    };
    let mut entry = place_entry(*span, sources);
    entry["result"] = result.into();
    if !written.is_empty() {
        entry["output"] = written.as_str().into();
    }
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
