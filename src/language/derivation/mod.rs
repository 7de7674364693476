//! Derivation trees, and their renderings as text, LaTeX, SVG and JSON.

pub mod latex;
mod layout;
pub mod parts;
pub mod svg;
pub mod text;

use serde::Serialize;

use crate::language::limits;
use crate::language::source::{Diagnostic, Span, Status};

/// The most judgements in one tree.
pub const MOST_JUDGEMENTS: usize = 5000;
/// The most text in one tree.
pub const MOST_BYTES: usize = 4 << 20;
/// Stands for the rule where none applies, and for what could then not be found (PLAI 25.2).
pub const UNKNOWN: &str = "???";

/// Stands for a rule that a student is to fill in.
pub const BLANK_RULE: &str = "__________";
/// What the name of a part has for its rule.
const NO_RULE: &str = "";

/// What is left for a student to fill in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Blank {
    /// The names of the rules
    Rules,
    /// Every judgement but the root's
    #[value(alias = "judgments")]
    Judgements,
    /// All of those, which leaves the shape of the tree
    Both,
}

/// A judgement, with the rule and the premises that justify it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Derivation {
    /// The rule's name, or `???` where no rule applies.
    pub rule: &'static str,
    /// The judgement, on one line.
    pub conclusion: String,
    pub premises: Vec<Derivation>,
    /// The place of the term that is judged.
    #[serde(skip)]
    pub span: Span,
}

impl Derivation {
    /// Makes an exercise of it. A blank has the room that its answer needs.
    pub fn blank(&mut self, blank: Blank) {
        const SHORTEST: usize = 16;
        if blank != Blank::Judgements {
            self.rule = BLANK_RULE;
        }
        for premise in &mut self.premises {
            if blank != Blank::Rules {
                premise.conclusion = "_".repeat(premise.conclusion.chars().count().max(SHORTEST));
            }
            premise.blank(blank);
        }
    }

    /// `{"rule", "conclusion", "premises"}`, on one line.
    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("strings and lists are always JSON")
    }
}

/// The refusal of a tree past the limits above.
pub fn too_large(span: Span) -> Diagnostic {
    let limit = format!("{MOST_JUDGEMENTS} judgements and {}", limits::size(MOST_BYTES));
    Diagnostic::new(Status::Limit, format!("the derivation is too large (the size limit is {limit})"))
        .at(span, "while deriving this")
        .help("derive a smaller example")
}
