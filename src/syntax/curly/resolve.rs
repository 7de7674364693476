//! S-expressions go in; a program comes out. The forms that bind are in `binding.rs`.
//!
//! ```text
//! {+ a b c}    plus(plus(a; b); c)
//! {first e}    case(e; error; x.xs.x)
//! {f}          ap(f; num[0])
//! ```

use super::binding::{self, annotation};
use super::tree::{Shape, Tree};
use super::{FORMS, Form};
use crate::abt::{Abstractor, Binary, Item, Literal, Operator, Program, Term, Variable};
use crate::source::{Diagnostic, Span};
use crate::syntax::scope::{Resolved, Resolver, within_limit};
use crate::syntax::sugar;
use crate::syntax::token::meaning;

pub fn resolve(trees: Vec<Tree>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for tree in trees {
        let item = match Usage::of(resolver, &tree) {
            Some(usage @ Usage { form: Form::Define | Form::DefineLazy | Form::Input | Form::Print, .. }) => {
                binding::item(resolver, &usage)?
            }
            _ => Item::Expression(term(resolver, &tree)?),
        };
        item.variable().inspect(|variable| resolver.scope.enter(variable));
        items.push(item);
    }
    Ok(Program { items })
}

/// A list with a built-in name at its head.
pub struct Usage<'a> {
    pub form: Form,
    pub head: Span,
    pub parts: &'a [Tree],
    pub span: Span,
}

impl<'a> Usage<'a> {
    fn of(resolver: &Resolver<'_>, tree: &'a Tree) -> Option<Usage<'a>> {
        let (head, parts) = tree.list()?.split_first()?;
        // A constant at the head is applied like any other term.
        let form = built_in(resolver, head).filter(|form| constant(form).is_none())?;
        Some(Usage { form, head: head.span, parts, span: tree.span })
    }

    /// The message for a form whose part at `span` has the wrong shape.
    pub fn malformed(&self, resolver: &Resolver<'_>, span: Span) -> Diagnostic {
        let word = resolver.text.at(self.head);
        Diagnostic::rejected(format!("this `{word}` is malformed"), span, "")
            .help(format!("write `{}`", self.form.pattern(word)))
    }
}

/// The text of a name; for any other tree, nothing.
pub fn word<'a>(resolver: &Resolver<'a>, tree: &Tree) -> &'a str {
    if matches!(tree.shape, Shape::Name) { resolver.text.at(tree.span) } else { "" }
}

fn built_in(resolver: &Resolver<'_>, tree: &Tree) -> Option<Form> {
    let word = word(resolver, tree);
    if word.is_empty() || resolver.scope.find(word).is_some() { None } else { meaning(FORMS, word) }
}

fn constant(form: &Form) -> Option<&Operator> {
    match form {
        Form::Core(operator) if operator.arity().is_empty() => Some(operator),
        _ => None,
    }
}

pub fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let resolved = match &tree.shape {
        Shape::Number => Ok(Term::literal(resolver.number(span), span)),
        Shape::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Shape::Name => name(resolver, tree),
        Shape::List(parts) => match (&parts[..], Usage::of(resolver, tree)) {
            ([inner, colon, written], _) if word(resolver, colon) == ":" => {
                ascription(resolver, inner, written, span)
            }
            (_, Some(usage)) => form(resolver, &usage),
            (_, None) => application(resolver, parts, span),
        },
    };
    resolved.and_then(within_limit)
}

fn name(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let Some(form) = built_in(resolver, tree) else {
        return resolver.variable(tree.span, FORMS.iter().map(|(word, _)| *word));
    };
    constant(&form).map(|operator| Term::constant(operator.clone(), tree.span)).ok_or_else(|| {
        let word = word(resolver, tree);
        Diagnostic::rejected(format!("`{word}` is built in, and is not a value"), tree.span, "").help(
            format!(
                "it stands first in its brackets, `{}`; to pass it on, wrap that in a `fun`",
                form.pattern(word)
            ),
        )
    })
}

fn ascription(resolver: &mut Resolver<'_>, inner: &Tree, written: &Tree, span: Span) -> Resolved {
    let inner = term(resolver, inner)?;
    Ok(Term::new(Operator::Ascribe(annotation(resolver, written)?), [inner], span))
}

fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    let mut terms = Vec::new();
    for tree in trees {
        terms.push(term(resolver, tree)?);
    }
    Ok(terms)
}

fn application(resolver: &mut Resolver<'_>, parts: &[Tree], span: Span) -> Resolved {
    let mut terms = terms(resolver, parts)?;
    if terms.len() == 1 {
        terms.push(sugar::zero(span));
    }
    let applied =
        terms.into_iter().reduce(|function, argument| Term::new(Operator::Ap, [function, argument], span));
    applied.ok_or_else(|| {
        Diagnostic::rejected("expected a term, found empty brackets", span, "")
            .help("the empty list is `empty`")
    })
}

fn form(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.form {
        Form::Call => application(resolver, usage.parts, usage.span),
        Form::Case => binding::case(resolver, usage),
        Form::Fun => binding::fun(resolver, usage),
        Form::With | Form::WithInTurn | Form::WithLazy => binding::with(resolver, usage),
        Form::Rec | Form::Fix => binding::rec(resolver, usage),
        Form::Define | Form::DefineLazy | Form::Input | Form::Print => Err(Diagnostic::rejected(
            "an item cannot be part of a term",
            usage.head,
            "allowed only at the top level",
        )),
        _ => terms(resolver, usage.parts).and_then(|operands| {
            operation(usage, operands).ok_or_else(|| usage.malformed(resolver, usage.span))
        }),
    }
}

/// A form whose parts are all terms, if it has the right number of them.
fn operation(usage: &Usage<'_>, operands: Vec<Term>) -> Option<Term> {
    use Binary::{Cat, Div, Minus, Plus, Times};
    let span = usage.span;
    let boolean = |value| Term::literal(Literal::Bool(value), span);
    match (&usage.form, operands.as_slice()) {
        (Form::Core(Operator::Binary(Minus)), [operand]) => Some(sugar::negate(operand.clone(), span)),
        (Form::Core(operator @ Operator::Binary(Plus | Minus | Times | Div | Cat)), [_, _, ..]) => {
            operands.into_iter().reduce(|left, right| Term::new(operator.clone(), [left, right], span))
        }
        (Form::Core(operator), _) if operands.len() == operator.arity().len() => {
            Some(Term::new(operator.clone(), operands, span))
        }
        (Form::And, [_, _, ..]) => operands.into_iter().reduce(|left, right| sugar::and(left, right, span)),
        (Form::Or, [_, _, ..]) => operands.into_iter().reduce(|left, right| sugar::or(left, right, span)),
        (Form::List, _) => Some(sugar::list(operands, span)),
        (Form::First | Form::Rest | Form::IsEmpty, [list]) => {
            let cell = [Variable::fresh("x", span), Variable::fresh("xs", span)];
            let part = |index: usize| {
                (Term::constant(Operator::Error, span), Term::variable(cell[index].clone(), span))
            };
            let (if_nil, if_cons) = match usage.form {
                Form::First => part(0),
                Form::Rest => part(1),
                _ => (boolean(true), boolean(false)),
            };
            Some(Term::new(
                Operator::Case,
                [list.clone().into(), if_nil.into(), Abstractor::new(cell, if_cons)],
                span,
            ))
        }
        _ => None,
    }
}
