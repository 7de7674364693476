//! The patterns of the infix notation. One in a `case` becomes a pattern of the core. One that follows `let`, or is a
//! parameter, cannot fail to match, and stands for projections:
//!
//! ```text
//! let (x, {a = y}) = e        let p = e; let x = fst p; let q : {a : ?} = snd p; let y = q.a
//! ```

use super::tree::{Phrase, Tree};
use super::types::{annotation, labelled, variant_parts};
use crate::language::abt::{
    Abstractor, Constructor, DataKind, Datatype, Field, Operator, Pattern, PatternForm, Term, Type, Variable,
};
use crate::language::source::Span;
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolve::records;
use crate::language::syntax::resolve::resolver::{Resolved, Resolver, check_variables};
use crate::language::syntax::sugar;

pub fn pattern(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Pattern> {
    let span = tree.span;
    let form = match &*tree.phrase {
        Phrase::Name if is_nil(resolver, tree) => PatternForm::Construct(Constructor::NIL, Vec::new()),
        Phrase::Name => return resolver.named_pattern(span, Vec::new(), span),
        Phrase::Applied(parts) => {
            let arguments = all(resolver, &parts[1..])?;
            return resolver.named_pattern(parts[0].span, arguments, span);
        }
        Phrase::Number => PatternForm::Literal(resolver.number(span)),
        Phrase::String => PatternForm::Literal(resolver.string(span)?),
        Phrase::Core(_, Operator::Literal(truth), _) => PatternForm::Literal(truth.clone()),
        Phrase::Core(_, Operator::Construct(cons), parts) => {
            PatternForm::Construct(*cons, all(resolver, parts)?)
        }
        Phrase::List(elements) => {
            let elements = all(resolver, elements)?;
            return resolver.list_pattern(elements, span);
        }
        Phrase::Tuple(parts) => {
            let parts = all(resolver, parts)?;
            return resolver.nested_pattern(Constructor::PAIR, parts, span);
        }
        Phrase::Record(fields) => return records::of_patterns(labelled(resolver, fields, pattern)?, span),
        Phrase::Variant(fields) => {
            let (label, inner) = variant_parts(resolver, fields)?;
            PatternForm::Construct(resolver.variant(&label), vec![pattern(resolver, inner)?])
        }
        _ => return Err(scope_errors::annotated_pattern(span)),
    };
    Ok(Pattern { form, span })
}

fn all(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Pattern>> {
    trees.iter().map(|tree| pattern(resolver, tree)).collect()
}

fn is_nil(resolver: &Resolver<'_>, name: &Tree) -> bool {
    resolver.text.at(name.span) == "nil" && resolver.scope.find("nil").is_none()
}

/// What a pattern that cannot fail stands for.
pub struct Unpacking {
    /// Stands for the whole value.
    pub whole: Variable,
    /// What the pattern says of that value's type, where its projections would not say as much.
    pub annotation: Option<Type>,
    /// The other variables, each with its value.
    pub parts: Vec<(Variable, Term)>,
}

/// A type error in a projection will be blamed on the `value`.
pub fn unpack(resolver: &mut Resolver<'_>, tree: &Tree, value: Span) -> Resolved<Unpacking> {
    let mut unpacking = Unpacking { whole: binder(resolver, tree), annotation: None, parts: Vec::new() };
    let whole = Term::variable(unpacking.whole.clone(), value);
    unpacking.annotation = add_parts(resolver, tree, &whole, &mut unpacking.parts)?;
    let variables = unpacking.parts.iter().map(|(variable, _)| variable);
    check_variables("this name", variables).map_err(scope_errors::repeated_in_pattern)?;
    Ok(unpacking)
}

type Parts = Vec<(Variable, Term)>;

/// Adds the parts of `whole`, and gives what the pattern says of its type.
fn add_parts(
    resolver: &mut Resolver<'_>,
    tree: &Tree,
    whole: &Term,
    parts: &mut Parts,
) -> Resolved<Option<Type>> {
    let (span, text) = (tree.span, resolver.text);
    let refutable = || scope_errors::refutable(text.at(span), span);
    let (constructor, fields): (_, Vec<&Tree>) = match &*tree.phrase {
        Phrase::Ascribe(inner, written) => {
            if let Some(shape) = add_parts(resolver, inner, whole, parts)? {
                parts.push((
                    Variable::fresh("_", inner.span),
                    sugar::annotate(whole.clone(), Some((shape, inner.span))),
                ));
            }
            return annotation(resolver, written).map(Some);
        }
        // `(a, b, c)` is `(a, (b, c))`, and its projections say all that there is to say of its type.
        Phrase::Tuple(all) => {
            check_depth(all.len(), span)?;
            let (mut rest, (last, others)) = (whole.clone(), all.split_last().expect("a tuple has parts"));
            for (index, first) in others.iter().enumerate() {
                add_part(resolver, first, project(Field::FIRST, &rest, span), whole, parts)?;
                let second = project(Field::SECOND, &rest, span);
                if index + 1 == others.len() {
                    add_part(resolver, last, second, whole, parts)?;
                } else {
                    let unnamed = Variable::fresh("_", span);
                    rest = Term::variable(unnamed.clone(), whole.span());
                    parts.push((unnamed, second));
                }
            }
            return Ok(None);
        }
        Phrase::Name => match resolver.constructor(span) {
            Some(constant) => (constant, Vec::new()),
            None => return Ok(None),
        },
        Phrase::Applied(all) => {
            let name = all[0].span;
            let unknown =
                || scope_errors::no_constructor(text.at(name), name, resolver.scope.constructor_names());
            (resolver.constructor(name).ok_or_else(unknown)?, Vec::from_iter(&all[1..]))
        }
        Phrase::Record(fields) => records::in_order(labelled(resolver, fields, |_, part| Ok(part))?)?,
        Phrase::Variant(fields) => {
            let (label, inner) = variant_parts(resolver, fields)?;
            (Constructor { datatype: Datatype::variant(&[label]), tag: 0 }, vec![inner])
        }
        _ => return Err(refutable()),
    };
    // A bare name may have been meant as a variable, and this message says so.
    if !constructor.is_sole() || matches!(*tree.phrase, Phrase::Name) && !constructor.is_constant() {
        return Err(refutable());
    }
    if fields.len() != constructor.fields().len() {
        return Err(scope_errors::wrong_fields(constructor, fields.len(), span));
    }
    for (field, part) in constructor.fields().zip(fields) {
        add_part(resolver, part, project(field, whole, span), whole, parts)?;
    }
    Ok(Some(constructor.datatype.generic_type().map_parts(|_| Type::Hole)))
}

/// Adds a variable for the part of `whole` that has this value, and then that part's own parts.
fn add_part(
    resolver: &mut Resolver<'_>,
    part: &Tree,
    value: Term,
    whole: &Term,
    parts: &mut Parts,
) -> Resolved<()> {
    let (variable, index) = (binder(resolver, part), parts.len());
    parts.push((variable.clone(), value.clone()));
    let shape = add_parts(resolver, part, &Term::variable(variable, whole.span()), parts)?;
    parts[index].1 = sugar::annotate(value, shape.map(|shape| (shape, part.span)));
    Ok(())
}

/// One field of a type's only constructor. Where the language has no projection for it, a `case` takes it out.
fn project(field @ Field { constructor, index }: Field, whole: &Term, span: Span) -> Term {
    let operator = match constructor.kind() {
        DataKind::BuiltIn => Operator::Project(field),
        DataKind::Record => Operator::Select(constructor.row().labels[index].clone()),
        DataKind::Declared | DataKind::Variant => {
            let names = Vec::from_iter(
                constructor.fields().map(|own| Variable::fresh(if own == field { "x" } else { "_" }, span)),
            );
            let body = Term::variable(names[index].clone(), span);
            return sugar::case(
                whole.clone(),
                vec![(Pattern::flat(constructor, span), Abstractor::new(names, body))],
                span,
            );
        }
    };
    Term::new(operator, [whole.clone()], span)
}

/// The variable for the value that a pattern matches. It has no name, unless the pattern is one.
fn binder(resolver: &Resolver<'_>, tree: &Tree) -> Variable {
    match &*tree.phrase {
        Phrase::Name if resolver.constructor(tree.span).is_none() => resolver.text.binder(tree.span),
        Phrase::Ascribe(inner, _) => binder(resolver, inner),
        _ => Variable::fresh("_", tree.span),
    }
}
