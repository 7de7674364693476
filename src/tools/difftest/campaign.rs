//! Many programs go in, and a summary comes out, with the first difference if there is one, shrunk.
//!
//! The programs are shared among threads, but their results are taken in order. So what is reported
//! does not depend on the number of threads or on their timing.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{self, Sender};
use std::thread;

use indicatif::ProgressBar;

use super::case::{Case, Typing, WIDTH};
use super::job::Job;
use super::outcome::{
    Activity, Contest, Difference, Ending, Expectation, Origin, Purpose, Rival, Stage, Symptom, Verdict,
};
use super::report::Finding;
use super::summary::Summary;
use super::trial::Trial;
use super::{interrupt, reference, shrink};
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Program, Strategy};
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::statics::Effects;
use crate::language::syntax::{Notation, print_program};
use crate::tools::generate::Linkable;

/// Fuel for a program that the user wrote, and for one that was made here, unless `limits` has some.
const FUEL_FOR_GIVEN: u64 = 100_000_000;
const FUEL_FOR_MADE: u64 = 100_000;
/// Fuel for a candidate in the first round of shrinking.
const FUEL_FOR_SHRINKING: u64 = 1000;

pub struct Campaign<'a> {
    pub rival: &'a dyn Rival,
    pub strategy: Strategy,
    /// The notation in which programs are written. None: a given program's own, and otherwise infix.
    pub notation: Option<Notation>,
    pub typing: Typing,
    /// For the reference.
    pub limits: Limits,
    pub threads: usize,
}

/// Where a campaign ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    FirstDifference,
    End,
}

type Numbered<T> = (u64, T);
/// Whether a smaller program that goes wrong in the same way still shows the same fault.
type IsAlike<'a> = &'a dyn Fn(&Case, &Expectation, &Difference) -> bool;

