//! Grading: a campaign goes on past its differences. A score for each kind of program comes out, and one shrunk example
//! for each different fault.
//!
//! Two differences count as one fault if they have the same [`FaultSignature`], and the larger program has every construct of the
//! smaller.

use std::collections::{BTreeMap, BTreeSet};

use indicatif::ProgressBar;
use serde::Serialize;

use super::campaign::{Campaign, Until};
use super::case::Case;
use super::interrupt;
use super::job::Job;
use super::outcome::{Difference, Ending, Expectation, Outcome, Symptom, Verdict};
use super::report::Finding;
use super::summary::constructs;
use super::trial::Trial;
use crate::language::abt::{Item, Program, Strategy, Substitution, Term, Variable};
use crate::language::source::Diagnostic;

/// Shrinking takes hundreds of runs, so only this many differences are shrunk.
const MOST_SHRUNK: usize = 12;
/// This many differences are kept, and the smallest of them are shrunk.
const MOST_KEPT: usize = 1000;
/// To find a program's kind, the other strategy gets this many steps more than the campaign's own has needed.
const SPARE_FUEL: u64 = 100_000;

/// What a program puts to the test. It is of the first kind that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Strategy,
    Open,
    Stuck,
    Error,
    Value,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Score {
    pub programs: usize,
    pub agreed: usize,
    pub inconclusive: usize,
    pub differed: usize,
}

#[derive(Default)]
pub struct Grade {
    pub total: Score,
    pub scores: BTreeMap<Kind, Score>,
    pub faults: Vec<(Kind, Finding)>,
    /// Whether some differences were left over when the shrinking stopped.
    pub has_more: bool,
    /// See [`Trial::suggests_wrong_notation`].
    pub suggests_wrong_notation: bool,
}

/// What tells one fault from another, and is kept while a program is shrunk.
#[derive(PartialEq)]
struct FaultSignature {
    symptom: Symptom,
    /// Why the reference is stuck, if it is.
    stuck: Option<&'static str>,
    has_value: bool,
    /// Whether the rival does something else once the free variables are renamed, and so must have found a binder.
    depends_on_names: bool,
}

/// A fault that has its example.
struct KnownFault {
    kind: Kind,
    signature: FaultSignature,
    constructs: BTreeSet<&'static str>,
}

impl KnownFault {
    /// Whether a finding of this kind, with this signature, seems to be the same fault.
    fn explains(&self, kind: Kind, signature: &FaultSignature, finding: &Finding) -> bool {
        match self.kind {
            // What is left unevaluated, or should have been, does not matter.
            Kind::Strategy => kind == Kind::Strategy && self.signature.symptom == signature.symptom,
            _ => self.signature == *signature && self.constructs.is_subset(&constructs(&finding.case.source)),
        }
    }
}

impl Score {
    fn add(&mut self, verdict: &Verdict) {
        self.programs += 1;
        match verdict {
            Verdict::Agreed => self.agreed += 1,
            Verdict::Inconclusive(..) => self.inconclusive += 1,
            Verdict::Differed(_) => self.differed += 1,
        }
    }
}

