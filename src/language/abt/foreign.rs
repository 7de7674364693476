//! What a program keeps of its source, if it has been translated from a language of its own.

use std::fmt::Debug;
use std::ops::Range;

use super::Program;
use crate::language::source::{Diagnostic, FileId, Sources, Span};

pub trait Foreign: Debug + Send + Sync {
    /// The types of its own definitions and expressions, as its language spells them.
    fn types(&self) -> &[ShownType];

    /// The same source, translated for another purpose.
    fn translation(&self, purpose: Purpose) -> Result<Program, Diagnostic>;

    /// The place that the running program means by a number.
    fn place(&self, number: usize) -> Span;

    /// The traces of a run of this translation for [`Purpose::Steps`]. If they pass `most_text` bytes, they end with
    /// the item at the place that is given too.
    fn traces(&self, log: &Log, most_text: usize) -> (Vec<ShownTrace>, Option<Span>);

    /// An entry at the prompt, which follows this translation for the prompt.
    fn entry(&self, sources: &mut Sources, file: FileId) -> Result<Program, Diagnostic>;

    /// The names that such an entry may use, sorted.
    fn names(&self) -> Vec<String>;

    /// Whether the only fault of an entry is that it ends.
    fn is_unfinished(&self, entry: &str) -> bool;
}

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
