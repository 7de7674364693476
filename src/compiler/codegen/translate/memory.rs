//! Allocating, counting and freeing, inline. `runtime/layout.rs` and `runtime/pages.rs` say what is where.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};

use super::Translator;
use crate::compiler::anf::{FunctionId, ObjectSize, Shape};
use crate::compiler::codegen::unit::{Datum, Symbol};
use crate::runtime::contract::{Allocation, LARGEST_CELL, PAGE_BYTES, offset};
use crate::runtime::layout::{Kind, NEXT_FREE, ONE, POINTER, WORD, header, word};
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    pub(super) fn construct(&mut self, shape: Shape, fields: &[Value]) -> Value {
        if let (Shape::Closure(id), []) = (shape, fields) {
            return self.address(id, Datum::Closure, POINTER);
        }
        let object = self.allocate(ObjectSize::of(shape, fields.len()));
        let first = self.begin_object(object, shape, fields.len());
        for (index, field) in (first..).zip(fields) {
            self.store_word(object, index, *field);
        }
        object
    }

    /// Writes all of an object that comes before its fields, and gives the word of the first.
    pub(super) fn begin_object(&mut self, object: Value, shape: Shape, fields: usize) -> usize {
        let (kind, tag, code) = match shape {
            Shape::Data(constructor) => (Kind::Data, constructor.tag, None),
            Shape::Closure(id) => {
                let entries = self.address(id, Datum::Entries, self.unit.row(id, fields));
                (Kind::Closure, 0, Some(entries))
            }
            Shape::Thunk(id) => {
                let entry = self.callee(Symbol::ThunkEntry(id));
                (Kind::Waiting, 0, Some(self.builder.ins().func_addr(types::I64, entry)))
            }
        };
        let ObjectSize(words) = ObjectSize::of(shape, fields);
        let header = self.constant(header(kind, words, tag) as i64);
        self.store_word(object, word::HEADER, header);
        if let Some(code) = code {
            self.store_word(object, word::CODE, code);
        }
        words - fields
    }

    pub(super) fn address(&mut self, function: FunctionId, datum: Datum, offset: usize) -> Value {
        let data = self.unit.datum(function, datum);
        let symbol = self.unit.module.declare_data_in_func(data, self.builder.func);
        let address = self.builder.ins().symbol_value(types::I64, symbol);
        self.builder.ins().iadd_imm_s(address, offset as i64)
    }

    /// Pops the current page's first free cell. Only if there is none is the runtime called. The caller must write
    /// a header before anything else is allocated.
    pub(super) fn allocate(&mut self, ObjectSize(words): ObjectSize) -> Value {
        if !self.is_in_page(words) {
            let words = self.constant(words as i64);
            return self.routine_at_site(Routine::Allocate, &[words]);
        }
        let (slow, done) = (self.cold_block(), self.block(1));
        let page = self.load_context(offset::CURRENT_PAGES + words * WORD);
        let cell = self.load(page, NEXT_FREE);
        self.leave_if_zero(cell, slow, &[]);
        let next = self.load(cell, NEXT_FREE);
        self.store(page, NEXT_FREE, next);
        let object = self.builder.ins().iadd_imm_s(cell, POINTER as i64);
        self.jump(done, &[object]);

        self.enter(slow);
        let arguments = [self.constant(words as i64), self.site()];
        let object = self.rare_routine(Routine::Allocate, &arguments);
        self.jump(done, &object);
        self.enter(done)[0]
    }

    /// Pushes an object of at most this size on the free list of its page.
    pub(super) fn free(&mut self, object: Value, ObjectSize(words): ObjectSize) {
        if !self.is_in_page(words) {
            self.routine(Routine::Free, &[object]);
            return;
        }
        let page = self.builder.ins().band_imm_s(object, -(PAGE_BYTES as i64));
        let next = self.load(page, NEXT_FREE);
        let cell = self.builder.ins().iadd_imm_s(object, -(POINTER as i64));
        self.store(cell, NEXT_FREE, next);
        self.store(page, NEXT_FREE, cell);
    }

    fn is_in_page(&self, words: usize) -> bool {
        words <= LARGEST_CELL && self.unit.platform.settings.allocation == Allocation::Pages
    }

    pub(super) fn dup(&mut self, value: Value) {
        let done = self.block(0);
        self.unless_pointer(value, done, &[]);
        self.add_to_header(value, ONE as i64);
        self.jump(done, &[]);
        self.enter(done);
    }

    pub(super) fn drop(&mut self, value: Value) {
        let (last, done) = (self.cold_block(), self.block(0));
        self.unless_pointer(value, done, &[]);
        let header = self.add_to_header(value, -(ONE as i64));
        let was_last = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, header, ONE as i64);
        self.builder.ins().brif(was_last, last, &[], done, &[]);
        self.enter(last);
        // A leaf calls the version that preserves every register, so that its usual path saves none. Any other function
        // saves them anyway.
        let call = if self.is_leaf { Self::rare_routine } else { Self::routine };
        call(self, Routine::Destroy, &[value]);
        self.jump(done, &[]);
        self.enter(done);
    }

    /// Goes on if the object has one reference, and otherwise leaves for `shared`.
    pub(super) fn leave_if_shared(&mut self, object: Value, shared: Block) {
        let header = self.load_word(object, word::HEADER);
        let is_shared =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, header, 2 * ONE as i64);
        self.leave_if(is_shared, shared, &[]);
    }

    /// Gives the new header.
    pub(super) fn add_to_header(&mut self, object: Value, change: i64) -> Value {
        let header = self.load_word(object, word::HEADER);
        let header = self.builder.ins().iadd_imm_s(header, change);
        self.store_word(object, word::HEADER, header);
        header
    }
}
