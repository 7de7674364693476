//! Arithmetic on numbers of any size: the slow path behind compiled code's inline arithmetic.
//!
//! A number that fits in a word is never stored big, so equal small numbers are equal words.

use alloc::borrow::Cow;
use core::ops::{Add, Div, Mul, Rem, Sub};

use dashu_int::IBig;

use super::heap::{Heap, digit_bytes};
use super::layout::Value;

#[derive(Clone, Copy)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operation {
    #[inline]
    fn apply<L, R>(self, left: L, right: R) -> IBig
    where
        L: Add<R, Output = IBig> + Sub<R, Output = IBig> + Mul<R, Output = IBig>,
        L: Div<R, Output = IBig> + Rem<R, Output = IBig>,
    {
        match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply => left * right,
            Operation::Divide => left / right,
            Operation::Remainder => left % right,
        }
    }
}

/// Consumes both operands, and reuses the digits of one that is unique. A divisor is not 0.
#[inline]
pub fn calculate(heap: &mut Heap, operation: Operation, left: Value, right: Value) -> Option<Value> {
    // A product or quotient needs working space of a few times its size.
    heap.make_room(2 * (digit_bytes(&read(left)) + digit_bytes(&read(right))))?;
    if left == right {
        let result = operation.apply(&*read(left), &*read(right));
        heap.release(left);
        heap.release(right);
        return store(heap, result);
    }
    let result = match (consume(heap, left), consume(heap, right)) {
        (Cow::Owned(left), Cow::Owned(right)) => operation.apply(left, right),
        (Cow::Owned(left), Cow::Borrowed(right)) => operation.apply(left, right),
        (Cow::Borrowed(left), Cow::Owned(right)) => operation.apply(left, right),
        (Cow::Borrowed(left), Cow::Borrowed(right)) => operation.apply(left, right),
    };
    store(heap, result)
}

/// The number in a value. It may be used for as long as the value is live.
pub fn read<'a>(value: Value) -> Cow<'a, IBig> {
    match value.as_small() {
        Some(small) => Cow::Owned(small.into()),
        // SAFETY: a number that is not small is an object that `Heap::store_big` filled.
        None => Cow::Borrowed(unsafe { &*value.object().address(1).cast::<IBig>() }),
    }
}

/// Gives up a reference. If it was not the last, another keeps the borrowed number alive.
fn consume<'a>(heap: &mut Heap, value: Value) -> Cow<'a, IBig> {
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
