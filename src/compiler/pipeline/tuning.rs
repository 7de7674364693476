//! Departures from the usual compilation: passes that are left out, and thresholds that are lowered.

use super::Options;
use crate::compiler::anf::Threshold;

/// No tuning changes what a program means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    pub skipped: Vec<String>,
    pub lowered: Vec<(Threshold, usize)>,
}

impl Options {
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
