//! This compiler as the rival: first the program after every pass, then each kind of machine code.

use std::sync::OnceLock;
use std::time::Duration;

use super::Case;
use super::native::Native;
use super::outcome::{Activity, Expected, Outcome, Purpose, Rival, Stage, Symptom, Verdict};
use super::stages::Watcher;
use crate::abt::Program;
use crate::codegen::{self, Allocation, Settings, Versions};
use crate::limits::{Cause, Limits};
use crate::pipeline::{self, Level, Options};
use crate::source::{Diagnostic, Status};
use crate::syntax::Notation;

/// A longer run is evaluated after every pass only once its machine code has gone wrong.
const MOST_STEPS_EVALUATED: u64 = 100_000;
/// Far more steps of ANF than one step of the reference, or one node, can honestly take.
const FUEL_PER_STEP: u64 = 50;
/// The time limit grows by a second for this many steps, or this many nodes to compile.
const STEPS_PER_SECOND: u64 = 5_000_000;
const NODES_PER_SECOND: u64 = 1_000;

/// A way to make machine code and run it.
struct Engine {
    name: &'static str,
    level: Level,
    form: Form,
    adjust: fn(&mut Settings),
    /// Of many programs, it gets one in so many.
    period: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Jit,
    Executable,
}

const ENGINES: [Engine; 5] = [
    Engine { name: "the JIT at -O0", level: Level::O0, form: Form::Jit, adjust: |_| {}, period: 1 },
    Engine { name: "the JIT at -O1", level: Level::O1, form: Form::Jit, adjust: |_| {}, period: 1 },
    Engine {
        name: "the JIT's compact translation",
        level: Level::O1,
        form: Form::Jit,
        adjust: |settings| settings.largest_inline = 0,
        period: 10,
    },
    // With objects from `malloc`, an executable reports its leaks.
    Engine {
        name: "an executable at -O0",
        level: Level::O0,
        form: Form::Executable,
        adjust: |settings| settings.allocation = Allocation::Malloc,
        period: 499,
    },
    Engine {
        name: "an executable at -O1",
        level: Level::O1,
        form: Form::Executable,
        adjust: |_| {},
        period: 251,
    },
];

pub struct Compiler {
    plain: Options,
    optimised: Options,
    limits: Limits,
    time_limit: Duration,
    /// Whether an empty program links. It is tried only when another does not.
    linker_works: OnceLock<bool>,
}

impl Compiler {
    /// `optimised` stands for `-O1`.
    pub fn new(optimised: Options, limits: Limits, time_limit: Duration) -> Compiler {
        let plain = Options::new(Level::O0, optimised.strategy);
        Compiler { plain, optimised, limits, time_limit, linker_works: OnceLock::new() }
    }

    pub fn lacks_linker(&self) -> bool {
        self.linker_works.get() == Some(&false)
    }

    /// Both levels' code, unless a pass has gone wrong; and what the evaluator made of it.
    fn compile(
        &self,
        case: &Case,
        expected: &Expected,
        fuel: Option<u64>,
        activity: &mut Activity,
    ) -> (Option<[Versions; 2]>, Verdict) {
        let mut watcher = Watcher::new(case, &expected.outcome, fuel, activity);
        let versions =
            watcher.compile(&self.plain).and_then(|plain| Some([plain, watcher.compile(&self.optimised)?]));
        (versions, watcher.verdict)
    }

    /// The first verdict on machine code that is a difference; or else one that is inconclusive.
    fn run_engines(
        &self,
        (case, expected, purpose): (&Case, &Expected, Purpose),
        [plain, optimised]: &[Versions; 2],
        activity: &mut Activity,
        mut run: impl FnMut(&Native, Form) -> Result<Option<Outcome>, Diagnostic>,
    ) -> Result<Verdict, Diagnostic> {
        let seconds =
            expected.steps / STEPS_PER_SECOND + case.typed.program().size() as u64 / NODES_PER_SECOND;
        let time_limit = self.time_limit + Duration::from_secs(seconds);
        let mut verdict = Verdict::Agreed;
        for engine in &ENGINES {
            let stage = Stage::Native(engine.name);
            let is_due = match purpose {
                Purpose::Sample(number) => number % engine.period == 0,
                Purpose::Thorough => true,
                Purpose::Shrinking(guilty, _) => guilty == stage,
            };
            let (versions, mut settings) = match engine.level {
                Level::O0 => (plain, self.plain.settings),
                Level::O1 => (optimised, self.optimised.settings),
            };
            (engine.adjust)(&mut settings);
            let native = Native { case, versions, settings, limits: self.limits, time_limit };
            let outcome = if is_due { run(&native, engine.form)? } else { None };
            activity.push((stage, outcome.is_some()));
            match outcome.map(|outcome| outcome.verdict(stage, &expected.outcome)) {
                None | Some(Verdict::Agreed) => {}
                Some(differed @ Verdict::Differed(_)) => return Ok(differed),
                Some(inconclusive) => verdict = inconclusive,
            }
        }
        Ok(verdict)
    }

