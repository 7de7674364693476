//! Strings: UTF-8 with the number of characters kept beside it, and room to grow in place.

use alloc::string::ToString;
use core::{ptr, slice};

use super::heap::{Heap, digit_bytes};
use super::layout::{Kind, Object, Value};
use super::number;

const BYTES: usize = 1;
/// The word that holds the number of characters, as a small number. Compiled code reads it.
pub const LENGTH: usize = 2;
const CAPACITY: usize = 3;
const TEXT: usize = 4;

/// The text of a string. It may be used for as long as the value is live.
pub fn read<'a>(string: Value) -> &'a [u8] {
    let string = string.object();
    // SAFETY: that many bytes have been written after the fixed words.
    unsafe { slice::from_raw_parts(string.address(TEXT).cast(), string.word(BYTES)) }
}

pub fn store(heap: &mut Heap, text: &str) -> Option<Value> {
    store_counted(heap, text.as_bytes(), text.chars().count())
}

#[inline]
fn store_counted(heap: &mut Heap, text: &[u8], characters: usize) -> Option<Value> {
    let string = empty(heap, text.len())?;
    append(string, text, characters << 1);
    Some(string.into())
}

/// Consumes `left`, and appends in place if that was its only reference. Capacity grows by doubling, so a
/// loop that keeps appending takes linear time.
pub fn concatenate(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    let mut string = left.object();
    let bytes = read(left).len() + read(right).len();
    let unique = string.count() == 1;
    if !unique || bytes > string.word(CAPACITY) {
        string = empty(heap, if unique { 2 * bytes } else { bytes }).or_else(|| empty(heap, bytes))?;
        append(string, read(left), left.object().word(LENGTH));
    }
    append(string, read(right), right.object().word(LENGTH));
    if string != left.object() {
        heap.release(left);
    }
    Some(string.into())
}

/// A number in decimal.
pub fn show(heap: &mut Heap, value: Value) -> Option<Value> {
    let Some(small) = value.as_small() else {
        let big = number::read(value);
        heap.make_room(6 * digit_bytes(&big))?;
        return store(heap, &big.to_string());
    };
    let mut buffer = [b'-'; 20];
    let (mut start, mut rest) = (buffer.len(), small.unsigned_abs());
    while rest != 0 || start == buffer.len() {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    let digits = &buffer[start - usize::from(small < 0)..];
    store_counted(heap, digits, digits.len())
}

#[inline]
fn empty(heap: &mut Heap, capacity: usize) -> Option<Object> {
    // Whole groups of 32 bytes, so that strings use few sizes of page.
    let capacity = capacity.max(1).next_multiple_of(32);
    let string = heap.allocate(Kind::Text, TEXT + capacity / size_of::<usize>())?;
    string.set_word(BYTES, 0);
    string.set_word(LENGTH, 0);
    string.set_word(CAPACITY, capacity);
    Some(string)
}

#[inline]
fn append(string: Object, text: &[u8], length: usize) {
    let end = string.address(TEXT).cast::<u8>().wrapping_add(string.word(BYTES));
    // SAFETY: the caller made sure of the capacity, and `text` lies before `end` or in another object.
    unsafe { ptr::copy_nonoverlapping(text.as_ptr(), end, text.len()) };
    string.set_word(BYTES, string.word(BYTES) + text.len());
    string.set_word(LENGTH, string.word(LENGTH) + length);
}
