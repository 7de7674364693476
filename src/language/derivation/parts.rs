//! A tree that would not fit a page is cut into parts named 𝒟₁, 𝒟₂ and so on, as a book would do it.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::layout::GAP;
use super::text::wrap;
use super::{Derivation, NO_RULE};
use crate::language::syntax::subscript;

/// The size of a part, in characters and lines of text.
const COLUMNS: usize = 130;
const LINES: usize = 30;
/// The room that the name of a part takes.
const NAME_WIDTH: usize = 4;
/// Longer judgements take several lines.
const LINE_LENGTH: usize = 80;
/// Longer texts end in an ellipsis: TeX has limits of its own.
const LONGEST: usize = 1500;
/// More premises than this are written as a range of parts.
const MOST_PREMISES: usize = 8;

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub struct Part {
    /// The part that holds the root has no name.
    pub name: Option<String>,
    /// A long judgement has line breaks in it. The name of a part is a leaf with [`NO_RULE`].
    pub tree: Derivation,
}

pub fn cut(trees: &[Derivation]) -> Vec<Part> {
    let (mut cutter, mut parts) = (Cutter::default(), Vec::new());
    for tree in trees {
        parts.push(Part { name: None, tree: cutter.part(Subtree::of(tree)) });
        while let Some((name, subtree)) = cutter.postponed.pop_front() {
            parts.push(Part { name: Some(name), tree: cutter.part(subtree) });
        }
    }
    parts
}

/// `e ⇓^3 v` becomes `e ⇓³ v`. The same characters in a string are the user's, and stay.
fn with_cost_raised(judgement: &str) -> String {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let sign = judgement.find(|character| {
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == '⇓' && !is_in_string
    });
    let (before, from_sign) = judgement.split_at(sign.unwrap_or(0));
    match from_sign.strip_prefix("⇓^").and_then(|rest| rest.split_once(' ')) {
        Some((steps, value)) if steps.bytes().all(|digit| digit.is_ascii_digit()) => {
            let raised: String = steps.bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect();
            format!("{before}⇓{raised} {value}")
        }
        _ => judgement.to_owned(),
    }
}

pub fn truncate(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A subtree, with the premises marked that become parts of their own.
struct Subtree<'a> {
    tree: &'a Derivation,
    premises: Vec<Subtree<'a>>,
    apart: bool,
    columns: usize,
    lines: usize,
}

impl<'a> Subtree<'a> {
    fn of(tree: &'a Derivation) -> Subtree<'a> {
        let text = truncate(&tree.conclusion);
        let own_lines = wrap(&text, LINE_LENGTH).len();
        let mut premises: Vec<Subtree<'a>> = tree.premises.iter().map(Subtree::of).collect();
        for premise in &mut premises {
            if tree.premises.len() > MOST_PREMISES || premise.lines + own_lines > LINES {
                premise.set_apart();
            }
        }
        let columns =
            |premises: &[Subtree<'_>]| premises.iter().map(|premise| premise.columns + GAP).sum::<usize>();
        while columns(&premises) > COLUMNS
            && let Some(widest) =
                premises.iter_mut().filter(|part| !part.apart).max_by_key(|part| part.columns)
        {
            widest.set_apart();
        }
        let columns = columns(&premises).max(text.width().min(LINE_LENGTH) + tree.rule.len());
        let lines = own_lines + premises.iter().map(|premise| premise.lines).max().unwrap_or(0);
        Subtree { tree, premises, apart: false, columns, lines }
    }

    fn set_apart(&mut self) {
        self.apart = true;
        self.columns = NAME_WIDTH;
        self.lines = 1;
    }
}

#[derive(Default)]
struct Cutter<'a> {
    /// The parts that have a name, and have yet to be written.
    postponed: VecDeque<(String, Subtree<'a>)>,
    names: usize,
}

impl<'a> Cutter<'a> {
    fn part(&mut self, Subtree { tree, premises, .. }: Subtree<'a>) -> Derivation {
        let premise =
            |premise: Subtree<'a>| if premise.apart { self.postpone(premise) } else { self.part(premise) };
        let mut premises = Vec::from_iter(premises.into_iter().map(premise));
        if let [first, .., last] = &premises[..]
            && premises.len() > MOST_PREMISES
        {
            let conclusion = format!("{} … {}", first.conclusion, last.conclusion);
            premises = vec![Derivation { conclusion, ..first.clone() }];
        }
        let conclusion = wrap(&truncate(&with_cost_raised(&tree.conclusion)), LINE_LENGTH).join("\n");
        Derivation { rule: tree.rule, conclusion, premises, span: tree.span }
    }

    fn postpone(&mut self, part: Subtree<'a>) -> Derivation {
        self.names += 1;
        let (name, span) = (format!("𝒟{}", subscript(self.names)), part.tree.span);
        self.postponed.push_back((name.clone(), part));
        Derivation { rule: NO_RULE, conclusion: name, premises: Vec::new(), span }
    }
}
