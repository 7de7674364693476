//! Arithmetic and comparison.
//!
//! A small number n is the word 2n, so sums, differences, remainders and comparisons work on the words as
//! they are, and the processor's overflow flag says exactly when a result is not small. What is not small
//! goes to the runtime, on a cold path. The version for small numbers has no such path: it gives up instead.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{Arithmetic, Atom, Check, Comparison, Count, Numbers, Step, Test};
use crate::runtime::machine::Reason;
use crate::runtime::routines::Routine;

impl Translator<'_, '_> {
    pub(super) fn arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        atoms: [Atom; 2],
        check: Check,
        rest: &mut &[Step<Count>],
    ) -> Value {
        let [left, right] = atoms.map(|atom| self.atom(atom));
        if check == Check::Needless {
            return self.unchecked(arithmetic, left, right, atoms[1]);
        }
        let routine =
            [Routine::Add, Routine::Subtract, Routine::Multiply, Routine::Divide, Routine::Remainder]
                [arithmetic as usize];
        let kept = take_drops(atoms, rest);
        if self.is_compact() {
            let kept = self.constant(kept);
            return self.routine_at_site(routine, &[left, right, kept]);
        }
        if arithmetic.is_division() && !matches!(atoms[1], Atom::Small(divisor) if divisor != 0) {
            let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, right, 0);
            self.stop_if(is_zero, Reason::DivisionByZero);
        }
        if self.unit.program.numbers == Numbers::Small {
            let overflow = self.overflow.unwrap_or_else(|| self.cold_block());
            self.overflow = Some(overflow);
            return self.checked(arithmetic, left, right, atoms[1], overflow);
        }
        let (slow, done) = (self.cold_block(), self.block(1));
        self.leave_unless_small(atoms, slow);
        let result = self.checked(arithmetic, left, right, atoms[1], slow);
        self.jump(done, &[result]);

        self.enter(slow);
        let arguments = [left, right, self.constant(kept), self.site()];
        let result = self.rare_routine(routine, &arguments);
        self.jump(done, &result);
        self.enter(done)[0]
    }

    /// The operands are small, and a divisor is not 0.
    fn checked(
        &mut self,
        arithmetic: Arithmetic,
        left: Value,
        right: Value,
        right_atom: Atom,
        overflow: Block,
    ) -> Value {
        let (result, overflowed) = match arithmetic {
            Arithmetic::Add => self.builder.ins().sadd_overflow(left, right),
            Arithmetic::Subtract => self.builder.ins().ssub_overflow(left, right),
            Arithmetic::Multiply => {
                let factor = self.untagged(right, right_atom);
                self.builder.ins().smul_overflow(left, factor)
            }
            Arithmetic::Remainder => return self.builder.ins().srem(left, right),
            Arithmetic::Divide => {
                let quotient = self.builder.ins().sdiv(left, right);
                // Only the smallest number over -1 is too large.
                if matches!(right_atom, Atom::Small(divisor) if divisor != -1) {
                    return self.builder.ins().iadd(quotient, quotient);
                }
                self.builder.ins().sadd_overflow(quotient, quotient)
            }
        };
        self.leave_if(overflowed, overflow, &[]);
        result
    }

    fn unchecked(&mut self, arithmetic: Arithmetic, left: Value, right: Value, right_atom: Atom) -> Value {
        match arithmetic {
            Arithmetic::Add => self.builder.ins().iadd(left, right),
            Arithmetic::Subtract => self.builder.ins().isub(left, right),
            Arithmetic::Multiply => {
                let factor = self.untagged(right, right_atom);
                self.builder.ins().imul(left, factor)
            }
            Arithmetic::Remainder => self.builder.ins().urem(left, right),
            Arithmetic::Divide => {
                let quotient = self.builder.ins().udiv(left, right);
                self.builder.ins().iadd(quotient, quotient)
            }
        }
    }

    fn untagged(&mut self, value: Value, atom: Atom) -> Value {
        match atom {
            Atom::Small(number) => self.constant(number as usize),
            _ => self.builder.ins().sshr_imm_u(value, 1),
        }
    }

    /// One test serves both operands.
    fn leave_unless_small(&mut self, atoms: [Atom; 2], slow: Block) {
        let unsure: Vec<Atom> = atoms.into_iter().filter(|atom| !self.is_plain(*atom)).collect();
        let words = self.atoms(&unsure);
        if let Some(either) = words.into_iter().reduce(|left, right| self.builder.ins().bor(left, right)) {
            let tag = self.tag(either);
            self.leave_if(tag, slow, &[]);
        }
    }

    pub(super) fn comparison(&mut self, test: &Test) -> Value {
        if let Some(condition) = self.condition(test) {
            return self.truth(condition);
        }
        let (blocks, done) = ([self.block(0), self.block(0)], self.block(1));
        self.branch(test, blocks);
        for (block, truth) in blocks.into_iter().zip([true, false]) {
            self.enter(block);
            let truth = self.atom(Atom::Bool(truth));
            self.jump(done, &[truth]);
        }
        self.enter(done)[0]
    }

    pub(super) fn branch(&mut self, test: &Test, [then, otherwise]: [Block; 2]) {
        if let Some(condition) = self.condition(test) {
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            return;
        }
        let Test(comparison, atoms) = *test;
        let ([left, right], slow) = (atoms.map(|atom| self.atom(atom)), self.cold_block());
        if comparison.is_equality() {
            let both = self.builder.ins().band(left, right);
            let tag = self.tag(both);
            self.leave_if(tag, slow, &[]);
        } else {
            self.leave_unless_small(atoms, slow);
        }
        let condition = self.builder.ins().icmp(condition_code(comparison), left, right);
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

    /// The test as one condition, where it needs no branch of its own. No big number equals a small one.
    fn condition(&mut self, &Test(comparison, atoms): &Test) -> Option<Value> {
        let plain = atoms.map(|atom| self.is_plain(atom));
        let words_decide = if comparison.is_equality() { plain.contains(&true) } else { plain == [true; 2] };
        if !words_decide && !self.is_compact() {
            return None;
        }
        let [mut left, mut right] = atoms.map(|atom| self.atom(atom));
        if !words_decide {
            (left, right) = (self.routine(Routine::Compare, &[left, right])[0], self.constant(0));
        }
        Some(self.builder.ins().icmp(condition_code(comparison), left, right))
    }
}

/// Takes the drops of these operands off the front of `rest`, and gives a bit for each operand that lives on.
/// The runtime does those drops: small numbers need none, and it can reuse the digits of a big one that dies.
fn take_drops([left, right]: [Atom; 2], rest: &mut &[Step<Count>]) -> usize {
    let (mut keeps_left, mut keeps_right) = (true, true);
    while let [Step::Count(Count::Drop(dropped)), after @ ..] = *rest {
        if keeps_left && left == Atom::Var(*dropped) {
            keeps_left = false;
        } else if keeps_right && right == Atom::Var(*dropped) {
            keeps_right = false;
        } else {
            break;
        }
        *rest = after;
    }
    usize::from(keeps_left) + 2 * usize::from(keeps_right)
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
