//! What a program keeps of its source, if it has been translated from a language of its own.

use std::fmt::Debug;

use super::Program;
use crate::language::source::{Diagnostic, FileId, Sources, Span};

pub trait Foreign: Debug + Send + Sync {
    /// The types of its own definitions and expressions, as its language spells them.
    fn types(&self) -> &[ShownType];

    /// The same source, translated for another purpose.
    fn translation(&self, purpose: Purpose) -> Result<Program, Diagnostic>;

    /// The place that the running program means by a number.
    fn place(&self, number: usize) -> Span;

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
