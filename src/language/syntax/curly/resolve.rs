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
use super::tree::{Datum, Tree};
use super::usage::{Usage, built_in, constant, is_bindable, word};
use super::{BuiltIn, FORMS};
use crate::language::abt::{Abstractor, Binary, Item, Literal, Operator, Program, Term, Variable};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::lexer::Text;
use crate::language::syntax::scope::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;

pub fn resolve(trees: Vec<Tree>, resolver: &mut Resolver<'_>) -> Resolved<Program> {
    let mut items = Vec::new();
    for tree in trees {
        let item = match Usage::of(resolver, &tree) {
            Some(
                usage @ Usage {
                    form: BuiltIn::Define | BuiltIn::DefineLazy | BuiltIn::Input | BuiltIn::Print,
                    ..
                },
            ) => item(resolver, &usage)?,
            _ => Item::Expression(term(resolver, &tree)?),
        };
        if let Some(variable) = item.variable() {
            resolver.scope.enter(variable);
        }
        items.push(item);
    }
    Ok(Program { items })
}

fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let resolved = match &tree.datum {
        Datum::Number => Ok(Term::literal(resolver.number(span), span)),
        Datum::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Datum::Name => name(resolver, tree),
        Datum::List(parts) => match (&parts[..], Usage::of(resolver, tree)) {
            ([inner, colon, written], _) if word(resolver.text, colon) == ":" => {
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
    if let Some(operator) = constant(&form) {
        return Ok(Term::constant(operator.clone(), tree.span));
    }
    let word = resolver.text.at(tree.span);
    let pattern = form.pattern(word);
    Err(Diagnostic::rejected(format!("`{word}` is built in, and is not a value"), tree.span, "")
        .help(format!("it stands first in its brackets, `{pattern}`; to pass it on, wrap that in a `fun`")))
}

fn ascription(resolver: &mut Resolver<'_>, inner: &Tree, written: &Tree, span: Span) -> Resolved {
    let inner = term(resolver, inner)?;
    Ok(Term::new(Operator::Ascribe(annotation(resolver.text, written)?), [inner], span))
}

fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    trees.iter().map(|tree| term(resolver, tree)).collect()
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
        BuiltIn::Call => application(resolver, usage.parts, usage.span),
        BuiltIn::Case => case(resolver, usage),
        BuiltIn::Fun => fun(resolver, usage),
        BuiltIn::With | BuiltIn::WithInTurn | BuiltIn::WithLazy => with(resolver, usage),
        BuiltIn::Rec | BuiltIn::Fix => rec(resolver, usage),
        BuiltIn::Define | BuiltIn::DefineLazy | BuiltIn::Input | BuiltIn::Print => {
            let message = "an item cannot be part of a term";
            Err(Diagnostic::rejected(message, usage.head, "allowed only at the top level"))
        }
        BuiltIn::Core(_)
        | BuiltIn::And
        | BuiltIn::Or
        | BuiltIn::List
        | BuiltIn::First
        | BuiltIn::Rest
        | BuiltIn::IsEmpty => {
            operation(usage, terms(resolver, usage.parts)?).ok_or_else(|| usage.malformed(usage.span))
        }
    }
}

/// A form whose parts are all terms, if it has the right number of them.
fn operation(usage: &Usage<'_>, operands: Vec<Term>) -> Option<Term> {
    use Binary::{Cat, Div, Minus, Plus, Times};
    let span = usage.span;
    let boolean = |value| Term::literal(Literal::Bool(value), span);
    match (&usage.form, operands.as_slice()) {
        (BuiltIn::Core(Operator::Binary(Minus)), [operand]) => Some(sugar::negate(operand.clone(), span)),
        (BuiltIn::Core(operator @ Operator::Binary(Plus | Minus | Times | Div | Cat)), [_, _, ..]) => {
            operands.into_iter().reduce(|left, right| Term::new(operator.clone(), [left, right], span))
        }
        (BuiltIn::Core(operator), _) if operands.len() == operator.arity().len() => {
            Some(Term::new(operator.clone(), operands, span))
        }
        (BuiltIn::And, [_, _, ..]) => {
            operands.into_iter().reduce(|left, right| sugar::and(left, right, span))
        }
        (BuiltIn::Or, [_, _, ..]) => operands.into_iter().reduce(|left, right| sugar::or(left, right, span)),
        (BuiltIn::List, _) => Some(sugar::list(operands, span)),
        (BuiltIn::First | BuiltIn::Rest | BuiltIn::IsEmpty, [list]) => {
            let [head, tail] = ["x", "xs"].map(|name| Variable::fresh(name, span));
            let error = Term::constant(Operator::Error, span);
            let (if_nil, if_cons) = match usage.form {
                BuiltIn::First => (error, Term::variable(head.clone(), span)),
                BuiltIn::Rest => (error, Term::variable(tail.clone(), span)),
                _ => (boolean(true), boolean(false)),
            };
            Some(sugar::list_case(list.clone(), if_nil, Abstractor::new([head, tail], if_cons), span))
        }
        _ => None,
    }
}

