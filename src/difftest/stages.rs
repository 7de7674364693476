//! Compiles a program, and after every pass verifies and evaluates it. The first pass after which the answer
//! is wrong is the guilty one. (The method is that of Siek's *Essentials of Compilation*.)

use std::iter::once;
use std::panic::resume_unwind;

use super::outcome::{Activity, Outcome, Stage, Symptom, Verdict};
use super::{Case, panics};
use crate::anf::{self, Count, Counting, Ending, Numbers, Program};
use crate::codegen::Versions;
use crate::limits::Cause;
use crate::pipeline::{self, Options, Passes};

/// Follows one program through one compilation or several.
pub struct Watcher<'a> {
    case: &'a Case,
    expected: &'a Outcome,
    /// None: verify, but do not evaluate.
    fuel: Option<u64>,
    activity: &'a mut Activity,
    /// The program as the last pass left it, and as the last that both versions share left it.
    uncounted: Option<Program>,
    shared: Option<Program>,
    counted: Option<Program<Count>>,
    /// Once it is anything but agreement, no more is evaluated.
    pub verdict: Verdict,
}

impl<'a> Watcher<'a> {
    pub fn new(case: &'a Case, expected: &'a Outcome, fuel: Option<u64>, activity: &'a mut Activity) -> Self {
        let verdict = Verdict::Agreed;
        Watcher { case, expected, fuel, activity, uncounted: None, shared: None, counted: None, verdict }
    }

    /// None if there is nothing fit to run, and then the verdict says why.
    pub fn compile(&mut self, options: &Options) -> Option<Versions> {
        let (case, mut finished) = (self.case, 0);
        let compiled = panics::catch(|| {
            pipeline::compile(&case.typed, options, &mut |name, program| {
                self.observe(Stage::Pass(name), program);
                if finished == options.passes.optimise.len() {
                    self.shared = self.uncounted.clone();
                }
                finished += 1;
                // The passes that follow could do anything with a broken program, even loop.
                if matches!(self.verdict, Verdict::Differed(_)) {
                    resume_unwind(Box::new(()));
                }
            })
        });
        let running = Stage::Pass(schedule(&options.passes).nth(finished).unwrap_or("lower"));
        self.verdict = match compiled {
            Ok(Ok(versions)) => return Some(versions),
            Err(_) if matches!(self.verdict, Verdict::Differed(_)) => return None,
            Err(panic) => Outcome::wrong("", Symptom::Panic, panic).verdict(running, self.expected),
            // The compiler refuses only what it has no room for.
            Ok(Err(_)) => Verdict::Inconclusive(running, Cause::Memory),
        };
        None
    }

    fn observe(&mut self, stage: Stage, program: pipeline::Stage) {
        if program.numbers() == Numbers::Small
            && let Some(shared) = self.shared.take()
        {
            self.uncounted = Some(Program { numbers: Numbers::Small, ..shared });
            self.activity.push((Stage::Pass("speculate"), true));
        }
        let changed = match program {
            pipeline::Stage::Uncounted(program) => {
                remember(&mut self.uncounted, program).then(|| self.judge(stage, program))
            }
            pipeline::Stage::Counted(program) => {
                remember(&mut self.counted, program).then(|| self.judge(stage, program))
            }
        };
        self.activity.push((stage, changed.is_some()));
    }

    fn judge<C: Counting>(&mut self, stage: Stage, program: &Program<C>) {
        if let Some(outcome) = self.outcome(program) {
            self.verdict = outcome.verdict(stage, self.expected);
        }
    }

    /// None if there is nothing to compare.
    fn outcome<C: Counting>(&self, program: &Program<C>) -> Option<Outcome> {
        if let Err(complaint) = anf::verify(program) {
            return Some(Outcome::wrong(
                "",
                Symptom::Malformed,
                format!("is rejected by the verifier: {complaint}"),
            ));
        }
        let fuel = self.fuel.filter(|_| matches!(self.verdict, Verdict::Agreed))?;
        let (output, ending) = anf::evaluate(program, &self.case.inputs, fuel);
        Some(match ending {
            Ok(()) => Outcome::new(output, Ok(())),
            Err(Ending::Fault(fault)) => Outcome::new(output, Err(fault)),
            Err(Ending::Defect(defect)) => {
                Outcome::wrong(output, Symptom::Defect, format!("goes wrong: {defect}"))
            }
            // The general version takes over from here, but what has been printed stays.
            Err(Ending::Overflow) if self.expected.output.starts_with(output.as_bytes()) => return None,
            Err(Ending::Overflow) => Outcome::wrong(output, Symptom::Output, "gives up at an overflow"),
        })
    }
}

/// Whether the program is another than the last.
fn remember<C: Counting>(last: &mut Option<Program<C>>, program: &Program<C>) -> bool {
    let changed = last.as_ref() != Some(program);
    if changed {
        *last = Some(program.clone());
    }
    changed
}

/// The names that an observer is shown, in order: the shared passes, then those of each version.
fn schedule(passes: &Passes) -> impl Iterator<Item = &'static str> {
    let prepare = passes.prepare.iter().map(|pass| pass.name);
    let version = prepare.chain(once("count")).chain(passes.improve.iter().map(|pass| pass.name));
    once("lower").chain(passes.optimise.iter().map(|pass| pass.name)).chain(version.cycle())
}
