//! One stage of a compilation as text, for `emit` and the prompt.

use super::compilation::compile;
use super::observer::Ir;
use super::options::Options;
use crate::compiler::anf::{self, Line};
use crate::compiler::codegen::{self, Target};
use crate::language::source::Diagnostic;
use crate::language::statics::Typed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dump {
    Lowered,
    Closed,
    Optimised,
    Counted,
    Clif,
    Assembly,
}

/// Where there are two versions, this is of the one that runs first.
pub fn dump(
    wanted: Dump,
    typed: &Typed,
    options: &Options,
    target: &Target,
) -> Result<Vec<Line>, Diagnostic> {
    let mut lines = Vec::new();
    let versions = compile(typed, options, &mut |stage, program: Ir| {
        if matches!(
            (wanted, stage, program),
            (Dump::Lowered, "lower", _) | (Dump::Closed, "close", _) | (Dump::Optimised, _, Ir::Uncounted(_))
        ) {
            lines = program.lines();
        }
    })?;
    Ok(match wanted {
        Dump::Lowered | Dump::Closed | Dump::Optimised => lines,
        Dump::Counted => anf::lines(versions.first()),
        Dump::Clif => codegen::listing(versions.first(), options.settings, target)?.clif,
        Dump::Assembly => codegen::listing(versions.first(), options.settings, target)?.assembly,
    })
}
