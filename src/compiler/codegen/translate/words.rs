//! The small vocabulary of Cranelift IR in which the rest of the translation is written.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value, types};

use super::Translator;
use crate::runtime::layout::{POINTER, WORD};

impl Translator<'_, '_> {
    pub(super) fn constant(&mut self, word: i64) -> Value {
        self.builder.ins().iconst(types::I64, word)
    }

    pub(super) fn load(&mut self, address: Value, offset: usize) -> Value {
        self.builder.ins().load(types::I64, MemFlagsData::trusted(), address, offset as i32)
    }

    pub(super) fn store(&mut self, address: Value, offset: usize, value: Value) {
        self.builder.ins().store(MemFlagsData::trusted(), value, address, offset as i32);
    }

    /// A word of an object. The pointer's low bit is taken off by the offset, at no cost.
    pub(super) fn load_word(&mut self, object: Value, word: usize) -> Value {
        self.load(object, (word * WORD).wrapping_sub(POINTER))
    }

    pub(super) fn store_word(&mut self, object: Value, word: usize, value: Value) {
        self.store(object, (word * WORD).wrapping_sub(POINTER), value);
    }

    pub(super) fn context(&mut self) -> Value {
        self.builder.ins().get_pinned_reg(types::I64)
    }

    pub(super) fn load_context(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.load(context, offset)
    }

    /// A block that is made from a cold one is cold too. Otherwise the usual path would have to jump over it.
    pub(super) fn block(&mut self, parameters: usize) -> Block {
        let block = self.builder.create_block();
        if self.builder.current_block().is_some_and(|current| self.is_cold(current)) {
            self.builder.set_cold_block(block);
        }
        for _ in 0..parameters {
            self.builder.append_block_param(block, types::I64);
        }
        block
    }

    /// A block that rarely runs. Cranelift puts it after the others, and spills in it before it spills in them.
    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.block(0);
        self.builder.set_cold_block(block);
        block
    }

    pub(super) fn is_cold(&self, block: Block) -> bool {
        self.builder.func.layout.is_cold(block)
    }

    /// Goes on in this block, and gives its parameters.
    pub(super) fn enter(&mut self, block: Block) -> Vec<Value> {
        self.builder.switch_to_block(block);
        self.builder.block_params(block).to_vec()
    }

    pub(super) fn jump(&mut self, block: Block, values: &[Value]) {
        self.builder.ins().jump(block, &arguments(values));
    }

    /// Leaves for `block` if the condition holds, and otherwise goes on. Cranelift lays a branch's second
    /// target straight after it, so going on costs no jump.
    pub(super) fn leave_if(&mut self, condition: Value, block: Block, values: &[Value]) {
        let next = self.block(0);
        self.builder.ins().brif(condition, block, &arguments(values), next, &[]);
        self.enter(next);
    }

    pub(super) fn leave_if_zero(&mut self, word: Value, block: Block, values: &[Value]) {
        let is_zero = self.builder.ins().icmp_imm_u(IntCC::Equal, word, 0);
        self.leave_if(is_zero, block, values);
    }

    pub(super) fn unless_pointer(&mut self, value: Value, block: Block, values: &[Value]) {
        if !self.objects.contains(&value) {
            let bit = self.pointer_bit(value);
            self.leave_if_zero(bit, block, values);
        }
    }

    pub(super) fn pointer_bit(&mut self, value: Value) -> Value {
        self.builder.ins().band_imm_u(value, POINTER as i64)
    }
}

fn arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().copied().map(BlockArg::Value).collect()
}
