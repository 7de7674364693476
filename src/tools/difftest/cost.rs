//! Cost is part of the result: an optimised program may not take many times the work or the memory of the plain one.
//!
//! The bounds are loose, since a pass may rightly trade a few steps for an allocation. They catch the pass that
//! makes a linear loop quadratic, computes what nothing needs, or keeps a dead value in each frame of a recursion.

use super::case::Case;
use super::outcome::{Outcome, Stage, Symptom};
use crate::compiler::anf::{self, Count, Ending, Program, Work};
use crate::compiler::pipeline::{Ir, Observer};
use crate::compiler::rc;

const TIMES_THE_STEPS: u64 = 16;
const TIMES_THE_BYTES: u64 = 3;
const TIMES_THE_PEAK: usize = 4;
/// An excess of this many steps, or bytes of work, is never reported.
const SLACK: u64 = 1000;
/// An excess of this many live bytes is never reported.
const SLACK_OF_PEAK: usize = 8000;

/// What is run: one whole program, or the entries of the prompt.
type Run<'a> = &'a [Program<Count>];

/// The most that an optimised program may cost.
pub struct Allowance<'a> {
    case: &'a Case,
    plain: Work,
    plain_peak: usize,
}

impl<'a> Allowance<'a> {
    /// The cost that an optimised program is allowed, or `None` if the plain program does not finish.
    pub fn of(plain: Run, case: &'a Case, fuel: u64) -> Option<Allowance<'a>> {
        let evaluation = anf::evaluate_entries(plain, &case.inputs, case.lines, fuel);
        evaluation.ending.ok()?;
        Some(Allowance { case, plain: evaluation.work, plain_peak: evaluation.peak_bytes })
    }

    /// If the program costs more: an outcome that says how much.
    pub fn excess(&self, run: Run) -> Option<Outcome> {
        let Allowance { case, plain, plain_peak } = *self;
        let most = Work {
            steps: TIMES_THE_STEPS * plain.steps + SLACK,
            // One more byte for each step is allowed, since it costs far less than the step.
            bytes: TIMES_THE_BYTES * plain.bytes + plain.steps + SLACK,
        };
        let anf::Evaluation { ending, work, peak_bytes, .. } =
            anf::evaluate_entries(run, &case.inputs, case.lines, most.fuel());
        let bound = if let Err(Ending::Fault(_)) = ending { "at least " } else { "" };
        let form = if run.len() > 1 { "as entries of the prompt, " } else { "" };
        if !work.is_within(most) {
            let what = format!(
                "{form}takes {bound}{} steps and {} bytes of strings and big numbers\nwhere -O0 takes {} and {}",
                work.steps, work.bytes, plain.steps, plain.bytes
            );
            return Some(Outcome::wrong("", Symptom::Cost, what));
        }
        (peak_bytes > TIMES_THE_PEAK * plain_peak + SLACK_OF_PEAK).then(|| {
            let what = format!("{form}has {peak_bytes} bytes live at once\nwhere -O0 has {plain_peak}");
            Outcome::wrong("", Symptom::Memory, what)
        })
    }

    /// The first pass after which the program costs too much, and how. There is a history for each entry.
    pub fn first_excess(&self, histories: &[History]) -> Option<(Stage, Outcome)> {
        let mut before = Vec::new();
        histories.first()?.0.iter().enumerate().find_map(|(index, (pass, _))| {
            let run = Vec::from_iter(histories.iter().map(|history| history.0[index].1.clone()));
            let excess = if run == before { None } else { self.excess(&run) };
            before = run;
            Some((Stage::Pass(pass), excess?))
        })
    }
}

/// A program as each pass has left it. Only counts say what is freed and what grows in place, so all are given counts.
#[derive(Default)]
pub struct History(Vec<(&'static str, Program<Count>)>);

impl Observer for History {
    fn after(&mut self, pass: &'static str, program: Ir) {
        match program {
            Ir::Nested(_) => {}
            Ir::Uncounted(program) => self.0.push((pass, rc::insert::insert(program.clone()))),
            Ir::Counted(program) => self.0.push((pass, program.clone())),
        }
    }
}
