//! Short ways to write the core terms and patterns of a translation.

use num_bigint::BigInt;

use super::library::LIBRARY;
use crate::language::abt::{
    Abstractor, Constructor, Literal, Operator, Pattern, PatternForm, Procedure, Term, Variable,
};
use crate::language::source::Span;
use crate::language::syntax::sugar;

pub fn variable(variable: &Variable, span: Span) -> Term {
    Term::variable(variable.clone(), span)
}

pub fn number(value: impl Into<BigInt>, span: Span) -> Term {
    Term::literal(Literal::Num(value.into()), span)
}

/// One of the library's constructors, with its fields.
pub fn construct(name: &str, fields: impl IntoIterator<Item = Term>, span: Span) -> Term {
    Term::new(Operator::Construct(LIBRARY.constructor(name)), fields, span)
}

pub fn operate(procedure: Procedure, operands: impl IntoIterator<Item = Term>, span: Span) -> Term {
    Term::new(Operator::Procedure(procedure), operands, span)
}

pub fn bind(variable: &Variable, value: Term, body: Term, span: Span) -> Term {
    sugar::lets(Operator::Let, vec![value], Abstractor::new([variable.clone()], body), span)
}

pub fn function(parameters: Vec<Variable>, body: Term, span: Span) -> Term {
    let abstracted =
        |body, parameter| Term::new(Operator::Lam(None), [Abstractor::new([parameter], body)], span);
    parameters.into_iter().rfold(body, abstracted)
}

pub fn name_pattern(span: Span) -> Pattern {
    Pattern { form: PatternForm::Name, span }
}

pub fn literal_pattern(constant: Literal, span: Span) -> Pattern {
    Pattern { form: PatternForm::Literal(constant), span }
}

pub fn constructor_pattern(
    constructor: Constructor,
    parts: impl IntoIterator<Item = Pattern>,
    span: Span,
) -> Pattern {
    Pattern { form: PatternForm::Construct(constructor, parts.into_iter().collect()), span }
}

pub fn library_pattern(name: &str, parts: impl IntoIterator<Item = Pattern>, span: Span) -> Pattern {
    constructor_pattern(LIBRARY.constructor(name), parts, span)
}

/// `Name parts => body`, where the parts bind the `names`.
pub fn arm<const NAMES: usize>(
    name: &str,
    parts: impl IntoIterator<Item = Pattern>,
    names: [Variable; NAMES],
    body: Term,
) -> (Pattern, Abstractor) {
    (library_pattern(name, parts, body.span()), Abstractor::new(names, body))
}

/// `_ => body`
pub fn otherwise(body: Term) -> (Pattern, Abstractor) {
    let span = body.span();
    (name_pattern(span), Abstractor::new([Variable::fresh("_", span)], body))
}

/// `n => body`
pub fn when_number(value: impl Into<BigInt>, body: Term) -> (Pattern, Abstractor) {
    (literal_pattern(Literal::Num(value.into()), body.span()), body.into())
}
