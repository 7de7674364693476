//! Constants. Each compound one is made once, so that it keeps its identity. Most go into a *pool*: one text, which the
//! library's `decode` makes into an array when the program starts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Translator, effect};
use crate::language::abt::{Item, Literal, Origin, Procedure, Term, Variable};
use crate::language::racket::build::{construct, number, operate};
use crate::language::racket::syntax::{Datum, Number, Syntax};
use crate::language::racket::tree::VariantId;
use crate::language::source::Span;
use crate::language::syntax::sugar;

pub struct Pool {
    variable: Variable,
    words: Vec<String>,
    size: usize,
    /// The index of each symbol and string, by its word. Racket too keeps one string for equal literals.
    atoms: FxHashMap<String, usize>,
}

impl Pool {
    pub fn new() -> Pool {
        Pool {
            variable: Variable::supplied(Origin::Library, "constants", Span::NOWHERE),
            words: Vec::new(),
            size: 0,
            atoms: FxHashMap::default(),
        }
    }

    /// Adds a datum, given its words, and gives its index.
    fn add(&mut self, mut words: Vec<String>) -> usize {
        if let [word] = &words[..] {
            let index = *self.atoms.entry(word.clone()).or_insert(self.size);
            if index < self.size {
                return index;
            }
        }
        self.words.append(&mut words);
        self.size += 1;
        self.size - 1
    }
}

/// Whether it is plain that `write` gives the symbol no bars.
fn is_plain(name: &str) -> bool {
    let is_sign = |c: char| "!$%&*+-/:<=>?^_~".contains(c);
    let may_start_number = |c: char| c.is_ascii_digit() || "+-.".contains(c);
    let is_no_number = !name.starts_with(may_start_number) || name.chars().all(is_sign) || name == "...";
    !name.is_empty() && is_no_number && name.chars().all(|c| c.is_alphanumeric() || is_sign(c) || c == '.')
}

/// The words for `decode`, unless the datum holds something that it cannot make.
fn encode(syntax: &Syntax, words: &mut Vec<String>) -> Option<()> {
    let word = match &syntax.datum {
        Datum::Number(Number::Integer(integer)) => format!("n{integer}"),
        Datum::Symbol(name) if is_plain(&name.text) => format!("y{}", name.text),
        Datum::String(text) => format!("s{text}"),
        Datum::Boolean(truth) => format!("b{}", if *truth { 't' } else { 'f' }),
        Datum::List(elements) => {
            elements.iter().try_for_each(|element| encode(element, words))?;
            format!("({}", elements.len())
        }
        _ => return None,
    };
    words.push(word);
    Some(())
}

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
