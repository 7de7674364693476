//! The ways to make machine code and run it.

use std::sync::atomic::AtomicBool;

use super::outcome::{Purpose, Stage};
use crate::compiler::codegen::{Allocation, Settings};
use crate::compiler::pipeline::Level;

pub struct Engine {
    pub stage: Stage,
    pub level: Level,
    pub launch: Launch,
    pub adjust: fn(&mut Settings),
    /// Of many programs, it gets one in so many.
    period: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launch {
    Jit,
    Executable,
}

static NEVER_SET: AtomicBool = AtomicBool::new(false);

pub const ENGINES: [Engine; 5] = [
    Engine {
        stage: Stage::Native("the JIT at -O0"),
        level: Level::O0,
        launch: Launch::Jit,
        adjust: |_| {},
        period: 1,
    },
    Engine {
        stage: Stage::Native("the JIT at -O1"),
        level: Level::O1,
        launch: Launch::Jit,
        adjust: |_| {},
        period: 1,
    },
    Engine {
        stage: Stage::Native("the prompt's JIT"),
        level: Level::O1,
        launch: Launch::Jit,
        adjust: |settings| settings.interrupt = Some(&NEVER_SET),
        period: 23,
    },
    // With objects from `malloc`, an executable reports its leaks.
    Engine {
        stage: Stage::Native("an executable at -O0"),
        level: Level::O0,
        launch: Launch::Executable,
        adjust: |settings| settings.allocation = Allocation::Malloc,
        period: 499,
    },
    Engine {
        stage: Stage::Native("an executable at -O1"),
        level: Level::O1,
        launch: Launch::Executable,
        adjust: |_| {},
        period: 251,
    },
];

impl Engine {
    pub fn is_due(&self, purpose: Purpose) -> bool {
        match purpose {
            Purpose::Sample(number) => number % self.period == 0,
            Purpose::Thorough => true,
            Purpose::Shrinking(guilty, _) => guilty == self.stage,
        }
    }
}
