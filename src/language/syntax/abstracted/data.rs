//! The types, patterns and declarations of the abstract notation. There are no terms in these parts.
//!
//! ```text
//! data(sum(tree('a); Leaf; Node(tree('a); 'a; tree('a))))
//! type(point; record(field[x](num); field[y](num)))
//! ```

use super::resolve::literal;
use super::tree::{Head, Tree};
use crate::language::abt::{Constructor, Item, Label, Pattern, PatternForm, Type};
use crate::language::source::{Diagnostic, Span};
use crate::language::syntax::resolve::patterns::construct;
use crate::language::syntax::resolve::records::{self, Labelled};
use crate::language::syntax::resolve::resolver::{Resolved, Resolver};
use crate::language::syntax::resolve::types::{TypeHead, WrittenAlternative};
use crate::language::syntax::text::Text;

pub fn malformed(tree: &Tree, shape: &str) -> Diagnostic {
    Diagnostic::rejected("this is malformed", tree.span, "").help(format!("write `{shape}`"))
}

/// The word and the arguments of `word(a; b)`, if the tree has no index and binds nothing.
pub fn call<'a, 't>(text: Text<'a>, tree: &'t Tree) -> Option<(&'a str, Vec<&'t Tree>)> {
    Some((text.at(tree.name()?), tree.plain_arguments()?))
}

/// The parts of `record(a; field[x](b))`, each resolved by `part`.
pub fn labelled<T>(
    resolver: &mut Resolver<'_>,
    fields: &[&Tree],
    mut part: impl FnMut(&mut Resolver<'_>, &Tree) -> Resolved<T>,
) -> Resolved<Vec<Labelled<T>>> {
    let mut resolved = Vec::new();
    for (index, &field) in fields.iter().enumerate() {
        let (label, inner) = match (&field.head, field.plain_arguments().as_deref()) {
            (Head::Name(word, Some(label)), Some(&[inner])) if resolver.text.at(*word) == "field" => {
                (Some(label_index(label)?), inner)
            }
            _ => (None, field),
        };
        resolved.push((records::label(resolver.text, label, index)?, field.span, part(resolver, inner)?));
    }
    Ok(resolved)
}

/// The `x` of `field[x]` or `get[x]`.
pub fn label_index(index: &Tree) -> Resolved<Span> {
    match index.head {
        Head::Number => Ok(index.span),
        _ if index.name() == Some(index.span) => Ok(index.span),
        _ => Err(malformed(index, "[x]` or `[1]")),
    }
}

pub fn annotation(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Type> {
    let Some((word, parts)) = call(resolver.text, tree) else {
        return resolver.named_type(tree.span, Vec::new());
    };
    let is_declared = resolver.scope.find_type(word).is_some();
    if word == "record" && !is_declared {
        return records::of_types(labelled(resolver, &parts, annotation)?);
    }
    if word == "variant" && !is_declared {
        let alternatives = labelled(resolver, &parts, annotation)?;
        return resolver.variant_type(alternatives, tree.span);
    }
    let arguments: Vec<Type> =
        parts.iter().map(|part| annotation(resolver, part)).collect::<Resolved<_>>()?;
    match (word, &arguments[..]) {
        ("arr", [from, to]) if !is_declared => Ok(Type::arrow(from.clone(), to.clone())),
        ("prod", [first, second]) if !is_declared => Ok(Type::product(first.clone(), second.clone())),
        _ => resolver.named_type(tree.name().unwrap_or(tree.span), arguments),
    }
}

/// The label and the argument of `inj[l](p)`.
fn injection<'t>(text: Text<'_>, tree: &'t Tree) -> Option<(Label, &'t Tree)> {
    let (Head::Name(word, Some(index)), Some(&[inner])) = (&tree.head, tree.plain_arguments().as_deref())
    else {
        return None;
    };
    let label = records::written_label(text, label_index(index).ok()?).ok()?;
    (text.at(*word) == "inj").then_some((label, inner))
}

pub fn pattern(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Pattern> {
    let span = tree.span;
    if let Some(constant) = literal(resolver, tree)? {
        return Ok(Pattern { form: PatternForm::Literal(constant), span });
    }
    if let Some((label, inner)) = injection(resolver.text, tree) {
        return construct(resolver.variant(&label), vec![pattern(resolver, inner)?], span);
    }
    let (Some(name), Some((word, parts))) = (tree.name(), call(resolver.text, tree)) else {
        return Err(malformed(tree, "C(p; ...)"));
    };
    let word = if resolver.operator(name).is_some() { "" } else { word };
    if word == "record" && name != span {
        return records::of_patterns(labelled(resolver, &parts, pattern)?, span);
    }
    let parts = parts.iter().map(|part| pattern(resolver, part)).collect::<Resolved<_>>()?;
    match word {
        "triv" => construct(Constructor::unit(), parts, span),
        "nil" => construct(Constructor::NIL, parts, span),
        "cons" if name != span => construct(Constructor::CONS, parts, span),
        "pair" if name != span => construct(Constructor::PAIR, parts, span),
        _ => resolver.named_pattern(name, parts, span),
    }
}

/// `data(sum(head; C(T; ...); ...); ...)`
pub fn data(resolver: &mut Resolver<'_>, sums: &[&Tree]) -> Resolved<Item> {
    const SHAPE: &str = "sum(t('a); C(T; ...); ...)";
    let (mut heads, mut bodies) = (Vec::new(), Vec::new());
    for sum in sums {
        match call(resolver.text, sum) {
            Some(("sum", mut parts)) if !parts.is_empty() => {
                heads.push(head(resolver.text, parts.remove(0))?);
                bodies.push(parts);
            }
            _ => return Err(malformed(sum, SHAPE)),
        }
    }
    resolver.declare_data(&heads, |resolver, index| {
        let mut alternatives = Vec::new();
        for body in &bodies[index] {
            let (name, fields) =
                body.name().zip(body.plain_arguments()).ok_or_else(|| malformed(body, SHAPE))?;
            let fields = fields.iter().map(|field| annotation(resolver, field)).collect::<Resolved<_>>()?;
            alternatives.push(WrittenAlternative { name, fields, labels: Vec::new() });
        }
        Ok(alternatives)
    })
}

/// `t('a; 'b)`
pub fn head(text: Text<'_>, tree: &Tree) -> Resolved<TypeHead> {
    let is_variable = |part: &&Tree| text.at(part.span).starts_with('\'');
    match tree.name().zip(tree.plain_arguments()) {
        Some((name, parts)) if parts.iter().all(is_variable) => {
            Ok(TypeHead { name, parameters: parts.iter().map(|part| part.span).collect() })
        }
        _ => Err(malformed(tree, "t('a; ...)")),
    }
}
