//! The names that curly forms bind, and the types that annotate them. There are no terms in these parts.

use super::arity;
use super::tree::{Datum, Quote, Tree};
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{Type, Variable};
use crate::language::source::Span;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::text::Text;

/// `x` or `x : T`.
pub struct Declaration {
    pub variable: Variable,
    pub annotation: Option<(Type, Span)>,
}

/// Takes `: T` off the front of `parts`, if it is there.
pub fn take_annotation(resolver: &mut Resolver<'_>, parts: &mut &[Tree]) -> Resolved<Option<(Type, Span)>> {
    match *parts {
        [colon, written, rest @ ..] if word(resolver.text, colon) == ":" => {
            *parts = rest;
            Ok(Some((annotation(resolver, written)?, written.span)))
        }
        _ => Ok(None),
    }
}

/// Takes `x` or `x : T` off the front of `parts`, which stand in the brackets at `span`.
pub fn take_declaration(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    parts: &mut &[Tree],
    span: Span,
) -> Resolved<Declaration> {
    match parts.split_off_first() {
        Some(name) if is_bindable(usage.text, name) => Ok(Declaration {
            variable: usage.text.binder(name.span),
            annotation: take_annotation(resolver, parts)?,
        }),
        other => Err(usage.malformed(other.map_or(span, |tree| tree.span))),
    }
}

/// `x e` or `x : T e`
pub fn binding<'a>(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    mut parts: &'a [Tree],
    span: Span,
) -> Resolved<(Declaration, &'a Tree)> {
    match (take_declaration(resolver, usage, &mut parts, span)?, parts) {
        (declaration, [value]) => {
            let arity = arity::of_function(resolver, value);
            resolver.scope.arities.extend(arity.map(|arity| (declaration.variable.clone(), arity)));
            Ok((declaration, value))
        }
        _ => Err(usage.malformed(span)),
    }
}

/// `{x e}` or `{{x e} ...}`
pub fn bindings<'a>(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    tree: &'a Tree,
) -> Resolved<Vec<(Declaration, &'a Tree)>> {
    let mut one = |tree: &'a Tree| binding(resolver, usage, tree.list().unwrap_or_default(), tree.span);
    match tree.list() {
        Some(several) if several.first().is_none_or(|first| first.list().is_some()) => {
            several.iter().map(one).collect()
        }
        _ => Ok(vec![one(tree)?]),
    }
}

/// Any number of `x`, `x : T` and `[x : T]`.
pub fn parameters(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    mut written: &[Tree],
) -> Resolved<(Vec<Variable>, Vec<Option<Type>>)> {
    // A function without parameters has one that it ignores.
    if written.is_empty() {
        return Ok((vec![Variable::fresh("_", usage.head)], vec![Some(Type::unit())]));
    }
    let mut parameters = Vec::new();
    while let Some(next) = written.first() {
        let Declaration { variable, annotation } = match next.list() {
            None => take_declaration(resolver, usage, &mut written, next.span)?,
            Some(mut inner)
                if inner.len() == 1 || (inner.len() == 3 && word(usage.text, &inner[1]) == ":") =>
            {
                written = &written[1..];
                take_declaration(resolver, usage, &mut inner, next.span)?
            }
            Some(_) => return Err(usage.malformed(next.span)),
        };
        parameters.push((variable, annotation.map(|(annotation, _)| annotation)));
    }
    Ok(parameters.into_iter().unzip())
}

pub fn annotation(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    nested_annotation(resolver, tree, 1)
}

/// A flat `(T T ... -> T)` is a deep type, so the depth is counted on the way down.
fn nested_annotation(resolver: &mut Resolver<'_>, tree: &Tree, depth: usize) -> Resolved<Type> {
    let text = resolver.text;
    let parts = tree.list().unwrap_or_default();
    // A list has a level for each part before its `-> T`, and at least one.
    let depth = depth + parts.len().saturating_sub(2).max(1);
    check_depth(depth - 1, tree.span)?;
    let mut part = |tree| nested_annotation(resolver, tree, depth);
    let is_arrow = |tree| ["->", "−>", "→"].contains(&word(text, tree));
    let is_star = |tree| ["*", "∗", "×"].contains(&word(text, tree));
    match parts {
        [first, star, second] if is_star(star) => Ok(Type::product(part(first)?, part(second)?)),
        [arrow, result] if is_arrow(arrow) => Ok(Type::arrow(Type::unit(), part(result)?)),
        [parameters @ .., arrow, result] if is_arrow(arrow) => {
            let mut parameters = parameters.iter().filter(|parameter| !is_arrow(parameter));
            parameters.try_rfold(part(result)?, |to, from| Ok(Type::arrow(part(from)?, to)))
        }
        [head, fields @ ..]
            if let kind @ ("record" | "variant") = word(text, head)
                && let Some(fields) = typed_fields(text, fields) =>
        {
            let field = |(label, written): (Span, _)| {
                Ok((records::written_label(text, label)?, label, part(written)?))
            };
            let fields = fields.into_iter().map(field).collect::<Resolved<_>>()?;
            if kind == "record" {
                records::of_types(fields)
            } else {
                resolver.variant_type(fields, tree.span)
            }
        }
        [name, arguments @ ..] if !word(text, name).is_empty() => {
            let arguments = arguments.iter().map(part).collect::<Resolved<_>>()?;
            resolver.named_type(name.span, arguments)
        }
        _ => resolver.named_type(type_variable(text, tree).unwrap_or(tree.span), Vec::new()),
    }
}

/// The label and the type of each `(x : T)`, if they are all of that form.
pub fn typed_fields<'t>(text: Text<'_>, fields: &'t [Tree]) -> Option<Vec<(Span, &'t Tree)>> {
    let field = |field: &'t Tree| match field.list()? {
        [label, colon, written] if label.is_label() && word(text, colon) == ":" => {
            Some((label.span, written))
        }
        _ => None,
    };
    fields.iter().map(field).collect()
}

/// If the tree is `'a` or `''a`: its span with the quotes.
pub fn type_variable(text: Text<'_>, tree: &Tree) -> Option<Span> {
    let Datum::Quoted(Quote::Plain, inner) = &tree.datum else { return None };
    let is_comparable = matches!(&inner.datum, Datum::Quoted(Quote::Plain, name) if is_bindable(text, name));
    (is_bindable(text, inner) || is_comparable).then_some(tree.span)
}
