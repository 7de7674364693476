//! The limit on nesting. Whatever builds a tree asks here, so that every later stage may simply recurse.

use crate::language::limits::NESTING;
use crate::language::source::{Diagnostic, Span, Status};
use crate::language::stack;

/// Refuses a tree whose longest path has `depth` nodes, if that is past the limit or past the stack.
pub fn check_depth(depth: usize, span: Span) -> Result<(), Diagnostic> {
    if depth > NESTING + 1 {
        return Err(too_deep(span));
    }
    if stack::holds(depth) {
        return Ok(());
    }
    Err(Diagnostic::new(Status::Limit, "out of memory: there is no room for a term nested this deeply")
        .at(span, format!("{depth} levels deep"))
        .help("the system limits this process's memory; see `ulimit -v`"))
}

pub fn too_deep(span: Span) -> Diagnostic {
    let help = "each operand of a long sum, each element of a list and each test in a pattern is a level; \
                name some parts as separate items";
    Diagnostic::new(Status::Limit, format!("the nesting is too deep (the limit is {NESTING} levels)"))
        .at(span, "the limit is passed here")
        .help(help)
}
