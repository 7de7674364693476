//! The curly forms that bind names, and the types that annotate them: s-expressions in, core terms out.

use super::Form;
use super::resolve::{Usage, term, word};
use super::tree::Tree;
use crate::abt::{Abstractor, Item, Operator, Term, Type, Variable};
use crate::source::{Diagnostic, Span};
use crate::syntax::nesting::check_depth;
use crate::syntax::scope::{Resolved, Resolver, within_limit};
use crate::syntax::sugar;

/// `x` or `x : T`.
struct Declaration {
    variable: Variable,
    annotation: Option<(Type, Span)>,
}

/// Takes `: T` off the front of `parts`, if it is there.
fn take_annotation(resolver: &Resolver<'_>, parts: &mut &[Tree]) -> Resolved<Option<(Type, Span)>> {
    match *parts {
        [colon, written, rest @ ..] if word(resolver, colon) == ":" => {
            *parts = rest;
            Ok(Some((annotation(resolver, written)?, written.span)))
        }
        _ => Ok(None),
    }
}

/// Takes `x` or `x : T` off the front of `parts`, which stand in the brackets at `span`.
fn take_declaration(
    resolver: &Resolver<'_>,
    usage: &Usage<'_>,
    parts: &mut &[Tree],
    span: Span,
) -> Resolved<Declaration> {
    match parts.split_off_first() {
        Some(name) if !["", ":"].contains(&word(resolver, name)) => Ok(Declaration {
            variable: resolver.binder(name.span),
            annotation: take_annotation(resolver, parts)?,
        }),
        other => Err(usage.malformed(resolver, other.map_or(span, |tree| tree.span))),
    }
}

/// `x e` or `x : T e`
fn binding<'a>(
    resolver: &Resolver<'_>,
    usage: &Usage<'_>,
    mut parts: &'a [Tree],
    span: Span,
) -> Resolved<(Declaration, &'a Tree)> {
    match (take_declaration(resolver, usage, &mut parts, span)?, parts) {
        (declaration, [value]) => Ok((declaration, value)),
        _ => Err(usage.malformed(resolver, span)),
    }
}

/// `{x e}` or `{{x e} ...}`
fn bindings<'a>(
    resolver: &Resolver<'_>,
    usage: &Usage<'_>,
    tree: &'a Tree,
) -> Resolved<Vec<(Declaration, &'a Tree)>> {
    let one = |tree: &'a Tree| binding(resolver, usage, tree.list().unwrap_or_default(), tree.span);
    match tree.list() {
        Some(several) if several.first().is_none_or(|first| first.list().is_some()) => {
            several.iter().map(one).collect()
        }
        _ => Ok(vec![one(tree)?]),
    }
}

pub fn with(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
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
pub fn rec(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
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

pub fn fun(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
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

/// Any number of `x`, `x : T` and `[x : T]`.
fn parameters(
    resolver: &Resolver<'_>,
    usage: &Usage<'_>,
    mut written: &[Tree],
) -> Resolved<(Vec<Variable>, Vec<Option<Type>>)> {
    if written.is_empty() {
        return Ok((vec![Variable::fresh("_", usage.head)], vec![None]));
    }
    let mut parameters = Vec::new();
    while let Some(next) = written.first() {
        let Declaration { variable, annotation } = match next.list() {
            None => take_declaration(resolver, usage, &mut written, next.span)?,
            Some(mut inner @ ([_] | [_, _, _]))
                if inner.get(1).is_none_or(|colon| word(resolver, colon) == ":") =>
            {
                written = &written[1..];
                take_declaration(resolver, usage, &mut inner, next.span)?
            }
            Some(_) => return Err(usage.malformed(resolver, next.span)),
        };
        parameters.push((variable, annotation.map(|(annotation, _)| annotation)));
    }
    Ok(parameters.into_iter().unzip())
}

/// `{case e {empty e} {{cons x xs} e}}`, with the arms in either order.
pub fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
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
    Ok(Term::new(Operator::Case, [list.into(), if_nil.into(), if_cons], usage.span))
}

/// `{print e}`, `{input x : T default}`, `{define x e}`, or `{define {f x ...} body}`, which is recursive.
pub fn item(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved<Item> {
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

pub fn annotation(resolver: &Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    nested_annotation(resolver, tree, 1)
}

/// A flat `(T T ... -> T)` is a deep type, so the depth is counted on the way down.
fn nested_annotation(resolver: &Resolver<'_>, tree: &Tree, depth: usize) -> Resolved<Type> {
    let parts = tree.list().unwrap_or_default();
    let depth = depth + parts.len().saturating_sub(2).max(1);
    check_depth(depth - 1, tree.span)?;
    let part = |tree| nested_annotation(resolver, tree, depth);
    let is_arrow = |tree| ["->", "−>", "→"].contains(&word(resolver, tree));
    match parts {
        [listof, element] if word(resolver, listof) == "listof" => Ok(Type::list(part(element)?)),
        [first, star, second] if ["*", "∗", "×"].contains(&word(resolver, star)) => {
            Ok(Type::product(part(first)?, part(second)?))
        }
        [arrow, result] if is_arrow(arrow) => Ok(Type::arrow(Type::Num, part(result)?)),
        [parameters @ .., arrow, result] if is_arrow(arrow) => {
            let mut parameters = parameters.iter().filter(|parameter| !is_arrow(parameter));
            parameters.try_rfold(part(result)?, |to, from| Ok(Type::arrow(part(from)?, to)))
        }
        _ => sugar::named_type(
            resolver.text.at(tree.span),
            tree.span,
            "`(listof T)`, `(T * T)` and `(T -> T)`",
        ),
    }
}
