//! Patterns. The names in them are left out: the arm's abstractor binds one variable for each, from left to right.

use std::hash::{Hash, Hasher};

use super::{Constructor, DataKind, Literal};
use crate::language::source::Span;

/// Equality of patterns ignores their spans.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub form: PatternForm,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PatternForm {
    /// A name or `_`, which matches anything.
    Name,
    Literal(Literal),
    /// A constructor with a pattern for each field. A record's fields are in the order in which they print.
    Construct(Constructor, Vec<Pattern>),
}

impl Pattern {
    /// `C x y ...`
    pub fn flat(constructor: Constructor, span: Span) -> Pattern {
        let names = constructor.fields().map(|_| Pattern { form: PatternForm::Name, span });
        Pattern { form: PatternForm::Construct(constructor, names.collect()), span }
    }

    pub fn parts(&self) -> &[Pattern] {
        if let PatternForm::Construct(_, parts) = &self.form { parts } else { &[] }
    }

    pub fn is_name(&self) -> bool {
        self.form == PatternForm::Name
    }

    /// Whether any part of it is a variant, `<l = p>`.
    pub fn has_variant(&self) -> bool {
        matches!(self.form, PatternForm::Construct(constructor, _) if constructor.kind() == DataKind::Variant)
            || self.parts().iter().any(Pattern::has_variant)
    }

    /// The number of variables that the pattern binds.
    pub fn names(&self) -> usize {
        if self.is_name() { 1 } else { self.parts().iter().map(Pattern::names).sum() }
    }

    /// How many of its parts look at a value: all but the names.
    pub fn tests(&self) -> usize {
        if self.is_name() { 0 } else { 1 + self.parts().iter().map(Pattern::tests).sum::<usize>() }
    }

    /// The same pattern, as if all of it had been written at `span`.
    pub fn moved_to(&self, span: Span) -> Pattern {
        let form = match &self.form {
            PatternForm::Construct(constructor, parts) => {
                PatternForm::Construct(*constructor, parts.iter().map(|part| part.moved_to(span)).collect())
            }
            simple => simple.clone(),
        };
        Pattern { form, span }
    }
}

/// Whether these are `[]` and `x :: xs`, for which every notation has a form of its own.
pub fn are_list_arms(patterns: &[Pattern]) -> bool {
    let is_flat = |pattern: &Pattern, wanted: Constructor| match &pattern.form {
        PatternForm::Construct(own, parts) => *own == wanted && parts.iter().all(Pattern::is_name),
        PatternForm::Name | PatternForm::Literal(_) => false,
    };
    matches!(patterns, [nil, cons] if is_flat(nil, Constructor::NIL) && is_flat(cons, Constructor::CONS))
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.form == other.form
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.form.hash(state);
    }
}
