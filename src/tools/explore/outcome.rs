//! Running the program both ways: what the interpreter and the compiled program print, and whether they agree.

use std::io::{self, Write};
use std::mem;

use serde::Serialize;

use super::cut::{Shown, abridge};
use super::subject::{EngineEnding, Subject};
use crate::compiler::codegen::Versions;
use crate::language::abt::{Program, Term};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::stack;
use crate::language::statics::Typed;
use crate::language::syntax::print_type;
use crate::semantics::{self, Cost, RunSettings, Semantics, Stop};

const MOST_RESULTS: usize = 200;
const LONGEST_VALUE: usize = 8000;

#[derive(Serialize)]
pub struct BothRuns {
    /// What the interpreter printed.
    results: Shown<Printed>,
    /// What it wrote after its last value.
    written: Option<String>,
    /// What the compiled program printed beyond that, or in place of it.
    compiled: Option<String>,
    pub verdict: Agreement,
    explanation: String,
}

#[derive(Serialize)]
struct Printed {
    /// What the program wrote before the value.
    written: Option<String>,
    value: String,
    r#type: Option<String>,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    Agree,
    Differ,
    Unknown,
}

/// What the page shows, and how the program ends.
pub fn run(
    typed: &Typed,
    versions: &Versions,
    inputs: &Inputs,
    subject: &Subject,
) -> (BothRuns, Result<(), Diagnostic>) {
    let Subject { limits, print_as, options, host, .. } = *subject;
    let settings = RunSettings { strategy: options.strategy, limits };
    let (printed, stop) = interpret(typed.program(), inputs, settings, Cost::Hidden);
    let reference = match stop {
        Some(stop) if stop.is_limit() => EngineEnding::Stopped(stop.diagnostic(&limits, print_as)),
        Some(stop) => EngineEnding::Finished(Err(stop.diagnostic(&limits, print_as))),
        None => EngineEnding::Finished(Ok(())),
    };
    let (output, compiled) = (host.run)(versions, inputs, subject);
    let expected = printed.text();
    let (verdict, explanation, ending) = compare((&expected, reference), (&output, compiled), host.engine);
    let beyond = output.strip_prefix(&expected).or((verdict == Agreement::Differ).then_some(&output));

    let results =
        results(typed.program(), &printed, |index| Some(print_type(typed.item_type(index), print_as)));
    let compiled = beyond.and_then(shown);
    (BothRuns { results, written: shown(&printed.rest), compiled, verdict, explanation }, ending)
}

/// Like [`run`], for a program without a type, which only the interpreter can run.
pub fn run_untyped(
    program: &Program,
    inputs: &Inputs,
    subject: &Subject,
) -> (BothRuns, Result<(), Diagnostic>) {
    let settings = RunSettings { strategy: subject.options.strategy, limits: subject.limits };
    let (printed, stop) = interpret(program, inputs, settings, Cost::Hidden);
    let explanation = "The program has no type, so only the interpreter runs it.".to_owned();
    let results = results(program, &printed, |_| None);
    let ending = stop.map_or(Ok(()), |stop| Err(stop.diagnostic(&subject.limits, subject.print_as)));
    (
        BothRuns {
            results,
            written: shown(&printed.rest),
            compiled: None,
            verdict: Agreement::Unknown,
            explanation,
        },
        ending,
    )
}

fn shown(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| abridge(text, LONGEST_VALUE))
}

/// `type_of` is given the index of an item.
fn results(
    program: &Program,
    printed: &Transcript,
    type_of: impl Fn(usize) -> Option<String>,
) -> Shown<Printed> {
    let printing = program.items.iter().enumerate().filter(|(_, item)| item.prints());
    let results = printed.items.iter().zip(printing).map(|([written, text], (index, item))| Printed {
        written: shown(written),
        value: abridge(text.strip_suffix('\n').unwrap_or(text), LONGEST_VALUE),
        r#type: type_of(index).map(|of| abridge(&of, LONGEST_VALUE)),
        span: item.term().map_or(Span::NOWHERE, Term::span),
    });
    Shown::first(MOST_RESULTS, "results", results)
}

