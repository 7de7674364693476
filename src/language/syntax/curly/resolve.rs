//! S-expressions go in; a program comes out.
//!
//! ```text
//! {+ a b c}    plus(plus(a; b); c)
//! {first e}    case(e; error; x.xs.x)
//! {f}          ap(f; num[0])
//! ```

use super::declarations::{
    Declaration, annotation, binding, bindings, parameters, take_annotation, take_declaration,
};
use super::tree::{Shape, Tree};
use super::usage::{Usage, built_in, constant, word};
use super::{FORMS, Form};
use crate::language::abt::{Abstractor, Binary, Datatype, Item, Literal, Operator, Program, Term, Variable};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::scope::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;

pub fn resolve(trees: Vec<Tree>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for tree in trees {
        let item = match Usage::of(resolver, &tree) {
            Some(usage @ Usage { form: Form::Define | Form::DefineLazy | Form::Input | Form::Print, .. }) => {
                item(resolver, &usage)?
            }
            _ => Item::Expression(term(resolver, &tree)?),
        };
        item.variable().inspect(|variable| resolver.scope.enter(variable));
        items.push(item);
    }
    Ok(Program { items })
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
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
        Form::Case => case(resolver, usage),
        Form::Fun => fun(resolver, usage),
        Form::With | Form::WithInTurn | Form::WithLazy => with(resolver, usage),
        Form::Rec | Form::Fix => rec(resolver, usage),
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
                Operator::Case(Datatype::List),
                [list.clone().into(), if_nil.into(), Abstractor::new(cell, if_cons)],
                span,
            ))
        }
        _ => None,
    }
}

fn with(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, body] = usage.parts else { return Err(usage.malformed(resolver, usage.span)) };
    let in_turn = usage.form == Form::WithInTurn;
    let (mut variables, mut values) = (Vec::new(), Vec::new());
    for (Declaration { variable, annotation }, value) in bindings(resolver, usage, written)? {
        values.push(sugar::annotate(term(resolver, value)?, annotation));
        if in_turn {
            resolver.scope.enter(&variable);
        }
        variables.push(variable);
    }
    if in_turn {
        variables.iter().for_each(|variable| resolver.scope.leave(variable));
    }
    // Bindings that do not see each other still nest: a variable is its binder, so none captures another.
    let Abstractor { binders, body } = resolver.under(variables, |resolver| term(resolver, body))?;
    let operator = if usage.form == Form::WithLazy { Operator::LetLazy } else { Operator::Let };
    Ok(binders.into_iter().zip(values).rfold(body, |body, (variable, value)| {
        Term::new(operator.clone(), [value.into(), Abstractor::new([variable], body)], usage.span)
    }))
}

/// `{rec {f e} body}`, and `{fix {f e}}`, which is the recursive function itself.
fn rec(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let (written, body) = match (&usage.form, usage.parts) {
        (Form::Rec, [written, body]) => (written, Some(body)),
        (Form::Fix, [written]) => (written, None),
        _ => return Err(usage.malformed(resolver, usage.span)),
    };
    let Ok([(Declaration { variable, annotation }, value)]) =
        <[_; 1]>::try_from(bindings(resolver, usage, written)?)
    else {
        return Err(Diagnostic::rejected("`rec` binds exactly one function", written.span, "")
            .help("for two that call each other, define the second inside the first"));
    };
    let outer = resolver.binder(variable.span());
    let function = resolver.under(vec![variable], |resolver| term(resolver, value))?;
    let annotation = annotation.map(|(annotation, _)| annotation);
    let Some(body) = body else { return sugar::recursive(annotation, function, usage.span) };
    let function = sugar::recursive(annotation, function, written.span)?;
    let body = resolver.under(vec![outer], |resolver| term(resolver, body))?;
    Ok(Term::new(Operator::Let, [function.into(), body], usage.span))
}

fn fun(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.parts.split_first().map(|(parameters, rest)| (parameters.list(), rest)) {
        Some((Some(parameters), rest)) => function(resolver, usage, parameters, rest),
        _ => Err(usage.malformed(resolver, usage.span)),
    }
}

/// `rest` is the body, after the result's type if there is one.
fn function(resolver: &mut Resolver<'_>, usage: &Usage<'_>, written: &[Tree], mut rest: &[Tree]) -> Resolved {
    let (variables, annotations) = parameters(resolver, usage, written)?;
    let result = take_annotation(resolver, &mut rest)?;
    let [body] = rest else { return Err(usage.malformed(resolver, usage.span)) };
    let body = resolver.under(variables, |resolver| Ok(sugar::annotate(term(resolver, body)?, result)))?;
    Ok(sugar::function(annotations, body, usage.span))
}

/// `{case e {empty e} {{cons x xs} e}}`, with the arms in either order.
fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [list, first, second] = usage.parts else { return Err(usage.malformed(resolver, usage.span)) };
    let arms = [(first, second), (second, first)].into_iter().find_map(|(empty, cell)| {
        let ([nil, if_nil], [pattern, if_cons]) = (empty.list()?, cell.list()?) else { return None };
        let [cons, head, tail] = pattern.list()? else { return None };
        let named = [head, tail].iter().all(|name| !["", ":"].contains(&word(resolver, name)));
        (word(resolver, nil) == "empty" && word(resolver, cons) == "cons" && named)
            .then(|| (if_nil, vec![resolver.binder(head.span), resolver.binder(tail.span)], if_cons))
    });
    let (if_nil, binders, if_cons) =
        arms.ok_or_else(|| usage.malformed(resolver, first.span.to(second.span)))?;
    let (list, if_nil) = (term(resolver, list)?, term(resolver, if_nil)?);
    let if_cons = resolver.under(binders, |resolver| term(resolver, if_cons))?;
    Ok(Term::new(Operator::Case(Datatype::List), [list.into(), if_nil.into(), if_cons], usage.span))
}

/// `{print e}`, `{input x : T default}`, `{define x e}`, or `{define {f x ...} body}`, which is recursive.
fn item(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved<Item> {
    let mut parts = usage.parts;
    match (&usage.form, parts, parts.first().and_then(Tree::list)) {
        (Form::Print, [text], _) => Ok(Item::Print(term(resolver, text)?)),
        (Form::Input, ..) => match (take_declaration(resolver, usage, &mut parts, usage.span)?, parts) {
            (Declaration { variable, annotation: Some((annotation, _)) }, [] | [_]) => {
                let default = parts.first().map(|default| term(resolver, default)).transpose()?;
                sugar::input(variable, annotation, default, usage.span)
            }
            _ => Err(usage.malformed(resolver, usage.span)),
        },
        (Form::Define, [_, rest @ ..], Some([name, parameters @ ..])) if !word(resolver, name).is_empty() => {
            let itself = vec![resolver.binder(name.span)];
            let body = resolver.under(itself, |resolver| function(resolver, usage, parameters, rest))?;
            Ok(Item::Let(
                resolver.binder(name.span),
                within_limit(sugar::recursive(None, body, usage.span)?)?,
            ))
        }
        (Form::Define | Form::DefineLazy, ..) => {
            let (Declaration { variable, annotation }, value) = binding(resolver, usage, parts, usage.span)?;
            let item = if usage.form == Form::Define { Item::Let } else { Item::LetLazy };
            Ok(item(variable, sugar::annotate(term(resolver, value)?, annotation)))
        }
        _ => Err(usage.malformed(resolver, usage.span)),
    }
}
