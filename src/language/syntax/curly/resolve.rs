//! S-expressions go in; a program comes out.
//!
//! ```text
//! {+ a b c}    plus(plus(a; b); c)
//! {first e}    case(e; error; x.xs.x)
//! {f}          ap(f; num[0])
//! ```

use super::data::{define_alias, define_types, derived_function};
use super::declarations::{
    Declaration, annotation, binding, bindings, parameters, take_annotation, take_declaration,
};
use super::patterns::{flat_pattern, labelled, list_arms, pattern};
use super::recursion::recursive_scope;
use super::tree::{Datum, Tree};
use super::usage::{Usage, built_in, constant, is_bindable, word};
use super::{BuiltIn, FORMS};
use crate::language::abt::{Abstractor, Binary, Group, Item, Literal, Operator, Pattern, Term, Variable};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::resolver::{Resolved, Resolver, check_distinct, within_limit};
use crate::language::syntax::{records, sugar};

pub fn resolve(mut trees: &[Tree], resolver: &mut Resolver<'_>) -> Resolved<()> {
    while let Some(tree) = trees.first() {
        let is_type = |usage: &Usage<'_>| usage.form == BuiltIn::DefineType;
        let types = Vec::from_iter(trees.iter().map_while(|tree| Usage::of(resolver, tree).filter(is_type)));
        trees = &trees[types.len().max(1)..];
        let item = match Usage::of(resolver, tree) {
            _ if !types.is_empty() => define_types(resolver, &types).map(|()| None),
            Some(usage) if usage.form == BuiltIn::DefineAlias => {
                define_alias(resolver, &usage).map(|()| None)
            }
            Some(usage) if usage.form.is_item() => item(resolver, &usage).map(Some),
            _ => term(resolver, tree).map(Item::Expression).map(Some),
        };
        item?.into_iter().try_for_each(|item| resolver.add(item))?;
    }
    Ok(())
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
        let derived = derived_function(resolver, tree).map(Ok);
        return derived.unwrap_or_else(|| resolver.variable(tree.span, FORMS.iter().map(|(word, _)| *word)));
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
    Ok(Term::new(Operator::Ascribe(annotation(resolver, written)?), [inner], span))
}

fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    trees.iter().map(|tree| term(resolver, tree)).collect()
}

/// `{f}` passes 0, unless `f` is a constructor without fields.
fn application(resolver: &mut Resolver<'_>, parts: &[Tree], span: Span) -> Resolved {
    let Some((head, arguments)) = parts.split_first() else {
        return Err(Diagnostic::rejected("expected a term, found empty brackets", span, "")
            .help("the empty list is `empty`"));
    };
    let operator = matches!(head.datum, Datum::Name).then(|| resolver.operator(head.span)).flatten();
    let function = term(resolver, head)?;
    let mut arguments = terms(resolver, arguments)?;
    if arguments.is_empty() && operator.as_ref().is_none_or(|operator| !operator.arity().is_empty()) {
        arguments.push(sugar::zero(span));
    }
    Ok(sugar::apply(function, operator, arguments.into_iter().map(|argument| (argument, span)).collect()))
}

