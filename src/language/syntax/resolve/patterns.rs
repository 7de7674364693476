//! Patterns in every notation: what a name in one means, and the variables that an arm binds.

use super::resolver::{Resolved, Resolver, check_variables};
use crate::language::abt::{Constructor, Operator, Pattern, PatternForm, Term, Variable};
use crate::language::source::Span;
use crate::language::syntax::messages::scope_errors;
use crate::language::syntax::nesting::check_depth;
use crate::language::syntax::sugar;

impl Resolver<'_> {
    /// The constructor that the name at `span` stands for, if it does.
    pub fn constructor(&self, name: Span) -> Option<Constructor> {
        if let Some(Operator::Construct(constructor)) = self.operator(name) {
            Some(constructor)
        } else {
            None
        }
    }

    /// A name in an arm, with any patterns after it. It is a constructor if one of that name is in scope.
    pub fn named_pattern(&self, name: Span, parts: Vec<Pattern>, span: Span) -> Resolved<Pattern> {
        let word = self.text.at(name);
        match self.constructor(name) {
            Some(constructor) => construct(constructor, parts, span),
            _ if !parts.is_empty() || name != span => {
                Err(scope_errors::no_constructor(word, name, self.scope.constructor_names()))
            }
            _ if word.starts_with(char::is_uppercase) => {
                Err(scope_errors::capital_in_pattern(word, name, self.scope.constructor_names()))
            }
            _ => Ok(Pattern { form: PatternForm::Name, span }),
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

    /// A `case`, from each arm's pattern and the syntax tree of its body. `term` resolves a body.
    pub fn case<Tree>(
        &mut self,
        subject: Term,
        arms: Vec<(Pattern, &Tree)>,
        term: fn(&mut Resolver<'_>, &Tree) -> Resolved,
        span: Span,
    ) -> Resolved {
        let (mut patterns, bodies): (Vec<Pattern>, Vec<&Tree>) = arms.into_iter().unzip();
        self.share_default_type(&mut patterns);
        self.pattern_levels = 0;
        let mut resolved = Vec::new();
        for (pattern, body) in patterns.into_iter().zip(bodies) {
            let binders = self.binders_of(&pattern)?;
            resolved.push((pattern, self.under(binders, |resolver| term(resolver, body))?));
        }
        Ok(sugar::case(subject, resolved, span))
    }

    /// A variable for each name in the pattern. No name may come twice.
    pub fn binders_of(&self, pattern: &Pattern) -> Resolved<Vec<Variable>> {
        let (mut binders, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(part) = pending.pop() {
            binders.extend(part.is_name().then(|| self.text.binder(part.span)));
            pending.extend(part.parts().iter().rev());
        }
        check_variables("this name", &binders).map_err(scope_errors::repeated_in_pattern)?;
        Ok(binders)
    }
}

pub fn construct(constructor: Constructor, parts: Vec<Pattern>, span: Span) -> Resolved<Pattern> {
    if parts.len() != constructor.fields().len() {
        return Err(scope_errors::wrong_fields(constructor, parts.len(), span));
    }
    Ok(Pattern { form: PatternForm::Construct(constructor, parts), span })
}
