//! Derived forms that more than one notation has. Their parts go in, core terms come out.
//!
//! ```text
//! a and b       if a then b else false
//! -e            0 - e
//! [a, b]        a :: b :: []
//! fun x y => e  fun x => fun y => e
//! ```

use super::scope::Resolved;
use super::token::meaning;
use crate::language::abt::{
    Abstractor, Binary, Constructor, Item, Literal, Operator, Term, Type, Variable, View,
};
use crate::language::source::{Diagnostic, Span, cite, nearest};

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
    let nil = Term::constant(Operator::Construct(Constructor::NIL), span);
    elements.into_iter().enumerate().rfold(nil, |tail, (index, head)| {
        let span = if index == 0 { span } else { head.span().to(span) };
        Term::new(Operator::Construct(Constructor::CONS), [head, tail], span)
    })
}

/// A curried function. `body` binds all the parameters, and each has its annotation or none.
pub fn function(annotations: Vec<Option<Type>>, body: Abstractor, span: Span) -> Term {
    body.binders.into_iter().zip(annotations).enumerate().rfold(
        body.body,
        |body, (index, (parameter, annotation))| {
            let span = if index == 0 { span } else { parameter.span().to(span) };
            Term::new(Operator::Lam(annotation), [Abstractor::new([parameter], body)], span)
        },
    )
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
        return Err(Diagnostic::rejected(
            "`rec` binds only functions",
            function.body.span(),
            "this is not a function",
        )
        .help("give it a parameter; an endless list comes from a function, evaluated with `--by name`"));
    }
    Ok(Term::new(Operator::Rec(annotation), [function], span))
}

/// `input x : T = default`, if the default is a literal.
pub fn input(variable: Variable, annotation: Type, default: Option<Term>, span: Span) -> Resolved<Item> {
    let literal = |term: Term| match term.view() {
        View::Literal(literal) => Ok(literal.clone()),
        _ => Err(Diagnostic::rejected(
            "the default of an input must be a literal",
            term.span(),
            "this is not one",
        )
        .help("write a number, a string, `true` or `false`")),
    };
    Ok(Item::Input { variable, annotation, default: default.map(literal).transpose()?, span })
}

/// Each book has its own names for the base types, and every notation reads them all.
const TYPE_NAMES: [(&str, Type); 11] = [
    ("num", Type::Num),
    ("nat", Type::Num),
    ("Nat", Type::Num),
    ("number", Type::Num),
    ("str", Type::Str),
    ("string", Type::Str),
    ("String", Type::Str),
    ("bool", Type::Bool),
    ("Bool", Type::Bool),
    ("boolean", Type::Bool),
    ("?", Type::Hole),
];

/// The type with this name. `compound` shows how the notation writes the other types.
pub fn named_type(name: &str, span: Span, compound: &str) -> Resolved<Type> {
    meaning(&TYPE_NAMES, name).ok_or_else(|| {
        let unknown = Diagnostic::rejected(format!("{} is not a type", cite(name)), span, "expected a type");
        unknown.help(match nearest(name, TYPE_NAMES.map(|(name, _)| name)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("the types are `num`, `str`, `bool`, {compound}"),
        })
    })
}
