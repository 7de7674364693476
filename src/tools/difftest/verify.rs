//! One program, run by the JIT and then by the reference, for a user who wants its answer checked.

use std::io::Write;
use std::panic::resume_unwind;

use super::contrast::contrast;
use super::outcome::{Ending, Outcome, Stage, Symptom, Verdict};
use super::report::headline;
use super::{native, panics, reference};
use crate::compiler::codegen::{self, Scrutiny, Settings, Versions};
use crate::compiler::pipeline::{self, Observer, Options};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span};
use crate::language::statics::Typed;

const JIT: Stage = Stage::Native("the JIT");
const ADVICE: &str = "`bigstep difftest PROGRAM` shrinks the program and names the pass at fault";

/// Writes the program's output once. Gives the program's own error if both runs end with it, the limit if
/// either meets one, and a diagnostic of `Status::Difference` if they differ.
pub fn verify(
    typed: &Typed,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Diagnostic> {
    let versions = compile_and_verify(typed, options)?;
    let (settings, mut printed) = (Settings { scrutiny: Scrutiny::Verified, ..options.settings }, Vec::new());
    let finish = panics::catch(|| codegen::run(&versions, settings, inputs, limits, &mut printed))
        .map_err(|panic| fault_of(JIT, Symptom::Panic, panic))??;
    let unwritten = |_| Fault { cause: Cause::Output, span: Span::NOWHERE }.diagnostic(&limits);
    output.write_all(&printed).map_err(unwritten)?;
    let mut found = native::finished(printed, finish);
    let result = finish.map(drop).map_err(|fault| fault.diagnostic(&limits));

    let expected = match found.limit() {
        None => reference::run_with_room(typed.program(), inputs, options.strategy, limits),
        Some(limit) => {
            let easy = reference::with_ease(typed.program(), inputs, options.strategy, limits);
            let Some(expected) = easy else { return result };
            found = Outcome::exhausted(limit);
            expected
        }
    };
    if let (Some(_), Ending::Stopped(fault)) = (expected.limit(), &expected.ending) {
        return Err(fault
            .diagnostic(&limits)
            .help("it is the reference that ran out, so the result is not verified"));
    }
    let Verdict::Differed(difference) = found.verdict(JIT, &expected) else { return result };

    let mut diagnostic = headline(JIT, difference.symptom);
    let outcomes = [&expected, &difference.found];
    for ((who, outcome), description) in
        [Stage::Reference, JIT].iter().zip(outcomes).zip(contrast(outcomes, None))
    {
        if let Ending::Stopped(fault) = outcome.ending {
            diagnostic = diagnostic.at(fault.span, format!("{who} stops here"));
        }
        diagnostic = diagnostic.help(format!("{who} {description}"));
    }
    Err(diagnostic.help(ADVICE))
}

fn compile_and_verify(typed: &Typed, options: &Options) -> Result<Versions, Diagnostic> {
    let mut inspector = Inspector { running: "lower", complaint: None };
    panics::catch(|| pipeline::compile(typed, options, &mut inspector)).map_err(|panic| {
        let pass = Stage::Pass(inspector.running);
        match inspector.complaint {
            Some(complaint) => fault_of(pass, Symptom::Malformed, complaint),
            None => fault_of(pass, Symptom::Panic, panic),
        }
    })?
}

/// Ends the compilation at the first pass whose result the verifier rejects.
struct Inspector {
    running: &'static str,
    complaint: Option<String>,
}

impl Observer for Inspector {
    fn before(&mut self, name: &'static str) {
        self.running = name;
    }

    fn after(&mut self, _: &'static str, stage: pipeline::Ir) {
        if let Err(complaint) = stage.verify() {
            self.complaint = Some(complaint);
            resume_unwind(Box::new(()));
        }
    }
}

fn fault_of(stage: Stage, symptom: Symptom, details: String) -> Diagnostic {
    headline(stage, symptom).help(details).help(ADVICE)
}
