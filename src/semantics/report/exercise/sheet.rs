//! A file of steps goes in, and the places of its terms and of the rules' names come out. All else is passed over, so
//! that what `trace` prints can be edited and checked.

use std::mem;

use rustc_hash::FxHashSet;

use crate::language::abt::{Item, Variable};
use crate::language::source::{FileId, Sources, Span};

/// What may stand between two terms, at the start of a line or at its end. The longer of two that overlap comes first.
const ARROWS: [&str; 11] = ["→", "⟶", "↦", "⟼", "⇒", "|-->", "|->", "-->", "->", "=>", "="];
/// How the lines start in which `trace` shows a part of a step.
const NOTES: [&str; 3] = ["redex: ", "context: ", "instruction: "];

pub struct Sheet {
    pub file: FileId,
    pub lines: Vec<Line>,
    /// The rules that are cited after the last term.
    pub last_citations: Vec<Citation>,
}

pub struct Line {
    pub term: Span,
    /// The rules that are cited between the previous term and this one.
    pub citations: Vec<Citation>,
}

/// The names of rules on one line.
pub struct Citation {
    /// There is at least one.
    pub names: Vec<Span>,
    pub of: Cited,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cited {
    /// The step to the next term.
    TheStep,
    /// Any step that can be taken, as in `or by E-Funny1 → 0`.
    AnyStep,
}

/// What is on a line.
enum Content<'a> {
    Term(&'a str),
    Rules(&'a str, Cited),
    Nothing,
}

impl Sheet {
    /// For a program with these items.
    pub fn read(sources: &Sources, file: FileId, items: &[Item]) -> Sheet {
        let defined = FxHashSet::from_iter(items.iter().flat_map(Item::variables).map(Variable::name));
        let text = sources.text(file);
        let span_of = |part: &str| {
            let start = sources.start(file) + (part.as_ptr().addr() - text.as_ptr().addr()) as u32;
            Span { start, end: start + part.len() as u32 }
        };
        let (mut lines, mut citations) = (Vec::new(), Vec::new());
        for line in text.split(['\n', '\r']) {
            match content(line.trim_start_matches('\u{feff}').trim(), &defined) {
                Content::Term(term) => {
                    lines.push(Line { term: span_of(term), citations: mem::take(&mut citations) })
                }
                Content::Rules(rules, of) => {
                    let names = Vec::from_iter(names_of_rules(rules).map(span_of));
                    citations.extend((!names.is_empty()).then_some(Citation { names, of }));
                }
                Content::Nothing => {}
            }
        }
        Sheet { file, lines, last_citations: citations }
    }
}

fn content<'a>(line: &'a str, defined: &FxHashSet<&str>) -> Content<'a> {
    // In the curly notation, a name may look like an arrow or a rule.
    if defined.contains(line) {
        return Content::Term(line);
    }
    if line.starts_with('^') || line.starts_with("E-") && is_prefixed(line) && !line.ends_with(" =") {
        return Content::Rules(line.trim_start_matches('^'), Cited::TheStep);
    }
    if let Some(rules) = line.strip_prefix("rules: ") {
        return Content::Rules(rules, Cited::TheStep);
    }
    if let Some(fork) = line.strip_prefix("or by ") {
        return Content::Rules(fork.split_once('→').map_or(fork, |(rules, _)| rules), Cited::AnyStep);
    }
    // In a trace, `x =` heads the steps of a definition.
    let is_heading = line.strip_suffix(" =").is_some_and(|name| defined.contains(name));
    let is_substitution = line.starts_with("substituting ") && line.split(' ').nth(2) == Some("←");
    let is_note = is_substitution || NOTES.iter().any(|note| line.starts_with(note));
    let rest = ARROWS.iter().find_map(|arrow| line.strip_prefix(arrow)).unwrap_or(line);
    let term = without_final_arrow(rest.trim_start());
    if is_heading || is_note || term.is_empty() || is_comment(term) {
        Content::Nothing
    } else {
        Content::Term(term)
    }
}

/// In a list of capitalised words, each is taken for a rule's name. In a sentence, only those like `E-Plus` are.
fn names_of_rules(text: &str) -> impl Iterator<Item = &str> {
    let before_comment = text.split_once("//").map_or(text, |(before, _)| before);
    let words = before_comment.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
    let is_sentence = words.clone().any(|word| word.starts_with(char::is_lowercase));
    words.filter(move |word| is_prefixed(word) || !is_sentence && word.starts_with(char::is_uppercase))
}

/// Whether it starts as the name of a rule does: with a letter, a hyphen and a letter.
fn is_prefixed(word: &str) -> bool {
    matches!(word.as_bytes(), [first, b'-', next, ..] if first.is_ascii_alphabetic() && next.is_ascii_alphabetic())
}

fn without_final_arrow(line: &str) -> &str {
    match line.rsplit_once(' ') {
        Some((term, last)) if ARROWS.contains(&last) => term.trim_end(),
        _ => line,
    }
}

fn is_comment(line: &str) -> bool {
    let is_block = line.starts_with("/*") && line.split_once("*/").is_some_and(|(_, rest)| rest.is_empty());
    is_block || line.starts_with("//") || line.starts_with(';')
}
