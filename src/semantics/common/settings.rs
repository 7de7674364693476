//! What every dynamics is told before it runs.

use crate::language::abt::Strategy;
use crate::language::limits::Limits;

#[derive(Clone, Copy, Debug, Default)]
pub struct RunSettings {
    pub strategy: Strategy,
    pub limits: Limits,
}

impl RunSettings {
    /// The stack on which a run can use all that its limit allows: see `stack::with_room`. It is a quarter
    /// more, because the meter keeps a part back.
    pub fn stack_wanted(&self) -> usize {
        self.limits.stack.saturating_add(self.limits.stack / 4)
    }
}
