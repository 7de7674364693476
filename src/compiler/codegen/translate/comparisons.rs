//! Comparing two values. Their words mostly decide, and the runtime compares what they point to.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};

use super::Translator;
use crate::compiler::anf::{Atom, Comparison, Test};
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    /// The boolean value of a test.
    pub(super) fn comparison(&mut self, test: Test) -> Value {
        if self.words_decide(test) {
            let condition = self.compare_words(test);
            return self.truth(condition);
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

    pub(super) fn branch(&mut self, test @ Test(comparison, atoms): Test, then: Block, otherwise: Block) {
        if self.words_decide(test) {
            let condition = self.compare_words(test);
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            return;
        }
        let [left, right] = atoms.map(|atom| self.atom(atom));
        let slow = self.cold_block();
        if comparison.is_equality() {
            // A value equals itself. Different words are equal only if they point to objects that are alike.
            let (equal, unequal) =
                if comparison == Comparison::Equal { (then, otherwise) } else { (otherwise, then) };
            let are_same = self.compare_words(Test(Comparison::Equal, atoms));
            self.leave_if(are_same, equal, &[]);
            let both = self.builder.ins().band(left, right);
            let are_pointers = self.pointer_bit(both);
            self.builder.ins().brif(are_pointers, slow, &[], unequal, &[]);
        } else {
            self.leave_unless_small(atoms, slow);
            let condition = self.compare_words(test);
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
        }

        self.enter(slow);
        let arguments = [left, right, self.site()];
        // Only numbers are ordered, and big ones are rare. Strings and data are not.
        let call = if comparison.is_equality() { Self::routine } else { Self::rare_routine };
        let order = call(self, Routine::Order, &arguments)[0];
        let condition = self.builder.ins().icmp_imm_s(condition_code(comparison), order, 0);
        // Left to itself, Cranelift would put a block that is not cold on each of these edges.
        let edges = [self.cold_block(), self.cold_block()];
        self.builder.ins().brif(condition, edges[0], &[], edges[1], &[]);
        for (edge, block) in edges.into_iter().zip([then, otherwise]) {
            self.enter(edge);
            self.jump(block, &[]);
        }
    }

    /// `compare`: -1, 0 or 1.
    pub(super) fn order(&mut self, atoms: [Atom; 2]) -> Value {
        let (slow, done) = (self.cold_block(), self.block(1));
        self.leave_unless_small(atoms, slow);
        let [above, below] = [Comparison::Greater, Comparison::Less].map(|comparison| {
            let holds = self.compare_words(Test(comparison, atoms));
            self.truth(holds)
        });
        let order = self.builder.ins().isub(above, below);
        self.jump(done, &[order]);

        self.enter(slow);
        let operands = self.atoms(&atoms);
        let order = self.routine_at_site(Routine::Order, &operands);
        self.jump(done, &[order]);
        self.enter(done)[0]
    }

    pub(super) fn is_same(&mut self, atoms: [Atom; 2]) -> Value {
        let condition = self.compare_words(Test(Comparison::Equal, atoms));
        self.truth(condition)
    }

    /// A condition as a boolean, which is also the small number 0 or 1.
    fn truth(&mut self, condition: Value) -> Value {
        let bit = self.builder.ins().uextend(types::I64, condition);
        self.builder.ins().iadd(bit, bit)
    }

    /// Whether it is known that comparing the two words is enough. No object equals a value that fits in a word.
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
