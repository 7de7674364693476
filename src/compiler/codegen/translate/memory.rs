//! Allocating, counting and freeing, inline. `runtime/layout.rs` and `runtime/pages.rs` say what is where.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use cranelift_module::DataId;

use super::Translator;
use crate::compiler::anf::{Atom, Count, Fate, Room, Shape};
use crate::compiler::codegen::unit::{Symbol, WORD};
use crate::runtime::layout::{Kind, ONE, POINTER, header};
use crate::runtime::machine::Context;
use crate::runtime::routines::Routine;
use crate::runtime::{Allocation, LARGEST_CELL, PAGE_BYTES};

/// A header and two fields.
const CELL_WORDS: usize = 3;

impl Translator<'_, '_> {
    pub(super) fn construct(&mut self, shape: Shape, fields: &[Atom]) -> Value {
        let object = match shape {
            Shape::Closure(id) if fields.is_empty() => {
                let closure = self.unit.static_closure(id);
                return self.address(closure, POINTER);
            }
            Shape::Pair | Shape::Cons => self.allocate(Kind::Cell, CELL_WORDS),
            Shape::Closure(_) => self.allocate(Kind::Closure, 2 + fields.len()),
            Shape::Thunk(_) => self.allocate(Kind::Waiting, 2 + fields.len()),
        };
        self.fill(object, shape, fields);
        object
    }

    /// Writes all of an object but its header.
    fn fill(&mut self, object: Value, shape: Shape, fields: &[Atom]) {
        let code = match shape {
            Shape::Pair | Shape::Cons => None,
            Shape::Closure(id) => {
                let table = self.unit.entry_table(id);
                Some(self.address(table, self.unit.row(id, fields.len())))
            }
            Shape::Thunk(id) => {
                let entry = self.callee(Symbol::ThunkEntry(id));
                Some(self.builder.ins().func_addr(types::I64, entry))
            }
        };
        if let Some(code) = code {
            self.store_field(object, 1, code);
        }
        for (word, field) in (1 + usize::from(code.is_some())..).zip(fields) {
            let field = self.atom(*field);
            self.store_field(object, word, field);
        }
    }

    pub(super) fn address(&mut self, data: DataId, offset: usize) -> Value {
        let symbol = self.unit.module.declare_data_in_func(data, self.builder.func);
        let address = self.builder.ins().symbol_value(types::I64, symbol);
        self.builder.ins().iadd_imm_s(address, offset as i64)
    }

    /// Pops the current page's first free cell. Only if there is none is the runtime called.
    pub(super) fn allocate(&mut self, kind: Kind, words: usize) -> Value {
        let object = if self.is_inline(words) {
            let (slow, done) = (self.cold_block(), self.block(1));
            let page = self.load_context(Context::CURRENT_PAGES + words * WORD);
            let cell = self.load(page, 0);
            self.leave_if_zero(cell, slow, &[]);
            let next = self.load(cell, 0);
            self.store(page, 0, next);
            let object = self.builder.ins().iadd_imm_s(cell, POINTER as i64);
            self.jump(done, &[object]);

            self.enter(slow);
            let arguments = [self.constant(words), self.site()];
            let object = self.rare_routine(Routine::Allocate, &arguments);
            self.jump(done, &object);
            self.enter(done)[0]
        } else {
            let words = self.constant(words);
            self.routine_at_site(Routine::Allocate, &[words])
        };
        let header = self.constant(header(kind, words));
        self.store_field(object, 0, header);
        object
    }

    /// Pushes an object of at most this many words on the free list of its page.
    pub(super) fn free(&mut self, object: Value, words: usize) {
        if !self.is_inline(words) {
            self.routine(Routine::Free, &[object]);
            return;
        }
        let page = self.builder.ins().band_imm_s(object, -(PAGE_BYTES as i64));
        let (next, cell) = (self.load(page, 0), self.builder.ins().iadd_imm_s(object, -(POINTER as i64)));
        self.store(cell, 0, next);
        self.store(page, 0, cell);
    }

    fn is_inline(&self, words: usize) -> bool {
        words <= LARGEST_CELL
            && !self.is_compact()
            && self.unit.environment.settings.allocation == Allocation::Pages
    }

    pub(super) fn count(&mut self, count: &Count) {
        match *count {
            Count::Dup(var) => {
                let value = self.atom(var.into());
                self.dup(value);
            }
            Count::Drop(var) => {
                let value = self.atom(var.into());
                self.drop(value);
            }
            Count::Spare { var, captured } => {
                let closure = self.allocate(Kind::Closure, 2 + captured);
                self.bind(&[var], &[closure]);
            }
            Count::Free(spare, room) => {
                let spare = self.atom(spare.into());
                self.free(
                    spare,
                    if let Room::Closure { captured } = room { 2 + captured } else { CELL_WORDS },
                );
            }
            Count::Open { cell, fields, spare } => {
                let cell = self.atom(cell.into());
                let cell = self.open(cell, fields, spare.is_some());
                self.bind(spare.as_slice(), &cell);
            }
            Count::Reuse { var, spare, shape, ref fields } => {
                let object = self.atom(spare.into());
                self.fill(object, shape, fields);
                self.bind(&[var], &[object]);
            }
        }
    }

    pub(super) fn dup(&mut self, value: Value) {
        if self.is_compact() {
            self.routine(Routine::Dup, &[value]);
            return;
        }
        let done = self.block(0);
        self.unless_pointer(value, done, &[]);
        self.add_to_header(value, ONE as i64);
        self.jump(done, &[]);
        self.enter(done);
    }

    fn drop(&mut self, value: Value) {
        if self.is_compact() {
            self.routine(Routine::Drop, &[value]);
            return;
        }
        let (last, done) = (self.cold_block(), self.block(0));
        self.unless_pointer(value, done, &[]);
        let header = self.add_to_header(value, -(ONE as i64));
        let was_last = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, header, ONE as i64);
        self.builder.ins().brif(was_last, last, &[], done, &[]);
        self.enter(last);
        self.rare_routine(Routine::Destroy, &[value]);
        self.jump(done, &[]);
        self.enter(done);
    }

    /// Gives the spare cell, if one is wanted.
    fn open(&mut self, cell: Value, fates: [Fate; 2], wants_spare: bool) -> Vec<Value> {
        let done = self.block(usize::from(wants_spare));
        let shared = self.cold_block();
        self.leave_if_shared(cell, shared);
        for (word, _) in (1..).zip(fates).filter(|(_, fate)| *fate == Fate::Dropped) {
            let field = self.load_field(cell, word);
            self.drop(field);
        }
        if !wants_spare {
            self.free(cell, CELL_WORDS);
        }
        self.jump(done, wants_spare.then_some(cell).as_slice());

        self.enter(shared);
        for fate in fates {
            if let Fate::Kept(field) = fate {
                self.count(&Count::Dup(field));
            }
        }
        self.add_to_header(cell, -(ONE as i64));
        let spare = wants_spare.then(|| self.allocate(Kind::Cell, CELL_WORDS));
        self.jump(done, spare.as_slice());
        self.enter(done)
    }

    /// Goes on if the object has one reference, and otherwise leaves for `shared`.
    pub(super) fn leave_if_shared(&mut self, object: Value, shared: Block) {
        let header = self.load_field(object, 0);
        let is_shared =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, header, 2 * ONE as i64);
        self.leave_if(is_shared, shared, &[]);
    }

    pub(super) fn add_to_header(&mut self, object: Value, change: i64) -> Value {
        let header = self.load_field(object, 0);
        let header = self.builder.ins().iadd_imm_s(header, change);
        self.store_field(object, 0, header);
        header
    }
}
