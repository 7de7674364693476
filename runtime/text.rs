//! Strings: UTF-8 with the number of characters kept beside it, and room to grow in place at either end.
//! The shortest are in `packed.rs`.

use alloc::string::String;
use core::cmp::Ordering;
use core::ops::Deref;
use core::{ptr, slice};

use super::heap::Heap;
use super::layout::word::{BYTES, LENGTH, START, TEXT};
use super::layout::{Kind, Object, Value, WORD};
use super::number;
use super::packed::{LENGTH_MASK, Packed, Unpacked};

/// The room for a text is a multiple of this many bytes, so that strings use few sizes of page.
const GRAIN: usize = 32;

pub enum Text<'a> {
    Packed(Unpacked),
    Stored(&'a str),
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Packed(text) => text,
            Text::Stored(text) => text,
        }
    }
}

/// The text of a string. It may be used for as long as the value is live.
#[inline]
pub unsafe fn read<'a>(string: Value) -> Text<'a> {
    if let Some(packed) = Packed::of_string(string) {
        return Text::Packed(packed.unpack());
    }
    let string = string.object();
    let bytes = slice::from_raw_parts(place(string, string.word(START)), string.word(BYTES));
    Text::Stored(str::from_utf8_unchecked(bytes))
}

/// Most strings differ in their first seven bytes, which compare as one word.
#[inline]
pub unsafe fn compare(left: Value, right: Value) -> Ordering {
    let start = |string: Value| {
        let bytes = match read(string) {
            Text::Packed(text) => text.padded(),
            Text::Stored(text) => *text.as_bytes().first_chunk().expect("a shorter text is packed"),
        };
        // The first byte is highest, so the numbers order as the bytes do. A packed string has no eighth byte.
        usize::from_be_bytes(bytes) >> u8::BITS
    };
    start(left).cmp(&start(right)).then_with(|| read(left).cmp(&read(right)))
}

#[inline]
pub fn store(heap: &mut Heap, text: &str) -> Option<Value> {
    if let Some(packed) = Packed::new(text) {
        return Some(packed.into());
    }
    let string = empty(heap, text.len(), 0)?;
    add(string, Side::Back, text, Value::small(text.chars().count() as i64)?);
    Some(string.into())
}

/// The string of one character, or of none.
#[inline]
pub fn of_character(character: Option<char>) -> Value {
    let mut buffer = [0; 4];
    let text = character.map_or("", |character| character.encode_utf8(&mut buffer));
    Packed::new(text).expect("a character has at most four bytes").into()
}

/// An end of a string.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Front,
    Back,
}

/// Consumes both. The longer one grows in place if this was its only reference. Its room grows by doubling, so a
/// loop that keeps adding to either end takes linear time.
pub unsafe fn concatenate(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    if let (Some(left), Some(right)) = (Packed::of_string(left), Packed::of_string(right))
        && let Some(joined) = left.followed_by(right)
    {
        return Some(joined.into());
    }
    let (longer, side, shorter) = if read(left).len() >= read(right).len() {
        (left, Side::Back, right)
    } else {
        (right, Side::Front, left)
    };
    let added = read(shorter);
    let string = match longer.as_object() {
        Some(string) if string.count() == 1 && room(string, side) >= added.len() => string,
        _ => {
            let copy = with_room(heap, longer, side, added.len())?;
            heap.release(longer);
            copy
        }
    };
    add(string, side, &added, length(shorter));
    heap.release(shorter);
    Some(string.into())
}

/// A copy with room for `needed` more bytes at one side. A string that was growing in place is likely to go on, so it
/// gets as much again there, and keeps what it had at the other.
unsafe fn with_room(heap: &mut Heap, string: Value, side: Side, needed: usize) -> Option<Object> {
    let text = read(string);
    let mut copy_with = |at_side: usize, opposite: usize| {
        let before = if side == Side::Front { at_side } else { opposite };
        let copy = empty(heap, text.len() + at_side + opposite, before)?;
        add(copy, Side::Back, &text, length(string));
        Some(copy)
    };
    let growing = string.as_object().filter(|string| string.count() == 1);
    let other_side = if side == Side::Front { Side::Back } else { Side::Front };
    let roomy = growing.and_then(|old| copy_with(text.len() + 2 * needed, room(old, other_side)));
    roomy.or_else(|| copy_with(needed, 0))
}

/// The characters from `from` up to `to`, which lie within the string.
pub unsafe fn substring(heap: &mut Heap, string: Value, from: usize, to: usize) -> Option<Value> {
    let text = read(string);
    let is_ascii = length(string).as_small() == Some(text.len() as i64);
    let offset = |text: &str, index: usize| match is_ascii {
        true => index,
        false => text.char_indices().nth(index).map_or(text.len(), |(offset, _)| offset),
    };
    let rest = &text[offset(&text, from)..];
    store(heap, &rest[..offset(rest, to - from)])
}

/// Whether the text is an optional `-` and decimal digits.
pub fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number in decimal.
pub unsafe fn show(heap: &mut Heap, value: Value) -> Option<Value> {
    let Some(small) = value.as_small() else {
        let mut digits = String::new();
        number::write(heap, value, &mut digits)?;
        return store(heap, &digits);
    };
    // This is only a shortcut, for the commonest numbers.
    if let Some(packed) = Packed::of_digits(small) {
        return Some(packed.into());
    }
    // The digits are written from the end, so the byte before them is still a sign.
    let mut buffer = [b'-'; 20];
    let (mut start, mut rest) = (buffer.len(), small.unsigned_abs());
    while rest != 0 || start == buffer.len() {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    store(heap, str::from_utf8_unchecked(&buffer[start - usize::from(small < 0)..]))
}

/// The number of characters, as a small number.
unsafe fn length(string: Value) -> Value {
    Value(string.as_object().map_or(string.0 & LENGTH_MASK, |string| string.word(LENGTH)))
}

/// An object with room for `capacity` bytes, whose text will begin at `start`.
#[inline]
fn empty(heap: &mut Heap, capacity: usize, start: usize) -> Option<Object> {
    let string = heap.allocate(Kind::Text, TEXT + capacity.next_multiple_of(GRAIN) / WORD)?;
    string.set_word(BYTES, 0);
    string.set_word(LENGTH, 0);
    string.set_word(START, start);
    Some(string)
}

fn room(string: Object, side: Side) -> usize {
    match side {
        Side::Front => string.word(START),
        Side::Back => (string.words() - TEXT) * WORD - string.word(START) - string.word(BYTES),
    }
}

/// `length` is a small number, and those add as words.
#[inline]
fn add(string: Object, side: Side, text: &str, length: Value) {
    let offset = match side {
        Side::Front => {
            string.set_word(START, string.word(START) - text.len());
            string.word(START)
        }
        Side::Back => string.word(START) + string.word(BYTES),
    };
    // SAFETY: the caller made sure of the room, and `text` lies in another object.
    unsafe { ptr::copy_nonoverlapping(text.as_ptr(), place(string, offset), text.len()) };
    string.set_word(BYTES, string.word(BYTES) + text.len());
    string.set_word(LENGTH, string.word(LENGTH) + length.0);
}

fn place(string: Object, offset: usize) -> *mut u8 {
    string.address(TEXT).cast::<u8>().wrapping_add(offset)
}