    /// None if this machine cannot make executables.
    fn run(&self, native: &Native, form: Form, expected: &Outcome) -> Result<Option<Outcome>, Diagnostic> {
        let outcome = match form {
            Form::Jit => native.jit(),
            Form::Executable if self.lacks_linker() => return Ok(None),
            Form::Executable => match native.link() {
                Ok(executable) => native.execute(&executable, expected),
                Err(outcome) => {
                    return Ok(self
                        .linker_works
                        .get_or_init(|| self.links_empty_program(native))
                        .then_some(outcome));
                }
            },
        };
        outcome.map(Some).map_err(|error| {
            Diagnostic::new(Status::Usage, format!("cannot run a compiled program: {error}"))
                .help("it needs a process of its own, and files in the folder that TMPDIR names")
        })
    }

    fn links_empty_program(&self, model: &Native) -> bool {
        let Ok(case) = Case::printed(&Program::default(), Notation::Infix) else { return false };
        let versions = pipeline::compile(&case.typed, &self.plain, &mut |_, _| {});
        versions.is_ok_and(|versions| Native { case: &case, versions: &versions, ..*model }.link().is_ok())
    }
}

fn fuel(case: &Case, expected: &Expected) -> u64 {
    (expected.steps + case.typed.program().size() as u64 + 1000).saturating_mul(FUEL_PER_STEP)
}

impl Rival for Compiler {
    fn batch(&self) -> usize {
        16
    }

    /// A child process costs as much as all the rest of a comparison, so here one child runs the JIT for all.
    fn all_agree(&self, programs: &[(&Case, &Expected, Purpose)]) -> Option<Vec<Activity>> {
        let (mut compiled, mut activities) = (Vec::new(), Vec::new());
        for &program @ (case, expected, _) in programs {
            let mut activity = Activity::new();
            let fuel = (expected.steps <= MOST_STEPS_EVALUATED).then(|| fuel(case, expected));
            let (Some(versions), Verdict::Agreed) = self.compile(case, expected, fuel, &mut activity) else {
                return None;
            };
            // The child below has the last word on the JIT.
            let run = |native: &Native, form: Form| match form {
                Form::Jit => Ok(Some(expected.outcome.clone())),
                Form::Executable => self.run(native, form, &expected.outcome),
            };
            let Ok(Verdict::Agreed) = self.run_engines(program, &versions, &mut activity, run) else {
                return None;
            };
            compiled.push((program, versions));
            activities.push(activity);
        }
        let jit_agrees =
            |(program @ (_, expected, _), versions): &((&Case, &Expected, Purpose), [Versions; 2])| {
                let run = |native: &Native, form: Form| {
                    (form == Form::Jit).then(|| native.jit_here(&expected.outcome)).transpose()
                };
                matches!(self.run_engines(*program, versions, &mut Activity::new(), run), Ok(Verdict::Agreed))
            };
        let answer = codegen::in_child(self.time_limit.as_secs().max(1), || compiled.iter().all(jit_agrees));
        matches!(answer, Ok(Ok(true))).then_some(activities)
    }

    fn compare(
        &self,
        case: &Case,
        expected: &Expected,
        purpose: Purpose,
        activity: &mut Activity,
    ) -> Result<Verdict, Diagnostic> {
        let fuel = fuel(case, expected);
        let evaluates = expected.steps <= MOST_STEPS_EVALUATED
            || matches!(purpose, Purpose::Shrinking(Stage::Pass(_), _));
        let (versions, mut passes) = self.compile(case, expected, evaluates.then_some(fuel), activity);
        let Some(versions) = versions else { return Ok(passes) };
        let run = |native: &Native, form: Form| self.run(native, form, &expected.outcome);
        let native = self.run_engines((case, expected, purpose), &versions, activity, run)?;
        if !evaluates && matches!(native, Verdict::Differed(_)) {
            passes = self.compile(case, expected, Some(fuel), &mut Activity::new()).1;
        }
        // Running out of fuel proves nothing. But if the machine code does not finish either, it shows where
        // the endless loop came from.
        let is_endless =
            !matches!(native, Verdict::Agreed) || matches!(purpose, Purpose::Shrinking(_, Symptom::Hang));
        Ok(match passes {
            Verdict::Inconclusive(pass, Cause::Fuel) if is_endless => {
                let what = format!("is still running after {fuel} steps");
                Outcome::wrong("", Symptom::Hang, what).verdict(pass, &expected.outcome)
            }
            Verdict::Agreed => native,
            Verdict::Inconclusive(..) if matches!(native, Verdict::Differed(_)) => native,
            _ => passes,
        })
    }
}
