//! Cost is part of the result: an optimised program may not do many times the work of the plain one.
//!
//! The bounds are loose, since a pass may rightly trade a few steps for an allocation. They catch the pass that
//! makes a linear loop quadratic, or computes what nothing needs.

use crate::compiler::anf::{self, Count, Ending, Program, Work};
use crate::language::inputs::Inputs;

const TIMES_THE_STEPS: u64 = 16;
const TIMES_THE_BYTES: u64 = 3;
/// So much more of each is never worth a report.
const SLACK: u64 = 1000;

/// The most work that an optimised program may do.
#[derive(Clone, Copy)]
pub struct Allowance {
    plain: Work,
    most: Work,
}

impl Allowance {
    /// None if the plain program does not finish.
    pub fn of(plain: &Program<Count>, inputs: &Inputs, fuel: u64) -> Option<Allowance> {
        let evaluation = anf::evaluate(plain, inputs, fuel);
        evaluation.ending.ok()?;
        let plain = evaluation.work;
        let steps = TIMES_THE_STEPS * plain.steps + SLACK;
        // One more byte for each step is allowed, since it costs far less than the step.
        let bytes = TIMES_THE_BYTES * plain.bytes + plain.steps + SLACK;
        Some(Allowance { plain, most: Work { steps, bytes } })
    }

    /// If the program does more: a sentence that says how much.
    pub fn excess(&self, program: &Program<Count>, inputs: &Inputs) -> Option<String> {
        let evaluation = anf::evaluate(program, inputs, self.most.fuel());
        let (found, plain) = (evaluation.work, self.plain);
        let bound = if let Err(Ending::Fault(_)) = evaluation.ending { "at least " } else { "" };
        (!found.is_within(self.most)).then(|| {
            format!(
                "takes {bound}{} steps and {} bytes of strings and big numbers\nwhere -O0 takes {} and {}",
                found.steps, found.bytes, plain.steps, plain.bytes
            )
        })
    }
}
