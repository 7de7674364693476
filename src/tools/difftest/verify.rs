//! One program, run by the JIT and then by the reference, for a user who wants its answer checked.

use super::contrast::contrast;
use super::outcome::{Ending, Outcome, Stage, Symptom, Verdict};
use super::report::headline;
use super::stages::compile_verified;
use super::{native, panics, reference};
use crate::compiler::codegen::{self, Settings, Verification};
use crate::compiler::pipeline::Options;
use crate::language::abt::Program;
use crate::language::console::{Console, Tape};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Limits};
use crate::language::source::Diagnostic;
use crate::language::statics::Typed;

const JIT: Stage = Stage::Native("the JIT");
const ADVICE: &str = "`bigstep difftest PROGRAM` shrinks the program and names the pass at fault";

/// The reference runs the `source`, of which `typed` is the checked or the translated form.
///
/// Writes the program's output once. Gives the program's own error if both runs end with it, the limit if
/// either meets one, and a diagnostic of `Status::Difference` if they differ.
pub fn verify(
    source: &Program,
    typed: &Typed,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    console: &mut (dyn Console + Send),
) -> Result<(), Diagnostic> {
    let versions = compile_verified(typed, options, &mut |_| {})
        .map_err(|pass| fault_of(Stage::Pass(pass.name), pass.symptom, pass.details))??;
    let settings = Settings { verification: Verification::Performed, ..options.settings };
    let mut tape = Tape::new(console);
    let finish = panics::catch(|| codegen::run(&versions, settings, inputs, limits, &mut tape))
        .map_err(|panic| fault_of(JIT, Symptom::Panic, panic))??;
    let Tape { lines, written, .. } = tape;
    let mut found = native::finished(written, finish.clone());
    let result = finish.map(drop).map_err(|fault| fault.diagnostic(&limits));

    let expected = match found.limit() {
        None => reference::run_with_room(source, inputs, &lines, options.strategy, limits),
        Some(Cause::Input | Cause::Output) => return result,
        Some(limit) => {
            let easy = reference::run_with_margin(source, inputs, &lines, options.strategy, limits);
            let Some(expected) = easy else { return result };
            found = Outcome::exhausted(limit);
            expected
        }
    };
    if let (Some(_), Ending::Stopped(fault)) = (expected.limit(), &expected.ending) {
        let advice = "it is the reference that ran out, so the result is not verified";
        return Err(fault.diagnostic(&limits).help(advice));
    }
    let Verdict::Differed(difference) = found.verdict(JIT, &expected) else { return result };

    let mut diagnostic = headline(JIT, difference.symptom);
    let outcomes = [&expected, &difference.found];
    let runs = [Stage::Reference, JIT].into_iter().zip(outcomes);
    for ((who, outcome), description) in runs.zip(contrast(outcomes, None)) {
        if let Some(fault) = outcome.ending.fault() {
            diagnostic = diagnostic.at(fault.span, format!("{who} stops here"));
        }
        diagnostic = diagnostic.help(format!("{who} {description}"));
    }
    Err(diagnostic.help(ADVICE))
}

fn fault_of(stage: Stage, symptom: Symptom, details: String) -> Diagnostic {
    headline(stage, symptom).help(details).help(ADVICE)
}
