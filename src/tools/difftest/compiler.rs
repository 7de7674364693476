//! This compiler as the rival: the program after every pass, then each kind of machine code, then the cost.

use std::io;
use std::slice;
use std::sync::OnceLock;
use std::time::Duration;

use super::case::{Case, Typing};
use super::cost::{Allowance, History};
use super::engines::{ENGINES, Launch, PROMPT};
use super::native::Native;
use super::outcome::{Activity, Contest, Origin, Outcome, Purpose, Rival, Stage, Symptom, Verdict};
use super::stages::{PassChecker, Requirement};
use super::{children, draw, prompt, reference};
use crate::compiler::codegen::{Settings, Verification, Versions};
use crate::compiler::pipeline::{self, Level, Options, Tuning, Unobserved};
use crate::language::abt::Program;
use crate::language::console::Console;
use crate::language::limits::{Cause, Limits};
use crate::language::source::{Diagnostic, Status};
use crate::language::syntax::Notation;

/// A longer run is evaluated after every pass only once its machine code has gone wrong.
const MOST_STEPS_EVALUATED: u64 = 100_000;
/// The cost of a longer run is not measured.
const MOST_STEPS_COSTED: u64 = 10_000_000;
/// Far more steps of ANF than one step of the reference, or one node, can honestly take.
const FUEL_PER_STEP: u64 = 50;
/// Every run has fuel for this many more steps, so that the shortest have enough.
const SPARE_STEPS: u64 = 1000;
/// The time limit grows by a second for this many steps, or this many nodes to compile.
const STEPS_PER_SECOND: u64 = 5_000_000;
const NODES_PER_SECOND: u64 = 1_000;
/// The programs that share one child process. See `agreements`.
const PROGRAMS_PER_CHILD: usize = 32;

pub struct Compiler {
    plain: Options,
    optimised: Options,
    limits: Limits,
    time_limit: Duration,
    /// Whether an empty program links. It is tried only when another does not.
    linker_works: OnceLock<bool>,
}

/// The process in which a comparison is made.
#[derive(Clone, Copy)]
pub enum Process {
    /// The tester's own process. A crash must not end it, so machine code is run in a child process.
    Tester,
    Child,
}

impl Compiler {
    /// `optimised` stands for `-O1`.
    pub fn new(optimised: Options, limits: Limits, time_limit: Duration) -> Compiler {
        let plain =
            Options { thresholds: optimised.thresholds, ..Options::new(Level::O0, optimised.strategy) };
        Compiler { plain, optimised, limits, time_limit, linker_works: OnceLock::new() }
    }

    pub fn lacks_linker(&self) -> bool {
        self.linker_works.get() == Some(&false)
    }

    /// The whole comparison, for a program on which every pass is known to return.
    pub fn judge(
        &self,
        contest: Contest,
        process: Process,
        activity: &mut Activity,
    ) -> Result<Verdict, Diagnostic> {
        let Contest { expected, purpose, .. } = contest;
        let fuel = fuel(contest);
        let evaluates = expected.steps <= MOST_STEPS_EVALUATED
            || matches!(purpose, Purpose::Shrinking(Stage::Pass(_), _));
        let requirement = if evaluates { Requirement::Answer { fuel } } else { Requirement::Form };
        let (versions, mut passes) = self.compile(contest, requirement, activity);
        let Some(versions) = versions else { return Ok(passes) };
        let native = self.run_engines(contest, &versions, process, activity)?;
        if !evaluates && matches!(native, Verdict::Differed(_)) {
            passes = self.compile(contest, Requirement::Answer { fuel }, &mut Activity::new()).1;
        }

        // Running out of fuel proves nothing. But if the machine code does not finish either, it shows where
        // the endless loop came from.
        let is_endless =
            !matches!(native, Verdict::Agreed) || matches!(purpose, Purpose::Shrinking(_, Symptom::Hang));
        Ok(match (passes, native) {
            (Verdict::Inconclusive(pass, Cause::Fuel), _) if is_endless => {
                let what = format!("is still running after {fuel} steps");
                Outcome::wrong("", Symptom::Hang, what).verdict(pass, &expected.outcome)
            }
            (differed @ Verdict::Differed(_), _) | (_, differed @ Verdict::Differed(_)) => differed,
            (Verdict::Agreed, native) => self.costly_pass(contest, &versions).unwrap_or(native),
            // The evaluator may have run out of fuel just because a pass multiplied the work.
            (inconclusive, _) => self.costly_pass(contest, &versions).unwrap_or(inconclusive),
        })
    }