impl Campaign<'_> {
    /// Stops at the first difference, or at Ctrl-C.
    pub fn run(
        &self,
        jobs: impl Iterator<Item = Job> + Send,
        progress: &ProgressBar,
    ) -> Result<(Summary, Option<Finding>), Diagnostic> {
        let (mut summary, mut finding) = (Summary::default(), None);
        self.each_trial(jobs, Until::FirstDifference, progress, |trial| {
            summary.add(&trial);
            if let Verdict::Differed(difference) = trial.verdict.clone() {
                finding = Some(Finding::of(trial, difference));
            }
        })?;
        if let Some(finding) = &mut finding {
            progress.set_message("shrinking");
            self.shrink(finding, &|_, _, _| true);
        }
        Ok((summary, finding))
    }

    /// Gives each result to `take`, in order.
    pub(super) fn each_trial(
        &self,
        jobs: impl Iterator<Item = Job> + Send,
        until: Until,
        progress: &ProgressBar,
        mut take: impl FnMut(Trial),
    ) -> Result<(), Diagnostic> {
        let jobs = &Mutex::new((0..).zip(jobs));
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for started in 0..self.threads {
                let sender = sender.clone();
                let work = move || stack::with_room(0, || self.work(jobs, until, sender));
                // If the system refuses a later thread, the earlier ones do its work.
                if let Err(error) = thread::Builder::new().spawn_scoped(scope, work)
                    && started == 0
                {
                    return Err(Diagnostic::new(Status::Limit, format!("cannot start a thread: {error}")));
                }
            }
            drop(sender);
            // Leaving this loop drops the receiver, which tells the threads to stop.
            for trial in in_order(receiver).take_while(|_| !interrupt::requested()) {
                let trial = trial?;
                let is_last =
                    until == Until::FirstDifference && matches!(trial.verdict, Verdict::Differed(_));
                progress.inc(1);
                take(trial);
                if is_last {
                    break;
                }
            }
            Ok(())
        })
    }

    fn work(
        &self,
        jobs: &Mutex<impl Iterator<Item = Numbered<Job>>>,
        until: Until,
        results: Sender<Numbered<Result<Trial, Diagnostic>>>,
    ) {
        let next = || Some(jobs.lock().ok()?.by_ref().take(self.rival.batch()).collect::<Vec<_>>());
        while let Some(batch) = next().filter(|batch| !batch.is_empty()) {
            let mut trials: Vec<_> =
                batch.into_iter().map(|(number, job)| (number, self.prepare(number, job))).collect();
            self.try_together(trials.iter_mut().filter_map(|(_, trial)| trial.as_mut().ok()));
            for (number, trial) in trials {
                let trial = trial.and_then(|trial| self.complete(self.rival.tunings(&trial.origin), trial));
                let is_last = match &trial {
                    Ok(trial) => {
                        until == Until::FirstDifference && matches!(trial.verdict, Verdict::Differed(_))
                    }
                    Err(_) => true,
                };
                if results.send((number, trial)).is_err() || is_last {
                    return;
                }
            }
        }
    }

    /// Settles the samples on which the rival's short cut finds agreement.
    fn try_together<'t>(&self, trials: impl Iterator<Item = &'t mut Trial>) {
        let trials: Vec<&mut Trial> =
            trials.filter(|trial| matches!(trial.awaits, Some(Purpose::Sample(_)))).collect();
        let contests: Vec<Contest> = trials.iter().filter_map(|trial| trial.contest()).collect();
        let agreements = self.rival.agreements(&contests);
        for (trial, agreement) in trials.into_iter().zip(agreements) {
            if let Some(activity) = agreement {
                trial.awaits = None;
                trial.activity = activity;
            }
        }
    }

    fn prepare(&self, number: u64, job: Job) -> Result<Trial, Diagnostic> {
        let origin = job.origin();
        let (mut case, purpose) = match job {
            Job::Given(case) => (*case, Purpose::Thorough),
            Job::Small(program) => (self.read_back(&program)?, Purpose::Sample(number)),
            Job::Random { index, .. } if let Some(files) = job.linkable() => {
                let linked = Case::linked(&files, self.notation.unwrap_or_default());
                (self.made(linked, &[&files.program, &files.library])?, Purpose::Sample(index))
            }
            Job::Random { index, .. } | Job::Mutant { index, .. } => {
                (self.read_back(&job.program())?, Purpose::Sample(index))
            }
        };
        Effects::of(&case.source).check(self.strategy)?;
        case.tuning = self.rival.tunings(&origin).swap_remove(0);
        let usual = if purpose == Purpose::Thorough { FUEL_FOR_GIVEN } else { FUEL_FOR_MADE };
        Ok(self.begin(origin, case, purpose, self.limits.fuel.unwrap_or(usual)))
    }

    fn read_back(&self, program: &Program) -> Result<Case, Diagnostic> {
        self.made(self.printed(program, Notation::default()), &[program])
    }

    /// A program that was made well typed can be rejected only by a fault in a printer, a parser, the linker or the
    /// checker.
    fn made(&self, case: Result<Case, Diagnostic>, files: &[&Program]) -> Result<Case, Diagnostic> {
        case.map_err(|rejection| {
            let message = format!("a program that was made here is rejected: {}", rejection.message);
            let texts =
                files.iter().map(|file| print_program(file, self.notation.unwrap_or_default(), WIDTH));
            let help = format!("it was printed as\n{}", Vec::from_iter(texts).join("and its library as\n"));
            Diagnostic::new(Status::Difference, message).help(help)
        })
    }

    pub(super) fn expect(&self, case: &Case, strategy: Strategy, fuel: u64) -> Expectation {
        let limits = Limits { fuel: Some(fuel), ..self.limits };
        let mut expected = reference::expect(&case.source, &case.inputs, case.lines, strategy, limits);
        if let (Ending::Stuck(needs, _), Typing::Checked) = (&expected.outcome.ending, self.typing) {
            expected.outcome.ending = Ending::Wrong(Symptom::Defect, format!("gets stuck: {needs}"));
        }
        expected
    }

    /// Runs the reference.
    fn begin(&self, origin: Origin, case: Case, purpose: Purpose, fuel: u64) -> Trial {
        let expected = self.expect(&case, self.strategy, fuel);
        // Judged against itself, an outcome agrees unless it met a limit or is wrong whatever the program means.
        let verdict = expected.outcome.clone().verdict(Stage::Reference, &expected.outcome);
        let awaits = matches!(verdict, Verdict::Agreed).then_some(purpose);
        Trial { origin, case, expected, verdict, activity: Activity::new(), awaits }
    }

    /// Runs the rival, if that is still to do, with one tuning after another for as long as it agrees.
    fn complete(&self, tunings: Vec<Tuning>, mut trial: Trial) -> Result<Trial, Diagnostic> {
        let Some(purpose) = trial.awaits.take() else { return Ok(trial) };
        for tuning in tunings {
            trial.case.tuning = tuning;
            let contest = Contest { case: &trial.case, expected: &trial.expected, purpose };
            trial.verdict = self.rival.compare(contest, &mut trial.activity)?;
            if !matches!(trial.verdict, Verdict::Agreed) {
                break;
            }
        }
        Ok(trial)
    }

    pub(super) fn shrink(&self, finding: &mut Finding, is_alike: IsAlike) {
        self.shrink_tuning(finding);
        // Many candidates never end, and each burns all its fuel. So short runs are looked for first.
        self.shrink_within(FUEL_FOR_SHRINKING, finding, is_alike);
        if finding.expected.steps > FUEL_FOR_SHRINKING {
            self.shrink_within(finding.expected.steps, finding, is_alike);
        }
        self.shrink_tuning(finding);
    }

    fn shrink_within(&self, fuel: u64, finding: &mut Finding, is_alike: IsAlike) {
        let (notation, tuning) = (finding.case.notation, finding.case.tuning.clone());
        let keep_if_it_fails = |case: Result<Case, Diagnostic>, finding: &mut Finding| {
            let trial = case.ok().and_then(|case| self.try_case(case, &tuning, &finding.difference, fuel));
            trial.is_some_and(|trial| adopt(trial, finding, is_alike))
        };
        shrink::shrink(finding.case.program(), |candidate| {
            keep_if_it_fails(self.printed(candidate, notation), finding)
        });
        // If nothing in one file shows the fault, it needs the linker. Each of the two files is then shrunk in turn.
        if let Some(Linkable { program, library }) = finding.case.unlinked.clone() {
            shrink::shrink(program, |program| {
                let files = Linkable { program: program.clone(), library: library.clone() };
                keep_if_it_fails(Case::linked(&files, notation), finding)
            });
        }
        if let Some(Linkable { program, library }) = finding.case.unlinked.clone() {
            shrink::shrink(library, |library| {
                let files = Linkable { program: program.clone(), library: library.clone() };
                keep_if_it_fails(Case::linked(&files, notation), finding)
            });
        }
    }

    fn shrink_tuning(&self, finding: &mut Finding) {
        let (program, unlinked) = (finding.case.program(), finding.case.unlinked.clone());
        let (notation, fuel) = (finding.case.notation, finding.expected.steps);
        shrink::shrink_tuning(finding.case.tuning.clone(), |candidate| {
            let case = match &unlinked {
                Some(files) => Case::linked(files, notation),
                None => self.printed(&program, notation),
            };
            let trial = case.ok().and_then(|case| self.try_case(case, candidate, &finding.difference, fuel));
            trial.is_some_and(|trial| adopt(trial, finding, &|_, _, _| true))
        });
    }

    pub(super) fn printed(&self, program: &Program, notation: Notation) -> Result<Case, Diagnostic> {
        Case::printed(program, self.notation.unwrap_or(notation), self.typing)
    }

    /// Compares a variant of a program that has gone wrong, as far as is needed to see whether it does so too.
    pub(super) fn try_case(
        &self,
        case: Case,
        tuning: &Tuning,
        difference: &Difference,
        fuel: u64,
    ) -> Option<Trial> {
        let trial =
            self.begin(Origin::Small, case, Purpose::Shrinking(difference.stage, difference.symptom), fuel);
        self.complete(vec![tuning.clone()], trial).ok()
    }
}

/// If the trial has gone wrong in the finding's way, its program and tuning become the finding's.
fn adopt(Trial { verdict, case, expected, .. }: Trial, finding: &mut Finding, is_alike: IsAlike) -> bool {
    let Verdict::Differed(difference) = verdict else { return false };
    let is_adopted = (difference.stage, difference.symptom)
        == (finding.difference.stage, finding.difference.symptom)
        && is_alike(&case, &expected, &difference)
        && !interrupt::requested();
    if is_adopted {
        (finding.case, finding.expected, finding.difference) = (case, expected, difference);
    }
    is_adopted
}

/// Puts numbered things, which arrive nearly in order, into order.
fn in_order<T>(arrivals: impl IntoIterator<Item = Numbered<T>>) -> impl Iterator<Item = T> {
    let mut arrivals = arrivals.into_iter();
    let mut early = BTreeMap::new();
    (0..).map_while(move |wanted| {
        while !early.contains_key(&wanted) {
            let (number, thing) = arrivals.next()?;
            early.insert(number, thing);
        }
        early.remove(&wanted)
    })
}
