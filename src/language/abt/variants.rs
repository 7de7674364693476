//! Variants where the type checker is not at hand to tell their types: in an untyped program, and in a printed one.

use rustc_hash::FxHashSet;

use super::{
    Constructor, DataKind, Datatype, Form, Item, Label, Operator, Pattern, PatternForm, Program, Term, Type,
    View,
};

impl Program {
    /// The variants' constructors in all its terms and patterns.
    pub fn variants(&self) -> Vec<Constructor> {
        let mut found = Vec::new();
        let mut terms = Vec::from_iter(self.items.iter().filter_map(Item::term));
        while let Some(term) = terms.pop() {
            terms.extend(term.subterms());
            let mut patterns = match term.view() {
                View::Case(_, patterns, _) => Vec::from_iter(patterns),
                _ => Vec::new(),
            };
            while let Some(pattern) = patterns.pop() {
                patterns.extend(pattern.parts());
                found.extend(variant_of(pattern));
            }
            found.extend(built_variant(term));
        }
        found
    }

    /// For a program that has no type: all its variants get one type, so that the label alone decides a match.
    pub fn with_variants_merged(mut self) -> Program {
        let label = |variant: Constructor| variant.label().clone();
        let mut seen = FxHashSet::default();
        let labels: Vec<Label> =
            self.variants().into_iter().map(label).filter(|label| seen.insert(label.clone())).collect();
        if !labels.is_empty() {
            let merged = Datatype::variant(&labels);
            let change = |variant| merged.tagged(&label(variant)).expect("it has every label");
            self.items =
                self.items.iter().map(|item| item.with_term(|term| changed(term, &change))).collect();
        }
        self
    }
}

fn variant_of(pattern: &Pattern) -> Option<Constructor> {
    let PatternForm::Construct(constructor, _) = pattern.form else { return None };
    (constructor.kind() == DataKind::Variant).then_some(constructor)
}

fn built_variant(term: &Term) -> Option<Constructor> {
    let View::Construct(constructor, _) = term.view() else { return None };
    (constructor.kind() == DataKind::Variant).then_some(constructor)
}

fn changed(term: &Term, change: &impl Fn(Constructor) -> Constructor) -> Term {
    let inside = term.map_arguments(|part| changed(part, change));
    let operator = match (built_variant(term), term.form()) {
        (Some(variant), _) => Operator::Construct(change(variant)),
        (_, Form::Operation(Operator::Case(patterns), _)) => {
            Operator::Case(patterns.iter().map(|pattern| changed_pattern(pattern, change)).collect())
        }
        _ => return inside,
    };
    Term::new(operator, inside.arguments().to_vec(), term.span())
}

fn changed_pattern(pattern: &Pattern, change: &impl Fn(Constructor) -> Constructor) -> Pattern {
    let PatternForm::Construct(constructor, parts) = &pattern.form else { return pattern.clone() };
    let parts = parts.iter().map(|part| changed_pattern(part, change)).collect();
    Pattern {
        form: PatternForm::Construct(variant_of(pattern).map_or(*constructor, change), parts),
        span: pattern.span,
    }
}

/// A typed term with an annotation that gives all the labels: on each variant, and on each subject that holds one.
pub fn with_variant_types(term: &Term) -> Term {
    let annotated = |inner: Term, of: &Type| {
        let span = inner.span();
        Term::new(Operator::Ascribe(only_variants(of)), [inner], span)
    };
    let is_annotated = |term: &Term| matches!(term.view(), View::Ascribe(_, written) if only_variants(written) != Type::Hole);
    let inside = |term: &Term| term.map_arguments(with_variant_types);
    match (term.view(), term.used_at()) {
        (View::Ascribe(inner, _), _) if is_annotated(term) && built_variant(inner).is_some() => {
            term.with_part(&[0], inside(inner))
        }
        (View::Case(..), Some(of)) => {
            let case = inside(term);
            let subject = &case.arguments()[0].body;
            if is_annotated(subject) {
                case.clone()
            } else {
                case.with_part(&[0], annotated(subject.clone(), of))
            }
        }
        (View::Construct(..), Some(of)) => annotated(inside(term), of),
        _ => inside(term),
    }
}

/// The type with a hole for each part that holds no variant type.
fn only_variants(of: &Type) -> Type {
    let inside = of.map_parts(only_variants);
    let is_variant = matches!(of, Type::Data(datatype, _) if datatype.row().kind == DataKind::Variant);
    if is_variant || inside.parts().iter().any(|part| **part != Type::Hole) { inside } else { Type::Hole }
}
