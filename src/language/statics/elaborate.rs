//! Elaboration: an item's term goes in, once its equations are solved, and the typed term comes out.
//!
//! A few forms are *overloaded*: what they do depends on a type. The typed term has that type at each of them.
//!
//! | Form | What the typed term has |
//! |---|---|
//! | `e.x` | the type of `e`, which tells where the field lies |
//! | `a == b`, `compare a b` | the type of `a`, if it is data |
//! | `<l = e>`, and the pattern `<l = p>` | the type of the variant or of the subject, and that type's constructor for `l` |
//!
//! One term may stand at several places of a program, as a linked library does, and have another type at each. So the
//! term is rebuilt place by place. The rules have listed the overloaded forms in the order in which they end in the
//! text, and this walk meets them in the same order.

use std::iter::Peekable;
use std::{mem, vec};

use super::checker::{Checker, Inferred};
use super::coverage::check_coverage;
use super::export::sketch;
use super::solver::{Former, TypeId};
use crate::language::abt::{Constructor, Form, Item, Operator, Pattern, PatternForm, Term, Type, View};

type Overloaded = Peekable<vec::IntoIter<(Term, TypeId)>>;

impl Checker {
    pub fn elaborate(&mut self, item: &Item) -> Inferred<Item> {
        let mut overloaded = mem::take(&mut self.overloaded).into_iter().peekable();
        let Some(term) = item.term() else { return Ok(item.clone()) };
        let typed = self.typed_term(term, &mut overloaded)?;
        assert!(overloaded.peek().is_none(), "the rules visit a term's parts in the order of the text");
        Ok(item.with_term(|_| typed))
    }

    /// Parts that do not change are shared with the original.
    fn typed_term(&mut self, term: &Term, overloaded: &mut Overloaded) -> Inferred<Term> {
        if overloaded.peek().is_none() {
            return Ok(term.clone());
        }
        let mut changed = None;
        for index in term.written_order() {
            let part = &term.arguments()[index].body;
            let typed = self.typed_term(part, overloaded)?;
            if !typed.is(part) {
                changed.get_or_insert_with(|| term.arguments().to_vec())[index].body = typed;
            }
        }
        let rebuilt = match (changed, term.form()) {
            (Some(arguments), Form::Operation(operator, _)) => {
                Term::new(operator.clone(), arguments, term.span())
            }
            _ => term.clone(),
        };
        match overloaded.next_if(|(next, _)| next.is(term)) {
            Some((_, found)) => self.resolve_overloading(rebuilt, found),
            None => Ok(rebuilt),
        }
    }

    /// Not inlined, since its locals would enlarge each frame of the recursion.
    #[inline(never)]
    fn resolve_overloading(&mut self, term: Term, found: TypeId) -> Inferred<Term> {
        let with_operator = |operator| Term::new(operator, term.arguments().to_vec(), term.span());
        let settled = match term.view() {
            View::Construct(written, _) => {
                with_operator(Operator::Construct(self.constructor_at(written, found)))
            }
            View::Case(_, written, _) => {
                let patterns = Vec::from_iter(written.iter().map(|pattern| self.pattern_at(pattern, found)));
                self.warnings.extend(check_coverage(term.span(), &patterns, self.notation)?);
                with_operator(Operator::Case(patterns.into()))
            }
            _ => term.clone(),
        };
        Ok(settled.with_used_at(match sketch(&mut self.solver, found) {
            // Values of these types are compared without knowing which it is.
            Type::Num | Type::Str | Type::Bool => None,
            data => Some(data),
        }))
    }

    fn constructor_at(&mut self, written: Constructor, found: TypeId) -> Constructor {
        match self.solver.former(found) {
            Former::Data(datatype, _) if datatype != written.datatype => {
                datatype.tagged(written.label()).expect("only a variant may be of another type")
            }
            _ => written,
        }
    }

    fn pattern_at(&mut self, pattern: &Pattern, found: TypeId) -> Pattern {
        let PatternForm::Construct(written, parts) = &pattern.form else { return pattern.clone() };
        let constructor = self.constructor_at(*written, found);
        let mut arguments = Vec::from_iter(self.solver.former(found).parts().into_iter().map(Some));
        let mut typed = Vec::new();
        for (field, part) in constructor.fields().zip(parts) {
            let of_field = self.solver.declared(field.declared_type(), &mut arguments);
            typed.push(self.pattern_at(part, of_field));
        }
        Pattern { form: PatternForm::Construct(constructor, typed), span: pattern.span }
    }
}
