//! Strings: UTF-8 with the number of characters kept beside it, and room to grow in place.

use alloc::string::ToString;
use core::{ptr, slice};

use super::heap::{Heap, digit_bytes};
use super::layout::word::{BYTES, CAPACITY, LENGTH, TEXT};
use super::layout::{Kind, Object, Value, WORD};
use super::number;

/// Capacities are multiples of this many bytes, so that strings use few sizes of page.
const GRAIN: usize = 32;

/// The text of a string. It may be used for as long as the value is live.
pub unsafe fn read<'a>(string: Value) -> &'a str {
    let string = string.object();
    str::from_utf8_unchecked(slice::from_raw_parts(string.address(TEXT).cast(), string.word(BYTES)))
}

pub fn store(heap: &mut Heap, text: &str) -> Option<Value> {
    store_counted(heap, text.as_bytes(), text.chars().count())
}

/// The string of one character, or of none.
pub fn of_character(heap: &mut Heap, character: Option<char>) -> Option<Value> {
    let mut buffer = [0; 4];
    store(heap, character.map_or("", |character| character.encode_utf8(&mut buffer)))
}

#[inline]
fn store_counted(heap: &mut Heap, text: &[u8], characters: usize) -> Option<Value> {
    let string = empty(heap, text.len())?;
    append(string, text, Value::small(characters as i64)?.0);
    Some(string.into())
}

/// Consumes `left`, and appends in place if that was its only reference. Capacity grows by doubling, so a
/// loop that keeps appending takes linear time.
pub unsafe fn concatenate(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    let mut string = left.object();
    let bytes = read(left).len() + read(right).len();
    let unique = string.count() == 1;
    if !unique || bytes > string.word(CAPACITY) {
        string = empty(heap, if unique { 2 * bytes } else { bytes }).or_else(|| empty(heap, bytes))?;
        append(string, read(left).as_bytes(), left.object().word(LENGTH));
    }
    append(string, read(right).as_bytes(), right.object().word(LENGTH));
    if string != left.object() {
        heap.release(left);
    }
    Some(string.into())
}

/// A number in decimal.
pub unsafe fn show(heap: &mut Heap, value: Value) -> Option<Value> {
    let Some(small) = value.as_small() else {
        let big = number::read(value);
        // A byte is about 2.4 digits, and they are written twice.
        heap.make_room(6 * digit_bytes(&big))?;
        return store(heap, &big.to_string());
    };
    // The digits are written from the end, so the byte before them is still a sign.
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
    let capacity = capacity.max(1).next_multiple_of(GRAIN);
    let string = heap.allocate(Kind::Text, TEXT + capacity / WORD)?;
    string.set_word(BYTES, 0);
    string.set_word(LENGTH, 0);
    string.set_word(CAPACITY, capacity);
    Some(string)
}

/// `length` is a small number, and those add as words.
#[inline]
fn append(string: Object, text: &[u8], length: usize) {
    let end = string.address(TEXT).cast::<u8>().wrapping_add(string.word(BYTES));
    // SAFETY: the caller made sure of the capacity, and `text` lies before `end` or in another object.
    unsafe { ptr::copy_nonoverlapping(text.as_ptr(), end, text.len()) };
    string.set_word(BYTES, string.word(BYTES) + text.len());
    string.set_word(LENGTH, string.word(LENGTH) + length);
}
