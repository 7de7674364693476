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

use super::trace::{Trace, TraceOptions};
use crate::language::abt::Term;
use crate::language::derivation::latex::{self, Extent, code};
use crate::language::derivation::parts::truncate;
use crate::language::derivation::text::wrap;
use crate::language::syntax::{Notation, print_folded, print_marked, print_term, quote};
use crate::semantics::common::presenter::Detail;
use crate::semantics::substitution::step::Transition;
use crate::semantics::substitution::stepper::Stepping;
use crate::semantics::substitution::store::Change;

/// A term that is too wide is folded until it has about this many columns, with the arrow before it.
const FOLDED_WIDTH: usize = 80;
/// In LaTeX a term may take a few lines before it is folded.
const LATEX_WIDTH: usize = 250;
/// Of a longer chain of rules, a brief trace shows the first and the last few.
const MOST_RULES: usize = 6;
const ARROW: &str = "→ ";

/// A trace as texts.
pub struct Transcript {
    pub(super) defines: Option<String>,
    pub(super) lines: Vec<TraceLine>,
}

/// A term of a trace, with what is to be said about the step from it.
pub(super) struct TraceLine {
    pub term: String,
    pub store: String,
    pub step: Option<StepNotes>,
}

pub(super) struct StepNotes {
    pub redex: Range<usize>,
    pub rules: String,
    /// Each has a label.
    pub notes: Vec<(&'static str, String)>,
}

impl Transcript {
    /// A definition that takes no step is not.
    fn is_worth_showing(&self) -> bool {
        self.defines.is_none() || self.lines.len() > 1
    }
}

pub fn text(traces: impl Iterator<Item = Transcript>, width: usize) -> String {
    let mut text = String::new();
    for trace in traces.filter(Transcript::is_worth_showing) {
        text += if text.is_empty() { "" } else { "\n" };
        if let Some(name) = &trace.defines {
            text += &format!("{name} =\n");
        }
        for (index, TraceLine { term, store, step }) in trace.lines.into_iter().enumerate() {
            text += &format!("{}{term}{store}\n", if index == 0 { "  " } else { ARROW });
            let Some(StepNotes { redex, rules, mut notes }) = step else { continue };
            if ARROW.width() + term.width() + store.width() <= width {
                let indent = " ".repeat(term[..redex.start].width());
                let marks = format!("  {indent}{}", "^".repeat(term[redex].width()));
                let gap = if marks.len() + rules.len() < width.min(FOLDED_WIDTH) { " " } else { "\n    " };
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

pub fn latex(traces: impl Iterator<Item = Transcript>, extent: Extent) -> String {
    const MACROS: &str = r"% A term with the arrow before it, and a remark on the step from that term.
\def\term#1#2{\par\noindent\hangindent=2em\makebox[2em][l]{#1}#2\par}
\def\remark#1{\nopagebreak\par\noindent\hangindent=4em\hspace*{4em}{\footnotesize #1}\par}
\def\redex#1{\underline{\smash{#1}\vphantom{(}}}
\raggedright
";
    let mut body = String::new();
    for trace in traces.filter(Transcript::is_worth_showing) {
        if let Some(name) = &trace.defines {
            body += &format!("\\term{{}}{{{} $=$}}\n", pieces(name, ""));
        }
        for (index, TraceLine { term, store, step }) in trace.lines.into_iter().enumerate() {
            let redex = step.as_ref().map_or(0..0, |step| step.redex.clone());
            let marked = pieces(&term[..redex.start], "")
                + &pieces(&term[redex.clone()], "\\redex")
                + &pieces(&[&term[redex.end..], &store].concat(), "");
            let arrow = if index == 0 { "" } else { "$\\longrightarrow$" };
            body += &format!("\\term{{{arrow}}}{{{marked}}}\n");
            let Some(StepNotes { rules, notes, .. }) = step else { continue };
            body += &format!("\\remark{{\\rulename{{{}}}}}\n", truncate(&rules).replace('…', "\\ldots"));
            for (label, note) in notes {
                body += &format!("\\remark{{{label} {}}}\n", pieces(&note, ""));
            }
        }
        body += "\\bigskip\n\n";
    }
    latex::wrapped(extent, "amssymb", MACROS, &body)
}

/// A trace is told by the options that it was made with.
impl TraceOptions<'_> {
    /// `[{"term", "rules"}, …]`, on one line. The rules are those that led to the term. An entry has a `"store"` if that
    /// is not empty, and an `"output"` if its step has written something.
    pub fn json(self, trace: &Trace) -> String {
        let entry = |(index, (term, store)): (usize, (&Term, &String))| {
            let step = index.checked_sub(1).map(|before| &trace.steps[before]);
            let rules = step.map_or(Vec::new(), |step| rules_by(self.stepping, step));
            let mut entry = json!({ "term": print_term(term, self.notation), "rules": rules });
            if let Some(store) = store.strip_prefix(" | ") {
                entry["store"] = store.into();
            }
            if let Some(Change::Write(text)) = step.and_then(|step| step.instruction.change.as_ref()) {
                entry["output"] = text.as_str().into();
            }
            entry
        };
        serde_json::Value::Array(trace.terms.iter().zip(&trace.stores).enumerate().map(entry).collect())
            .to_string()
    }

    /// Every line ends with a newline.
    pub fn text(self, traces: &[Trace], width: usize) -> String {
        text(traces.iter().map(|trace| self.transcript(trace, width)), width)
    }

    pub fn latex(self, traces: &[Trace], extent: Extent) -> String {
        latex(traces.iter().map(|trace| self.transcript(trace, LATEX_WIDTH)), extent)
    }

    fn transcript(self, trace: &Trace, width: usize) -> Transcript {
        let defines = trace.defines.as_ref().map(|variable| variable.name().to_owned());
        Transcript { defines, lines: self.lines(trace, width).collect() }
    }

    /// A value is never folded.
    fn lines(self, trace: &Trace, width: usize) -> impl Iterator<Item = TraceLine> {
        trace.terms.iter().enumerate().map(move |(index, term)| {
            let store = trace.stores[index].clone();
            let Some(step) = trace.steps.get(index) else {
                let (term, _) = if trace.is_cut {
                    self.print(term, &[], width)
                } else {
                    print_marked(term, self.notation, &[])
                };
                return TraceLine { term, store, step: None };
            };
            let (term, redex) = self.print(term, &step.path(), width);
            let mut notes = self.notes(step, &term, &redex, width);
            let forks = &trace.forks[trace.forks.partition_point(|(from, _)| *from < index)..];
            for (_, other) in forks.iter().take_while(|(from, _)| *from == index) {
                let (result, _) = self.print(&other.result(), &[], width);
                notes.push(("or by", format!("{} → {result}", self.chain(other))));
            }
            TraceLine { term, store, step: Some(StepNotes { redex, rules: self.chain(step), notes }) }
        })
    }

    fn print(self, term: &Term, path: &[usize], width: usize) -> (String, Range<usize>) {
        let [width, goal] = [width.max(FOLDED_WIDTH), FOLDED_WIDTH].map(|columns| columns - ARROW.width());
        match self.detail {
            Detail::Brief => print_folded(term, self.notation, path, width, goal),
            Detail::Expanded | Detail::Core => print_marked(term, self.notation, path),
        }
    }

    fn chain(self, step: &Transition) -> String {
        let mut rules = rules_by(self.stepping, step);
        if self.detail == Detail::Brief && rules.len() > MOST_RULES {
            rules.splice(1..rules.len() - MOST_RULES / 2, ["…"]);
        }
        rules.join(", ")
    }

    /// What is said of a step besides its rules, each with a label.
    fn notes(
        self,
        step: &Transition,
        term: &str,
        redex: &Range<usize>,
        width: usize,
    ) -> Vec<(&'static str, String)> {
        let print = |term: &Term| self.print(term, &[], width).0;
        let mut notes = Vec::new();
        if self.stepping == Stepping::Contextual {
            let instruction = &step.instruction;
            notes.push(("context:", format!("{}∘{}", &term[..redex.start], &term[redex.end..])));
            let [before, after] = [&instruction.redex, &instruction.contractum].map(print);
            notes.push(("instruction:", format!("{before} ⇝ {after}")));
        }
        for (variable, replacement) in step.substitutions() {
            notes.push(("substituting", format!("{} ← {}", variable.name(), print(replacement))));
        }
        if let Some(Change::Write(text)) = &step.instruction.change {
            notes.push(("writing", quote(text)));
        }
        notes
    }
}

/// The rules that justify a step, from the root of its derivation up.
pub(super) fn rules_by(stepping: Stepping, step: &Transition) -> Vec<&'static str> {
    match stepping {
        Stepping::Structural => step.rules(),
        Stepping::Contextual => vec!["E-Context", step.instruction.rule],
    }
}

/// The text of a term that is too wide for its page. It is the same on every page.
pub(super) fn folded(term: &Term, notation: Notation, path: &[usize]) -> String {
    let goal = FOLDED_WIDTH - ARROW.width();
    print_folded(term, notation, path, goal, goal).0
}

/// Text as LaTeX, in short pieces between which a line can break, each given to `command`.
fn pieces(text: &str, command: &str) -> String {
    const COLUMNS: usize = 24;
    let text = truncate(text);
    let pieces: Vec<String> =
        wrap(&text, COLUMNS).into_iter().map(|piece| format!("{command}{{{}}}", code(piece))).collect();
    pieces.join("\\allowbreak\n  ")
}
