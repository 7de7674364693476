//! One program, run by the JIT and then by the reference, for a user who wants its answer checked.

use std::io::Write;

use super::outcome::{Ending, Stage, Verdict};
use super::report::{common_lines, describe, headline};
use super::{native, reference};
use crate::dynamics::Settings;
use crate::inputs::Inputs;
use crate::limits::{Cause, Fault, Limits};
use crate::pipeline::{self, Options};
use crate::source::{Diagnostic, Span};
use crate::statics::Typed;
use crate::{codegen, stack};

/// Writes the program's output once. Gives the program's own error if both runs end with it, the limit if
/// either meets one, and a diagnostic of `Status::Difference` if they differ.
pub fn verify(
    typed: &Typed,
    inputs: &Inputs,
    options: &Options,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Diagnostic> {
    let versions = pipeline::compile(typed, options, &mut |_, _| {})?;
    let mut printed = Vec::new();
    let finish = codegen::run(&versions, options.settings, inputs, limits, &mut printed)?;
    let unwritten = |_| Fault { cause: Cause::Output, span: Span::NOWHERE }.diagnostic(&limits);
    output.write_all(&printed).map_err(unwritten)?;
    let (found, result) =
        (native::finished(printed, finish), finish.map(drop).map_err(|fault| fault.diagnostic(&limits)));
    if found.limit().is_some() {
        return result;
    }

    let room = Settings { strategy: options.strategy, limits }.stack_wanted();
    let expected =
        stack::with_room(room, || reference::run(typed.program(), inputs, options.strategy, limits));
    if let (Some(_), Ending::Stopped(fault)) = (expected.limit(), &expected.ending) {
        return Err(fault
            .diagnostic(&limits)
            .help("it is the reference that ran out, so the result is not verified"));
    }
    let Verdict::Differed(difference) = found.verdict(Stage::Native("the JIT"), &expected) else {
        return result;
    };

    let mut diagnostic = headline(&difference);
    let common = common_lines(&expected, &difference.found);
    for (who, outcome) in [("the reference", &expected), ("the JIT", &difference.found)] {
        if let Ending::Stopped(fault) = outcome.ending {
            diagnostic = diagnostic.at(fault.span, format!("{who} stops here"));
        }
        diagnostic = diagnostic.help(format!("{who} {}", describe(outcome, common, None)));
    }
    Err(diagnostic.help("`bigstep difftest PROGRAM` shrinks the program and names the pass at fault"))
}
