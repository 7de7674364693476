//! The messages that several stages give.

use crate::language::source::{Diagnostic, Span, Status, cite};

/// For what Racket has and we lack.
pub fn unsupported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{what} is not supported"), span, "Racket has this, but bigstep does not")
}

/// For a form called `name`, whose part at `span` does not fit its `shape`.
pub fn malformed(name: &str, shape: &str, span: Span) -> Diagnostic {
    Diagnostic::rejected(format!("this {} is malformed", cite(name)), span, "")
        .help(format!("write `{shape}`"))
}

pub fn repeated(name: &str, first: Span, second: Span) -> Diagnostic {
    Diagnostic::rejected(format!("{} comes twice", cite(name)), second, "this is a repeat")
        .at(first, "it comes here first")
}

pub fn too_large(what: &str, limit: usize, span: Span) -> Diagnostic {
    Diagnostic::new(Status::Limit, format!("{what} is too large (the limit is {limit} parts)")).at(span, "")
}
