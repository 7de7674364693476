//! Derivation trees, and their renderings as text, LaTeX, SVG and JSON.

use crate::source::Span;

/// A judgement, with the rule and the premises that justify it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    /// The rule's name, or `???` where no rule applies.
    pub rule: &'static str,
    /// The judgement, on one line.
    pub conclusion: String,
    pub premises: Vec<Derivation>,
    /// The place of the term that is judged.
    pub span: Span,
}
