//! The ways in which an evaluation of ANF may stop short.

use crate::language::limits::{Cause, Fault};
use crate::language::source::Span;

/// Why an evaluation did not finish cleanly.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Fault(Fault),
    /// The version for small numbers met a big one, as it may.
    Overflow,
    /// The program broke a rule that compiled code relies on.
    Defect(String),
}

impl Ending {
    pub(super) fn out_of_fuel() -> Ending {
        Ending::Fault(Fault::new(Cause::Fuel, Span::NOWHERE))
    }
}

pub fn defect<T>(what: &str) -> Result<T, Ending> {
    Err(Ending::Defect(what.into()))
}
