//! The tests of a foreign program, which may stand anywhere in it. It is run as a whole and reports on them itself: each
//! `write_error` is a record, as `language/racket/library/testing.e` writes it. The records go in, and tests come out.

use std::io::{self, Write};

use super::engine::Engine;
use super::excerpt::{LONGEST_SHOWN, cut};
use super::outcome::{Test, TestOutcome};
use super::suite::Event;
use crate::language::abt::{Foreign, Purpose};
use crate::language::console::{Console, Record, Tape};
use crate::language::limits::{Cause, Fault};
use crate::language::source::{Diagnostic, Span};

/// The tests that have met a limit, each with its number. A limit ends the whole run, so the next run skips them.
pub type Skipped = Vec<(usize, Fault)>;

/// What came of one run.
#[derive(PartialEq)]
pub struct ForeignRun {
    pub tests: Vec<Test>,
    pub ending: Result<(), Fault>,
    /// The number of the test that was running at the end.
    pub unfinished: Option<usize>,
}

struct Recorder<'a, 'b> {
    foreign: &'a dyn Foreign,
    input: &'a mut Tape<'b>,
    skipped: &'a Skipped,
    /// Is called whenever a test begins or ends.
    at_boundary: &'a dyn Fn(),
    begun: usize,
    /// The place of the latest error.
    blamed: Span,
    /// The tests that have begun and not ended, each with its number and what it has written. One may run inside another.
    running: Vec<(usize, Span, Vec<u8>)>,
    tests: Vec<Test>,
}

impl ForeignRun {
    pub fn of(
        source: &dyn Foreign,
        skipped: &Skipped,
        engine: &mut dyn Engine,
        input: &mut Tape,
        at_boundary: &dyn Fn(),
    ) -> Result<ForeignRun, Diagnostic> {
        let program = source
            .translation(Purpose::Tests { skipped: skipped.iter().map(|(number, _)| *number).collect() })?;
        let foreign = program.foreign.as_deref().expect("it is a translation");
        input.position = 0;
        let mut recorder = Recorder {
            foreign,
            input,
            skipped,
            at_boundary,
            begun: 0,
            blamed: Span::NOWHERE,
            running: Vec::new(),
            tests: Vec::new(),
        };
        let mut ending = engine.run(program.items.clone(), &mut recorder)?;
        if let Err(Fault { cause: Cause::Error, span, .. }) = &mut ending {
            *span = recorder.blamed;
        }
        Ok(ForeignRun {
            tests: recorder.tests,
            ending,
            unfinished: recorder.running.last().map(|(number, ..)| *number),
        })
    }

    pub fn has_met_limit(&self) -> bool {
        self.ending.as_ref().is_err_and(|fault| !fault.cause.is_checked_error())
    }

    /// Runs the program again for each test that meets a limit, at most so many times.
    pub fn past_limits(
        most: usize,
        skipped: &mut Skipped,
        mut run: impl FnMut(&Skipped) -> Result<ForeignRun, Diagnostic>,
    ) -> Result<ForeignRun, Diagnostic> {
        loop {
            let last = run(skipped)?;
            match (&last.ending, last.unfinished) {
                (Err(limit), Some(number)) if last.has_met_limit() && skipped.len() < most => {
                    skipped.push((number, limit.clone()))
                }
                _ => return Ok(last),
            }
        }
    }

    /// Marks what the reference interpreter's run does not confirm.
    pub fn verify(&mut self, reference: &ForeignRun) -> Result<(), &'static str> {
        const DIFFERS: &str = "the reference gives another result, so the compiler has a bug";
        const STOPS: &str = "the reference meets a limit, so the test is not verified";
        for (index, test) in self
            .tests
            .iter_mut()
            .enumerate()
            .filter(|(index, test)| reference.tests.get(*index) != Some(test))
        {
            let why =
                if index >= reference.tests.len() && reference.has_met_limit() { STOPS } else { DIFFERS };
            test.outcome = TestOutcome::Unconfirmed(why.to_owned());
        }
        let agrees = self.ending == reference.ending && self.tests.len() == reference.tests.len();
        if agrees || self.has_met_limit() || reference.has_met_limit() { Ok(()) } else { Err(DIFFERS) }
    }

    pub fn events(self) -> impl Iterator<Item = Event> {
        self.tests.into_iter().map(Event::Tested).chain(self.ending.err().map(Event::Stopped))
    }
}

impl Console for Recorder<'_, '_> {
    fn read_line(&mut self, line: &mut Vec<u8>, most: usize) -> io::Result<()> {
        self.input.read_line(line, most)
    }

    fn write_error(&mut self, bytes: &[u8]) {
        let Record { word, place, texts: [first, second] } = Record::read(bytes);
        let place = self.foreign.place(place);
        if word == "blamed" {
            self.blamed = place;
            return;
        }
        (self.at_boundary)();
        if word == "begun" {
            self.begun += 1;
            return self.running.push((self.begun, place, Vec::new()));
        }
        let (number, span, written) = self.running.pop().expect("only a test that has begun ends");
        let raised = || Fault::raised(Some(cut(first).into()), place);
        let outcome = match word {
            "passed" => TestOutcome::Passed,
            "differs" => TestOutcome::False(Some([first, second].map(String::from))),
            "refuted" => TestOutcome::False(None),
            "no-error" => TestOutcome::NoError(cut(first)),
            "other-error" => TestOutcome::OtherError(cut(second), raised()),
            "stopped" => TestOutcome::Stopped(raised()),
            "skipped" if let Some((_, limit)) = self.skipped.iter().find(|(own, _)| *own == number) => {
                TestOutcome::Stopped(limit.clone())
            }
            // An escape has left the test, which then does not count.
            _ => return,
        };
        self.tests.push(Test { span, outcome, written: cut(&String::from_utf8_lossy(&written)) });
    }
}

impl Write for Recorder<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some((.., written)) = self.running.last_mut() {
            // One byte more is kept than is shown, to tell that there are more.
            written.extend(bytes.iter().take(LONGEST_SHOWN + 1 - written.len()));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
