//! Short ways to write terms that have no place in any text.

use num_bigint::BigInt;

use super::{
    Abstractor, Binary, Constructor, Field, Literal, Operator, Pattern, PatternForm, Procedure, Term, Type,
    Unary, Variable,
};
use crate::language::source::Span;

pub fn operation<const N: usize>(operator: Operator, arguments: [Term; N]) -> Term {
    Term::new(operator, arguments, Span::NOWHERE)
}

pub fn fresh(name: &str) -> Variable {
    Variable::fresh(name, Span::NOWHERE)
}

pub fn variable(variable: &Variable) -> Term {
    Term::variable(variable.clone(), Span::NOWHERE)
}

pub fn literal(literal: Literal) -> Term {
    Term::literal(literal, Span::NOWHERE)
}

pub fn number(number: impl Into<BigInt>) -> Term {
    literal(Literal::Num(number.into()))
}

pub fn boolean(truth: bool) -> Term {
    literal(Literal::Bool(truth))
}

pub fn string(text: &str) -> Term {
    literal(Literal::Str(text.into()))
}

pub fn nil() -> Term {
    operation(Operator::Construct(Constructor::NIL), [])
}

pub fn unit() -> Term {
    operation(Operator::Construct(Constructor::unit()), [])
}

pub fn procedure<const N: usize>(procedure: Procedure, operands: [Term; N]) -> Term {
    operation(Operator::Procedure(procedure), operands)
}

/// `let _ = first in then`
pub fn sequence(first: Term, then: Term) -> Term {
    bind(Operator::Let, fresh("_"), first, then)
}

pub fn error() -> Term {
    operation(Operator::ERROR, [])
}

pub fn unary(unary: Unary, operand: Term) -> Term {
    operation(Operator::Unary(unary), [operand])
}

pub fn binary(binary: Binary, left: Term, right: Term) -> Term {
    operation(Operator::Binary(binary), [left, right])
}

pub fn apply(function: Term, argument: Term) -> Term {
    operation(Operator::Ap, [function, argument])
}

pub fn pair(parts: [Term; 2]) -> Term {
    operation(Operator::Construct(Constructor::PAIR), parts)
}

pub fn project(field: Field, subject: Term) -> Term {
    operation(Operator::Project(field), [subject])
}

pub fn cons(head: Term, tail: Term) -> Term {
    operation(Operator::Construct(Constructor::CONS), [head, tail])
}

pub fn lambda(annotation: Option<Type>, parameter: Variable, body: Term) -> Term {
    Term::new(Operator::Lam(annotation), [Abstractor::new([parameter], body)], Span::NOWHERE)
}

pub fn rec(annotation: Option<Type>, name: Variable, function: Term) -> Term {
    Term::new(Operator::Rec(annotation), [Abstractor::new([name], function)], Span::NOWHERE)
}

/// `operator` is `Let` or `LetLazy`.
pub fn bind(operator: Operator, name: Variable, bound: Term, body: Term) -> Term {
    Term::new(operator, [bound.into(), Abstractor::new([name], body)], Span::NOWHERE)
}

pub fn case(list: Term, if_nil: Term, head_and_tail: [Variable; 2], if_cons: Term) -> Term {
    let arguments = [list.into(), if_nil.into(), Abstractor::new(head_and_tail, if_cons)];
    Term::new(Operator::list_case(Span::NOWHERE), arguments, Span::NOWHERE)
}

pub fn fix(annotation: Option<Type>, name: Variable, body: Term) -> Term {
    Term::new(Operator::Fix(annotation), [Abstractor::new([name], body)], Span::NOWHERE)
}

pub fn construct(constructor: Constructor, fields: Vec<impl Into<Abstractor>>) -> Term {
    Term::new(Operator::Construct(constructor), fields, Span::NOWHERE)
}

pub fn pattern(form: PatternForm) -> Pattern {
    Pattern { form, span: Span::NOWHERE }
}

/// The pattern that matches anything.
pub fn name() -> Pattern {
    pattern(PatternForm::Name)
}

/// A `case` with any patterns.
pub fn matching(subject: Term, patterns: Vec<Pattern>, arms: Vec<Abstractor>) -> Term {
    Term::new(Operator::Case(patterns.into()), [subject.into()].into_iter().chain(arms), Span::NOWHERE)
}
