//! The ways to make machine code and run it.

use super::outcome::{Purpose, Stage};
use crate::compiler::anf::{Count, Program};
use crate::compiler::codegen::Allocation;
use crate::compiler::pipeline::{INTERRUPTIBLE, Level};

pub struct Engine {
    pub stage: Stage,
    pub level: Level,
    pub launch: Launch,
    pub allocation: Allocation,
    pub adapt: Option<Adaptation>,
    /// Of many programs, it gets one in so many. The periods are primes, so that rare engines seldom coincide.
    period: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launch {
    Jit,
    Executable,
}

/// What an engine does to a program before it generates code.
type Adaptation = fn(Program<Count>) -> Program<Count>;

const fn engine(name: &'static str, level: Level, launch: Launch, period: u64) -> Engine {
    Engine { stage: Stage::Native(name), level, launch, allocation: Allocation::Pages, adapt: None, period }
}

pub const ENGINES: [Engine; 5] = [
    engine("the JIT at -O0", Level::O0, Launch::Jit, 1),
    engine("the JIT at -O1", Level::O1, Launch::Jit, 1),
    Engine { adapt: Some(interruptible), ..engine("the prompt's JIT", Level::O1, Launch::Jit, 23) },
    // With objects from `malloc`, an executable reports its leaks.
    Engine {
        allocation: Allocation::Malloc,
        ..engine("an executable at -O0", Level::O0, Launch::Executable, 499)
    },
    engine("an executable at -O1", Level::O1, Launch::Executable, 251),
];

fn interruptible(mut program: Program<Count>) -> Program<Count> {
    (INTERRUPTIBLE.run)(&mut program);
    program
}

impl Engine {
    pub fn is_due(&self, purpose: Purpose) -> bool {
        match purpose {
            Purpose::Sample(number) => number % self.period == 0,
            Purpose::Thorough => true,
            Purpose::Shrinking(guilty, _) => guilty == self.stage,
        }
    }
}
