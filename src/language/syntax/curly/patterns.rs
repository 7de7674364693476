//! The patterns of the curly notation. Each is written as the value that it matches is: `{cons {pair x 0} empty}`.

use super::tree::{Datum, Tree};
use super::usage::{Usage, is_bindable, word};
use crate::language::abt::{Constructor, Literal, Pattern, PatternForm};
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::resolve::patterns::construct;
use crate::language::syntax::resolve::records::{self, Labelled};
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};

pub fn pattern(resolver: &mut Resolver<'_>, usage: &Usage<'_>, tree: &Tree) -> Resolved<Pattern> {
    let span = tree.span;
    let constant = |literal| Ok(Pattern { form: PatternForm::Literal(literal), span });
    let (head, parts) = match &tree.datum {
        Datum::Number => return constant(resolver.number(span)),
        Datum::String => return constant(resolver.string(span)?),
        Datum::Name => (tree, &[][..]),
        Datum::List(parts) => parts.split_first().ok_or_else(|| usage.malformed(span))?,
        Datum::Quoted(..) => return Err(scope_errors::quote(span)),
    };
    if !is_bindable(usage.text, head) {
        return Err(usage.malformed(head.span));
    }
    // Only a constructor hides a built-in word here.
    let built_in = if resolver.operator(head.span).is_some() { "" } else { word(usage.text, head) };
    let is_list = tree.list().is_some();
    if built_in == "record" && is_list {
        return records::of_patterns(
            labelled(resolver, usage, parts, |resolver, part| pattern(resolver, usage, part))?,
            span,
        );
    }
    if let ("variant", [label, inner]) = (built_in, parts)
        && label.is_label()
    {
        let constructor = resolver.variant(&records::written_label(usage.text, label.span)?);
        return construct(constructor, vec![pattern(resolver, usage, inner)?], span);
    }
    let parts = parts.iter().map(|part| pattern(resolver, usage, part)).collect::<Resolved<_>>()?;
    match (built_in, is_list) {
        ("true" | "#t" | "True", false) => constant(Literal::Bool(true)),
        ("false" | "#f" | "False", false) => constant(Literal::Bool(false)),
        ("empty", _) => construct(Constructor::NIL, parts, span),
        ("cons", true) => construct(Constructor::CONS, parts, span),
        ("pair", true) => construct(Constructor::PAIR, parts, span),
        ("list", true) => resolver.list_pattern(parts, span),
        _ => resolver.named_pattern(head.span, parts, span),
    }
}

/// The parts of `{record {x e} ...}`, each resolved by `part`.
pub fn labelled<T>(
    resolver: &mut Resolver<'_>,
    usage: &Usage<'_>,
    fields: &[Tree],
    mut part: impl FnMut(&mut Resolver<'_>, &Tree) -> Resolved<T>,
) -> Resolved<Vec<Labelled<T>>> {
    let field = |field: &Tree| match field.list() {
        Some([label, inner]) if label.is_label() => {
            Ok((records::written_label(usage.text, label.span)?, label.span, part(resolver, inner)?))
        }
        _ => Err(usage.malformed(field.span)),
    };
    fields.iter().map(field).collect()
}
