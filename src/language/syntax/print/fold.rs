//! Folding a long term: what is far from one of its parts becomes `…`.
//!
//! ```text
//! 9 + (8 + (7 + (if 6 == 0 then 0 else 6 + sum (6 - 1))))      ⟹      … (7 + (if 6 == 0 then 0 else …)) …
//! ```

use std::sync::LazyLock;

use crate::language::abt::{Constructor, Operator, Term, Variable, View};
use crate::language::source::Span;

/// What stands for a folded part. No program can name it.
pub static FOLDED: LazyLock<Variable> = LazyLock::new(|| Variable::fresh("…", Span::NOWHERE));

/// A part with at most this many nodes is too short to be worth folding.
const SMALL: usize = 3;

pub struct Folded {
    pub term: Term,
    pub path: Vec<usize>,
    /// Whether the root has been cut off too.
    pub is_inner: bool,
}

/// What lies within `radius` steps through the tree of the part at the end of `path`.
pub fn around(term: &Term, path: &[usize], radius: usize) -> Folded {
    let (outer, inner) = path.split_at(path.len().saturating_sub(radius));
    let part_at = |path: &[usize]| path.iter().fold(term, |term, &index| &term.arguments()[index].body);
    let kept = along(part_at(outer), inner, radius);
    match outer {
        // The tail of a list is not to be taken for a whole one.
        [above @ .., 1] if let View::Construct(Constructor::CONS, _) = part_at(above).view() => {
            let start = Term::variable(FOLDED.clone(), term.span());
            let term = Term::new(Operator::Construct(Constructor::CONS), [start, kept], term.span());
            Folded { term, path: [&[1], inner].concat(), is_inner: true }
        }
        _ => Folded { term: kept, path: inner.to_vec(), is_inner: !outer.is_empty() },
    }
}

fn along(term: &Term, path: &[usize], radius: usize) -> Term {
    let Some((&next, rest)) = path.split_first() else { return top(term, radius + 1) };
    let mut indices = 0..;
    term.map_arguments(|part| match indices.next() == Some(next) {
        true => along(part, rest, radius),
        false => top(part, radius - path.len()),
    })
}

/// The first `levels` of a term.
fn top(term: &Term, levels: usize) -> Term {
    if term.size() <= SMALL {
        return term.clone();
    }
    let Some(below) = levels.checked_sub(1) else { return Term::variable(FOLDED.clone(), term.span()) };
    match term.view() {
        View::LetRec(group, _) | View::Member(group, _) => group.map_parts(|part| top(part, below)),
        // A call with all its arguments is one level, so that its function is never folded without them.
        View::Ap(function, argument) => {
            Term::new(Operator::Ap, [top(function, levels), top(argument, below)], term.span())
        }
        _ => term.map_arguments(|part| top(part, below)),
    }
}
