//! Comparing two values, and choosing a branch by a comparison or by a constructor's tag.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};

use super::Translator;
use crate::compiler::anf::{Atom, Body, Choice, Comparison, Count, End, Test};
use crate::language::abt::{Constructor, Datatype};
use crate::runtime::layout::{TAG_MASK, TAG_SHIFT, word};
use crate::runtime::routines::Routine;

/// How many of a branch's bodies are searched for a loop.
const SEARCHED: usize = 16;

impl Translator<'_, '_> {
    /// Goes to one of the blocks that it gives, which are for the branches.
    pub(super) fn choose(&mut self, choice: &Choice, branches: &[Body<Count>]) -> Vec<Block> {
        let block_for = |branch: &Body<Count>| match branch.end {
            End::Error(_) => self.cold_block(),
            _ => self.block(0),
        };
        let blocks: Vec<Block> = branches.iter().map(block_for).collect();
        match *choice {
            // The likelier branch goes second, where it needs no jump.
            Choice::If(test) if self.likelihood(&branches[0]) > self.likelihood(&branches[1]) => {
                self.branch(test.negated(), blocks[1], blocks[0])
            }
            Choice::If(test) => self.branch(test, blocks[0], blocks[1]),
            Choice::Switch(subject, datatype) => self.switch(subject, datatype, &blocks),
        }
        blocks
    }

    /// A guess: a loop goes round more often than it ends. Failing that, a branch that tests again does more work.
    fn likelihood(&self, branch: &Body<Count>) -> (bool, bool) {
        let loops = |end: &End<Count>| match (end, self.top) {
            (End::TailCall(call), Some((id, _))) => call.is_to(id),
            _ => false,
        };
        (branch.all_ends().take(SEARCHED).any(loops), matches!(branch.end, End::Branch(..)))
    }

    /// Tries the constructors in turn, and the last needs no test. Those without fields go first, since only the
    /// others have a header to read.
    fn switch(&mut self, subject: Atom, datatype: Datatype, blocks: &[Block]) {
        let subject = self.atom(subject);
        let mut constructors: Vec<Constructor> = datatype.constructors().collect();
        constructors.sort_by_key(|constructor| !constructor.is_constant());
        let last = constructors.pop().expect("a datatype has a constructor");
        for constructor in constructors {
            let is_it = if constructor.is_constant() {
                let constant = self.atom(Atom::Constant(constructor));
                self.builder.ins().icmp(IntCC::Equal, subject, constant)
            } else {
                let header = self.load_word(subject, word::HEADER);
                let tag = self.builder.ins().band_imm_u(header, (TAG_MASK << TAG_SHIFT) as i64);
                self.builder.ins().icmp_imm_u(IntCC::Equal, tag, (constructor.tag << TAG_SHIFT) as i64)
            };
            self.leave_if(is_it, blocks[constructor.tag], &[]);
        }
        self.jump(blocks[last.tag], &[]);
    }

    /// The boolean value of a test.
    pub(super) fn comparison(&mut self, test: Test) -> Value {
        if self.words_decide(test) {
            let condition = self.compare_words(test);
            let bit = self.builder.ins().uextend(types::I64, condition);
            return self.builder.ins().iadd(bit, bit);
        }
        let (then, otherwise, done) = (self.block(0), self.block(0), self.block(1));
        self.branch(test, then, otherwise);
        for (block, truth) in [(then, true), (otherwise, false)] {
            self.enter(block);
            let truth = self.atom(Atom::Bool(truth));
            self.jump(done, &[truth]);
        }
        self.enter(done)[0]
    }

    /// Strings and big numbers are compared by the runtime, on a cold path.
    fn branch(&mut self, test @ Test(comparison, atoms): Test, then: Block, otherwise: Block) {
        if self.words_decide(test) {
            let condition = self.compare_words(test);
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            return;
        }
        let [left, right] = atoms.map(|atom| self.atom(atom));
        let slow = self.cold_block();
        if comparison.is_equality() {
            let both = self.builder.ins().band(left, right);
            let are_pointers = self.pointer_bit(both);
            self.leave_if(are_pointers, slow, &[]);
        } else {
            self.leave_unless_small(atoms, slow);
        }
        let condition = self.compare_words(test);
        self.builder.ins().brif(condition, then, &[], otherwise, &[]);

        self.enter(slow);
        let ordering = self.rare_routine(Routine::Compare, &[left, right])[0];
        let condition = self.builder.ins().icmp_imm_s(condition_code(comparison), ordering, 0);
        // Left to itself, Cranelift would put a block that is not cold on each of these edges.
        let edges = [self.cold_block(), self.cold_block()];
        self.builder.ins().brif(condition, edges[0], &[], edges[1], &[]);
        for (edge, block) in edges.into_iter().zip([then, otherwise]) {
            self.enter(edge);
            self.jump(block, &[]);
        }
    }

    /// Whether it is known that comparing the two words is enough. No object equals a small number.
    fn words_decide(&self, Test(comparison, atoms): Test) -> bool {
        let [left, right] = atoms.map(|atom| self.is_plain(atom));
        if comparison.is_equality() { left || right } else { left && right }
    }

    fn compare_words(&mut self, Test(comparison, atoms): Test) -> Value {
        let [left, right] = atoms.map(|atom| self.atom(atom));
        self.builder.ins().icmp(condition_code(comparison), left, right)
    }
}

fn condition_code(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::LessEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::GreaterEqual => IntCC::SignedGreaterThanOrEqual,
    }
}
