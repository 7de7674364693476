//! A string of up to seven bytes is no object: it is packed into the value's own word. It is never stored in any other
//! way, so two strings of which one is packed are equal only if their words are.
//!
//! ```text
//! bit  63 | 62 to 7                        | 6 to 4   | 3 to 1     | 0
//!       0 | the bytes, first one highest   | how many | characters | 0
//! ```
//!
//! With the first byte highest, packed strings are in the order of their words, as small numbers are.

use core::ops::Deref;

use super::layout::{Value, WORD};

pub const MOST_BYTES: usize = WORD - 1;
/// The bits that give the number of characters. Masked out, they are already that number as a value.
pub const LENGTH_MASK: usize = 0b1110;
const SIZE_SHIFT: u32 = 4;
/// The bits below the text, which hold its two counts.
const COUNTS_MASK: u64 = 0x7f;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Packed(u64);

impl Packed {
    /// None if the text is too long.
    #[inline]
    pub fn new(text: &str) -> Option<Packed> {
        (text.len() <= MOST_BYTES).then(|| {
            let places = (0..WORD).rev().map(|place| 8 * place);
            let bytes = text.bytes().zip(places).map(|(byte, shift)| u64::from(byte) << shift).sum::<u64>();
            let counts = text.len() << SIZE_SHIFT | text.chars().count() << 1;
            Packed(bytes >> 1 | counts as u64)
        })
    }

    /// A number in decimal. None if it is negative or has too many digits.
    pub(super) fn of_digits(number: i64) -> Option<Packed> {
        let mut rest = u64::try_from(number).ok().filter(|number| *number < 10u64.pow(MOST_BYTES as u32))?;
        let (mut bytes, mut size) = (0, 0);
        while rest != 0 || size == 0 {
            // The last digit comes first, so each takes the highest byte and pushes the others down.
            let digit = u64::from(b'0') + rest % 10;
            bytes = (digit << (u64::BITS - u8::BITS)) | (bytes >> u8::BITS);
            (rest, size) = (rest / 10, size + 1);
        }
        // A digit is one byte, and one character.
        let counts = size << SIZE_SHIFT | size << 1;
        Some(Packed(bytes >> 1 | counts))
    }

    /// None if the string is an object.
    pub(super) fn of_string(string: Value) -> Option<Packed> {
        string.as_small().map(|_| Packed(string.0 as u64))
    }

    #[cfg(not(standalone))]
    pub fn word(self) -> u64 {
        self.0
    }

    /// The number of its bytes.
    pub fn size(self) -> usize {
        (self.0 & COUNTS_MASK) as usize >> SIZE_SHIFT
    }

    /// None if the two are too long together. The counts are added without a shift, since neither sum passes 7.
    pub(super) fn followed_by(self, right: Packed) -> Option<Packed> {
        let (text, counts) = (right.0 & !COUNTS_MASK, right.0 & COUNTS_MASK);
        (self.size() + right.size() <= MOST_BYTES)
            .then(|| Packed(self.0 + (text >> (8 * self.size())) + counts))
    }

    pub fn unpack(self) -> Unpacked {
        Unpacked { bytes: (self.0 << 1).to_be_bytes(), size: self.size() }
    }
}

impl From<Packed> for Value {
    fn from(packed: Packed) -> Value {
        Value(packed.0 as usize)
    }
}

/// The text of a packed string, in memory.
pub struct Unpacked {
    bytes: [u8; WORD],
    size: usize,
}

impl Unpacked {
    /// The string's first seven bytes, with zeros after the text. The last byte is no part of the text.
    pub(super) fn padded(&self) -> [u8; WORD] {
        self.bytes
    }
}

impl Deref for Unpacked {
    type Target = str;

    fn deref(&self) -> &str {
        // SAFETY: these are the bytes of the texts that were packed.
        unsafe { str::from_utf8_unchecked(&self.bytes[..self.size]) }
    }
}
