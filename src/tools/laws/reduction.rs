//! Everything that a term steps to, by every derivation of the structural dynamics. With the books' rules
//! that is one sequence; with a funny rule it is a tree.

use std::mem;

use crate::language::abt::{Term, View};
use crate::semantics::{Demand, Extension, Rewriter, RunSettings, Store, Transition, is_wrong};

/// The steps for which one term is followed.
pub const FUEL: usize = 500;
/// Substitution can double a term at each step. One that has grown past this is not followed.
const LARGEST: usize = 20_000;

pub struct Reduction {
    /// The first is the term itself.
    pub states: Vec<State>,
    /// Whether every sequence was followed to its end.
    pub complete: bool,
}

pub struct State {
    pub term: Term,
    pub store: Store,
    /// The index of the state that stepped to this one.
    pub parent: Option<usize>,
    /// The number of steps from the first.
    pub distance: usize,
    pub is_value: bool,
    /// Each derivable step, and its result.
    pub steps: Vec<(Transition, Term)>,
}

impl Reduction {
    pub fn of(term: &Term, settings: RunSettings, rules: impl IntoIterator<Item = Extension>) -> Reduction {
        let mut rewriter = Rewriter::new(settings, rules);
        let mut states: Vec<State> = Vec::new();
        let mut pending = vec![(term.clone(), Store::default(), None)];
        while let Some((term, store, parent)) = pending.pop() {
            if states.len() > FUEL || term.size() > LARGEST {
                return Reduction { states, complete: false };
            }
            rewriter.store = store;
            let is_value = rewriter.is_value(&term, Demand::Whole);
            let (Ok(is_value), Ok(steps)) = (is_value, rewriter.structural_steps(&term, Demand::Whole))
            else {
                return Reduction { states, complete: false };
            };
            let results: Vec<Term> = steps.iter().map(Transition::result).collect();
            for (step, result) in steps.iter().zip(&results).rev() {
                let mut store = rewriter.store.clone();
                step.instruction.change.iter().for_each(|change| store.change(change));
                pending.push((result.clone(), store, Some(states.len())));
            }
            let distance = parent.map_or(0, |parent: usize| states[parent].distance + 1);
            let steps = steps.into_iter().zip(results).collect();
            states.push(State {
                term,
                store: mem::take(&mut rewriter.store),
                parent,
                distance,
                is_value,
                steps,
            });
        }
        Reduction { states, complete: true }
    }

    pub fn normal_forms(&self) -> impl Iterator<Item = &State> {
        self.states.iter().filter(|state| state.steps.is_empty())
    }

    pub fn stuck(&self) -> Option<&State> {
        self.normal_forms().find(|state| state.is_stuck())
    }

    pub fn goes_wrong(&self) -> bool {
        self.normal_forms().any(|state| is_wrong(&state.term))
    }
}

impl State {
    /// TAPL 3.5.15, with PFPL's `error` as another way to finish.
    fn is_stuck(&self) -> bool {
        let finished =
            self.is_value || is_wrong(&self.term) || matches!(self.term.bare().view(), View::Error(_));
        self.steps.is_empty() && !finished
    }
}
