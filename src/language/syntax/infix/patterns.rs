//! The patterns of the infix notation. One in a `case` becomes a pattern of the core. One that follows `let`, or is a
//! parameter, cannot fail to match, and stands for projections:
//!
//! ```text
//! let (x, {a = y}) = e        let p = (e : ? * {a : ?}); let x = fst p; let q = snd p; let y = q.a
//! ```

use super::tree::{Phrase, Tree};
use super::types::{annotation, labelled, variant_parts};
use crate::language::abt::{Constructor, Field, Operator, Pattern, PatternForm, Term, Type, Variable};
use crate::language::source::Span;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::resolver::{Resolved, Resolver};
use crate::language::syntax::{records, refusals};

pub fn pattern(resolver: &mut Resolver<'_>, tree: &Tree) -> Resolved<Pattern> {
    let span = tree.span;
    let form = match &*tree.phrase {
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
        _ => return Err(refusals::annotated_pattern(span)),
    };
    Ok(Pattern { form, span })
}

fn all(resolver: &mut Resolver<'_>, trees: &[Tree]) -> Resolved<Vec<Pattern>> {
    trees.iter().map(|tree| pattern(resolver, tree)).collect()
}

/// If the arms are just `[]` and `x :: y`, in either order: the first's body, the two names, and the second's body.
pub fn list_arms(arms: &[(Tree, Tree)]) -> Option<(&Tree, [Span; 2], &Tree)> {
    let [first, second] = arms else { return None };
    [(first, second), (second, first)].into_iter().find_map(|((nil, if_nil), (cons, if_cons))| {
        let (Phrase::List(none), Phrase::Core("::", _, parts)) = (&*nil.phrase, &*cons.phrase) else {
            return None;
        };
        let fits = none.is_empty() && parts.iter().all(|part| matches!(*part.phrase, Phrase::Name));
        fits.then(|| (if_nil, [parts[0].span, parts[1].span], if_cons))
    })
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
    let mut unpacker = Unpacker { value, parts: Vec::new(), needs_annotation: false };
    let whole = binder(resolver, tree);
    let shape = unpacker.unpack(resolver, tree, &whole)?;
    resolver.warn_of_repeats(unpacker.parts.iter().map(|(variable, _)| variable));
    Ok(Unpacking { whole, annotation: unpacker.needs_annotation.then_some(shape), parts: unpacker.parts })
}

struct Unpacker {
    value: Span,
    parts: Vec<(Variable, Term)>,
    needs_annotation: bool,
}

impl Unpacker {
    /// Adds the parts of `whole`, and gives its type as far as the pattern tells it.
    fn unpack(&mut self, resolver: &mut Resolver<'_>, tree: &Tree, whole: &Variable) -> Resolved<Type> {
        match &*tree.phrase {
            Phrase::Name => Ok(Type::Hole),
            Phrase::Ascribe(inner, written) => {
                let shape = self.unpack(resolver, inner, whole)?;
                if shape != Type::Hole {
                    let checked = Term::new(
                        Operator::Ascribe(shape),
                        [Term::variable(whole.clone(), self.value)],
                        inner.span,
                    );
                    self.parts.push((Variable::fresh("_", inner.span), checked));
                }
                self.needs_annotation = true;
                annotation(resolver, written)
            }
            Phrase::Tuple(parts) => {
                check_depth(parts.len(), tree.span)?;
                self.tuple(resolver, parts, whole, tree.span)
            }
            Phrase::Record(fields) => {
                self.needs_annotation = true;
                let mut types = Vec::new();
                for (label, at, part) in labelled(resolver, fields, |_, part| Ok(part))? {
                    let variable = self.project(
                        binder(resolver, part),
                        Operator::Select(label.clone()),
                        whole,
                        tree.span,
                    );
                    types.push((label, at, self.unpack(resolver, part, &variable)?));
                }
                records::of_types(types)
            }
            _ => Err(refusals::refutable(tree.span)),
        }
    }

    /// `(a, b, c)` is `(a, (b, c))`.
    fn tuple(
        &mut self,
        resolver: &mut Resolver<'_>,
        parts: &[Tree],
        whole: &Variable,
        span: Span,
    ) -> Resolved<Type> {
        let (first, others) = match parts {
            [first, others @ ..] if !others.is_empty() => (first, others),
            _ => return self.unpack(resolver, &parts[0], whole),
        };
        let [fst, snd] =
            [0, 1].map(|index| Operator::Project(Field { constructor: Constructor::PAIR, index }));
        let left = self.project(binder(resolver, first), fst, whole, span);
        let left_type = self.unpack(resolver, first, &left)?;
        let right = if let [last] = others { binder(resolver, last) } else { Variable::fresh("_", span) };
        let right = self.project(right, snd, whole, span);
        Ok(Type::product(left_type, self.tuple(resolver, others, &right, span)?))
    }

    fn project(&mut self, part: Variable, projection: Operator, whole: &Variable, span: Span) -> Variable {
        let value = Term::new(projection, [Term::variable(whole.clone(), self.value)], span);
        self.parts.push((part.clone(), value));
        part
    }
}

/// The variable for the value that a pattern matches. It has no name, unless the pattern is one.
fn binder(resolver: &Resolver<'_>, tree: &Tree) -> Variable {
    match &*tree.phrase {
        Phrase::Name => resolver.text.binder(tree.span),
        Phrase::Ascribe(inner, _) => binder(resolver, inner),
        _ => Variable::fresh("_", tree.span),
    }
}