    /// `-O0` and `-O1`, as they are tuned for this program.
    fn levels(&self, case: &Case) -> [Options; 2] {
        [&self.plain, &self.optimised].map(|options| options.clone().tuned(&case.tuning))
    }

    /// Compiles at both levels, unless a pass goes wrong. Also gives whether the passes met the requirement.
    fn compile(
        &self,
        Contest { case, expected, .. }: Contest,
        requirement: Requirement,
        activity: &mut Activity,
    ) -> (Option<[Versions; 2]>, Verdict) {
        let [plain, optimised] = self.levels(case);
        let mut checker = PassChecker::new(case, &expected.outcome, requirement, activity);
        let versions = checker.compile(&plain).and_then(|plain| Some([plain, checker.compile(&optimised)?]));
        (versions, checker.verdict)
    }

    /// If the optimised program costs too much, whole or at the prompt: the verdict on the first pass after which it did.
    fn costly_pass(&self, contest: Contest, versions: &[Versions; 2]) -> Option<Verdict> {
        if contest.expected.steps > MOST_STEPS_COSTED {
            return None;
        }
        let (pass, excess) =
            self.excess_of_whole(contest, versions).or_else(|| self.excess_at_prompt(contest))?;
        Some(excess.verdict(pass, &contest.expected.outcome))
    }

    fn excess_of_whole(
        &self,
        contest: Contest,
        [plain, optimised]: &[Versions; 2],
    ) -> Option<(Stage, Outcome)> {
        let case = contest.case;
        let allowance = Allowance::of(slice::from_ref(&plain.general), case, fuel(contest))?;
        let mut versions = optimised.small.iter().chain([&optimised.general]);
        versions.find_map(|version| allowance.excess(slice::from_ref(version)))?;
        let ([_, options], mut history) = (self.levels(case), History::default());
        pipeline::compile(case.typed(), &options, &mut history).ok()?;
        allowance.first_excess(&[history])
    }

    fn excess_at_prompt(&self, contest @ Contest { case, purpose, .. }: Contest) -> Option<(Stage, Outcome)> {
        let entries = PROMPT.is_due(purpose).then(|| case.entries())??;
        let [plain, optimised] = &self.levels(case);
        let compile = |options| prompt::compile::<Unobserved>(entries, options).ok();
        let allowance = Allowance::of(&compile(plain)?.0, case, fuel(contest))?;
        allowance.excess(&compile(optimised)?.0)?;
        allowance.first_excess(&prompt::compile::<History>(entries, optimised).ok()?.1)
    }

    /// The first verdict on machine code that is a difference; or else one that is inconclusive.
    fn run_engines(
        &self,
        contest @ Contest { case, expected, purpose }: Contest,
        [plain, optimised]: &[Versions; 2],
        process: Process,
        activity: &mut Activity,
    ) -> Result<Verdict, Diagnostic> {
        let limits = self.limits;
        let time_limit = self.time_limit(contest);
        let mut verdict = Verdict::Agreed;
        for engine in &ENGINES {
            if !engine.is_due(purpose) || engine.launch == Launch::Prompt && case.entries().is_none() {
                activity.push((engine.stage, false));
                continue;
            }
            let (versions, options) = match engine.level {
                Level::O0 => (plain, &self.plain),
                Level::O1 => (optimised, &self.optimised),
            };
            let settings = Settings {
                verification: Verification::Performed,
                allocation: engine.allocation,
                ..options.settings
            };
            let native = Native { case, versions, settings, limits, time_limit };
            let run = |console: &mut dyn Console| match engine.launch {
                Launch::Prompt => {
                    let options = Options { settings, ..options.clone() }.tuned(&case.tuning);
                    prompt::run(case.entries().unwrap_or_default(), &options, limits, console)
                }
                Launch::Jit | Launch::Executable => native.jit(console),
            };
            let outcome = match (engine.launch, process) {
                (Launch::Jit | Launch::Prompt, Process::Tester) => {
                    Some(native.in_child(&run).map_err(cannot_run)?)
                }
                (Launch::Jit | Launch::Prompt, Process::Child) => Some(native.here(&run, &expected.outcome)?),
                (Launch::Executable, _) => self.execute(&native, &expected.outcome).map_err(cannot_run)?,
            };
            activity.push((engine.stage, outcome.is_some()));
            let Some(outcome) = outcome else { continue };
            let is_easy = || {
                reference::run_with_margin(
                    &case.source,
                    &case.inputs,
                    case.lines,
                    self.plain.strategy,
                    limits,
                )
            };
            match outcome.verdict(engine.stage, &expected.outcome) {
                Verdict::Agreed => {}
                Verdict::Inconclusive(_, limit @ (Cause::Stack | Cause::Memory)) if is_easy().is_some() => {
                    return Ok(Outcome::exhausted(limit).verdict(engine.stage, &expected.outcome));
                }
                inconclusive @ Verdict::Inconclusive(..) => verdict = inconclusive,
                differed @ Verdict::Differed(_) => return Ok(differed),
            }
        }
        Ok(verdict)
    }

