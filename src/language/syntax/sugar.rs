//! Derived forms that more than one notation has. Their parts go in, core terms come out.
//!
//! ```text
//! a and b       if a then b else false
//! -e            0 - e
//! [a, b]        a :: b :: []
//! fun x y => e  fun x => fun y => e
//! ```

use super::refusals;
use super::scope::Resolved;
use crate::language::abt::{
    Abstractor, Binary, Constructor, Datatype, Item, Literal, Operator, Term, Type, Variable, View,
};
use crate::language::source::Span;

pub fn and(left: Term, right: Term, span: Span) -> Term {
    Term::new(Operator::If, [left, right, Term::literal(Literal::Bool(false), span)], span)
}

pub fn or(left: Term, right: Term, span: Span) -> Term {
    Term::new(Operator::If, [left, Term::literal(Literal::Bool(true), span), right], span)
}

pub fn zero(span: Span) -> Term {
    Term::literal(Literal::Num(0.into()), span)
}

pub fn negate(operand: Term, span: Span) -> Term {
    Term::new(Operator::Binary(Binary::Minus), [zero(span), operand], span)
}

pub fn list(elements: Vec<Term>, span: Span) -> Term {
    let mut list = Term::constant(Operator::Construct(Constructor::NIL), span);
    for (index, head) in elements.into_iter().enumerate().rev() {
        let span = if index == 0 { span } else { head.span().to(span) };
        list = Term::new(Operator::Construct(Constructor::CONS), [head, list], span);
    }
    list
}

pub fn list_case(list: Term, if_nil: Term, if_cons: Abstractor, span: Span) -> Term {
    Term::new(Operator::Case(Datatype::List), [list.into(), if_nil.into(), if_cons], span)
}

/// One `let` inside another for each variable that `scope` binds. `operator` is `Let` or `LetLazy`.
pub fn lets(operator: Operator, values: Vec<Term>, scope: Abstractor, span: Span) -> Term {
    let mut term = scope.body;
    for (variable, value) in scope.binders.into_iter().zip(values).rev() {
        term = Term::new(operator.clone(), [value.into(), Abstractor::new([variable], term)], span);
    }
    term
}

/// A curried function. `scope` binds all the parameters, and each has its annotation or none.
pub fn function(annotations: Vec<Option<Type>>, scope: Abstractor, span: Span) -> Term {
    let mut term = scope.body;
    for (index, (parameter, annotation)) in scope.binders.into_iter().zip(annotations).enumerate().rev() {
        let span = if index == 0 { span } else { parameter.span().to(span) };
        term = Term::new(Operator::Lam(annotation), [Abstractor::new([parameter], term)], span);
    }
    term
}

/// The annotation of a binding or a result. It has the span of the type, which is what a mismatch points at.
pub fn annotate(term: Term, annotation: Option<(Type, Span)>) -> Term {
    match annotation {
        Some((annotation, span)) => Term::new(Operator::Ascribe(annotation), [term], span),
        None => term,
    }
}

pub fn recursive(annotation: Option<Type>, function: Abstractor, span: Span) -> Resolved {
    if !matches!(function.body.bare().view(), View::Lam(..)) {
        return Err(refusals::recursive_value(function.body.span()));
    }
    Ok(Term::new(Operator::Rec(annotation), [function], span))
}

/// `input x : T = default`, if the default is a literal.
pub fn input(variable: Variable, annotation: Type, default: Option<Term>, span: Span) -> Resolved<Item> {
    let literal = |term: Term| match term.view() {
        View::Literal(literal) => Ok(literal.clone()),
        _ => Err(refusals::computed_default(term.span())),
    };
    Ok(Item::Input { variable, annotation, default: default.map(literal).transpose()?, span })
}

/// Each book has its own names for the base types, and every notation reads them all.
const TYPE_NAMES: [(&[&str], Type); 4] = [
    (&["num", "nat", "Nat", "number"], Type::Num),
    (&["str", "string", "String"], Type::Str),
    (&["bool", "Bool", "boolean"], Type::Bool),
    (&["?"], Type::Hole),
];

/// The type with this name. `compound` shows how the notation writes the other types.
pub fn named_type(name: &str, span: Span, compound: &str) -> Resolved<Type> {
    match TYPE_NAMES.into_iter().find(|(names, _)| names.contains(&name)) {
        Some((_, named)) => Ok(named),
        None => {
            Err(refusals::unknown_type(name, span, &TYPE_NAMES.map(|(names, _)| names).concat(), compound))
        }
    }
}
