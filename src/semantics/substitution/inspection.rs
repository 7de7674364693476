//! The operators that look inside their operands: `case`, and the comparisons. A term whose operands are values goes
//! in, and what it finds comes out.
//!
//! By name, a part of an operand may still wait. If the operator gets to such a part, the next step is taken there, in
//! place. So a part is evaluated once for the whole `case`, and only if some pattern looks at it.

use std::cmp::Ordering;
use std::slice::Iter;

use super::rewriter::{Demand, Replacements, Rewriter};
use crate::language::abt::{Abstractor, Pattern, PatternForm, Sort, Strategy, Term, Variable, View};
use crate::semantics::common::items::Outermost;
use crate::semantics::common::order::{outermost_order, work};
use crate::semantics::common::stop::Evaluated;

/// The indices of the arguments that lead from a term to a part of it. They pass over annotations.
pub type Path = Vec<usize>;

pub enum Inspection<T> {
    Found(T),
    /// The operator cannot go on until the part at this path is a value.
    Needs(Path),
    /// No rule applies.
    Stuck,
}

/// The arm that a `case` takes.
pub struct Taken<'a> {
    pub pattern: &'a Pattern,
    pub replacements: Replacements,
    pub body: &'a Term,
}

impl Rewriter<'_> {
    /// The part that a term needs next, if its operands are values and it needs one.
    pub(super) fn needed_part(&mut self, term: &Term) -> Evaluated<Option<Path>> {
        Ok(match term.view() {
            _ if self.strategy == Strategy::ByValue => None,
            View::Case(subject, patterns, arms) => self.first_match(subject, patterns, arms)?.needs(),
            View::Binary(operator, left, right) if operator.row().takes == Sort::Comparable => {
                self.order(left, right)?.needs()
            }
            _ => None,
        })
    }

    pub(super) fn first_match<'a>(
        &mut self,
        subject: &Term,
        patterns: &'a [Pattern],
        arms: &'a [Abstractor],
    ) -> Evaluated<Inspection<Taken<'a>>> {
        for (pattern, Abstractor { binders, body }) in patterns.iter().zip(arms) {
            match self.matches(pattern, subject, &mut vec![0])? {
                Inspection::Found(false) => {}
                Inspection::Found(true) => {
                    let mut replacements = Vec::new();
                    bind(pattern, subject, &mut binders.iter(), &mut replacements);
                    return Ok(Inspection::Found(Taken { pattern, replacements, body }));
                }
                Inspection::Needs(path) => return Ok(Inspection::Needs(path)),
                Inspection::Stuck => break,
            }
        }
        Ok(Inspection::Stuck)
    }

    /// Whether a pattern matches the part at `path`.
    fn matches(&mut self, pattern: &Pattern, part: &Term, path: &mut Path) -> Evaluated<Inspection<bool>> {
        if pattern.is_name() {
            return Ok(Inspection::Found(true));
        }
        if self.waits(part)? {
            return Ok(Inspection::Needs(path.clone()));
        }
        Ok(match (&pattern.form, self.outermost(part)?) {
            (PatternForm::Literal(wanted), Outermost::Constant(found)) if wanted.is_like(&found) => {
                Inspection::Found(*wanted == found)
            }
            (PatternForm::Construct(wanted, patterns), Outermost::Data(found, fields))
                if *wanted == found =>
            {
                for (index, (inner, field)) in patterns.iter().zip(&fields).enumerate() {
                    path.push(index);
                    match self.matches(inner, field, path)? {
                        Inspection::Found(true) => _ = path.pop(),
                        decided => return Ok(decided),
                    }
                }
                Inspection::Found(true)
            }
            (PatternForm::Construct(wanted, _), Outermost::Data(found, _))
                if wanted.datatype == found.datatype =>
            {
                Inspection::Found(false)
            }
            _ => Inspection::Stuck,
        })
    }

    /// The order of the two operands of a comparison. Of two corresponding parts, the left is needed first.
    pub(super) fn order(&mut self, left: &Term, right: &Term) -> Evaluated<Inspection<Ordering>> {
        // The path to the current parts, which is the same from either operand.
        let mut inner: Path = Vec::new();
        // Each pair of parts comes with the length of the path to their parents, and their index in those.
        let mut pending = vec![([left.clone(), right.clone()], 0, None)];
        while let Some((parts, depth_of_parents, index)) = pending.pop() {
            inner.truncate(depth_of_parents);
            inner.extend(index);
            for (side, part) in parts.iter().enumerate() {
                if self.waits(part)? {
                    return Ok(Inspection::Needs([&[side], &inner[..]].concat()));
                }
            }
            let (this, that) = (self.outermost(&parts[0])?, self.outermost(&parts[1])?);
            self.meter.work(work(&this, &that), left.span())?;
            match (outermost_order(&this, &that), this, that) {
                (Some(Ordering::Equal), Outermost::Data(_, these), Outermost::Data(_, those)) => {
                    let pairs = these.into_iter().zip(those).enumerate().rev();
                    pending.extend(pairs.map(|(index, parts)| (parts.into(), inner.len(), Some(index))));
                }
                (Some(Ordering::Equal), ..) => {}
                (decided, ..) => return Ok(decided.map_or(Inspection::Stuck, Inspection::Found)),
            }
        }
        Ok(Inspection::Found(Ordering::Equal))
    }

    /// Whether the part is still unevaluated. By value that never happens, since all the parts of a value are values.
    fn waits(&mut self, part: &Term) -> Evaluated<bool> {
        Ok(self.strategy == Strategy::ByName && !self.is_value(part, Demand::Head)?)
    }

    /// The term with another part at the end of a path.
    pub(super) fn replace_at(&mut self, term: &Term, path: &[usize], part: Term) -> Term {
        let around = Vec::from_iter(along(term, path));
        around
            .into_iter()
            .zip(path)
            .rfold(part, |inner, (outer, index)| self.replace(outer.bare(), *index, inner))
    }
}

impl<T> Inspection<T> {
    pub fn found(self) -> Option<T> {
        if let Inspection::Found(found) = self { Some(found) } else { None }
    }

    fn needs(self) -> Option<Path> {
        if let Inspection::Needs(path) = self { Some(path) } else { None }
    }
}

/// The terms on a path, from `term` itself to the one directly around the path's end.
pub fn along<'a>(mut term: &'a Term, path: &[usize]) -> impl Iterator<Item = &'a Term> {
    path.iter().map(move |index| {
        let inner = &term.bare().arguments()[*index].body;
        std::mem::replace(&mut term, inner)
    })
}

pub fn part_at<'a>(term: &'a Term, path: &[usize]) -> &'a Term {
    path.iter().fold(term, |outer, index| &outer.bare().arguments()[*index].body)
}

/// Pairs each name of a pattern with the part of the value that it matches.
fn bind(pattern: &Pattern, value: &Term, names: &mut Iter<'_, Variable>, replacements: &mut Replacements) {
    if pattern.is_name() {
        replacements.extend(names.next().map(|name| (name.clone(), value.clone())));
    }
    for (part, field) in pattern.parts().iter().zip(value.bare().subterms()) {
        bind(part, field, names, replacements);
    }
}
