//! What is to be explored, and how.

use std::time::Instant;

use serde::Deserialize;

use crate::compiler::codegen::{Target, Versions};
use crate::compiler::pipeline::Options;
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Sources};
use crate::language::syntax::Notation;

pub struct Subject<'a> {
    /// The program's own file is the first.
    pub sources: &'a Sources,
    /// The notation that the user said it is in, if any.
    pub written_in: Option<Notation>,
    pub print_as: Notation,
    /// Whether the program is run even if it has no type.
    pub is_untyped: bool,
    /// The `x=VALUE` arguments.
    pub assignments: &'a [String],
    pub options: &'a Options,
    /// The machine whose code is listed.
    pub target: &'a Target,
    pub limits: Limits,
    pub host: Host,
    pub wanted: &'a Wanted,
}

/// Which of the costly parts of a page are made. The playground asks only for what is in sight, after every key.
#[derive(Deserialize)]
pub struct Wanted {
    pub parts: Vec<Part>,
    /// This many steps of each trace are written out, and the others are only counted.
    pub steps: usize,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Steps,
    Environments,
    Evaluation,
    Passes,
    /// Cranelift's input and its output come from one run.
    #[serde(rename = "assembly", alias = "clif")]
    MachineCode,
    /// Any other pane, which is always made.
    #[serde(other)]
    Other,
}

impl Wanted {
    pub fn everything() -> Wanted {
        let parts = vec![Part::Steps, Part::Environments, Part::Evaluation, Part::Passes, Part::MachineCode];
        Wanted { parts, steps: usize::MAX }
    }

    pub fn has(&self, part: Part) -> bool {
        self.parts.contains(&part)
    }
}

/// What the `explore` command and the playground each do in their own way.
#[derive(Clone, Copy)]
pub struct Host {
    /// What the interpreter is compared with, as in "the native code".
    pub engine: &'static str,
    /// Runs a compiled program on that engine. Gives what it printed.
    pub run: fn(&Versions, &Inputs, &Subject) -> (String, EngineEnding),
    /// Fits a message's advice to what the reader can do there.
    pub advise: fn(Diagnostic) -> Diagnostic,
    /// The time at which a comparison of two listings, starting now, should stop looking for the fewest changes.
    pub diff_deadline: fn() -> Option<Instant>,
}

/// How one engine ended.
#[derive(PartialEq)]
pub enum EngineEnding {
    /// The run reached the program's end, or a checked error.
    Finished(Result<(), Diagnostic>),
    /// The run reached a limit.
    Stopped(Diagnostic),
    /// The run ended in a way that only a bug in the compiler can cause.
    Broken(String),
}