fn form(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.form {
        BuiltIn::Call => application(resolver, usage.parts, usage.span),
        BuiltIn::Case => case(resolver, usage),
        BuiltIn::Fun => fun(resolver, usage),
        BuiltIn::With | BuiltIn::WithInTurn | BuiltIn::WithLazy => with(resolver, usage),
        BuiltIn::Rec | BuiltIn::Fix => rec(resolver, usage),
        BuiltIn::Record => records::of_terms(labelled(resolver, usage, usage.parts, term)?, usage.span),
        BuiltIn::Get => get(resolver, usage),
        BuiltIn::TypeCase => type_case(resolver, usage),
        BuiltIn::Cond => cond(resolver, usage),
        BuiltIn::Local => local(resolver, usage),
        BuiltIn::Define
        | BuiltIn::DefineLazy
        | BuiltIn::DefineRec
        | BuiltIn::DefineType
        | BuiltIn::DefineAlias
        | BuiltIn::Input
        | BuiltIn::Print
        | BuiltIn::Test => {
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
            let error = Term::constant(Operator::ERROR, span);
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
    let mut bindings = bindings(resolver, usage, written)?;
    if let (Some(body), 2..) = (body, bindings.len()) {
        let (variables, functions) = group(resolver, bindings)?;
        let Abstractor { binders, body } = resolver.under(variables, |resolver| term(resolver, body))?;
        return Ok(Group::term(binders, functions, body, usage.span));
    }
    let (Some((Declaration { variable, annotation }, value)), None) = (bindings.pop(), bindings.pop()) else {
        return Err(usage.malformed(written.span));
    };
    let outer = resolver.text.binder(variable.span());
    let function = resolver.under(vec![variable], |resolver| term(resolver, value))?;
    let annotation = annotation.map(|(annotation, _)| annotation);
    let Some(body) = body else { return Ok(sugar::recursive(annotation, function, usage.span)) };
    let function = sugar::recursive(annotation, function, written.span);
    let body = resolver.under(vec![outer], |resolver| term(resolver, body))?;
    Ok(Term::new(Operator::Let, [function.into(), body], usage.span))
}

fn group(
    resolver: &mut Resolver<'_>,
    written: Vec<(Declaration, &Tree)>,
) -> Resolved<(Vec<Variable>, Vec<Term>)> {
    let variables = written.iter().map(|(declaration, _)| declaration.variable.clone()).collect();
    resolver.group(variables, |resolver, index| {
        let (declaration, value) = &written[index];
        Ok(sugar::annotate(term(resolver, value)?, declaration.annotation.clone()))
    })
}

/// `{local {definition ...} body}`. Each definition sees all the others.
fn local(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, body] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let (mut variables, mut definitions) = (Vec::new(), Vec::new());
    for tree in written.list().ok_or_else(|| usage.malformed(written.span))? {
        let definition = Usage::of(resolver, tree).filter(|definition| definition.form == BuiltIn::Define);
        let head = definition.as_ref().and_then(|definition| definition.parts.first());
        let name = head.map(|head| head.list().and_then(<[Tree]>::first).unwrap_or(head));
        let name =
            name.filter(|name| is_bindable(usage.text, name)).ok_or_else(|| usage.malformed(tree.span))?;
        variables.push(usage.text.binder(name.span));
        definitions.extend(definition);
    }
    check_distinct(&variables)?;
    let mut values = Vec::new();
    let scope = resolver.under(variables, |resolver| {
        for definition in &definitions {
            values.push(local_value(resolver, definition)?);
        }
        term(resolver, body)
    })?;
    recursive_scope(values, scope, usage.span)
}

/// The value of `{define {f x ...} body}` or `{define x e}`.
fn local_value(resolver: &mut Resolver<'_>, definition: &Usage<'_>) -> Resolved {
    if let Some([_, parameters @ ..]) = definition.parts[0].list() {
        return function(resolver, definition, parameters, &definition.parts[1..]);
    }
    let (declaration, value) = binding(resolver, definition, definition.parts, definition.span)?;
    Ok(sugar::annotate(term(resolver, value)?, declaration.annotation))
}

fn fun(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.parts.split_first().map(|(parameters, rest)| (parameters.list(), rest)) {
        Some((Some(parameters), rest)) => function(resolver, usage, parameters, rest),
        _ => Err(usage.malformed(usage.span)),
    }
}

/// `rest` is the body, after the result's type if there is one.
fn function(resolver: &mut Resolver<'_>, usage: &Usage<'_>, written: &[Tree], mut rest: &[Tree]) -> Resolved {
    let (variables, annotations) = parameters(resolver, usage, written)?;
    let result = take_annotation(resolver, &mut rest)?;
    let [body] = rest else { return Err(usage.malformed(usage.span)) };
    let body = resolver.under(variables, |resolver| Ok(sugar::annotate(term(resolver, body)?, result)))?;
    Ok(sugar::function(annotations, body, usage.span))
}

/// `{case e {pattern e} ...}`
fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [subject, arms @ ..] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let subject = term(resolver, subject)?;
    let Some((if_nil, names, if_cons)) = list_arms(usage.text, arms) else {
        return case_of(resolver, usage, subject, arms, pattern);
    };
    let if_nil = term(resolver, if_nil)?;
    let binders = names.map(|name| usage.text.binder(name)).to_vec();
    resolver.warn_of_repeats(binders.iter());
    let if_cons = resolver.under(binders, |resolver| term(resolver, if_cons))?;
    Ok(sugar::list_case(subject, if_nil, if_cons, usage.span))
}

