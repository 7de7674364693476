//! A program's own tests: a typed program goes in, and how they went on the interpreter comes out.

use std::io;

use serde::Serialize;

use super::outcome::{self, Agreement};
use super::subject::Subject;
use crate::compiler::pipeline::{self, Unobserved};
use crate::language::abt::{Item, Program};
use crate::language::console::Tape;
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault};
use crate::language::source::{Diagnostic, Status};
use crate::language::statics::{self, Typed};
use crate::semantics::RunSettings;
use crate::tools::testing::{Event, Interpreter, Suite, TestOutcome};

/// Each test that runs out of fuel takes a second or so, and an endless function is usually in many.
const MOST_ENDLESS: usize = 2;

#[derive(Default, Serialize)]
pub struct ShownTests {
    passed: usize,
    failed: usize,
    /// The tests that a limit stopped, which says nothing about whether they hold.
    stopped: usize,
    /// The tests after a failure that stops a file of plait, or after too many that ran out of fuel. In a program
    /// without types, all the tests.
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
    let Some(mut shown) = not_run(typed.program()) else { return Ok(None) };
    let settings = RunSettings { strategy: subject.options.strategy, limits: subject.limits };
    let (mut decided, mut endless) = (Vec::new(), 0);
    for event in Suite::new(typed, inputs, &mut Tape::new(&mut io::sink()), Interpreter::new(settings), None)
    {
        let test = match event? {
            Event::Tested(test) => test,
            Event::Defined(definitions) => {
                decided.extend(definitions);
                continue;
            }
            Event::Failed(_) => continue,
        };
        match test.outcome {
            TestOutcome::Passed | TestOutcome::False(_) => decided.push(Item::Expression(test.claim.clone())),
            TestOutcome::Stopped(Fault { cause: Cause::Fuel, .. }) => endless += 1,
            _ => {}
        }
        let complaint = test.complaint(&|fault| fault.diagnostic(&subject.limits));
        match &complaint {
            None => shown.passed += 1,
            Some(complaint) if complaint.status == Status::Limit => shown.stopped += 1,
            Some(_) => shown.failed += 1,
        }
        shown.not_run -= 1;
        shown.complaints.extend(complaint);
        if endless == MOST_ENDLESS {
            break;
        }
    }
    shown.are_confirmed = decided.iter().any(Item::prints) && confirm(Program::new(decided), subject)?;
    Ok(Some(shown))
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