impl Campaign<'_> {
    pub fn grade(
        &self,
        jobs: impl Iterator<Item = Job> + Send,
        until: Until,
        progress: &ProgressBar,
    ) -> Result<Grade, Diagnostic> {
        let (mut grade, mut failures) = (Grade::default(), Vec::new());
        self.each_trial(jobs, until, progress, |trial| {
            let kind = self.kind(&trial.case, &trial.expected);
            let score = grade.scores.entry(kind).or_default();
            grade.suggests_wrong_notation |=
                kind == Kind::Value && trial.suggests_wrong_notation(score.programs);
            score.add(&trial.verdict);
            grade.total.add(&trial.verdict);
            if let Verdict::Differed(difference) = trial.verdict.clone()
                && failures.len() < MOST_KEPT
            {
                failures.push((kind, Finding::of(trial, difference)));
            }
        })?;
        progress.set_message("shrinking");
        failures.sort_by_key(|(_, finding)| finding.original_size);
        self.tell_faults_apart(failures, &mut grade);
        Ok(grade)
    }

    fn tell_faults_apart(&self, failures: Vec<(Kind, Finding)>, grade: &mut Grade) {
        let (mut known, mut shrunk) = (Vec::<KnownFault>::new(), 0);
        for (kind, mut finding) in failures.into_iter().take_while(|_| !interrupt::requested()) {
            let signature = self.signature(&finding.case, &finding.expected, &finding.difference);
            if known.iter().any(|fault| fault.explains(kind, &signature, &finding)) {
                continue;
            }
            grade.has_more = shrunk == MOST_SHRUNK;
            if grade.has_more {
                return;
            }
            shrunk += 1;
            self.shrink(&mut finding, &|case, expected, difference| {
                self.signature(case, expected, difference) == signature
            });
            let kind = self.kind(&finding.case, &finding.expected);
            if !known.iter().any(|fault| fault.explains(kind, &signature, &finding)) {
                known.push(KnownFault { kind, signature, constructs: constructs(&finding.case.source) });
                grade.faults.push((kind, finding));
            }
        }
    }

    fn kind(&self, case: &Case, expected: &Expectation) -> Kind {
        let other = if self.strategy == Strategy::ByValue { Strategy::ByName } else { Strategy::ByValue };
        let by_other = self.expect(case, other, expected.steps.saturating_add(SPARE_FUEL)).outcome;
        let has_value = |outcome: &Outcome| outcome.ending == Ending::Finished;
        // A run by name that meets a limit may only be repeating work. One by value is evaluating what is not needed.
        let are_comparable =
            expected.outcome.limit().is_none() && (other == Strategy::ByValue || by_other.limit().is_none());
        match &expected.outcome.ending {
            _ if are_comparable && has_value(&expected.outcome) != has_value(&by_other) => Kind::Strategy,
            _ if !case.source.free_variables().is_empty() => Kind::Open,
            Ending::Stuck(..) => Kind::Stuck,
            Ending::Stopped(fault) if fault.cause.is_checked_error() => Kind::Error,
            _ => Kind::Value,
        }
    }

    fn signature(&self, case: &Case, expected: &Expectation, difference: &Difference) -> FaultSignature {
        let stuck = if let Ending::Stuck(needs, _) = expected.outcome.ending { Some(needs) } else { None };
        let is_the_same = |renamed: Trial| match renamed.verdict {
            Verdict::Differed(other) => other.found.output == difference.found.output,
            Verdict::Agreed | Verdict::Inconclusive(..) => false,
        };
        let renamed = with_free_variables_renamed(&case.source).filter(|_| stuck.is_some());
        let renamed = renamed.and_then(|program| {
            self.try_case(
                self.printed(&program, case.notation).ok()?,
                &case.tuning,
                difference,
                expected.steps,
            )
        });
        FaultSignature {
            symptom: difference.symptom,
            stuck,
            has_value: expected.outcome.ending == Ending::Finished,
            depends_on_names: renamed.is_some_and(|renamed| !is_the_same(renamed)),
        }
    }
}

/// The program with fresh names for its free variables, or `None` if none of them has the name of a binder.
fn with_free_variables_renamed(program: &Program) -> Option<Program> {
    let arguments =
        program.items.iter().filter_map(Item::term).flat_map(Term::all_parts).flat_map(Term::arguments);
    let bound =
        BTreeSet::from_iter(arguments.flat_map(|argument| argument.binders.iter()).map(Variable::name));
    let (mut renaming, mut is_renamed) = (Substitution::default(), false);
    for free in program.free_variables() {
        if bound.contains(free.name()) {
            let other = Variable::fresh(&format!("{}free", free.name()), free.span());
            renaming.insert(free.clone(), Term::variable(other, free.span()));
            is_renamed = true;
        }
    }
    let items = program.items.iter().map(|item| item.with_term(|term| renaming.apply(term)));
    is_renamed.then(|| Program::new(items.collect()))
}
