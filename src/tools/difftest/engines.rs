//! The ways to make machine code and run it.

use super::outcome::{Purpose, Stage, Symptom};
use crate::compiler::codegen::Allocation;
use crate::compiler::pipeline::Level;

pub struct Engine {
    pub stage: Stage,
    pub level: Level,
    pub launch: Launch,
    pub allocation: Allocation,
    /// The engine runs one program in every `period`. The periods are primes, so that rare engines seldom coincide.
    period: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launch {
    Jit,
    /// By the JIT, with each item as an entry of the prompt.
    Prompt,
    Executable,
}

const fn engine(name: &'static str, level: Level, launch: Launch, period: u64) -> Engine {
    Engine { stage: Stage::Native(name), level, launch, allocation: Allocation::Pages, period }
}

pub const PROMPT: Engine = engine("the prompt's JIT", Level::O1, Launch::Prompt, 11);

pub const ENGINES: [Engine; 5] = [
    engine("the JIT at -O0", Level::O0, Launch::Jit, 1),
    engine("the JIT at -O1", Level::O1, Launch::Jit, 1),
    PROMPT,
    // With objects from `malloc`, an executable reports its leaks.
    Engine {
        allocation: Allocation::Malloc,
        ..engine("an executable at -O0", Level::O0, Launch::Executable, 499)
    },
    engine("an executable at -O1", Level::O1, Launch::Executable, 251),
];

impl Engine {
    pub fn is_due(&self, purpose: Purpose) -> bool {
        match purpose {
            Purpose::Sample(number) => number % self.period == 0,
            Purpose::Thorough => true,
            // A pass may be too costly only at the prompt.
            Purpose::Shrinking(_, Symptom::Cost | Symptom::Memory) => self.launch == Launch::Prompt,
            Purpose::Shrinking(guilty, _) => guilty == self.stage,
        }
    }
}