/// What the reference interpreter prints for each item, and why it stopped early, if it did.
pub fn interpret(
    program: &Program,
    inputs: &Inputs,
    settings: RunSettings,
    cost: Cost,
) -> (Transcript, Option<Stop>) {
    let mut transcript = Transcript::default();
    let run = || semantics::run(program, inputs, Semantics::Environment, settings, cost, &mut transcript);
    let stop = stack::with_room(settings.stack_wanted(), run).err();
    (transcript, stop)
}

/// The interpreter's output. It writes each value at once.
#[derive(Default)]
pub struct Transcript {
    /// For each item that prints: what the program wrote before its value, and that value.
    pub items: Vec<[String; 2]>,
    /// What it has written since.
    rest: String,
    is_value_next: bool,
}

impl Transcript {
    fn text(&self) -> String {
        self.items.as_flattened().concat() + &self.rest
    }
}

impl Console for Transcript {
    fn begin_value(&mut self) {
        self.is_value_next = true;
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        if mem::take(&mut self.is_value_next) {
            self.items.push([mem::take(&mut self.rest), text.into_owned()]);
        } else {
            self.rest += &text;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// An engine that met a limit says nothing about the program, so the other one decides how it ends.
fn compare(
    (expected, reference): (&str, EngineEnding),
    (output, compiled): (&str, EngineEnding),
    engine: &str,
) -> (Agreement, String, Result<(), Diagnostic>) {
    let differ = |how: &str| {
        let bug = Diagnostic::new(Status::Difference, format!("a bug in the compiler: the {engine} {how}"));
        (Agreement::Differ, format!("The {engine} {how}."), Err(bug))
    };
    let stopped = |engine: &str, limit: &Diagnostic| format!("The {engine} stopped: {}.", limit.message);
    let is_whole = expected == output && reference == compiled;
    match (reference, compiled) {
        (EngineEnding::Broken(how), _) | (_, EngineEnding::Broken(how)) => differ(&how),
        (EngineEnding::Finished(ending), _) if is_whole => {
            let how = if ending.is_ok() { "" } else { "Both fail, in the same place." };
            (Agreement::Agree, how.to_owned(), ending)
        }
        (EngineEnding::Finished(ending), EngineEnding::Stopped(limit)) => {
            (Agreement::Unknown, stopped(engine, &limit), ending)
        }
        (EngineEnding::Stopped(limit), EngineEnding::Finished(ending)) if output.starts_with(expected) => {
            (Agreement::Unknown, stopped("interpreter", &limit), ending)
        }
        (EngineEnding::Stopped(first), EngineEnding::Stopped(second)) => {
            let both = format!("{} {}", stopped("interpreter", &first), stopped(engine, &second));
            (Agreement::Unknown, both, Err(first))
        }
        _ if expected == output => differ("ended in another way than the interpreter"),
        _ => differ("printed something else than the interpreter"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(reference: (&str, EngineEnding), native: (&str, EngineEnding)) -> (Agreement, Option<Status>) {
        let (verdict, _, ending) = compare(reference, native, "native code");
        (verdict, ending.err().map(|failure| failure.status))
    }

    #[test]
    fn a_wrong_answer_a_wrong_ending_and_a_crash_are_differences() {
        let finished = || EngineEnding::Finished(Ok(()));
        let failed = EngineEnding::Finished(Err(Diagnostic::new(Status::Failed, "division by zero")));
        let stopped = EngineEnding::Stopped(Diagnostic::new(Status::Limit, "out of fuel"));
        let differs = (Agreement::Differ, Some(Status::Difference));
        assert!(verdict(("1\n", finished()), ("1\n", finished())) == (Agreement::Agree, None));
        assert!(verdict(("1\n", finished()), ("2\n", finished())) == differs);
        assert!(verdict(("1\n", finished()), ("1\n", failed)) == differs);
        assert!(verdict(("1\n", stopped), ("2\n3\n", finished())) == differs);
        assert!(verdict(("1\n", finished()), ("1\n", EngineEnding::Broken("crashed".into()))) == differs);
    }
}
