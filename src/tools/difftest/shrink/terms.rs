//! Terms that might stand in for a term, the boldest first. Many are ill typed, and the caller rejects them.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::language::abt::{
    Abstractor, Constructor, Literal, Operator, Term, Variable, View, free_variables, substitute,
};
use crate::language::source::Span;
use crate::tools::difftest::reference;

/// How far below a term its stand-ins are looked for.
const REACH: usize = 4;
/// How many of the innermost variables are tried.
const VARIABLES: usize = 6;
const LARGEST_PART: usize = 8;
const MOST_PARTS: usize = 120;

pub fn simpler(term: &Term, scope: &[&Variable]) -> Vec<Term> {
    let literal = |literal| Term::literal(literal, Span::NOWHERE);
    let mut candidates = simplest().to_vec();
    candidates.extend(descendants(term));
    candidates.extend(reference::value_of(term));
    let variables = scope.iter().rev().take(VARIABLES);
    candidates.extend(variables.map(|&variable| Term::variable(variable.clone(), Span::NOWHERE)));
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
        View::Lam(_, parameter, body) => candidates.push(abstraction(Operator::Lam(None), parameter, body)),
        View::Rec(_, name, function) => candidates.push(abstraction(Operator::Rec(None), name, function)),
        _ => {}
    }
    // `error` fits any type, so it can fill a place that is never reached.
    candidates.push(Term::constant(Operator::Error, Span::NOWHERE));
    candidates
}

/// A value or two of each kind of type.
fn simplest() -> [Term; 9] {
    let literal = |literal| Term::literal(literal, Span::NOWHERE);
    let [zero, one] = [0, 1].map(|number| literal(Literal::Num(number.into())));
    let [no, yes] = [false, true].map(|truth| literal(Literal::Bool(truth)));
    let nil = Term::constant(Operator::Construct(Constructor::NIL), Span::NOWHERE);
    let list = Term::new(Operator::Construct(Constructor::CONS), [zero.clone(), nil.clone()], Span::NOWHERE);
    let pair = Term::new(Operator::Construct(Constructor::PAIR), [zero.clone(), zero.clone()], Span::NOWHERE);
    let x = Variable::fresh("x", Span::NOWHERE);
    let identity = abstraction(Operator::Lam(None), &x, &Term::variable(x.clone(), Span::NOWHERE));
    [zero, one, literal(Literal::Str("".into())), no, yes, nil, identity, list, pair]
}

/// The small parts of a term at any depth, each with one number for all its free variables. In place of a
/// whole item, they free a faulty operation from the loop or the function that it was found in.
pub fn closed_parts(term: &Term) -> Vec<Term> {
    let (mut parts, mut pending) = (Vec::new(), vec![term]);
    while let Some(part) = pending.pop().filter(|_| parts.len() < MOST_PARTS) {
        pending.extend(part.arguments().iter().map(|argument| &argument.body));
        if (2..=LARGEST_PART).contains(&part.size()) {
            parts.extend([0, 1, -1].map(|number| {
                let number = Term::literal(Literal::Num(number.into()), Span::NOWHERE);
                free_variables(part)
                    .iter()
                    .fold(part.clone(), |part, variable| substitute(&part, variable, &number))
            }));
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
        level = level.iter().flat_map(|term| term.arguments()).map(|argument| &argument.body).collect();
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
            small
                .into_iter()
                .chain(shorter)
                .chain([number.abs(), number - number.signum()])
                .map(Literal::Num)
                .collect()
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
    match function.view() {
        View::Lam(_, parameter, body) => {
            let later = with_fewer_parameters(body).into_iter();
            let later = later
                .map(|(position, body)| (position + 1, abstraction(Operator::Lam(None), parameter, &body)));
            std::iter::once((0, body.clone())).chain(later).collect()
        }
        View::Rec(_, name, function) => (with_fewer_parameters(function).into_iter())
            .filter(|(_, function)| matches!(function.view(), View::Lam(..)))
            .map(|(position, function)| {
                (position, abstraction(Operator::Rec(None), name, &drop_argument(&function, name, position)))
            })
            .collect(),
        _ => Vec::new(),
    }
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
    kept.fold(function, |call, (_, argument)| {
        Term::new(Operator::Ap, [call, argument.clone()], Span::NOWHERE)
    })
}

fn abstraction(operator: Operator, binder: &Variable, body: &Term) -> Term {
    Term::new(operator, [Abstractor::new([binder.clone()], body.clone())], Span::NOWHERE)
}

pub fn bind(operator: Operator, variable: &Variable, bound: &Term, body: &Term) -> Term {
    Term::new(
        operator,
        [bound.clone().into(), Abstractor::new([variable.clone()], body.clone())],
        Span::NOWHERE,
    )
}
