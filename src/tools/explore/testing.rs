//! A program's own tests: a typed program goes in, and how they went on the interpreter comes out.

use std::io;

use serde::Serialize;

use super::outcome::{self, Agreement};
use super::subject::Subject;
use crate::compiler::pipeline::{self, Unobserved};
use crate::language::abt::{Foreign, Item, Program};
use crate::language::console::Tape;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::statics::{self, Typed};
use crate::semantics::RunSettings;
use crate::tools::testing::{Event, ForeignRun, Interpreter, Suite, Test, TestOutcome};

/// Each test that runs out of fuel takes a second or so, and an endless function is usually in many.
const MOST_ENDLESS: usize = 2;

#[derive(Default, Serialize)]
pub struct ShownTests {
    passed: usize,
    failed: usize,
    /// The tests that a limit stopped, which says nothing about whether they hold.
    stopped: usize,
    /// The tests after too many that ran out of fuel. In a program without types, all the tests.
    not_run: usize,
    /// Whether the compiled program gives the same for each test that is true or false.
    are_confirmed: bool,
    #[serde(skip)]
    pub complaints: Vec<Diagnostic>,
}

/// A summary in which no test has run, or `None` if the program has no tests.
pub fn not_run(program: &Program) -> Option<ShownTests> {
    let written = program.items.iter().filter(|item| matches!(item, Item::Test(_))).count();
    (written > 0).then(|| ShownTests { not_run: written, ..ShownTests::default() })
}

pub fn run(typed: &Typed, inputs: &Inputs, subject: &Subject) -> Result<Option<ShownTests>, Diagnostic> {
    let settings = RunSettings { strategy: subject.options.strategy, limits: subject.limits };
    if let Some(source) = &typed.program().foreign {
        return run_foreign(&**source, settings);
    }
    let Some(mut shown) = not_run(typed.program()) else { return Ok(None) };
    let mut no_console = io::sink();
    let mut input = Tape::new(&mut no_console);
    let suite = Suite::new(typed, inputs, &mut input, Interpreter::new(settings), None);
    let (mut claims, mut decided, mut endless) = (suite.claims().into_iter(), Vec::new(), 0);
    for event in suite {
        let test = match event? {
            Event::Tested(test) => test,
            Event::Defined(definitions) => {
                decided.extend(definitions);
                continue;
            }
            Event::Failed(_) | Event::Stopped(_) => continue,
        };
        let claim = claims.next().expect("the tests run in their order");
        match test.outcome {
            TestOutcome::Passed | TestOutcome::False(_) => decided.push(Item::Expression(claim)),
            TestOutcome::Stopped(Fault { cause: Cause::Fuel, .. }) => endless += 1,
            _ => {}
        }
        shown.count(&test, &subject.limits);
        shown.not_run -= 1;
        if endless == MOST_ENDLESS {
            break;
        }
    }
    shown.are_confirmed = decided.iter().any(Item::prints) && confirm(Program::new(decided), subject)?;
    Ok(Some(shown))
}

fn run_foreign(source: &dyn Foreign, settings: RunSettings) -> Result<Option<ShownTests>, Diagnostic> {
    let interpret = |skipped: &_| {
        ForeignRun::of(
            source,
            skipped,
            &mut Interpreter::new(settings),
            &mut Tape::new(&mut io::sink()),
            &|| (),
        )
    };
    let run = stack::with_room(settings.stack_wanted(), || {
        ForeignRun::past_limits(MOST_ENDLESS, &mut Vec::new(), interpret)
    })?;
    let mut shown = ShownTests::default();
    run.tests.iter().for_each(|test| shown.count(test, &settings.limits));
    // What stops the file has been reported already, unless it is in a submodule that only the tests run.
    let stop = run
        .ending
        .err()
        .map(|fault| fault.diagnostic(&settings.limits).help("the tests after this have not run"));
    shown.complaints.extend(stop.filter(|_| !run.tests.is_empty()));
    Ok((!run.tests.is_empty()).then_some(shown))
}

impl ShownTests {
    fn count(&mut self, test: &Test, limits: &Limits) {
        let complaint = test.complaint(&|fault| fault.diagnostic(limits));
        match &complaint {
            None => self.passed += 1,
            Some(complaint) if complaint.status == Status::Limit => self.stopped += 1,
            Some(_) => self.failed += 1,
        }
        self.complaints.extend(complaint);
    }
}

/// Compares the two engines on a program that prints the claims.
fn confirm(claims: Program, subject: &Subject) -> Result<bool, Diagnostic> {
    let typed = statics::check(claims, subject.print_as)?;
    let versions = pipeline::compile(&typed, subject.options, &mut Unobserved)?;
    let (both, ending) = outcome::run(&typed, &versions, &Inputs::default(), subject);
    match both.verdict {
        Agreement::Differ => ending.map(|()| false),
        Agreement::Agree => Ok(true),
        Agreement::Unknown => Ok(false),
    }
}
