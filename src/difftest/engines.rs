//! The ways to make machine code and run it.

use super::outcome::{Purpose, Stage};
use crate::codegen::Allocation;
use crate::pipeline::Level;

pub struct Engine {
    pub stage: Stage,
    pub level: Level,
    pub form: Form,
    pub allocation: Allocation,
    /// Of many programs, it gets one in so many.
    period: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Jit,
    Executable,
}

pub const ENGINES: [Engine; 4] = [
    engine("the JIT at -O0", Level::O0, Form::Jit, Allocation::Pages, 1),
    engine("the JIT at -O1", Level::O1, Form::Jit, Allocation::Pages, 1),
    // With objects from `malloc`, an executable reports its leaks.
    engine("an executable at -O0", Level::O0, Form::Executable, Allocation::Malloc, 499),
    engine("an executable at -O1", Level::O1, Form::Executable, Allocation::Pages, 251),
];

const fn engine(name: &'static str, level: Level, form: Form, allocation: Allocation, period: u64) -> Engine {
    Engine { stage: Stage::Native(name), level, form, allocation, period }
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
