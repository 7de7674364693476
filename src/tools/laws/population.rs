//! The terms on which the laws are checked.

use super::measure::places;
use super::sets;
use crate::language::abt::{Strategy, Term};
use crate::tools::generate::{self, Fragment, Recipe};

#[derive(Clone, Copy, Debug)]
pub struct Population {
    /// All the terms of TAPL's set of this depth.
    pub depth: usize,
    /// All closed terms of the fragment `full` up to this size, by value and by name.
    pub size: usize,
    /// The number of larger, random terms.
    pub random: usize,
    pub seed: u64,
}

const STRATEGIES: [Strategy; 2] = [Strategy::ByValue, Strategy::ByName];
const RANDOM_SIZE: usize = 30;

impl Population {
    pub(super) fn listed(&self) -> Vec<(Term, Strategy)> {
        let arithmetic = sets::terms(self.depth).into_iter().map(|term| (term, Strategy::ByValue));
        let small = generate::small_terms(self.size, Fragment::Full);
        arithmetic.chain(small.flat_map(|term| STRATEGIES.map(|strategy| (term.clone(), strategy)))).collect()
    }

    /// Most are typed. One in four has had a subterm replaced, which usually leaves it without a type.
    pub(super) fn random_term(&self, index: usize) -> (Term, Strategy) {
        let mut dice = fastrand::Rng::with_seed(self.seed.rotate_left(32) ^ index as u64);
        let strategy = STRATEGIES[dice.usize(..2)];
        // One term in twelve is in each book's fragment.
        let books = [Fragment::E, Fragment::Arith, Fragment::Fae];
        let fragment = *books.get(dice.usize(..12)).unwrap_or(&Fragment::All);
        let recursion = dice.bool();
        let recipe =
            Recipe { fragment, strategy, size: RANDOM_SIZE, recursion, inputs: false, effects: true };
        let term = generate::term(self.seed, index as u64, &recipe);
        if dice.usize(..4) > 0 {
            return (term, strategy);
        }
        let tiny = Recipe { size: 2, fragment: Fragment::All, effects: false, ..recipe };
        let replacement = generate::term(dice.u64(..), 0, &tiny);
        let places = places(&term);
        (term.with_part(&places[dice.usize(..places.len())].0, replacement), strategy)
    }
}
