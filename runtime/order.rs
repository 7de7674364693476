//! The order of two values of one type that holds no function: what `==` and `compare` go by.
//!
//! No types are needed. Where one of the two is data, a small number in the other's place is a constructor's tag.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::layout::{Kind, Object, Value, word};
use super::{number, text};

/// By their outermost constructors alone.
pub unsafe fn outermost(left: Value, right: Value) -> Ordering {
    let tag = |value: Value| value.as_small().map_or_else(|| value.object().tag(), |tag| tag as usize);
    match left.as_object().or(right.as_object()) {
        None => left.as_small().cmp(&right.as_small()),
        Some(object) if object.is(Kind::Data) => tag(left).cmp(&tag(right)),
        Some(object) if object.is(Kind::Text) => text::read(left).cmp(text::read(right)),
        Some(_) => number::read(left).cmp(&number::read(right)),
    }
}

/// Part by part, as far as the first difference. No part waits. This is a loop, since data may be deeper than the stack.
/// Sharing can give a small value endlessly many parts, so it gives up if it is interrupted.
pub unsafe fn whole(mut left: Value, mut right: Value, interrupt: &AtomicBool) -> Option<Ordering> {
    // Pairs of objects that are equal so far, each with the word that comes next.
    let mut unfinished: Vec<(Object, Object, usize)> = Vec::new();
    loop {
        if left != right {
            let order = outermost(left, right);
            if order.is_ne() {
                return Some(order);
            }
            if left.object().is(Kind::Data) {
                unfinished.push((left.object(), right.object(), word::FIELDS));
            }
        }
        let Some((this, that, index)) = unfinished.pop() else { return Some(Ordering::Equal) };
        if interrupt.load(Relaxed) {
            return None;
        }
        if index + 1 < this.words() {
            unfinished.push((this, that, index + 1));
        }
        (left, right) = (Value(this.word(index)), Value(that.word(index)));
    }
}
