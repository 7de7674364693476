//! The terms on which the laws are checked, and what the laws want to know about each.

use std::cell::OnceCell;

use super::agreement::Outcomes;
use super::reduction::{Reduction, State};
use super::typing::Split;
use super::{measure, sets};
use crate::abt::{Form, Operator, Strategy, Term, Type, View, free_variables};
use crate::dynamics::{self, Extension, Settings};
use crate::generate::{self, Fragment, Recipe};
use crate::limits::Limits;
use crate::statics;
use crate::syntax::{Notation, print_term};

#[derive(Clone, Copy, Debug)]
pub struct Population {
    /// All of TAPL's set of this depth.
    pub depth: usize,
    /// All closed terms of the whole language up to this size, by value and by name.
    pub size: usize,
    /// This many larger ones.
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
        let fragment = [Fragment::E, Fragment::Arith, Fragment::Fae].get(dice.usize(..12)).copied();
        let (fragment, recursion) = (fragment.unwrap_or(Fragment::Full), dice.bool());
        let recipe = Recipe { fragment, strategy, size: RANDOM_SIZE, recursion, inputs: false };
        let term = generate::term(self.seed, index as u64, &recipe);
        if dice.usize(..4) > 0 {
            return (term, strategy);
        }
        let stranger = generate::term(
            dice.u64(..),
            0,
            &Recipe { size: 2, ..Recipe { fragment: Fragment::Full, ..recipe } },
        );
        let places = places(&term);
        (graft(&term, &places[dice.usize(..places.len())].0, stranger), strategy)
    }
}

/// Each subterm that another could replace, with the path to it. That leaves out the function of a `rec`.
pub fn places(term: &Term) -> Vec<(Vec<usize>, &Term)> {
    let mut places = Vec::new();
    let mut pending = vec![(Vec::new(), term, true)];
    while let Some((path, term, replaceable)) = pending.pop() {
        let inside = match term.view() {
            View::Rec(..) => false,
            View::Ascribe(..) => replaceable,
            _ => true,
        };
        for (index, argument) in term.arguments().iter().enumerate() {
            pending.push(([&path[..], &[index]].concat(), &argument.body, inside));
        }
        places.extend(replaceable.then_some((path, term)));
    }
    places
}

/// The term with `subterm` at the end of the path.
pub fn graft(term: &Term, path: &[usize], subterm: Term) -> Term {
    let Some((&index, rest)) = path.split_first() else { return subterm };
    dynamics::replace(term, index, graft(&term.arguments()[index].body, rest, subterm))
}

/// A closed term. What is costly to find out is found once, when a law first asks.
pub struct Specimen {
    pub term: Term,
    pub strategy: Strategy,
    /// Its most general type, if it has one.
    pub typed: Option<Type>,
    pub reduction: Reduction,
    rule: Option<Extension>,
    with_wrong: OnceCell<Reduction>,
    outcomes: OnceCell<Outcomes>,
    pub splits: OnceCell<Vec<Split>>,
}

/// The steps for which one term is followed.
pub const FUEL: usize = 500;

impl Specimen {
    pub fn new(term: Term, strategy: Strategy, rule: Option<Extension>) -> Specimen {
        let typed = statics::infer(&[], &term).ok();
        let reduction = Reduction::of(&term, settings(strategy), rule);
        let (with_wrong, outcomes, splits) = Default::default();
        Specimen { term, strategy, typed, reduction, rule, with_wrong, outcomes, splits }
    }

    pub fn settings(&self) -> Settings {
        settings(self.strategy)
    }

    /// Its reduction when there are rules for `wrong` too.
    pub fn with_wrong(&self) -> &Reduction {
        let rules = self.rule.into_iter().chain([Extension::Wrong]);
        self.with_wrong.get_or_init(|| Reduction::of(&self.term, self.settings(), rules))
    }

    pub fn outcomes(&self) -> &Outcomes {
        self.outcomes.get_or_init(|| Outcomes::of(&self.term, self.settings()))
    }

    pub fn splits(&self) -> &[Split] {
        self.splits.get_or_init(|| Split::all(&self.term))
    }

    /// Smaller closed terms that are like it, the smallest first: it or one of its first reducts, with a
    /// subterm replaced by a part of that subterm or by a tiny term.
    pub fn smaller(&self) -> Vec<Term> {
        const REDUCTS: usize = 4;
        let tiny: Vec<Term> = sets::terms(2).into_iter().filter(|term| term.size() <= 2).collect();
        let mut terms = Vec::new();
        for State { term, .. } in self.reduction.states.iter().take(REDUCTS) {
            for (path, subterm) in places(term) {
                let room = (self.term.size() + subterm.size()).saturating_sub(term.size());
                let parts = measure::nodes(subterm).chain(&tiny).filter(|part| part.size() < room);
                terms.extend(parts.map(|part| graft(term, &path, part.clone())));
            }
        }
        terms.retain(|term| free_variables(term).is_empty());
        terms.sort_by_key(Term::size);
        terms
    }

    /// Whether one of its operators is of this kind.
    pub fn has(&self, kind: impl Fn(&Operator) -> bool) -> bool {
        measure::nodes(&self.term)
            .any(|node| matches!(node.form(), Form::Operation(operator, _) if kind(operator)))
    }
}

fn settings(strategy: Strategy) -> Settings {
    Settings { strategy, limits: Limits { fuel: Some(FUEL as u64), memory: 64 << 20, ..Limits::default() } }
}

/// A term as a counterexample's reason shows it.
pub fn quoted(term: &Term) -> String {
    format!("`{}`", print_term(term, Notation::Infix))
}
