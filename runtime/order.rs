//! The order of two values of one type that holds no function: what `==` and `compare` go by.
//!
//! No types are needed. Two words that are no pointers are in the order of their values, whatever those are. Otherwise
//! an object tells what the other is: beside data it is a constructor's tag, and beside a string it is packed.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::layout::{Kind, Object, Value, word};
use super::{number, text};

/// Compares two values by their outermost constructors alone.
#[inline(always)]
pub unsafe fn outermost(left: Value, right: Value) -> Ordering {
    let tag = |value: Value| value.as_small().map_or_else(|| value.object().tag(), |tag| tag as usize);
    match left.as_object().or(right.as_object()) {
        None => left.as_small().cmp(&right.as_small()),
        Some(object) if object.is(Kind::Data) => tag(left).cmp(&tag(right)),
        Some(object) if object.is(Kind::Text) => text::compare(left, right),
        Some(_) => number::read(left).cmp(&number::read(right)),
    }
}

/// The usual case, which needs no stack: tuples and lists of numbers and short strings. At two parts that are harder
/// to compare, it gives the two values that hold them. Those have the order of the whole, since all before is equal.
#[inline(always)]
pub unsafe fn flat(mut left: Value, mut right: Value) -> Result<Ordering, [Value; 2]> {
    let of_words = |left: Value, right: Value| Some(left.as_small()?.cmp(&right.as_small()?));
    while left != right {
        let (Some(this), Some(that)) = (left.as_object(), right.as_object()) else {
            return of_words(left, right).ok_or([left, right]);
        };
        if !this.is(Kind::Data) {
            return Err([left, right]);
        }
        if this.tag() != that.tag() {
            return Ok(this.tag().cmp(&that.tag()));
        }
        let last = this.words() - 1;
        if let Some(index) = (word::FIELDS..last).find(|index| this.word(*index) != that.word(*index)) {
            return of_words(Value(this.word(index)), Value(that.word(index))).ok_or([left, right]);
        }
        (left, right) = (Value(this.word(last)), Value(that.word(last)));
    }
    Ok(Ordering::Equal)
}

/// A comparison that is to be resumed: two objects, which are equal before the word with this index.
pub struct Unfinished(Object, Object, usize);

/// Compares part by part, as far as the first difference. No part may be a thunk. This is a loop, since data may be
/// deeper than the stack, and `unfinished` is its work list. Sharing can give a small value exponentially many parts,
/// so the loop gives up if it is interrupted.
#[inline]
pub unsafe fn whole(
    left: Value,
    right: Value,
    unfinished: &mut Vec<Unfinished>,
    interrupt: &AtomicBool,
) -> Option<Ordering> {
    let order = if left == right { Ordering::Equal } else { outermost(left, right) };
    if order.is_ne() || !have_parts_to_compare(left, right) {
        return Some(order);
    }
    unfinished.clear();
    let mut current = Unfinished(left.object(), right.object(), word::FIELDS);
    loop {
        let Unfinished(this, that, index) = current;
        let (left, right) = (Value(this.word(index)), Value(that.word(index)));
        let order = if left == right { Ordering::Equal } else { outermost(left, right) };
        if order.is_ne() {
            return Some(order);
        }
        let rest = (index + 1 < this.words()).then_some(Unfinished(this, that, index + 1));
        current = if have_parts_to_compare(left, right) {
            if interrupt.load(Relaxed) {
                return None;
            }
            unfinished.extend(rest);
            Unfinished(left.object(), right.object(), word::FIELDS)
        } else if let Some(next) = rest.or_else(|| unfinished.pop()) {
            next
        } else {
            return Some(Ordering::Equal);
        };
    }
}

/// Whether two values with equal outermost constructors still have fields that could differ.
unsafe fn have_parts_to_compare(left: Value, right: Value) -> bool {
    left != right && left.object().is(Kind::Data)
}