/// `{type-case T e {{V x ...} e} ... {else e}}`
fn type_case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [written, subject, arms @ ..] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let annotation = Some((annotation(resolver, written)?, written.span));
    let subject = sugar::annotate(term(resolver, subject)?, annotation);
    case_of(resolver, usage, subject, arms, |resolver, usage, tree| flat_pattern(resolver, usage, tree))
}

fn case_of(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    subject: Term,
    arms: &[Tree],
    pattern: fn(&mut Resolver<'_>, &Usage<'_>, &Tree) -> Resolved<Pattern>,
) -> Resolved {
    let mut resolved = Vec::new();
    for arm in arms {
        let Some([written, body]) = arm.list() else { return Err(usage.malformed(arm.span)) };
        let pattern = pattern(resolver, usage, written)?;
        resolved.push(resolver.arm(pattern, |resolver| term(resolver, body))?);
    }
    if resolved.is_empty() {
        Err(usage.malformed(usage.span))
    } else {
        Ok(sugar::case(subject, resolved, usage.span))
    }
}

/// `{cond {test e} ... {else e}}`
fn cond(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let mut otherwise = sugar::error("cond: no matching clause", usage.span);
    let mut clauses = Vec::new();
    for (index, clause) in usage.parts.iter().enumerate() {
        let Some([test, body]) = clause.list() else { return Err(usage.malformed(clause.span)) };
        if word(usage.text, test) == "else" && index + 1 == usage.parts.len() {
            otherwise = term(resolver, body)?;
        } else {
            clauses.push((term(resolver, test)?, term(resolver, body)?, clause.span));
        }
    }
    Ok(clauses
        .into_iter()
        .rfold(otherwise, |rest, (test, body, span)| Term::new(Operator::If, [test, body, rest], span)))
}

/// `{get e x}`
fn get(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.parts {
        [record, label] if label.is_label() => {
            let operator = Operator::Select(records::written_label(usage.text, label.span)?);
            Ok(Term::new(operator, [term(resolver, record)?], usage.span))
        }
        _ => Err(usage.malformed(usage.span)),
    }
}

/// `{print e}`, `{test e e}`, `{input x : T default}`, `{define x e}`, or `{define {f x ...} body}`, which is recursive.
fn item(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved<Item> {
    let mut parts = usage.parts;
    match (&usage.form, parts, parts.first().and_then(Tree::list)) {
        (BuiltIn::Print, [text], _) => Ok(Item::Print(term(resolver, text)?)),
        (BuiltIn::Test, [claim], _) => Ok(Item::Test(term(resolver, claim)?)),
        (BuiltIn::Test, [_, _], _) => {
            Ok(Item::Test(Term::new(Operator::Binary(Binary::Equal), terms(resolver, parts)?, usage.span)))
        }
        (BuiltIn::DefineRec, [_, _, ..], _) => {
            let one = |tree| binding(resolver, usage, Tree::list(tree).unwrap_or_default(), tree.span);
            let written = parts.iter().map(one).collect::<Resolved<_>>()?;
            let (variables, functions) = group(resolver, written)?;
            Ok(Item::group(variables, functions, usage.span))
        }
        (BuiltIn::Input, ..) => match (take_declaration(resolver, usage, &mut parts, usage.span)?, parts) {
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
            Ok(Item::Let(resolver.text.binder(name.span), sugar::recursive(None, body, usage.span)))
        }
        (BuiltIn::Define | BuiltIn::DefineLazy, ..) => {
            let (Declaration { variable, annotation }, value) = binding(resolver, usage, parts, usage.span)?;
            let item = if usage.form == BuiltIn::Define { Item::Let } else { Item::LetLazy };
            Ok(item(variable, sugar::annotate(term(resolver, value)?, annotation)))
        }
        _ => Err(usage.malformed(usage.span)),
    }
}
