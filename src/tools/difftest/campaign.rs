//! Many programs go in, and a summary comes out, with the first difference if there is one, shrunk.
//!
//! The programs are shared among threads, but their results are taken in order. So what is reported
//! does not depend on the number of threads or on their timing.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{self, Sender};
use std::thread;

use indicatif::ProgressBar;

use super::case::{Case, WIDTH};
use super::job::Job;
use super::outcome::{Activity, Contest, Difference, Origin, Purpose, Rival, Stage, Verdict};
use super::report::Finding;
use super::summary::Summary;
use super::trial::Trial;
use super::{interrupt, reference, shrink};
use crate::compiler::pipeline::Tuning;
use crate::language::abt::{Program, Strategy};
use crate::language::limits::Limits;
use crate::language::source::{Diagnostic, Status};
use crate::language::stack;
use crate::language::syntax::{Notation, print_program};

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
    /// For the reference.
    pub limits: Limits,
    pub threads: usize,
}

type Numbered<T> = (u64, T);

impl Campaign<'_> {
    /// Stops at the first difference, or at Ctrl-C.
    pub fn run(
        &self,
        jobs: impl Iterator<Item = Job> + Send,
        progress: &ProgressBar,
    ) -> Result<(Summary, Option<Finding>), Diagnostic> {
        let jobs = &Mutex::new((0..).zip(jobs));
        let mut summary = Summary::default();
        let first_difference = thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for started in 0..self.threads {
                let sender = sender.clone();
                let work = move || stack::with_room(0, || self.work(jobs, sender));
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
                summary.add(&trial);
                progress.inc(1);
                if let Verdict::Differed(difference) = trial.verdict.clone() {
                    progress.set_message("shrinking");
                    return Ok(Some((trial, difference)));
                }
            }
            Ok(None)
        })?;
        Ok((summary, first_difference.map(|(trial, difference)| self.shrink(trial, difference))))
    }

    fn work(
        &self,
        jobs: &Mutex<impl Iterator<Item = Numbered<Job>>>,
        results: Sender<Numbered<Result<Trial, Diagnostic>>>,
    ) {
        let next = || Some(jobs.lock().ok()?.by_ref().take(self.rival.batch()).collect::<Vec<_>>());
        while let Some(batch) = next().filter(|batch| !batch.is_empty()) {
            let mut trials: Vec<_> =
                batch.into_iter().map(|(number, job)| (number, self.prepare(number, job))).collect();
            self.try_together(trials.iter_mut().filter_map(|(_, trial)| trial.as_mut().ok()));
            for (number, trial) in trials {
                let trial = trial.and_then(|trial| self.complete(self.rival.tunings(&trial.origin), trial));
                let is_last =
                    !matches!(trial, Ok(Trial { verdict: Verdict::Agreed | Verdict::Inconclusive(..), .. }));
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
            Job::Random { index, .. } | Job::Mutant { index, .. } => {
                (self.read_back(&job.program())?, Purpose::Sample(index))
            }
        };
        case.tuning = self.rival.tunings(&origin).swap_remove(0);
        let usual = if purpose == Purpose::Thorough { FUEL_FOR_GIVEN } else { FUEL_FOR_MADE };
        Ok(self.begin(origin, case, purpose, self.limits.fuel.unwrap_or(usual)))
    }

    /// A program that was made well typed can be rejected only by a fault in a printer, a parser or the checker.
    fn read_back(&self, program: &Program) -> Result<Case, Diagnostic> {
        let notation = self.notation.unwrap_or_default();
        Case::printed(program, notation).map_err(|rejection| {
            let message = format!("a well-typed program is rejected: {}", rejection.message);
            let text = print_program(program, notation, WIDTH);
            Diagnostic::new(Status::Difference, message).help(format!("it was printed as\n{text}"))
        })
    }

    /// Runs the reference.
    fn begin(&self, origin: Origin, case: Case, purpose: Purpose, fuel: u64) -> Trial {
        let limits = Limits { fuel: Some(fuel), ..self.limits };
        let expected = reference::expect(case.typed.program(), &case.inputs, self.strategy, limits);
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

    fn shrink(&self, Trial { origin, case, expected, .. }: Trial, difference: Difference) -> Finding {
        let original_size = case.typed.program().size();
        let mut finding = Finding { origin, original_size, case, expected, difference };
        self.shrink_tuning(&mut finding);
        // Many candidates never end, and each burns all its fuel. So short runs are looked for first.
        self.shrink_within(FUEL_FOR_SHRINKING, &mut finding);
        if finding.expected.steps > FUEL_FOR_SHRINKING {
            self.shrink_within(finding.expected.steps, &mut finding);
        }
        self.shrink_tuning(&mut finding);
        finding
    }

    fn shrink_within(&self, fuel: u64, finding: &mut Finding) {
        let tuning = finding.case.tuning.clone();
        shrink::shrink(finding.case.program(), |candidate| self.retry(candidate, &tuning, fuel, finding));
    }

    fn shrink_tuning(&self, finding: &mut Finding) {
        let program = finding.case.program();
        let fuel = finding.expected.steps;
        shrink::shrink_tuning(finding.case.tuning.clone(), |candidate| {
            self.retry(&program, candidate, fuel, finding)
        });
    }

    /// If this program and tuning go wrong in the same way, they become the finding's.
    fn retry(&self, program: &Program, tuning: &Tuning, fuel: u64, finding: &mut Finding) -> bool {
        let Difference { stage, symptom, .. } = finding.difference;
        let Ok(case) = Case::printed(program, self.notation.unwrap_or(finding.case.notation)) else {
            return false;
        };
        let trial = self.begin(finding.origin.clone(), case, Purpose::Shrinking(stage, symptom), fuel);
        match self.complete(vec![tuning.clone()], trial) {
            Ok(Trial { verdict: Verdict::Differed(difference), case, expected, .. })
                if (difference.stage, difference.symptom) == (stage, symptom) && !interrupt::requested() =>
            {
                finding.case = case;
                finding.expected = expected;
                finding.difference = difference;
                true
            }
            _ => false,
        }
    }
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
