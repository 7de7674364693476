//! Traces written out: as text, as a LaTeX document, or as JSON.
//!
//! ```text
//!   let x be 1 + 2 in x + x
//!            ^^^^^ E-Let, E-Plus
//! → let x be 3 in x + x
//! ```

use std::ops::Range;

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::trace::Trace;
use crate::language::abt::Term;
use crate::language::derivation::latex::{self, code, shorten};
use crate::language::derivation::text::wrap;
use crate::language::syntax::{Notation, print_marked, print_term};
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::Stepping;

/// How a trace is told.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub notation: Notation,
    pub stepping: Stepping,
}

/// A term of a trace, with what is to be said about the step from it.
struct TraceLine<'a> {
    term: String,
    step: Option<(&'a Transition, Range<usize>)>,
}

impl Style {
    /// `[{"term", "rules"}, …]`, on one line. The rules are those that led to the term.
    pub fn json(self, trace: &Trace) -> String {
        let rules = [Vec::new()].into_iter().chain(trace.steps.iter().map(|step| self.rules(step)));
        let entry = |(term, rules)| json!({ "term": print_term(term, self.notation), "rules": rules });
        serde_json::Value::Array(trace.terms.iter().zip(rules).map(entry).collect()).to_string()
    }

    /// Every line ends with a newline. A definition that takes no step is left out.
    pub fn text(self, traces: &[Trace], width: usize) -> String {
        let mut text = String::new();
        for trace in worth_showing(traces) {
            text += if text.is_empty() { "" } else { "\n" };
            if let Some(variable) = &trace.defines {
                text += &format!("{} =\n", variable.name());
            }
            for (index, TraceLine { term, step }) in self.lines(trace).enumerate() {
                text += &format!("{} {term}\n", if index == 0 { ' ' } else { '→' });
                let Some((step, redex)) = step else { continue };
                let mut notes = self.notes(step, &term, &redex);
                let rules = self.rules(step).join(", ");
                if "→ ".width() + term.width() <= width {
                    let indent = " ".repeat(term[..redex.start].width());
                    let marks = format!("  {indent}{}", "^".repeat(term[redex].width()));
                    let gap = if marks.len() + rules.len() < width { " " } else { "\n    " };
                    text += &format!("{marks}{gap}{rules}\n");
                } else {
                    // The terminal will fold the term, and marks under it would point at nothing.
                    notes.splice(0..0, [("redex:", term[redex].to_owned()), ("rules:", rules)]);
                }
                text.extend(notes.iter().map(|(label, note)| format!("    {label} {note}\n")));
            }
        }
        text
    }

    pub fn latex(self, traces: &[Trace]) -> String {
        const PREAMBLE: &str = r"% A term with the arrow before it, and a remark on the step from that term.
\newcommand{\term}[2]{\par\noindent\hangindent=2em\makebox[2em][l]{#1}#2\par}
\newcommand{\remark}[1]{\nopagebreak\par\noindent\hangindent=4em\hspace*{4em}{\footnotesize #1}\par}
\newcommand{\redex}[1]{\underline{\smash{#1}\vphantom{(}}}
\raggedright
";
        let mut body = String::new();
        for trace in worth_showing(traces) {
            if let Some(variable) = &trace.defines {
                body += &format!("\\term{{}}{{{} $=$}}\n", pieces(variable.name(), ""));
            }
            for (index, TraceLine { term, step }) in self.lines(trace).enumerate() {
                let redex = step.as_ref().map_or(0..0, |(_, redex)| redex.clone());
                let marked = pieces(&term[..redex.start], "")
                    + &pieces(&term[redex.clone()], "\\redex")
                    + &pieces(&term[redex.end..], "");
                let arrow = if index == 0 { "" } else { "$\\longrightarrow$" };
                body += &format!("\\term{{{arrow}}}{{{marked}}}\n");
                let Some((step, _)) = step else { continue };
                body += &format!("\\remark{{\\rulename{{{}}}}}\n", shorten(&self.rules(step).join(", ")));
                for (label, note) in self.notes(step, &term, &redex) {
                    body += &format!("\\remark{{{label} {}}}\n", pieces(&note, ""));
                }
            }
            body += "\\bigskip\n\n";
        }
        latex::document(PREAMBLE, &body)
    }

    fn lines(self, trace: &Trace) -> impl Iterator<Item = TraceLine<'_>> {
        trace.terms.iter().enumerate().map(move |(index, term)| match trace.steps.get(index) {
            Some(step) => {
                let (term, redex) = print_marked(term, self.notation, &step.path());
                TraceLine { term, step: Some((step, redex)) }
            }
            None => TraceLine { term: print_term(term, self.notation), step: None },
        })
    }

    /// From the root up.
    fn rules(self, step: &Transition) -> Vec<&'static str> {
        match self.stepping {
            Stepping::Structural => step.rules(),
            Stepping::Contextual => vec!["E-Context", step.instruction.rule],
        }
    }

    /// What is said of a step besides its rules, each with a label.
    fn notes(self, step: &Transition, term: &str, redex: &Range<usize>) -> Vec<(&'static str, String)> {
        let print = |term: &Term| print_term(term, self.notation);
        let mut notes = Vec::new();
        if self.stepping == Stepping::Contextual {
            let instruction = &step.instruction;
            notes.push(("context:", format!("{}∘{}", &term[..redex.start], &term[redex.end..])));
            let [before, after] = [&instruction.redex, &instruction.contractum].map(print);
            notes.push(("instruction:", format!("{before} ⇝ {after}")));
        }
        for (variable, replacement) in &step.instruction.replacements {
            notes.push(("substituting", format!("{} ← {}", variable.name(), print(replacement))));
        }
        notes
    }
}

fn worth_showing(traces: &[Trace]) -> impl Iterator<Item = &Trace> {
    traces.iter().filter(|trace| trace.defines.is_none() || !trace.steps.is_empty())
}

/// Text as LaTeX, in short pieces between which a line can break, each given to `command`.
fn pieces(text: &str, command: &str) -> String {
    const COLUMNS: usize = 24;
    let text = shorten(text);
    let pieces: Vec<String> =
        wrap(&text, COLUMNS).into_iter().map(|piece| format!("{command}{{{}}}", code(piece))).collect();
    pieces.join("\\allowbreak\n  ")
}
