//! Comparing two values. Their words mostly decide, and the runtime compares what they point to.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};

use super::Translator;
use crate::compiler::anf::{Atom, Comparison, Test, Threshold};
use crate::runtime::layout::{POINTER, WORD, word};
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
        if let [Atom::Var(truth), Atom::Bool(true)] = atoms
            && let Some(&condition) = self.conditions.get(&self.values[&truth])
        {
            let (if_true, if_false) =
                if comparison == Comparison::Equal { (then, otherwise) } else { (otherwise, then) };
            self.builder.ins().brif(condition, if_true, &[], if_false, &[]);
            return;
        }
        if self.words_decide(test) {
            let condition = self.compare_words(test);
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            return;
        }
        let [left, right] = atoms.map(|atom| self.atom(atom));
        let slow = self.cold_block();
        let are_strings = self.strings.contains(&left) || self.strings.contains(&right);
        if comparison.is_equality() {
            // A value equals itself. Different words are equal only if they point to objects that are alike.
            let (equal, unequal) =
                if comparison == Comparison::Equal { (then, otherwise) } else { (otherwise, then) };
            let are_same = self.compare_words(Test(Comparison::Equal, atoms));
            self.leave_if(are_same, equal, &[]);
            let both = self.builder.ins().band(left, right);
            let are_pointers = self.pointer_bit(both);
            let objects = if are_strings { self.cold_block() } else { slow };
            self.builder.ins().brif(are_pointers, objects, &[], unequal, &[]);
            if are_strings {
                self.enter(objects);
                self.compare_texts([left, right], equal, unequal, slow);
            }
        } else {
            self.leave_unless_small(atoms, slow);
            let condition = self.compare_words(test);
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
        }

        self.enter(slow);
        let arguments = [left, right, self.site()];
        // `<` gets here only with big numbers, and `==` on strings only with long ones. Both are rare; data is not.
        let call = if comparison.is_equality() && !are_strings { Self::routine } else { Self::rare_routine };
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

    /// Compares two strings that are objects, a word at a time. A call would make a loop that looks up a key save
    /// registers. But over a long text the runtime is quicker, so that goes to `long`.
    ///
    /// Neither is shorter than a word, or it would be packed. So the last word may overlap the one before.
    fn compare_texts(&mut self, strings: [Value; 2], equal: Block, unequal: Block, long: Block) {
        let [size, other_size] = strings.map(|string| self.load_word(string, word::BYTES));
        let sizes_differ = self.builder.ins().icmp(IntCC::NotEqual, size, other_size);
        self.leave_if(sizes_differ, unequal, &[]);
        let most = self.unit.program.thresholds[Threshold::InlineText];
        let is_long = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, size, most as i64);
        self.leave_if(is_long, long, &[]);
        let texts = strings.map(|string| {
            let start = self.load_word(string, word::START);
            self.builder.ins().iadd(string, start)
        });
        let (first, last) = (self.constant(0), self.builder.ins().iadd_imm_s(size, -(WORD as i64)));
        let top = self.block(1);
        self.jump(top, &[first]);

        let offset = self.enter(top)[0];
        let [this, that] = texts.map(|text| {
            let (address, unaligned) =
                (self.builder.ins().iadd(text, offset), MemFlagsData::new().with_notrap());
            self.builder.ins().load(types::I64, unaligned, address, (word::TEXT * WORD - POINTER) as i32)
        });
        let words_differ = self.builder.ins().icmp(IntCC::NotEqual, this, that);
        self.leave_if(words_differ, unequal, &[]);
        let is_last = self.builder.ins().icmp(IntCC::Equal, offset, last);
        self.leave_if(is_last, equal, &[]);
        let next = self.builder.ins().iadd_imm_s(offset, WORD as i64);
        let next = self.builder.ins().umin(next, last);
        self.jump(top, &[next]);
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
    pub(super) fn truth(&mut self, condition: Value) -> Value {
        let bit = self.builder.ins().uextend(types::I64, condition);
        let truth = self.builder.ins().iadd(bit, bit);
        self.conditions.insert(truth, condition);
        truth
    }

    /// Whether comparing the two words is known to be enough. No object equals a value that fits in a word.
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
