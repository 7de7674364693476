//! Terms that might stand in for a term, the boldest first. Many are ill typed, and the caller rejects them.

use num_bigint::BigInt;
use num_traits::Signed;

use super::data::{simpler_cases, simpler_constructions, smaller_groups};
use crate::language::abt::build::{self, apply, boolean, cons, lambda, literal, nil, number, pair, rec};
use crate::language::abt::{Literal, Operator, Term, Variable, View, free_variables, substitute};
use crate::tools::difftest::reference;

/// How far below a term its stand-ins are looked for.
const REACH: usize = 4;
/// How many of the innermost variables are tried.
const VARIABLES: usize = 6;
/// The most nodes in each of the `closed_parts`, and how many such parts are tried.
const LARGEST_PART: usize = 8;
const MOST_PARTS: usize = 40;

pub fn simpler(term: &Term, scope: &[&Variable]) -> Vec<Term> {
    let mut candidates = simplest().to_vec();
    candidates.extend(descendants(term));
    candidates.extend(reference::value_of(term));
    candidates.extend(scope.iter().copied().rev().take(VARIABLES).map(build::variable));
    match term.view() {
        View::Literal(value) => candidates.extend(simpler_literals(value).into_iter().map(literal)),
        View::Let(bound, variable, body) | View::LetLazy(bound, variable, body) => {
            candidates.push(substitute(body, variable, bound));
            candidates.push(bind(Operator::Let, variable, bound, body));
            candidates.extend(with_fewer_parameters(bound).into_iter().map(|(position, function)| {
                bind(Operator::Let, variable, &function, &drop_argument(body, variable, position))
            }));
        }
        View::Ap(..) => candidates.extend(simpler_calls(term)),
        View::Lam(_, parameter, body) => candidates.push(lambda(None, parameter.clone(), body.clone())),
        View::Rec(_, name, function) => candidates.push(rec(None, name.clone(), function.clone())),
        View::Fix(_, name, body) => candidates.push(build::fix(None, name.clone(), body.clone())),
        View::LetRec(group, _) | View::Member(group, _) => candidates.extend(smaller_groups(group)),
        View::Construct(constructor, fields) => candidates.extend(simpler_constructions(constructor, fields)),
        View::Case(subject, patterns, arms) => candidates.extend(simpler_cases(subject, patterns, arms)),
        _ => {}
    }
    // `error` fits any type, so it can fill a place that is never reached.
    candidates.push(build::error());
    candidates
}

/// A value or two of each kind of type.
fn simplest() -> [Term; 10] {
    let x = build::fresh("x");
    let identity = lambda(None, x.clone(), build::variable(&x));
    let empty = build::string("");
    let list = cons(number(0), nil());
    let zeros = pair([number(0), number(0)]);
    [number(0), number(1), empty, boolean(false), boolean(true), nil(), identity, list, zeros, build::unit()]
}

/// The small parts of a term at any depth, each with one number for all its free variables. In place of a
/// whole item, they free a faulty operation from the loop or the function that it was found in.
pub fn closed_parts(term: &Term) -> Vec<Term> {
    let mut parts = Vec::new();
    for part in term.all_parts().filter(|part| (2..=LARGEST_PART).contains(&part.size())).take(MOST_PARTS) {
        for value in [0, 1, -1].map(number) {
            let close = |part: Term, variable: Variable| substitute(&part, &variable, &value);
            parts.push(free_variables(part).into_iter().fold(part.clone(), close));
        }
    }
    parts.sort_by_key(Term::size);
    parts
}

/// The smallest first.
fn descendants(term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    let mut level = vec![term];
    for _ in 0..REACH {
        level = level.into_iter().flat_map(Term::subterms).collect();
        found.extend(level.iter().copied().cloned());
    }
    found.sort_by_key(Term::size);
    found
}

pub fn simpler_literals(literal: &Literal) -> Vec<Literal> {
    match literal {
        Literal::Num(number) => {
            let small = [0, 1, -1, 2, -2].map(BigInt::from);
            let shorter = [64, 16, 4, 1].map(|bits| number.signum() * (number.abs() >> bits));
            let near = [number.abs(), number - number.signum()];
            small.into_iter().chain(shorter).chain(near).map(Literal::Num).collect()
        }
        Literal::Str(text) => {
            let characters: Vec<char> = text.chars().collect();
            let (front, back) = characters.split_at(characters.len() / 2);
            let parts = [&[], front, back, &['a']].map(String::from_iter);
            parts.into_iter().map(|part| Literal::Str(part.into())).collect()
        }
        Literal::Bool(_) => Vec::new(),
    }
}

/// A function that is called where it stands can take its argument by substitution, or do without one.
fn simpler_calls(call: &Term) -> Vec<Term> {
    let (function, arguments) = spine(call);
    let mut candidates = Vec::new();
    if let (View::Lam(_, parameter, body), [argument]) = (function.view(), &arguments[..]) {
        candidates.push(substitute(body, parameter, argument));
        candidates.push(bind(Operator::Let, parameter, argument, body));
    }
    let fewer = with_fewer_parameters(function).into_iter();
    candidates.extend(fewer.map(|(position, function)| apply_without(function, &arguments, position)));
    candidates
}

/// The function without each of its parameters in turn, with the position that callers must leave out.
pub fn with_fewer_parameters(function: &Term) -> Vec<(usize, Term)> {
    let mut candidates = Vec::new();
    match function.view() {
        View::Lam(_, parameter, body) => {
            candidates.push((0, body.clone()));
            for (position, body) in with_fewer_parameters(body) {
                candidates.push((position + 1, lambda(None, parameter.clone(), body)));
            }
        }
        View::Rec(_, name, function) => {
            for (position, function) in with_fewer_parameters(function) {
                if let View::Lam(..) = function.view() {
                    let function = drop_argument(&function, name, position);
                    candidates.push((position, rec(None, name.clone(), function)));
                }
            }
        }
        _ => {}
    }
    candidates
}

/// Leaves out one argument of every call of `function`.
pub fn drop_argument(term: &Term, function: &Variable, position: usize) -> Term {
    let (head, arguments) = spine(term);
    if !matches!(head.view(), View::Variable(variable) if variable == function) {
        return term.map_arguments(|argument| drop_argument(argument, function, position));
    }
    let arguments: Vec<Term> =
        arguments.iter().map(|argument| drop_argument(argument, function, position)).collect();
    apply_without(head.clone(), &arguments, position)
}

/// `f a b` as `f` and `[a, b]`.
fn spine(term: &Term) -> (&Term, Vec<Term>) {
    let View::Ap(function, argument) = term.view() else { return (term, Vec::new()) };
    let (head, mut arguments) = spine(function);
    arguments.push(argument.clone());
    (head, arguments)
}

fn apply_without(function: Term, arguments: &[Term], dropped: usize) -> Term {
    let kept = arguments.iter().enumerate().filter(|(position, _)| *position != dropped);
    kept.fold(function, |call, (_, argument)| apply(call, argument.clone()))
}

pub fn bind(operator: Operator, variable: &Variable, bound: &Term, body: &Term) -> Term {
    build::bind(operator, variable.clone(), bound.clone(), body.clone())
}
