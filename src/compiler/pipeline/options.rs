//! How to compile.

use super::passes::{INTERRUPTIBLE, Level, Passes};
use crate::compiler::anf::{Threshold, Thresholds};
use crate::compiler::codegen::{Effort, Settings};
use crate::language::abt::Strategy;

#[derive(Clone)]
pub struct Options {
    pub strategy: Strategy,
    pub passes: Passes,
    pub thresholds: Thresholds,
    pub settings: Settings,
}

/// Departures from the usual compilation. None changes what a program means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    pub skipped: Vec<String>,
    pub lowered: Vec<(Threshold, usize)>,
}

impl Options {
    pub fn new(level: Level, strategy: Strategy) -> Options {
        let effort = if level == Level::O0 { Effort::Quick } else { Effort::Thorough };
        Options {
            strategy,
            passes: Passes::at(level),
            thresholds: Thresholds::default(),
            settings: Settings::new(effort),
        }
    }

    /// For the entries of the prompt. A version for small numbers would have to start the whole session again.
    pub fn for_entries(mut self) -> Options {
        self.passes.speculate = false;
        self.passes.improve.push(INTERRUPTIBLE);
        self
    }

    pub fn tuned(mut self, tuning: &Tuning) -> Options {
        for pass in &tuning.skipped {
            self.passes.skip(pass);
        }
        for &(threshold, value) in &tuning.lowered {
            self.thresholds.lower(threshold, value);
        }
        self
    }
}
