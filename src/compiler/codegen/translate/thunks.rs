//! The code behind thunks: running one, and keeping its value.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{FunctionId, ObjectSize};
use crate::compiler::codegen::unit::Symbol;
use crate::runtime::contract::LARGEST_CELL;
use crate::runtime::layout::{KIND_MASK, Kind, ONE, THUNK, header, word};
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// Takes the captured values out of the thunk, so that they can die while it runs.
    pub(super) fn thunk_entry(&mut self, id: FunctionId, thunk: Value) {
        let values = self.captured(thunk, self.unit.program.functions[&id].parameters.len());
        if self.unit.called_directly.contains(&id) {
            self.tail_call_function(id, &values)
        } else {
            self.function(id, &values, None)
        }
    }

    /// Consumes a value that may be a thunk.
    pub(super) fn force(&mut self, value: Value) -> Value {
        let done = self.block(1);
        self.unless_pointer(value, done, &[value]);
        let header = self.load_word(value, word::HEADER);
        let is_thunk = self.builder.ins().band_imm_u(header, THUNK as i64);
        self.leave_if_zero(is_thunk, done, &[value]);
        self.check_stack();
        let forced = self.call_symbol(Symbol::Force, &[value]);
        self.jump(done, &forced);
        self.enter(done)[0]
    }

    /// Consumes a thunk. Its value is kept in it only if something else still holds it.
    pub(super) fn force_thunk(&mut self, thunk: Value) {
        let (has_value, shared, large) = (self.block(0), self.block(0), self.cold_block());
        let kind = self.load_word(thunk, word::HEADER);
        let kind = self.builder.ins().band_imm_u(kind, KIND_MASK as i64);
        let is_forced = self.builder.ins().icmp_imm_u(IntCC::Equal, kind, Kind::Forced as i64);
        self.leave_if(is_forced, has_value, &[]);
        let code = self.load_word(thunk, word::CODE);
        let value = self.call_code(code, &[thunk]);
        self.store_word(thunk, word::VALUE, value);
        self.add_to_header(thunk, Kind::Forced as i64 - Kind::Waiting as i64);
        self.jump(has_value, &[]);

        self.enter(has_value);
        let value = self.load_word(thunk, word::VALUE);
        self.leave_if_shared(thunk, shared);
        // Unique thunks' headers compare as their sizes do.
        let own = self.load_word(thunk, word::HEADER);
        let largest = header(Kind::Forced, LARGEST_CELL, 0);
        let is_large = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, own, largest as i64);
        self.leave_if(is_large, large, &[]);
        self.free(thunk, ObjectSize(LARGEST_CELL));
        self.builder.ins().return_(&[value]);

        self.enter(large);
        self.routine(Routine::Free, &[thunk]);
        self.builder.ins().return_(&[value]);

        self.enter(shared);
        self.dup(value);
        self.add_to_header(thunk, -(ONE as i64));
        self.builder.ins().return_(&[value]);
    }
}
