//! The names that curly forms bind, and the types that annotate them. There are no terms in these parts.

use super::tree::Tree;
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{Type, Variable};
use crate::language::source::Span;
use crate::language::syntax::lexer::Text;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::scope::Resolved;
use crate::language::syntax::sugar;

/// `x` or `x : T`.
pub struct Declaration {
    pub variable: Variable,
    pub annotation: Option<(Type, Span)>,
}

/// Takes `: T` off the front of `parts`, if it is there.
pub fn take_annotation(text: Text<'_>, parts: &mut &[Tree]) -> Resolved<Option<(Type, Span)>> {
    match *parts {
        [colon, written, rest @ ..] if word(text, colon) == ":" => {
            *parts = rest;
            Ok(Some((annotation(text, written)?, written.span)))
        }
        _ => Ok(None),
    }
}

/// Takes `x` or `x : T` off the front of `parts`, which stand in the brackets at `span`.
pub fn take_declaration(usage: &Usage<'_>, parts: &mut &[Tree], span: Span) -> Resolved<Declaration> {
    match parts.split_off_first() {
        Some(name) if is_bindable(usage.text, name) => Ok(Declaration {
            variable: usage.text.binder(name.span),
            annotation: take_annotation(usage.text, parts)?,
        }),
        other => Err(usage.malformed(other.map_or(span, |tree| tree.span))),
    }
}

/// `x e` or `x : T e`
pub fn binding<'a>(
    usage: &Usage<'_>,
    mut parts: &'a [Tree],
    span: Span,
) -> Resolved<(Declaration, &'a Tree)> {
    match (take_declaration(usage, &mut parts, span)?, parts) {
        (declaration, [value]) => Ok((declaration, value)),
        _ => Err(usage.malformed(span)),
    }
}

/// `{x e}` or `{{x e} ...}`
pub fn bindings<'a>(usage: &Usage<'_>, tree: &'a Tree) -> Resolved<Vec<(Declaration, &'a Tree)>> {
    let one = |tree: &'a Tree| binding(usage, tree.list().unwrap_or_default(), tree.span);
    match tree.list() {
        Some(several) if several.first().is_none_or(|first| first.list().is_some()) => {
            several.iter().map(one).collect()
        }
        _ => Ok(vec![one(tree)?]),
    }
}

/// Any number of `x`, `x : T` and `[x : T]`.
pub fn parameters(usage: &Usage<'_>, mut written: &[Tree]) -> Resolved<(Vec<Variable>, Vec<Option<Type>>)> {
    // A function without parameters takes a number and ignores it.
    if written.is_empty() {
        return Ok((vec![Variable::fresh("_", usage.head)], vec![None]));
    }
    let mut parameters = Vec::new();
    while let Some(next) = written.first() {
        let Declaration { variable, annotation } = match next.list() {
            None => take_declaration(usage, &mut written, next.span)?,
            Some(mut inner)
                if inner.len() == 1 || (inner.len() == 3 && word(usage.text, &inner[1]) == ":") =>
            {
                written = &written[1..];
                take_declaration(usage, &mut inner, next.span)?
            }
            Some(_) => return Err(usage.malformed(next.span)),
        };
        parameters.push((variable, annotation.map(|(annotation, _)| annotation)));
    }
    Ok(parameters.into_iter().unzip())
}

pub fn annotation(text: Text<'_>, tree: &Tree) -> Resolved<Type> {
    nested_annotation(text, tree, 1)
}

/// A flat `(T T ... -> T)` is a deep type, so the depth is counted on the way down.
fn nested_annotation(text: Text<'_>, tree: &Tree, depth: usize) -> Resolved<Type> {
    let parts = tree.list().unwrap_or_default();
    // A list has a level for each part before its `-> T`, and at least one.
    let depth = depth + parts.len().saturating_sub(2).max(1);
    check_depth(depth - 1, tree.span)?;
    let part = |tree| nested_annotation(text, tree, depth);
    let is_arrow = |tree| ["->", "−>", "→"].contains(&word(text, tree));
    match parts {
        [listof, element] if word(text, listof) == "listof" => Ok(Type::list(part(element)?)),
        [first, star, second] if ["*", "∗", "×"].contains(&word(text, star)) => {
            Ok(Type::product(part(first)?, part(second)?))
        }
        [arrow, result] if is_arrow(arrow) => Ok(Type::arrow(Type::Num, part(result)?)),
        [parameters @ .., arrow, result] if is_arrow(arrow) => {
            let mut parameters = parameters.iter().filter(|parameter| !is_arrow(parameter));
            parameters.try_rfold(part(result)?, |to, from| Ok(Type::arrow(part(from)?, to)))
        }
        _ => sugar::named_type(text.at(tree.span), tree.span, "`(listof T)`, `(T * T)` and `(T -> T)`"),
    }
}
