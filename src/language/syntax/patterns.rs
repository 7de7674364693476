//! Patterns in every notation: what a name in one means, and the variables that an arm binds.

use super::nesting::check_depth;
use super::refusals;
use super::resolver::{Resolved, Resolver, repeat};
use crate::language::abt::{Abstractor, Constructor, Operator, Pattern, PatternForm, Variable};
use crate::language::source::Span;

impl Resolver<'_> {
    /// A name with any patterns after it. It is a constructor if one of that name is in scope, and otherwise binds.
    pub fn named_pattern(&self, name: Span, parts: Vec<Pattern>, span: Span) -> Resolved<Pattern> {
        let word = self.text.at(name);
        match self.operator(name) {
            Some(Operator::Construct(constructor)) => construct(constructor, parts, span),
            _ if parts.is_empty() && name == span => Ok(Pattern { form: PatternForm::Name, span }),
            _ => Err(refusals::no_constructor(word, name, self.scope.constructor_names())),
        }
    }

    /// `[p, q]` is `p :: q :: []`.
    pub fn list_pattern(&mut self, mut elements: Vec<Pattern>, span: Span) -> Resolved<Pattern> {
        elements.push(Pattern::flat(Constructor::NIL, span));
        self.nested_pattern(Constructor::CONS, elements, span)
    }

    /// Groups the parts to the right, as `(p, q, r)` is `(p, (q, r))`.
    pub fn nested_pattern(
        &mut self,
        constructor: Constructor,
        parts: Vec<Pattern>,
        span: Span,
    ) -> Resolved<Pattern> {
        self.pattern_levels += parts.len() - 1;
        check_depth(self.pattern_levels, span)?;
        let joined =
            |rest, first| Pattern { form: PatternForm::Construct(constructor, vec![first, rest]), span };
        Ok(parts.into_iter().rev().reduce(joined).expect("there is a part"))
    }

    /// Resolves the body of an arm, in the scope of its pattern's names.
    pub fn arm(
        &mut self,
        pattern: Pattern,
        body: impl FnOnce(&mut Self) -> Resolved,
    ) -> Resolved<(Pattern, Abstractor)> {
        self.pattern_levels = 0;
        let mut binders = Vec::new();
        self.add_binders(&pattern, &mut binders);
        if let Some((first, second)) = repeat(binders.iter()) {
            return Err(refusals::repeated("this name", second.name(), first.span(), second.span())
                .help("a pattern cannot ask for two parts to be equal; compare them with `==` in the arm"));
        }
        binders.iter().for_each(|binder| self.doubt_pattern_name(binder, &pattern));
        Ok((pattern, self.under(binders, body)?))
    }

    fn add_binders(&self, pattern: &Pattern, binders: &mut Vec<Variable>) {
        if pattern.is_name() {
            binders.push(self.text.binder(pattern.span));
        }
        pattern.parts().iter().for_each(|part| self.add_binders(part, binders));
    }
}

pub fn construct(constructor: Constructor, parts: Vec<Pattern>, span: Span) -> Resolved<Pattern> {
    if parts.len() != constructor.fields().len() {
        return Err(refusals::wrong_fields(constructor, parts.len(), span));
    }
    Ok(Pattern { form: PatternForm::Construct(constructor, parts), span })
}
