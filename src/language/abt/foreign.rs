//! The purposes for which a program in another language is translated, and the types and traces that it reports.

use std::ops::Range;

use crate::language::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Run,
    /// The program reports on each of its tests. It skips those with these numbers, which count from 1 as they begin.
    Tests {
        skipped: Vec<usize>,
    },
    /// The program reports on each expression that it evaluates.
    Steps,
    /// Nothing is left out, since later entries may need it.
    Prompt,
}

#[derive(Clone, Debug)]
pub struct ShownType {
    /// An expression has none.
    pub name: Option<String>,
    pub span: Span,
    pub text: String,
}

/// All that a run has written.
#[derive(Default)]
pub struct Log {
    pub output: Vec<u8>,
    /// Each of its reports, after the length that the output then had.
    pub records: Vec<(usize, Vec<u8>)>,
}

pub struct ShownTrace {
    pub span: Span,
    pub defines: Option<String>,
    pub steps: Vec<ShownStep>,
    /// The term after the last step, if there was room for it.
    pub last: Option<String>,
}

pub struct ShownStep {
    pub term: String,
    /// The bytes of the redex in the term, and its place in the source.
    pub redex: Range<usize>,
    pub span: Span,
    pub rule: String,
    pub output: String,
}
