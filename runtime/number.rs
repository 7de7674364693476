//! Arithmetic on numbers of any size: the slow path behind compiled code's inline arithmetic.
//!
//! A number that fits in a word is never stored big, so equal small numbers are equal words.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::Write;
use core::ops::{Add, Div, Mul, Rem, Sub};

use dashu_int::IBig;

use super::heap::{Heap, digit_bytes};
use super::layout::{Value, word};

#[derive(Clone, Copy)]
pub enum Calculation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Calculation {
    /// The most memory that it takes for its result and its work, given the bytes of its operands.
    fn room(self, left: usize, right: usize) -> usize {
        /// A long product is made by Fourier transforms, which were measured to take this many times its size.
        const TIMES_BOTH: usize = 6;
        /// If one operand is much the shorter, the other is taken in pieces, and the transforms are smaller.
        const TIMES_SHORTER: usize = 20;
        let both = left + right;
        match self {
            Calculation::Add | Calculation::Subtract => left.max(right),
            Calculation::Multiply | Calculation::Divide | Calculation::Remainder => {
                both + (TIMES_BOTH * both).min(TIMES_SHORTER * left.min(right))
            }
        }
    }

    #[inline]
    fn apply<L, R>(self, left: L, right: R) -> IBig
    where
        L: Add<R, Output = IBig> + Sub<R, Output = IBig> + Mul<R, Output = IBig>,
        L: Div<R, Output = IBig> + Rem<R, Output = IBig>,
    {
        match self {
            Calculation::Add => left + right,
            Calculation::Subtract => left - right,
            Calculation::Multiply => left * right,
            Calculation::Divide => left / right,
            Calculation::Remainder => left % right,
        }
    }
}

/// Consumes both operands, and reuses the digits of one that is unique. A divisor is not 0.
#[inline]
pub unsafe fn calculate(
    heap: &mut Heap,
    calculation: Calculation,
    left: Value,
    right: Value,
) -> Option<Value> {
    // A loop that `accumulate` has made starts its sum at 0, and that must not cost a copy.
    if let (Calculation::Add, [Some(0), _] | [_, Some(0)]) =
        (calculation, [left.as_small(), right.as_small()])
    {
        return Some(if left.as_small() == Some(0) { right } else { left });
    }
    heap.make_room(calculation.room(digit_bytes(&read(left)), digit_bytes(&read(right))))?;
    if left == right {
        let result = calculation.apply(&*read(left), &*read(right));
        heap.release(left);
        heap.release(right);
        return store(heap, result);
    }
    let result = match (consume(heap, left), consume(heap, right)) {
        (Cow::Owned(left), Cow::Owned(right)) => calculation.apply(left, right),
        (Cow::Owned(left), Cow::Borrowed(right)) => calculation.apply(left, right),
        (Cow::Borrowed(left), Cow::Owned(right)) => calculation.apply(left, right),
        (Cow::Borrowed(left), Cow::Borrowed(right)) => calculation.apply(left, right),
    };
    store(heap, result)
}

/// Appends a number in decimal, if the heap has room for the work and the text.
pub unsafe fn write(heap: &mut Heap, value: Value, text: &mut String) -> Option<()> {
    /// A long number is cut up by divisions, which were measured to take up to this many times its size.
    const TIMES_FOR_WORK: usize = 14;
    let number = read(value);
    if value.as_small().is_none() {
        let bytes = digit_bytes(&number);
        // A byte makes just over 2.4 digits, and there may be a sign.
        let characters = bytes * 5 / 2 + 1;
        heap.make_room(TIMES_FOR_WORK * bytes + characters)?;
        text.reserve(characters);
    }
    write!(text, "{number}").ok()
}

/// The number in a value. It may be used for as long as the value is live.
pub unsafe fn read<'a>(value: Value) -> Cow<'a, IBig> {
    match value.as_small() {
        Some(small) => Cow::Owned(small.into()),
        None => Cow::Borrowed(&*value.object().address(word::NUMBER).cast::<IBig>()),
    }
}

/// Gives up a reference. If it was not the last, another keeps the borrowed number alive.
unsafe fn consume<'a>(heap: &mut Heap, value: Value) -> Cow<'a, IBig> {
    match value.as_object() {
        Some(object) if object.decrement() => Cow::Owned(heap.take_big(object)),
        _ => read(value),
    }
}

pub fn store(heap: &mut Heap, number: IBig) -> Option<Value> {
    match i64::try_from(&number).ok().and_then(Value::small) {
        Some(small) => Some(small),
        None => heap.store_big(number).map(Value::from),
    }
}
