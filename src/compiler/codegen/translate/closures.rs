//! The code behind closures: unpacking what they captured, and making up for a call with too few
//! or too many arguments (eval/apply: Marlow and Peyton Jones, "Making a Fast Curry", 2004).
//!
//! A closure points to a table, with an entry for each number of arguments that a call may bring. So a call jumps through
//! its own entry, and compares no arities.

use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{FunctionId, Handlers, ObjectSize, Shape, Step, Threshold};
use crate::runtime::contract::offset;
use crate::runtime::layout::{ONE, word};
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// Consumes the closure. If that was its last reference, the captured values need no counting, and
    /// a function that starts by taking a spare closure gets this one.
    pub(super) fn closure_entry(&mut self, id: FunctionId, captured: usize, arguments: &[Value]) {
        let (closure, given) = split_closure(arguments);
        let function = &self.unit.program.functions[&id];
        let room = ObjectSize::of(Shape::Closure(id), captured);
        // A function that is only ever entered through its closure is translated right here, which saves a jump.
        let stands_here =
            captured == self.unit.fewest_captured[&id] && !self.unit.called_directly.contains(&id);
        let is_reused = stands_here && function.body.steps.first().and_then(Step::spare) == Some(room);
        let mut values = self.captured(closure, captured);
        let done = self.block(usize::from(is_reused));
        let shared = if is_reused { self.cold_block() } else { self.block(0) };
        self.leave_if_shared(closure, shared);
        if !is_reused {
            self.free(closure, room);
        }
        self.jump(done, is_reused.then_some(closure).as_slice());

        self.enter(shared);
        if captured > self.unit.program.thresholds[Threshold::Captures] {
            // Each `dup` is a branch, and Cranelift is slow over many branches while many values are live.
            self.routine(Routine::DupCaptured, &[closure]);
        } else {
            for (parameter, value) in function.parameters.iter().zip(&values) {
                if !self.is_plain((*parameter).into()) {
                    self.dup(*value);
                }
            }
        }
        self.add_to_header(closure, -(ONE as i64));
        let spare = is_reused.then(|| self.spare(room));
        self.jump(done, spare.as_slice());

        let spare = self.enter(done).pop();
        values.extend(given);
        if stands_here { self.function(id, &values, spare) } else { self.tail_call_function(id, &values) }
    }

    pub(super) fn captured(&mut self, object: Value, count: usize) -> Vec<Value> {
        (0..count).map(|index| self.load_word(object, word::CAPTURED + index)).collect()
    }

    pub(super) fn too_few(&mut self, arguments: &[Value]) {
        let (closure, given) = split_closure(arguments);
        self.put_in_context(given);
        let count = self.constant(given.len() as i64);
        let extended = self.routine(Routine::Extend, &[closure, count]);
        self.builder.ins().return_(&extended);
    }

    pub(super) fn too_many(&mut self, wanted: usize, arguments: &[Value]) {
        let (closure, given) = split_closure(arguments);
        self.check_stack();
        let result = self.apply(closure, &given[..wanted]);
        if self.unit.program.handlers != Handlers::None {
            let (has_failed, succeeded) = (self.load_context(offset::HAS_FAILED), self.block(0));
            self.leave_if_zero(has_failed, succeeded, &[]);
            given[wanted..].iter().for_each(|argument| self.drop(*argument));
            self.builder.ins().return_(&[result]);
            self.enter(succeeded);
        }
        self.tail_apply(result, &given[wanted..]);
    }
}

fn split_closure(arguments: &[Value]) -> (Value, &[Value]) {
    (arguments[arguments.len() - 1], &arguments[..arguments.len() - 1])
}
