//! What is to be explored, and how.

use std::time::Instant;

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
    /// Whether it is run even if it has no type.
    pub is_untyped: bool,
    /// The `x=VALUE` arguments.
    pub assignments: &'a [String],
    pub options: &'a Options,
    /// The machine whose code is listed.
    pub target: &'a Target,
    pub limits: Limits,
    pub host: Host,
}

/// What differs between the `explore` command and the playground.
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
    /// As the program means it to: at its end, or at a checked error.
    Finished(Result<(), Diagnostic>),
    /// At a limit.
    Stopped(Diagnostic),
    /// As only a bug can make it.
    Broken(String),
}
