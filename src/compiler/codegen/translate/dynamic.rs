//! Telling dynamic values apart. `compiler/integers.rs` says how they are stored.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{Numbers, Var};
use crate::runtime::contract::offset;
use crate::runtime::layout::{POINTER, TAG_MASK, TAG_SHIFT, word};

impl Translator<'_, '_> {
    /// A small number has no header. To save a branch, a word of the context is read in its place: that is a boolean, so
    /// where a header has its tag it has 0.
    pub(super) fn dynamic_tag(&mut self, value: Value) -> Value {
        let (context, is_object) = (self.context(), self.pointer_bit(value));
        let stand_in = self.builder.ins().iadd_imm_s(context, (offset::HAS_FAILED + POINTER) as i64);
        let object = self.builder.ins().select(is_object, value, stand_in);
        let header = self.load_word(object, word::HEADER);
        // One bit less is shifted out, which leaves the tag as a small number.
        let shifted = self.builder.ins().ushr_imm_u(header, i64::from(TAG_SHIFT) - 1);
        self.builder.ins().band_imm_u(shifted, (TAG_MASK << 1) as i64)
    }

    pub(super) fn is_integer(&mut self, value: Value) -> Value {
        let zero_if_so = match self.unit.program.numbers {
            Numbers::Small => self.pointer_bit(value),
            Numbers::Any => self.dynamic_tag(value),
        };
        let condition = self.builder.ins().icmp_imm_u(IntCC::Equal, zero_if_so, 0);
        self.truth(condition)
    }

    pub(super) fn cast(&mut self, value: Value, result: Var) -> Value {
        if !self.is_plain(result.into()) {
            self.dup(value);
        }
        value
    }
}
