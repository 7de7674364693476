//! α-equivalence: whether two terms differ only in their choice of bound variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Abstractor, Form, Term, Variable};

pub fn alpha_equivalent(left: &Term, right: &Term) -> bool {
    left.size() == right.size() && Pairing::default().terms(left, right)
}

/// Binders that face each other get the same number. Two bound variables agree if their numbers do.
#[derive(Default)]
struct Pairing<'a> {
    left: FxHashMap<&'a Variable, Vec<usize>>,
    right: FxHashMap<&'a Variable, Vec<usize>>,
    binders: usize,
    /// The closed terms that have been found equivalent, by their addresses. A term may be shared by very many paths.
    settled: FxHashSet<[usize; 2]>,
}

impl<'a> Pairing<'a> {
    fn terms(&mut self, left: &'a Term, right: &'a Term) -> bool {
        // A term is equivalent to itself, provided that its free variables mean the same on both sides.
        if left.is(right) && left.free().known().is_some_and(|free| free.iter().all(|x| self.variables(x, x)))
        {
            return true;
        }
        let pair = [left, right].map(Term::address);
        if self.settled.contains(&pair) {
            return true;
        }
        let equivalent = match (left.form(), right.form()) {
            (Form::Variable(x), Form::Variable(y)) => self.variables(x, y),
            (Form::Operation(first, these), Form::Operation(second, those)) => {
                first.canonical() == second.canonical()
                    && these.iter().zip(those).all(|(this, that)| self.abstractors(this, that))
            }
            _ => false,
        };
        let is_closed = |term: &Term| term.free().known().is_some_and(|free| free.is_empty());
        if equivalent && is_closed(left) && !left.arguments().is_empty() {
            self.settled.insert(pair);
        }
        equivalent
    }

    fn variables(&self, x: &Variable, y: &Variable) -> bool {
        let left = self.left.get(x).and_then(|numbers| numbers.last());
        let right = self.right.get(y).and_then(|numbers| numbers.last());
        left == right && (left.is_some() || x == y)
    }

    fn abstractors(&mut self, left: &'a Abstractor, right: &'a Abstractor) -> bool {
        for (x, y) in left.binders.iter().zip(&*right.binders) {
            self.binders += 1;
            self.left.entry(x).or_default().push(self.binders);
            self.right.entry(y).or_default().push(self.binders);
        }
        let equivalent = self.terms(&left.body, &right.body);
        for (x, y) in left.binders.iter().zip(&*right.binders) {
            self.left.entry(x).or_default().pop();
            self.right.entry(y).or_default().pop();
        }
        equivalent
    }
}
