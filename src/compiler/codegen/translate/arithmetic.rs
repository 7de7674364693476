//! Arithmetic.
//!
//! A small number n is the word 2n, so sums, differences and remainders work on the words as
//! they are, and the processor's overflow flag says exactly when a result is not small. What is not small
//! goes to the runtime, on a cold path.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use crate::compiler::anf::{Arithmetic, Atom, Check, Count, Step, dying};
use crate::language::source::Span;
use crate::runtime::contract::{KEEPS_LEFT, KEEPS_RIGHT, Reason};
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
        if arithmetic.is_division() && !matches!(atoms[1], Atom::Small(divisor) if divisor != 0) {
            let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, right, 0);
            self.stop_if(is_zero, Reason::DivisionByZero);
        }
        if check == Check::Speculated {
            let give_up = self.stop_block(Reason::StartAgain, Span::NOWHERE);
            return self.checked(arithmetic, left, right, atoms[1], give_up);
        }
        let (slow, done) = (self.cold_block(), self.block(1));
        self.leave_unless_small(atoms, slow);
        let result = self.checked(arithmetic, left, right, atoms[1], slow);
        self.jump(done, &[result]);

        self.enter(slow);
        let arguments = [left, right, self.constant(take_drops(atoms, rest) as i64), self.site()];
        let result = self.rare_routine(routine(arithmetic), &arguments);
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
            // Adding a literal moves the other operand in a known direction, so a result on the wrong side of that
            // operand has overflowed. This test is shorter than the code with which Cranelift branches on the overflow
            // flag.
            Arithmetic::Add | Arithmetic::Subtract if let Atom::Small(amount) = right_atom => {
                let result = self.unchecked(arithmetic, left, right, right_atom);
                let added = if arithmetic == Arithmetic::Add { amount } else { -amount };
                let wrapped = if added > 0 { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
                (result, self.builder.ins().icmp(wrapped, result, left))
            }
            Arithmetic::Add => self.builder.ins().sadd_overflow(left, right),
            Arithmetic::Subtract => self.builder.ins().ssub_overflow(left, right),
            Arithmetic::Multiply => {
                let factor = self.untagged(right, right_atom);
                self.builder.ins().smul_overflow(left, factor)
            }
            Arithmetic::Remainder => return self.builder.ins().srem(left, right),
            Arithmetic::Divide => {
                let quotient = self.builder.ins().sdiv(left, right);
                // The only quotient that overflows is the smallest number divided by -1.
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
            Atom::Small(number) => self.constant(number),
            _ => self.builder.ins().sshr_imm_u(value, 1),
        }
    }

    /// Only an object needs the runtime to say whether it is short.
    pub(super) fn is_short(&mut self, value: Value) -> Value {
        let (done, truth) = (self.block(1), self.atom(Atom::Bool(true)));
        self.unless_pointer(value, done, &[truth]);
        let answer = self.routine_at_site(Routine::IsShort, &[value]);
        self.jump(done, &[answer]);
        self.enter(done)[0]
    }

    /// One test serves both operands.
    pub(super) fn leave_unless_small(&mut self, atoms: [Atom; 2], slow: Block) {
        let unsure: Vec<Atom> = atoms.into_iter().filter(|atom| !self.is_plain(*atom)).collect();
        let words = self.atoms(&unsure);
        if let Some(either) = words.into_iter().reduce(|left, right| self.builder.ins().bor(left, right)) {
            let is_pointer = self.pointer_bit(either);
            self.leave_if(is_pointer, slow, &[]);
        }
    }
}

/// Takes the drops of these operands off the front of `rest`, and gives a bit for each operand that lives on.
/// The runtime does those drops: small numbers need none, and it can reuse the digits of a big one that dies.
fn take_drops(operands: [Atom; 2], rest: &mut &[Step<Count>]) -> usize {
    let mut kept = KEEPS_LEFT | KEEPS_RIGHT;
    for (bit, dies) in [KEEPS_LEFT, KEEPS_RIGHT].into_iter().zip(dying(operands, rest)) {
        if dies {
            kept &= !bit;
            *rest = &rest[1..];
        }
    }
    kept
}

fn routine(arithmetic: Arithmetic) -> Routine {
    match arithmetic {
        Arithmetic::Add => Routine::Add,
        Arithmetic::Subtract => Routine::Subtract,
        Arithmetic::Multiply => Routine::Multiply,
        Arithmetic::Divide => Routine::Divide,
        Arithmetic::Remainder => Routine::Remainder,
    }
}
