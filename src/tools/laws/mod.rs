//! The books' theorems as checks: each is tried on every small term and on random larger ones, and the report
//! says how many terms met its hypothesis, and gives the smallest for which it fails.

mod agreement;
mod answers;
pub mod measure;
mod population;
mod reduction;
mod safety;
mod sample;
pub mod sets;
mod split;
mod steps;
mod typing;
mod verdict;

#[cfg(test)]
mod tests;

use crate::language::abt::{Strategy, Term};
use crate::semantics::Extension;
pub use population::Population;
use sample::Sample;
use verdict::Verdict;

pub struct Law {
    pub name: &'static str,
    /// Where the books state the law.
    pub place: &'static str,
    check: fn(&Sample) -> Verdict,
}

const fn law(name: &'static str, place: &'static str, check: fn(&Sample) -> Verdict) -> Law {
    Law { name, place, check }
}

static LAWS: [Law; 19] = [
    law("unicity of typing", "PFPL 9.1", typing::unicity),
    law("weakening", "PFPL 9.3", typing::weakening),
    law("substitution", "PFPL 9.4", typing::substitution),
    law("decomposition", "PFPL 9.5", typing::decomposition),
    law("canonical forms", "PFPL 11.3", safety::canonical_forms),
    law("preservation", "PFPL 11.2, TAPL 13.5.3", safety::preservation),
    law("progress", "PFPL 11.5, TAPL 13.5.7", safety::progress),
    law("determinacy", "TAPL 3.5.4, PFPL 10.1", steps::determinacy),
    law("values are normal forms", "TAPL 3.5.7", steps::values_are_normal),
    law("boolean normal forms are values", "TAPL 3.5.8", steps::normal_booleans_are_values),
    law("uniqueness of normal forms", "TAPL 3.5.11", steps::unique_normal_forms),
    law("termination", "TAPL 3.5.12", steps::termination),
    law("constants ≤ size", "TAPL 3.3.3", steps::constants_within_size),
    law("structural steps = contextual steps", "PFPL 10.2", agreement::same_steps),
    law("structural = contextual = evaluation = environment", "PFPL 12.2, 12.8", agreement::same_answer),
    law("cost = number of steps", "PFPL 12.7", agreement::cost_counts_steps),
    law("definitional equivalence agrees with evaluation", "PFPL 10.3", agreement::equivalence_evaluates),
    law("stuck exactly when wrong", "TAPL 3.5.16", safety::stuck_when_wrong),
    law("a typed term never goes wrong", "PFPL 12.6", safety::typed_is_not_wrong),
];

pub struct LawReport {
    pub law: &'static Law,
    /// The terms that met the hypothesis, and were decided.
    pub tested: u64,
    pub undecided: u64,
    pub counterexample: Option<Counterexample>,
}

pub struct Counterexample {
    pub term: Term,
    pub strategy: Strategy,
    pub reason: String,
    /// The term's index in the population, so that a tie is settled the same way on any number of threads.
    index: usize,
}

/// The check of every law on every term. It is done in shares, which the caller may give to threads.
pub struct LawCheck {
    population: Population,
    listed: Vec<(Term, Strategy)>,
    /// A rule that is added to the structural dynamics.
    rule: Option<Extension>,
}

impl LawCheck {
    pub fn new(population: Population, rule: Option<Extension>) -> LawCheck {
        LawCheck { population, listed: population.listed(), rule }
    }

    /// A report for each law, on one term in every `shares`, starting with number `first`.
    pub fn examine(&self, first: usize, shares: usize) -> Vec<LawReport> {
        let mut reports = LawReport::blank();
        let terms = self.listed.len().saturating_add(self.population.random);
        for index in (first..terms).step_by(shares) {
            let random = || self.population.random_term(index - self.listed.len());
            let (term, strategy) = self.listed.get(index).cloned().unwrap_or_else(random);
            let sample = Sample::new(term, strategy, self.rule);
            reports.iter_mut().for_each(|report| report.examine(&sample, index));
        }
        reports
    }

    /// Adds up the reports of all shares, and shrinks their counterexamples.
    pub fn conclude(&self, shares: Vec<Vec<LawReport>>) -> Vec<LawReport> {
        let mut reports = LawReport::blank();
        for share in shares {
            reports.iter_mut().zip(share).for_each(|(report, more)| report.merge(more));
        }
        reports.iter_mut().for_each(|report| report.shrink(self.rule));
        reports
    }
}

impl LawReport {
    fn blank() -> Vec<LawReport> {
        LAWS.iter().map(|law| LawReport { law, tested: 0, undecided: 0, counterexample: None }).collect()
    }

    fn examine(&mut self, sample: &Sample, index: usize) {
        match (self.law.check)(sample) {
            Verdict::Vacuous => {}
            Verdict::Undecided => self.undecided += 1,
            Verdict::Holds => self.tested += 1,
            Verdict::Fails(reason) => {
                self.tested += 1;
                let (term, strategy) = (sample.term.clone(), sample.strategy);
                self.keep_smaller(Some(Counterexample { term, strategy, reason, index }));
            }
        }
    }

    fn merge(&mut self, other: LawReport) {
        self.tested += other.tested;
        self.undecided += other.undecided;
        self.keep_smaller(other.counterexample);
    }

    /// Replaces subterms of the counterexample by smaller ones, for as long as the law still fails.
    fn shrink(&mut self, rule: Option<Extension>) {
        let Some(found) = &mut self.counterexample else { return };
        let strategy = found.strategy;
        let fails = |term: Term| match (self.law.check)(&Sample::new(term.clone(), strategy, rule)) {
            Verdict::Fails(reason) => Some((term, reason)),
            _ => None,
        };
        while let Some(smaller) =
            Sample::new(found.term.clone(), strategy, rule).smaller().into_iter().find_map(fails)
        {
            (found.term, found.reason) = smaller;
        }
    }

    fn keep_smaller(&mut self, other: Option<Counterexample>) {
        let both = self.counterexample.take().into_iter().chain(other);
        self.counterexample = both.min_by_key(|found| (found.term.size(), found.index));
    }
}
