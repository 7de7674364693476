//! The code behind closures and thunks: unpacking what they captured, and making up for a call with too few
//! or too many arguments (eval/apply: Marlow and Peyton Jones, "Making a Fast Curry", 2004).

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{FunctionId, Step, Threshold};
use crate::compiler::codegen::unit::{Symbol, WORD};
use crate::runtime::LARGEST_CELL;
use crate::runtime::layout::{KIND_MASK, Kind, ONE, THUNK};
use crate::runtime::machine::Context;
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// Consumes the closure. If that was its last reference, the captured values need no counting, and
    /// a function that starts by taking a spare closure gets this one.
    pub(super) fn closure_entry(&mut self, id: FunctionId, captured: usize, arguments: &[Value]) {
        let (closure, given) = split_closure(arguments);
        let (function, words) = (&self.unit.program.functions[&id], 2 + captured);
        // A function that is only ever entered from here may as well stand here.
        let stands_here =
            captured == self.unit.fewest_captured[&id] && !self.unit.called_directly.contains(&id);
        let is_reused =
            stands_here && function.body.steps.first().and_then(Step::spare_closure) == Some(captured);
        let (mut values, done) = (self.captured(closure, captured), self.block(usize::from(is_reused)));
        let shared = if is_reused { self.cold_block() } else { self.block(0) };
        self.leave_if_shared(closure, shared);
        if !is_reused {
            self.free(closure, words);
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
        let spare = is_reused.then(|| self.allocate(Kind::Closure, words));
        self.jump(done, spare.as_slice());

        let spare = self.enter(done).pop();
        values.extend(given);
        if stands_here { self.function(id, &values, spare) } else { self.tail_call_function(id, &values) }
    }

    /// Takes the captured values out of the thunk, so that they can die while it runs.
    pub(super) fn thunk_entry(&mut self, id: FunctionId, thunk: Value) {
        let values = self.captured(thunk, self.unit.program.functions[&id].parameters.len());
        if self.unit.called_directly.contains(&id) {
            self.tail_call_function(id, &values)
        } else {
            self.function(id, &values, None)
        }
    }

    fn captured(&mut self, object: Value, count: usize) -> Vec<Value> {
        (2..2 + count).map(|word| self.load_field(object, word)).collect()
    }

    pub(super) fn too_few(&mut self, arguments: &[Value]) {
        let ((closure, given), context) = (split_closure(arguments), self.context());
        for (index, argument) in given.iter().enumerate() {
            self.store(context, Context::ARGUMENTS + index * WORD, *argument);
        }
        let count = self.constant(given.len());
        let extended = self.routine(Routine::Extend, &[closure, count]);
        self.builder.ins().return_(&extended);
    }

    pub(super) fn too_many(&mut self, wanted: usize, arguments: &[Value]) {
        let (closure, given) = split_closure(arguments);
        self.check_stack();
        let result = self.apply(closure, &given[..wanted]);
        self.tail_apply(result, &given[wanted..]);
    }

    /// Consumes a value that may be a thunk.
    pub(super) fn force(&mut self, value: Value) -> Value {
        let done = self.block(1);
        self.unless_pointer(value, done, &[value]);
        let header = self.load_field(value, 0);
        let is_thunk = self.builder.ins().band_imm_u(header, THUNK as i64);
        self.leave_if_zero(is_thunk, done, &[value]);
        self.check_stack();
        let forced = self.call_symbol(Symbol::Force, &[value]);
        self.jump(done, &forced);
        self.enter(done)[0]
    }

    /// Consumes a thunk. Its value is kept in it only if something else still holds it.
    pub(super) fn force_thunk(&mut self, thunk: Value) {
        let (has_value, header) = (self.block(0), self.load_field(thunk, 0));
        let kind = self.builder.ins().band_imm_u(header, KIND_MASK as i64);
        let is_forced = self.builder.ins().icmp_imm_u(IntCC::Equal, kind, Kind::Forced as i64);
        self.leave_if(is_forced, has_value, &[]);
        self.run_thunk(thunk);
        self.jump(has_value, &[]);

        self.enter(has_value);
        let value = self.load_field(thunk, 1);
        let shared = self.block(0);
        self.leave_if_shared(thunk, shared);
        let (large, header) = (self.cold_block(), self.load_field(thunk, 0));
        let first_large = crate::runtime::layout::header(Kind::Cell, LARGEST_CELL + 1);
        let is_large =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, header, first_large as i64);
        self.leave_if(is_large, large, &[]);
        self.free(thunk, LARGEST_CELL);
        self.builder.ins().return_(&[value]);

        self.enter(large);
        self.free(thunk, LARGEST_CELL + 1);
        self.builder.ins().return_(&[value]);

        self.enter(shared);
        self.dup(value);
        self.add_to_header(thunk, -(ONE as i64));
        self.builder.ins().return_(&[value]);
    }

    /// At the prompt a thunk keeps what it captured until it has its value, in case the run is stopped.
    fn run_thunk(&mut self, thunk: Value) {
        let may_run_again = self.unit.environment.settings.interrupt.is_some();
        if may_run_again {
            self.routine(Routine::DupCaptured, &[thunk]);
        }
        let code = self.load_field(thunk, 1);
        let value = self.call_code(code, &[thunk]);
        if may_run_again {
            self.routine(Routine::DropCaptured, &[thunk]);
        }
        self.store_field(thunk, 1, value);
        self.add_to_header(thunk, Kind::Forced as i64 - Kind::Waiting as i64);
    }
}

fn split_closure(arguments: &[Value]) -> (Value, &[Value]) {
    (arguments[arguments.len() - 1], &arguments[..arguments.len() - 1])
}
