//! What a run of ANF costs. A pass must keep this within bounds, as it must keep the answer.

use num_bigint::BigInt;

use crate::runtime::layout::WORD;

/// Up to this size a string or a big number is as cheap as any other object, and its step pays for it.
const FREE_BYTES: u64 = 64;
/// Copying this many bytes takes about as long as a step.
const BYTES_PER_STEP: u64 = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    pub steps: u64,
    /// The bytes of strings and big numbers that were made, copied or compared.
    pub bytes: u64,
}

impl Work {
    /// The total work, with bytes converted to steps.
    pub fn fuel(self) -> u64 {
        self.steps.saturating_add(self.bytes / BYTES_PER_STEP)
    }

    pub fn is_within(self, most: Work) -> bool {
        self.steps <= most.steps && self.bytes <= most.bytes
    }

    pub(super) fn of_steps(steps: usize) -> Work {
        Work { steps: steps as u64, bytes: 0 }
    }

    pub(super) fn of_bytes(bytes: usize) -> Work {
        Work { steps: 0, bytes: (bytes as u64).saturating_sub(FREE_BYTES) }
    }

    /// A sum or a difference that is made in new digits.
    pub(super) fn of_sum(left: &BigInt, right: &BigInt) -> Work {
        Work::of_bytes(digit_bytes(left).max(digit_bytes(right)))
    }

    /// A sum or a difference that is made in the digits of its longer operand. It goes along the shorter operand, and
    /// then for as long as something is carried.
    pub(super) fn of_sum_in_place(longer: &BigInt, shorter: &BigInt, result: &BigInt) -> Work {
        Work::of_bytes(digit_bytes(shorter).max(digit_bytes(longer) - common_bytes(longer, result)))
    }

    /// A comparison goes down from the highest digit, as far as the first difference.
    pub(super) fn of_comparison(left: &BigInt, right: &BigInt) -> Work {
        Work::of_bytes(common_bytes(left, right))
    }

    /// A product or a quotient goes along one operand once for each block of the other.
    pub(super) fn of_product(left: &BigInt, right: &BigInt) -> Work {
        let (shorter, longer) =
            (digit_bytes(left).min(digit_bytes(right)), digit_bytes(left).max(digit_bytes(right)));
        Work::of_bytes(longer.saturating_mul(1 + shorter / FREE_BYTES as usize))
    }
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, more: Work) {
        self.steps = self.steps.saturating_add(more.steps);
        self.bytes = self.bytes.saturating_add(more.bytes);
    }
}

/// Digits take whole words.
pub(super) fn digit_bytes(number: &BigInt) -> usize {
    number.iter_u64_digits().len() * WORD
}

/// The bytes of the highest digits in which two numbers of one length agree.
fn common_bytes(left: &BigInt, right: &BigInt) -> usize {
    if digit_bytes(left) != digit_bytes(right) {
        return 0;
    }
    let pairs = left.iter_u64_digits().rev().zip(right.iter_u64_digits().rev());
    pairs.take_while(|(this, that)| this == that).count() * WORD
}
