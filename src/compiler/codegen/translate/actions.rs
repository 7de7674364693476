//! Actions. Reading and writing a cell or an array is a few instructions inline, and so is testing for a failure.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{Action, ObjectSize, Var};
use crate::runtime::contract::offset;
use crate::runtime::layout::{Kind, WORD, header, word};

impl Translator<'_, '_> {
    pub(super) fn act(&mut self, action: Action, operands: &[Value], result: Var) -> Value {
        if let Some(routine) = action.routine() {
            return self.routine_at_site(routine, operands);
        }
        match (action, operands) {
            (Action::NewCell, &[contents]) => {
                const WORDS: usize = word::CONTENTS + 1;
                let cell = self.allocate(ObjectSize(WORDS));
                let header = self.constant(header(Kind::Mutable, WORDS, 0) as i64);
                self.store_word(cell, word::HEADER, header);
                self.store_word(cell, word::CONTENTS, contents);
                self.objects.insert(cell);
                return cell;
            }
            (Action::Read, place) => {
                let (object, word) = self.place(place);
                let value = self.load_word(object, word);
                if !self.is_plain(result.into()) {
                    self.dup(value);
                }
                return value;
            }
            (Action::HasFailed, _) => return self.load_context(offset::HAS_FAILED),
            (Action::Write, [place @ .., value]) => {
                let (object, word) = self.place(place);
                let old = self.load_word(object, word);
                self.store_word(object, word, *value);
                self.drop(old);
            }
            (Action::BeginTry | Action::EndTry, _) => {
                let (context, handlers) = (self.context(), self.load_context(offset::HANDLERS));
                let handlers =
                    self.builder.ins().iadd_imm_s(handlers, if action == Action::BeginTry { 1 } else { -1 });
                self.store(context, offset::HANDLERS, handlers);
            }
            _ => unreachable!("`handlers` has replaced each `try`, and the runtime does the rest"),
        }
        self.constant(0)
    }

    /// Where a cell's contents or an array's element lies: a base, and the index of a word after it. For an element the base
    /// is the array's address moved on by the index.
    fn place(&mut self, operands: &[Value]) -> (Value, usize) {
        let &[array, index] = operands else { return (operands[0], word::CONTENTS) };
        // A small number is already doubled.
        let offset = self.builder.ins().imul_imm_s(index, WORD as i64 / 2);
        (self.builder.ins().iadd(array, offset), word::ELEMENTS)
    }

    /// Rotating a word by one bit gives a small number's value. A big or a negative number comes out enormous instead, so
    /// one unsigned comparison does for all three tests.
    pub(super) fn is_index(&mut self, number: Value, size: Value) -> Value {
        let number = self.builder.ins().rotr_imm_u(number, 1);
        let size = self.builder.ins().ushr_imm_u(size, 1);
        let is_within = self.builder.ins().icmp(IntCC::UnsignedLessThan, number, size);
        self.truth(is_within)
    }
}
