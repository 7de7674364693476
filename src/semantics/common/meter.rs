//! What one run has used, held against its limits: stack, memory and fuel.

use super::stop::{Evaluated, Stop};
use crate::language::limits::{Cause, Limits};
use crate::language::source::Span;
use crate::language::stack;

/// Steps alone do not bound time, since one multiplication may take any amount of it. So each unit of fuel
/// also pays for this much work, in bytes copied or their equivalent.
const WORK_PER_STEP: u64 = 256;
/// The work that is free, so that fuel is exactly a number of steps for all but enormous data.
const FREE_WORK: u64 = 16 << 20;

pub struct Meter {
    limits: Limits,
    /// The lowest address of the stack that the run may use.
    floor: usize,
    steps: u64,
    work: u64,
}

impl Meter {
    /// The stack is measured from the caller's frame.
    pub fn new(limits: Limits) -> Meter {
        // An eighth of the real stack is kept for what the deepest rule calls, such as a substitution.
        let usable = stack::remaining() / 8 * 7;
        let floor = stack::position().saturating_sub(limits.stack.min(usable));
        Meter { limits, floor, steps: 0, work: 0 }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Called on the way into every recursion.
    pub fn descend(&self, span: Span) -> Evaluated<()> {
        within(stack::position() >= self.floor, Cause::Stack, span)
    }

    pub fn step(&mut self, span: Span) -> Evaluated<()> {
        self.steps += 1;
        within(self.limits.fuel.is_none_or(|fuel| self.steps <= fuel), Cause::Fuel, span)
    }

    /// Called before the work is done.
    pub fn work(&mut self, amount: usize, span: Span) -> Evaluated<()> {
        self.work = self.work.saturating_add(amount as u64);
        let paid = |fuel: u64| fuel.saturating_mul(WORK_PER_STEP).saturating_add(FREE_WORK);
        within(self.limits.fuel.is_none_or(|fuel| self.work <= paid(fuel)), Cause::Fuel, span)
    }

    /// Whether the run may hold this many bytes in all.
    pub fn hold(&self, bytes: usize, span: Span) -> Evaluated<()> {
        within(bytes <= self.limits.memory, Cause::Memory, span)
    }
}

fn within(holds: bool, cause: Cause, span: Span) -> Evaluated<()> {
    if holds { Ok(()) } else { Err(Stop::fault(cause, span)) }
}
