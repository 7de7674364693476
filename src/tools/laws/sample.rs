//! One term, and what the laws want to know about it.

use std::cell::OnceCell;

use super::answers::{Answers, answers};
use super::measure::places;
use super::reduction::{FUEL, Reduction, State};
use super::split::Split;
use super::{measure, sets};
use crate::language::abt::{Form, Operator, Strategy, Term, Type, View, free_variables};
use crate::language::limits::Limits;
use crate::language::statics;
use crate::semantics::{Extension, RunSettings};

/// Little memory, so that a term which doubles a string at each step is soon given up.
const MEMORY: usize = 64 << 20;

/// A closed term. What is costly to find out is found once, when a law first asks.
pub struct Sample {
    pub term: Term,
    pub strategy: Strategy,
    /// The term's most general type, if it has one.
    pub typed: Option<Type>,
    pub reduction: Reduction,
    rule: Option<Extension>,
    with_wrong: OnceCell<Reduction>,
    answers: OnceCell<Option<Answers>>,
    pub splits: OnceCell<Vec<Split>>,
}

impl Sample {
    pub fn new(term: Term, strategy: Strategy, rule: Option<Extension>) -> Sample {
        let typed = statics::infer(&[], &term).ok();
        let reduction = Reduction::of(&term, settings(strategy), rule);
        let (with_wrong, answers, splits) = Default::default();
        Sample { term, strategy, typed, reduction, rule, with_wrong, answers, splits }
    }

    pub fn settings(&self) -> RunSettings {
        settings(self.strategy)
    }

    /// The term's reduction when there are rules for `wrong` too.
    pub fn with_wrong(&self) -> &Reduction {
        let rules = self.rule.into_iter().chain([Extension::Wrong]);
        self.with_wrong.get_or_init(|| Reduction::of(&self.term, self.settings(), rules))
    }

    pub fn answers(&self) -> Option<&Answers> {
        self.answers.get_or_init(|| answers(&self.term, self.settings())).as_ref()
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
                terms.extend(parts.map(|part| term.with_part(&path, part.clone())));
            }
        }
        terms.retain(|term| {
            free_variables(term).is_empty()
                && !term.all_parts().any(|part| matches!(part.view(), View::Location(_)))
        });
        terms.sort_by_key(Term::size);
        terms
    }

    pub fn has_effects(&self) -> bool {
        self.term.all_parts().any(Term::is_effect)
    }

    /// Whether one of its operators is of this kind.
    pub fn has(&self, kind: impl Fn(&Operator) -> bool) -> bool {
        measure::nodes(&self.term)
            .any(|node| matches!(node.form(), Form::Operation(operator, _) if kind(operator)))
    }
}

fn settings(strategy: Strategy) -> RunSettings {
    RunSettings { strategy, limits: Limits { fuel: Some(FUEL as u64), memory: MEMORY, ..Limits::default() } }
}
