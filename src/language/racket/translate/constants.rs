//! Constants. Each compound one is made once, so that it keeps its identity. Most go into the pool.

use rustc_hash::FxHashSet;

use super::pool::{Pool, encode};
use super::{Translator, effect};
use crate::language::abt::{Item, Literal, Procedure, Term};
use crate::language::racket::build::{construct, number, operate};
use crate::language::racket::syntax::{Datum, Number, Syntax};
use crate::language::racket::tree::VariantId;
use crate::language::source::Span;
use crate::language::syntax::sugar;

impl Translator<'_> {
    pub(super) fn constant(&mut self, syntax: &Syntax, span: Span) -> Term {
        let mut words = Vec::new();
        let mut parts = || Vec::from_iter(syntax.parts().iter().map(|part| self.constant(part, span)));
        let made = match &syntax.datum {
            Datum::Number(Number::Integer(integer)) => {
                return construct("Integer", [number(integer.clone(), span)], span);
            }
            Datum::Number(Number::Float(float)) => {
                return construct("Float", [number(float.to_bits() as i64, span)], span);
            }
            Datum::Boolean(truth) => {
                return construct("Boolean", [Term::literal(Literal::Bool(*truth), span)], span);
            }
            Datum::Character(character) => {
                return construct("Character", [number(u32::from(*character), span)], span);
            }
            Datum::List(elements) if elements.is_empty() => return self.library("null", [], span),
            _ if encode(syntax, &mut words).is_some() => return self.pooled(words, span),
            Datum::Number(Number::Fraction(above, below)) => {
                ("ratio", vec![number(above.clone(), span), number(below.clone(), span)])
            }
            Datum::Symbol(_) | Datum::Keyword(_) | Datum::String(_) => {
                ("symbol", vec![sugar::text(syntax.word(), span)])
            }
            Datum::List(_) => ("of_list", vec![sugar::list(parts(), span)]),
            Datum::Dotted(_) => {
                let mut parts = parts();
                ("ending_in", vec![parts.remove(0), sugar::list(parts, span)])
            }
            Datum::Vector(_) => ("constant_vector", vec![sugar::list(parts(), span)]),
            Datum::Box(_) => ("constant_box", parts()),
        };
        let term = self.library(made.0, made.1, span);
        let variable = self.hoist("constant", term);
        Term::variable(variable, span)
    }

    fn pooled(&mut self, words: Vec<String>, span: Span) -> Term {
        let index = self.pool.add(words);
        operate(
            Procedure::Index,
            [Term::variable(self.pool.variable.clone(), span), number(index, span)],
            span,
        )
    }

    /// Tells the printer the name and the number of fields of each variant.
    pub(super) fn declare_variants(&mut self) -> Option<Item> {
        let (variants, mut words) = (&self.program.variants, Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let number = VariantId(index).number(variants);
            words.extend([
                format!("n{number}"),
                format!("s{}", variant.constructor.name()),
                format!("n{}", variant.fields.len()),
                "(3".to_owned(),
            ]);
        }
        words.push(format!("({}", variants.len()));
        let all = (!variants.is_empty()).then(|| self.pooled(words, Span::NOWHERE))?;
        Some(effect(self.library("declare_variants", [all], Span::NOWHERE)))
    }

    /// The definition of the pool, unless that is empty.
    pub(super) fn decode_pool(&mut self) -> Vec<Item> {
        let Pool { variable, words, .. } = std::mem::replace(&mut self.pool, Pool::new());
        let used = FxHashSet::from_iter(words.iter().flat_map(|word| word.chars()));
        let Some(separator) =
            ('\n'..=char::MAX).find(|candidate| !used.contains(candidate)).filter(|_| !words.is_empty())
        else {
            return Vec::new();
        };
        let texts = [separator.to_string(), words.join(&separator.to_string())]
            .map(|text| sugar::text(&text, Span::NOWHERE));
        vec![Item::Let(variable, self.library("decode", texts, Span::NOWHERE))]
    }
}
