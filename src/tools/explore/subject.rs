//! What is to be explored, and how.

use std::time::Instant;

use crate::compiler::pipeline::Options;
use crate::language::limits::Limits;
use crate::language::source::Sources;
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
    pub limits: Limits,
    /// When a comparison of two listings that starts now must settle for more changes than the fewest.
    pub diff_deadline: fn() -> Option<Instant>,
}
