//! An S-expression goes in; a term comes out.
//!
//! ```text
//! {+ a b c}    plus(plus(a; b); c)
//! {first e}    case(e; error; x.xs.x)
//! {f}          ap(f; triv)
//! ```

use super::arity;
use super::cases::{case, cond, type_case};
use super::data::{accessor, accessor_function};
use super::declarations::{Declaration, annotation, bindings};
use super::definitions::{function, local};
use super::forms::{BuiltIn, FORMS};
use super::patterns::labelled;
use super::tree::{Datum, Tree};
use super::usage::{Usage, built_in, constant, is_bindable, word};
use crate::language::abt::{Abstractor, Binary, Group, Literal, Operator, Term, Variable};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::messages::unsupported;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, within_limit};
use crate::language::syntax::sugar;

pub fn term(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let span = tree.span;
    let resolved = match &tree.datum {
        Datum::Number => Ok(Term::literal(resolver.number(span), span)),
        Datum::String => resolver.string(span).map(|text| Term::literal(text, span)),
        Datum::Quoted(..) => Err(scope_errors::quote(span)),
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

pub fn terms(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Term>> {
    trees.iter().map(|tree| term(resolver, tree)).collect()
}

fn name(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved {
    let (word, span) = (resolver.text.at(tree.span), tree.span);
    if let Some(later) = resolver.scope.only_later(word)
        && BuiltIn::named(word).is_some_and(|form| !form.is_for_effects())
    {
        return Err(scope_errors::built_in_or_later(later, span));
    }
    if let Some(accessor) = accessor(&resolver.scope, word).filter(|_| built_in(resolver, tree).is_none()) {
        return Ok(accessor_function(accessor, word, span));
    }
    let Some(form) = built_in(resolver, tree) else {
        let is_unbound = resolver.scope.find(word).is_none() && !resolver.scope.is_open;
        return match unsupported::racket_name(word, span).filter(|_| is_unbound) {
            Some(refusal) => Err(refusal),
            None => resolver.variable(span, FORMS.iter().map(|(word, _)| *word)),
        };
    };
    if let Some(operator) = constant(&form) {
        return Ok(Term::constant(operator.clone(), span));
    }
    if let Some(arity) = arity_as_function(&form) {
        let usage = Usage { text: resolver.text, form, head: span, parts: &[], span };
        let applied = |operands| operation(&usage, operands).expect("it has that many operands");
        return Ok(sugar::as_function(arity, span, applied));
    }
    Err(Diagnostic::rejected(format!("`{word}` is built in, and is not a value"), span, "").help(format!(
        "it stands first in its brackets, `{}`; to pass it on, wrap that in a `fun`",
        form.pattern(word)
    )))
}

/// If the form evaluates all its operands, so that it can be a function: how many it has.
fn arity_as_function(form: &BuiltIn) -> Option<usize> {
    match form {
        BuiltIn::Core(Operator::If | Operator::Ifz) => None,
        BuiltIn::Core(operator) => Some(operator.arity().len()),
        BuiltIn::First | BuiltIn::Rest | BuiltIn::IsEmpty => Some(1),
        _ => None,
    }
}

fn ascription(resolver: &mut Resolver<'_>, inner: &Tree, written: &Tree, span: Span) -> Resolved {
    let operator = Operator::Ascribe(annotation(resolver, written)?);
    Ok(Term::new(operator, [term(resolver, inner)?], span))
}

/// `{f}` passes `()`, unless `f` is a constructor without fields.
fn application(resolver: &mut Resolver<'_>, parts: &[Tree], span: Span) -> Resolved {
    let Some((head, arguments)) = parts.split_first() else {
        return Err(Diagnostic::rejected("expected a term, found empty brackets", span, "")
            .help("the empty list is `empty`"));
    };
    let operator = matches!(head.datum, Datum::Name).then(|| resolver.operator(head.span)).flatten();
    let word = word(resolver.text, head);
    let function = if word.is_empty() { term(resolver, head)? } else { name(resolver, head)? };
    let wanted = operator.as_ref().map(|operator| operator.arity().len());
    let wanted = wanted.or(accessor(&resolver.scope, word).map(|_| 1)).or(resolver.scope.find_arity(word));
    arity::check_call(
        resolver,
        head.span,
        wanted.or(arity::of_function(resolver, head)),
        arguments.len(),
        span,
    );
    let mut arguments = terms(resolver, arguments)?;
    if arguments.is_empty() && operator.as_ref().is_none_or(|operator| !operator.arity().is_empty()) {
        arguments.push(sugar::unit(span));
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
        | BuiltIn::Test => Err(usage.misplaced()),
        BuiltIn::Try => handler(resolver, usage),
        BuiltIn::Variant => variant(resolver, usage),
        BuiltIn::Core(_)
        | BuiltIn::And
        | BuiltIn::Or
        | BuiltIn::List
        | BuiltIn::Sequence
        | BuiltIn::First
        | BuiltIn::Rest
        | BuiltIn::IsEmpty => {
            let operands = terms(resolver, usage.parts)?;
            arity::check_call(
                resolver,
                usage.head,
                arity_as_function(&usage.form),
                operands.len(),
                usage.span,
            );
            operation(usage, operands).ok_or_else(|| usage.malformed(usage.span))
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
        (BuiltIn::Sequence, [before @ .., last]) => {
            Some(sugar::sequence(before.to_vec(), last.clone(), span))
        }
        (BuiltIn::List, _) => Some(sugar::list(operands, span)),
        (BuiltIn::First | BuiltIn::Rest | BuiltIn::IsEmpty, [list]) => {
            let [head, tail] = ["x", "xs"].map(|name| Variable::fresh(name, span));
            let remark = format!("`{}` is given an empty list", usage.text.at(usage.head));
            let error = Term::constant(Operator::Error(Some(remark.into())), span);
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
        const ADVICE: &str = "a function that calls itself is bound by `rec` or `letrec`";
        let own_use = |fault| scope_errors::own_use(fault, usage.text, variable.name(), ADVICE);
        values.push(sugar::annotate(term(resolver, value).map_err(own_use)?, annotation));
        if in_turn {
            resolver.scope.enter(&variable);
        }
        variables.push(variable);
    }
    if in_turn {
        variables.iter().for_each(|variable| resolver.scope.leave(variable));
    } else {
        resolver.warn_of_repeats(variables.iter());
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
    resolver.scope.arities.extend(arity::of_function(resolver, value).map(|arity| (outer.clone(), arity)));
    let function = resolver.under(vec![variable], |resolver| term(resolver, value))?;
    let annotation = annotation.map(|(annotation, _)| annotation);
    let Some(body) = body else { return Ok(sugar::recursive(annotation, function, usage.span)) };
    let function = sugar::recursive(annotation, function, written.span);
    let body = resolver.under(vec![outer], |resolver| term(resolver, body))?;
    Ok(Term::new(Operator::Let, [function.into(), body], usage.span))
}

pub fn group(
    resolver: &mut Resolver<'_>,
    written: Vec<(Declaration, &Tree)>,
) -> Resolved<(Vec<Variable>, Vec<Term>)> {
    let variables = written.iter().map(|(declaration, _)| declaration.variable.clone()).collect();
    resolver.group(variables, |resolver, index| {
        let (declaration, value) = &written[index];
        Ok(sugar::annotate(term(resolver, value)?, declaration.annotation.clone()))
    })
}

fn fun(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.parts.split_first().map(|(parameters, rest)| (parameters.list(), rest)) {
        Some((Some(parameters), rest)) => function(resolver, usage, parameters, rest),
        _ => Err(usage.malformed(usage.span)),
    }
}

/// `{try e catch e}` or `{try e catch x e}`
fn handler(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let (body, catch, text, handler) = match usage.parts {
        [body, catch, handler] => (body, catch, None, handler),
        [body, catch, text, handler] if is_bindable(usage.text, text) => {
            (body, catch, Some(text.span), handler)
        }
        _ => return Err(usage.malformed(usage.span)),
    };
    if word(usage.text, catch) != "catch" {
        return Err(usage.malformed(catch.span));
    }
    resolver.handler(body, text, handler, term, usage.span)
}

/// `{variant l e}`
fn variant(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    match usage.parts {
        [label, inner] if label.is_label() => {
            let constructor = resolver.variant(&records::written_label(usage.text, label.span)?);
            Ok(Term::new(Operator::Construct(constructor), [term(resolver, inner)?], usage.span))
        }
        _ => Err(usage.malformed(usage.span)),
    }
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
