//! TAPL's functions on terms (3.3.1 and 3.3.2). An annotation is not a node, and a numeral is one constant.

use rustc_hash::FxHashSet;

use crate::language::abt::{Form, Operator, Term, View};
use crate::tools::generate::Role;

pub fn size(term: &Term) -> usize {
    1 + term.bare().subterms().map(size).sum::<usize>()
}

pub fn depth(term: &Term) -> usize {
    1 + term.bare().subterms().map(depth).max().unwrap_or(0)
}

/// Consts(t): the operators without arguments, each once, in order of appearance.
pub fn constants(term: &Term) -> Vec<&Term> {
    let mut seen: FxHashSet<&Operator> = FxHashSet::default();
    let constants = nodes(term).filter(|node| match node.form() {
        Form::Operation(operator, arguments) => arguments.is_empty() && seen.insert(operator.canonical()),
        Form::Variable(_) => false,
    });
    constants.collect()
}

/// The term and every expression in it, from left to right.
pub fn nodes(term: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let term = pending.pop()?.bare();
        pending.extend(term.subterms().rev());
        Some(term)
    })
    .filter(|node| !matches!(node.view(), View::GroupPart))
}

/// Each subterm that any other could replace, with the path to it.
pub fn places(term: &Term) -> Vec<(Vec<usize>, &Term)> {
    let mut places = Vec::new();
    let mut pending = vec![(Vec::new(), term, Role::Free)];
    while let Some((path, term, role)) = pending.pop() {
        for (index, argument) in term.arguments().iter().enumerate() {
            pending.push(([&path[..], &[index]].concat(), &argument.body, role.of_argument(term, index)));
        }
        if role == Role::Free {
            places.push((path, term));
        }
    }
    places
}
