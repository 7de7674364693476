//! The forms that choose among arms: `case`, `type-case` and `cond`.

use super::declarations::annotation;
use super::patterns::pattern;
use super::resolve::term;
use super::tree::Tree;
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{Constructor, Datatype, Pattern, PatternForm, Type};
use crate::language::source::{Diagnostic, Span, cite, nearest};
use crate::language::syntax::resolve::patterns::construct;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::sugar;

/// `{case e {pattern e} ...}`
pub fn case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let [subject, arms @ ..] = usage.parts else { return Err(usage.malformed(usage.span)) };
    let subject = term(resolver, subject)?;
    if arms.is_empty() {
        return Err(usage.malformed(usage.span));
    }
    let mut resolved = Vec::new();
    for arm in arms {
        let Some([written, body]) = arm.list() else { return Err(usage.malformed(arm.span)) };
        resolved.push((pattern(resolver, usage, written)?, body));
    }
    resolver.case(subject, resolved, term, usage.span)
}

/// `{type-case T e {{V x ...} e} ... {else e}}`. An arm may also be `{V {x ...} e}`. Every name in it binds.
pub fn type_case(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
    let ([written, subject, arms @ ..], 3..) = (usage.parts, usage.parts.len()) else {
        return Err(usage.malformed(usage.span));
    };
    let examined = annotation(resolver, written)?;
    let datatype = if let Type::Data(datatype, _) = examined { Some(datatype) } else { None };
    let subject = sugar::annotate(term(resolver, subject)?, Some((examined, written.span)));
    let mut resolved = Vec::new();
    for arm in arms {
        resolved.push(match arm.list().unwrap_or_default() {
            [head, body] if word(usage.text, head) == "else" => {
                (Pattern { form: PatternForm::Name, span: head.span }, body)
            }
            [head, body] if word(usage.text, head) == "empty" => {
                (Pattern::flat(Constructor::NIL, head.span), body)
            }
            [whole, body] if let Some([head, names @ ..]) = whole.list() => {
                (flat_pattern(resolver, usage, datatype, head, names, whole.span)?, body)
            }
            [head, whole, body] if let Some(names) = whole.list() => {
                (flat_pattern(resolver, usage, datatype, head, names, head.span.to(whole.span))?, body)
            }
            _ => return Err(usage.malformed(arm.span)),
        });
    }
    datatype.map_or(Ok(()), |datatype| check_variants(datatype, &resolved, usage.head))?;
    resolver.case(subject, resolved, term, usage.span)
}

fn flat_pattern(
    resolver: &Resolver<'_>,
    usage: &Usage<'_>,
    datatype: Option<Datatype>,
    head: &Tree,
    names: &[Tree],
    span: Span,
) -> Resolved<Pattern> {
    if let Some(wrong) = [head].into_iter().chain(names).find(|part| !is_bindable(usage.text, part)) {
        return Err(usage.malformed(wrong.span));
    }
    let names = names.iter().map(|name| Pattern { form: PatternForm::Name, span: name.span }).collect();
    // The type tells the constructor, even where a variable hides its name.
    let is_named = |constructor: &Constructor| constructor.name() == word(usage.text, head);
    let in_scope = resolver.constructor(head.span);
    let of_type = || datatype.into_iter().flat_map(Datatype::constructors).find(is_named);
    match in_scope.filter(|named| Some(named.datatype) == datatype).or_else(of_type) {
        Some(constructor) => construct(constructor, names, span),
        None if let (Some(datatype), None) = (datatype, in_scope) => Err(no_variant(usage, datatype, head)),
        None => resolver.named_pattern(head.span, names, span),
    }
}

fn no_variant(usage: &Usage<'_>, datatype: Datatype, head: &Tree) -> Diagnostic {
    let (name, of) = (word(usage.text, head), usage.text.at(usage.parts[0].span));
    let unknown =
        Diagnostic::rejected(format!("{} is not a variant of {}", cite(name), cite(of)), head.span, "");
    match nearest(name, datatype.constructors().map(Constructor::name)) {
        _ if datatype == Datatype::List => {
            unknown.help("the arms for a list are `[empty e]` and `[(cons x xs) e]`")
        }
        Some(meant) => unknown.help(format!("did you mean {}?", cite(meant))),
        None => unknown,
    }
}

/// Says in the words of `type-case` what the type checker would say of the `case`.
fn check_variants(datatype: Datatype, arms: &[(Pattern, &Tree)], head: Span) -> Resolved<()> {
    let mut has_arm = vec![false; datatype.constructors().len()];
    for (pattern, _) in arms {
        match pattern.form {
            PatternForm::Construct(constructor, _) if constructor.datatype == datatype => {
                has_arm[constructor.tag] = true
            }
            _ => return Ok(()),
        }
    }
    let Some(missing) = datatype.constructors().find(|constructor| !has_arm[constructor.tag]) else {
        return Ok(());
    };
    let name = if missing == Constructor::NIL { "empty" } else { missing.name() };
    Err(Diagnostic::rejected(
        format!("this `type-case` has no arm for {}", cite(name)),
        head,
        "it must cover every variant",
    )
    .help("add that arm, or a last one that starts with `else`"))
}

/// `{cond {test e} ... {else e}}`
pub fn cond(resolver: &mut Resolver<'_>, usage: &Usage<'_>) -> Resolved {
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
    Ok(sugar::conditionals(clauses, otherwise))
}
