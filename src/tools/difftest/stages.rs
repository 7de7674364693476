//! Compiles a program, and after every pass verifies and evaluates it. The first pass after which the answer
//! is wrong is the guilty one. (The method is that of Siek's *Essentials of Compilation*.)

use std::panic::resume_unwind;

use super::case::Case;
use super::outcome::{Activity, Outcome, Stage, Symptom, Verdict};
use super::panics;
use crate::compiler::anf::{self, Count, Counting, Ending, Evaluation, Program};
use crate::compiler::codegen::Versions;
use crate::compiler::pipeline::{self, Ir, Observer, Options};
use crate::language::limits::Cause;
use crate::language::source::Diagnostic;
use crate::language::statics::Typed;

/// What is asked of the program after each pass. It is always verified.
#[derive(Clone, Copy)]
pub enum Requirement {
    Form,
    Answer { fuel: u64 },
}

/// Follows one program through one compilation or several.
pub struct PassChecker<'a> {
    case: &'a Case,
    expected: &'a Outcome,
    requirement: Requirement,
    activity: &'a mut Activity,
    running: Stage,
    /// The program as each pass that changed it has left it.
    uncounted: Vec<Program>,
    counted: Vec<Program<Count>>,
    /// Once it is anything but agreement, no more is evaluated.
    pub verdict: Verdict,
}

impl<'a> PassChecker<'a> {
    pub fn new(
        case: &'a Case,
        expected: &'a Outcome,
        requirement: Requirement,
        activity: &'a mut Activity,
    ) -> Self {
        let running = Stage::Pass("lower");
        let verdict = Verdict::Agreed;
        PassChecker {
            case,
            expected,
            requirement,
            activity,
            running,
            uncounted: Vec::new(),
            counted: Vec::new(),
            verdict,
        }
    }

    /// Compiles the program. Gives `None` if there is nothing fit to run, and then the verdict says why.
    pub fn compile(&mut self, options: &Options) -> Option<Versions> {
        let typed = self.case.typed();
        self.verdict = match panics::catch(|| pipeline::compile(typed, options, self)) {
            Ok(Ok(versions)) => return Some(versions),
            // `after` has ended the compilation.
            Err(_) if matches!(self.verdict, Verdict::Differed(_)) => return None,
            Err(panic) => Outcome::wrong("", Symptom::Panic, panic).verdict(self.running, self.expected),
            // The compiler refuses only what it has no room for.
            Ok(Err(_)) => Verdict::Inconclusive(self.running, Cause::Memory),
        };
        None
    }

    /// What the program does when it is evaluated at this stage, or `None` if there is nothing to compare.
    fn outcome(&self, ir: Ir) -> Option<Outcome> {
        use Requirement::{Answer, Form};
        if let Err(complaint) = ir.verify() {
            return Some(Outcome::malformed(&complaint));
        }
        if !matches!(self.verdict, Verdict::Agreed) {
            return None;
        }
        let Case { inputs, lines, .. } = self.case;
        match (self.requirement, ir) {
            (Form, _) | (_, Ir::Nested(_)) => None,
            (Answer { fuel }, Ir::Uncounted(program)) => {
                self.answer(anf::evaluate(program, inputs, lines, fuel))
            }
            (Answer { fuel }, Ir::Counted(program)) => {
                self.answer(anf::evaluate(program, inputs, lines, fuel))
            }
        }
    }

    fn answer(&self, Evaluation { output, ending, .. }: Evaluation) -> Option<Outcome> {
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

impl Observer for PassChecker<'_> {
    fn before(&mut self, name: &'static str) {
        self.running = Stage::Pass(name);
    }

    fn after(&mut self, name: &'static str, ir: Ir) {
        let novelty = match ir {
            Ir::Nested(_) => return,
            Ir::Uncounted(program) => remember(&mut self.uncounted, program),
            Ir::Counted(program) => remember(&mut self.counted, program),
        };
        self.activity.push((Stage::Pass(name), novelty != Novelty::Unchanged));
        if novelty == Novelty::New
            && let Some(outcome) = self.outcome(ir)
        {
            self.verdict = outcome.verdict(Stage::Pass(name), self.expected);
        }
        // The passes that follow could do anything with a broken program, so unwind to `compile`.
        if matches!(self.verdict, Verdict::Differed(_)) {
            resume_unwind(Box::new(()));
        }
    }
}

/// How a program compares with the earlier ones.
#[derive(PartialEq)]
enum Novelty {
    /// The pass has not changed the program.
    Unchanged,
    /// The program has the same code as an earlier one, which has been checked. The two versions are alike for many
    /// passes.
    Known,
    New,
}

fn remember<C: Counting>(earlier: &mut Vec<Program<C>>, program: &Program<C>) -> Novelty {
    if earlier.last() == Some(program) {
        return Novelty::Unchanged;
    }
    let is_known = earlier.iter().any(|other| {
        other.names == program.names
            && other.globals == program.globals
            && other.functions == program.functions
    });
    earlier.push(program.clone());
    if is_known { Novelty::Known } else { Novelty::New }
}

/// A pass that panicked, or whose result the verifier rejects.
pub struct BrokenPass {
    pub name: &'static str,
    pub symptom: Symptom,
    pub details: String,
}

/// Compiles a program, and verifies it after every pass but evaluates nothing. `on_start` is told of each pass.
pub fn compile_verified(
    typed: &Typed,
    options: &Options,
    on_start: &mut dyn FnMut(&str),
) -> Result<Result<Versions, Diagnostic>, BrokenPass> {
    let mut verifier = PassVerifier { on_start, running: "lower", complaint: None };
    panics::catch(|| pipeline::compile(typed, options, &mut verifier)).map_err(|panic| {
        let symptom = if verifier.complaint.is_some() { Symptom::Malformed } else { Symptom::Panic };
        BrokenPass { name: verifier.running, symptom, details: verifier.complaint.unwrap_or(panic) }
    })
}

struct PassVerifier<'a> {
    on_start: &'a mut dyn FnMut(&str),
    running: &'static str,
    complaint: Option<String>,
}

impl Observer for PassVerifier<'_> {
    fn before(&mut self, name: &'static str) {
        self.running = name;
        (self.on_start)(name);
    }

    /// The next pass would not be to blame for what it did with a malformed program, so the compilation ends.
    fn after(&mut self, _: &'static str, ir: Ir) {
        if let Err(complaint) = ir.verify() {
            self.complaint = Some(complaint);
            resume_unwind(Box::new(()));
        }
    }
}