    /// Builds an executable and runs it. Gives `None` if this machine cannot make executables.
    fn execute(&self, native: &Native, expected: &Outcome) -> io::Result<Option<Outcome>> {
        if self.lacks_linker() {
            return Ok(None);
        }
        match native.link() {
            Ok(executable) => native.execute(&executable, expected).map(Some),
            Err(outcome) if *self.linker_works.get_or_init(|| self.links_empty_program(native)) => {
                Ok(Some(outcome))
            }
            Err(_) => Ok(None),
        }
    }

    fn links_empty_program(&self, model: &Native) -> bool {
        let Ok(case) = Case::printed(&Program::default(), Notation::Infix, Typing::Checked) else {
            return false;
        };
        let versions = pipeline::compile(case.typed(), &self.plain, &mut Unobserved);
        versions.is_ok_and(|versions| Native { case: &case, versions: &versions, ..*model }.link().is_ok())
    }

    fn time_limit(&self, Contest { case, expected, .. }: Contest) -> Duration {
        let nodes = case.source.size() as u64;
        self.time_limit + Duration::from_secs(expected.steps / STEPS_PER_SECOND + nodes / NODES_PER_SECOND)
    }

    /// Every name that an observer of the compilation may be told.
    fn passes(&self) -> impl Iterator<Item = &'static str> {
        let optional = self.optimised.passes.described().into_iter().map(|(name, _)| name);
        ["lower", "close", "integers", "handlers", "count", "split"].into_iter().chain(optional)
    }
}

impl Rival for Compiler {
    fn tunings(&self, origin: &Origin) -> Vec<Tuning> {
        match *origin {
            Origin::File(_) => draw::for_given(),
            Origin::Small => vec![Tuning::default()],
            Origin::Random { seed, index } | Origin::Mutant { seed, index, .. } => {
                vec![draw::tuning(seed, index)]
            }
        }
    }

    fn compare(&self, contest: Contest, activity: &mut Activity) -> Result<Verdict, Diagnostic> {
        let case = contest.case;
        let seconds = self.time_limit(contest).as_secs();
        let fatal = children::fatal_pass(case.typed(), &self.levels(case), seconds).map_err(cannot_run)?;
        if let Some((name, outcome)) = fatal
            && let Some(pass) = self.passes().find(|pass| *pass == name)
        {
            return Ok(outcome.verdict(Stage::Pass(pass), &contest.expected.outcome));
        }
        self.judge(contest, Process::Tester, activity)
    }

    fn batch(&self) -> usize {
        PROGRAMS_PER_CHILD
    }

    /// A child process costs as much as all the rest of a comparison, so here one child serves for all.
    fn agreements(&self, contests: &[Contest]) -> Vec<Option<Activity>> {
        let agreement = |&contest: &Contest| {
            // A child of a process that has threads cannot safely start the linker.
            let mut due = ENGINES.iter().filter(|engine| engine.is_due(contest.purpose));
            if due.any(|engine| engine.launch == Launch::Executable) {
                return None;
            }
            let mut activity = Activity::new();
            let verdict = self.judge(contest, Process::Child, &mut activity);
            matches!(verdict, Ok(Verdict::Agreed)).then_some(activity)
        };
        // The type checker takes a lock, which a child must not do. So the entries are checked here.
        contests
            .iter()
            .filter(|contest| PROMPT.is_due(contest.purpose))
            .for_each(|contest| _ = contest.case.entries());
        let stages: Vec<Stage> =
            self.passes().map(Stage::Pass).chain(ENGINES.map(|engine| engine.stage)).collect();
        children::compare_together(contests, &stages, self.time_limit.as_secs(), agreement)
            .unwrap_or_default()
    }
}

fn fuel(Contest { case, expected, .. }: Contest) -> u64 {
    let nodes = case.source.size() as u64;
    expected.steps.saturating_add(nodes + SPARE_STEPS).saturating_mul(FUEL_PER_STEP)
}

fn cannot_run(error: io::Error) -> Diagnostic {
    Diagnostic::new(Status::Usage, format!("cannot run a compiled program: {error}"))
        .help("it needs a process of its own, and files in the folder that TMPDIR names")
}