fn with(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let in_turn = usage.form == BuiltIn::WithInTurn;
    let (mut variables, mut values) = (Vec::new(), Vec::new());
    for (Declaration { variable, annotation }, value) in bindings(usage, written)? {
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
    let scope = resolver.under(variables, |resolver| term(resolver, body))?;
    let operator = if usage.form == BuiltIn::WithLazy { Operator::LetLazy } else { Operator::Let };
    Ok(sugar::lets(operator, values, scope, usage.span))
}

/// `{rec {f e} body}`, and `{fix {f e}}`, which is the recursive function itself.
fn rec(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let (written, body) = match (&usage.form, usage.parts) {
        (BuiltIn::Rec, [written, body]) => (written, Some(body)),
        (BuiltIn::Fix, [written]) => (written, None),
        _ => return Err(usage.malformed(usage.span)),
    };
    let mut bindings = bindings(usage, written)?;
    let (Some((Declaration { variable, annotation }, value)), None) = (bindings.pop(), bindings.pop()) else {
        return Err(Diagnostic::rejected("`rec` binds exactly one function", written.span, "")
            .help("for two that call each other, define the second inside the first"));
    };
    let outer = resolver.text.binder(variable.span());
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
        _ => Err(usage.malformed(usage.span)),
    }
}

/// `rest` is the body, after the result's type if there is one.
fn function(resolver: &mut Resolver<'_>, usage: &Usage<'_>, written: &[Tree], mut rest: &[Tree]) -> Resolved {
    let (variables, annotations) = parameters(usage, written)?;
    let result = take_annotation(resolver.text, &mut rest)?;
    let [body] = rest else { return Err(usage.malformed(usage.span)) };
    let body = resolver.under(variables, |resolver| Ok(sugar::annotate(term(resolver, body)?, result)))?;
    Ok(sugar::function(annotations, body, usage.span))
}

/// `{case e {empty e} {{cons x xs} e}}`, with the arms in either order.
fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [list, first, second] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let text = resolver.text;
    let arms = list_arms(text, first, second).or_else(|| list_arms(text, second, first));
    let (if_nil, binders, if_cons) = arms.ok_or_else(|| usage.malformed(first.span.to(second.span)))?;
    let (list, if_nil) = (term(resolver, list)?, term(resolver, if_nil)?);
    let if_cons = resolver.under(binders, |resolver| term(resolver, if_cons))?;
    Ok(sugar::list_case(list, if_nil, if_cons, usage.span))
}

/// Takes apart `{empty e}` and `{{cons x xs} e}`, if the two are of those forms.
fn list_arms<'a>(text: Text, empty: &'a Tree, cell: &'a Tree) -> Option<(&'a Tree, Vec<Variable>, &'a Tree)> {
    let ([nil, if_nil], [pattern, if_cons]) = (empty.list()?, cell.list()?) else { return None };
    let [cons, head, tail] = pattern.list()? else { return None };
    let fits = word(text, nil) == "empty" && word(text, cons) == "cons";
    let binds = is_bindable(text, head) && is_bindable(text, tail);
    (fits && binds).then(|| (if_nil, vec![text.binder(head.span), text.binder(tail.span)], if_cons))
}

/// `{print e}`, `{input x : T default}`, `{define x e}`, or `{define {f x ...} body}`, which is recursive.
fn item(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved<Item> {
    let mut parts = usage.parts;
    match (&usage.form, parts, parts.first().and_then(Tree::list)) {
        (BuiltIn::Print, [text], _) => Ok(Item::Print(term(resolver, text)?)),
        (BuiltIn::Input, ..) => match (take_declaration(usage, &mut parts, usage.span)?, parts) {
            (Declaration { variable, annotation: Some((annotation, _)) }, [] | [_]) => {
                let default = parts.first().map(|default| term(resolver, default)).transpose()?;
                sugar::input(variable, annotation, default, usage.span)
            }
            _ => Err(usage.malformed(usage.span)),
        },
        (BuiltIn::Define, [_, rest @ ..], Some([name, parameters @ ..]))
            if !word(resolver.text, name).is_empty() =>
        {
            let itself = vec![resolver.text.binder(name.span)];
            let body = resolver.under(itself, |resolver| function(resolver, usage, parameters, rest))?;
            let function = within_limit(sugar::recursive(None, body, usage.span)?)?;
            Ok(Item::Let(resolver.text.binder(name.span), function))
        }
        (BuiltIn::Define | BuiltIn::DefineLazy, ..) => {
            let (Declaration { variable, annotation }, value) = binding(usage, parts, usage.span)?;
            let item = if usage.form == BuiltIn::Define { Item::Let } else { Item::LetLazy };
            Ok(item(variable, sugar::annotate(term(resolver, value)?, annotation)))
        }
        _ => Err(usage.malformed(usage.span)),
    }
}
