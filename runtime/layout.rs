//! How values lie in memory. The runtime and the code generator take every offset from here.
//!
//! A value is one word. If its low bit is 0, it is the small number `word >> 1`. A constructor without fields, such
//! as `[]`, is the number of its tag; so are `false` and `true`; and `packed.rs` fits the shortest strings there. If
//! the low bit is 1, the word points one byte past the start of an object:
//!
//! | Kind    | Word 0 | Then                                                  |
//! |---------|--------|-------------------------------------------------------|
//! | data    | header | the constructor's fields                              |
//! | closure | header | the address of its entries, then the captured values  |
//! | thunk   | header | its code, then the captured values; later, its value  |
//! | string  | header | bytes, characters, start, then room for UTF-8 text    |
//! | big     | header | a number that does not fit in 63 bits                 |
//! | mutable | header | a cell's value; or an array's size, then its elements  |
//!
//! A header holds the kind in bits 0 to 3, the size in words in bits 4 to 11, a constructor's tag in bits 12 to 27,
//! and the count of references above those. Its top bit is the collector's.

use core::cmp::Ordering;
use core::ops::Range;

/// The bytes in a word, on every target.
pub const WORD: usize = 8;

/// The bit that marks a pointer.
pub const POINTER: usize = 1;
pub const SMALLEST: i64 = i64::MIN >> 1;
pub const LARGEST: i64 = i64::MAX >> 1;

/// A number with this many bytes of digits is *short*: arithmetic on it costs no more than a thunk for it would.
pub const SHORT_BYTES: usize = 32;

/// Which word of an object holds what.
pub mod word {
    pub const HEADER: usize = 0;
    /// In data: the first field.
    pub const FIELDS: usize = 1;
    /// In a closure or an unforced thunk: the address of its code, and then the first value that it captured.
    pub const CODE: usize = 1;
    pub const CAPTURED: usize = 2;
    /// In a thunk that has been forced: its value.
    pub const VALUE: usize = 1;
    /// In a string: the length of its text in bytes and in characters, the offset of the text in its buffer, and the
    /// buffer. The length in characters is a tagged small number.
    pub const BYTES: usize = 1;
    pub const LENGTH: usize = 2;
    pub const START: usize = 3;
    pub const TEXT: usize = 4;
    /// In a big number: the number itself.
    pub const NUMBER: usize = 1;
    /// In a cell: what it holds.
    pub const CONTENTS: usize = 1;
    /// In an array: its size as a small number, and its first element.
    pub const SIZE: usize = 1;
    pub const ELEMENTS: usize = 2;
}

/// Where a page has the address of its first free cell, and each free cell that of the next.
pub const NEXT_FREE: usize = 0;

pub const KIND_MASK: usize = 0xf;
/// The bit that the two kinds of thunk share. `Mutable` has it too, but no program has both effects and thunks.
pub const THUNK: usize = 8;
const SIZE_SHIFT: u32 = 4;
/// The largest size that a header can state. An object of this size or more has it in the word before its header.
const LARGE: usize = 0xff;
pub const TAG_SHIFT: u32 = 12;
pub const TAG_MASK: usize = 0xffff;
/// The one constructor that the runtime builds itself.
pub const CONS_TAG: usize = 1;
/// One reference, as a header counts it. A header below `2 * ONE` is that of a unique object.
pub const ONE: usize = 1 << 28;
/// The bit by which the collector marks an object, for as long as it runs.
pub const MARK: usize = 1 << (usize::BITS - 1);
/// The header of a closure that captures nothing. It lies in the program's data, and starts with billions of
/// references. Should its count ever reach zero, it gets this header again.
pub const STATIC_CLOSURE: u64 = header(Kind::Closure, word::CAPTURED, 0) as u64 + ((ONE as u64) << 33);

/// The most arguments that one call of an unknown function passes. A closure has an entry for each number
/// of arguments up to this. The entries of the same function with one more value captured come next.
/// The context has room for this many arguments. Arithmetic passes four that way, so it cannot be less.
pub const ENTRIES: usize = 4;

/// Every kind is odd, which tells a header from the link in a free cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Data = 1,
    Closure = 3,
    Text = 5,
    Big = 7,
    /// An unforced thunk. While it runs, the code that forced it holds a reference, so it is not freed.
    Waiting = 9,
    /// A thunk that holds its value.
    Forced = 11,
    /// A cell or an array: the only objects that change while they are shared.
    Mutable = 13,
}

/// The header of a new object, which has one reference.
pub const fn header(kind: Kind, words: usize, tag: usize) -> usize {
    let size = if words < LARGE { words } else { LARGE };
    ONE | tag << TAG_SHIFT | size << SIZE_SHIFT | kind as usize
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub usize);

impl Value {
    pub fn small(number: i64) -> Option<Value> {
        (SMALLEST..=LARGEST).contains(&number).then_some(Value((number << 1) as usize))
    }

    pub fn as_small(self) -> Option<i64> {
        (self.0 & POINTER == 0).then_some(self.0 as i64 >> 1)
    }

    pub(super) unsafe fn as_object(self) -> Option<Object> {
        (self.0 & POINTER != 0).then_some(self.object())
    }

    /// The object behind a value whose type says that there is one.
    pub(super) unsafe fn object(self) -> Object {
        Object(self.0.wrapping_sub(POINTER) as *mut usize)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value(usize::from(truth) << 1)
    }
}

impl From<Ordering> for Value {
    fn from(order: Ordering) -> Value {
        Value(((order as isize) << 1) as usize)
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Value {
        Value(object.0 as usize + POINTER)
    }
}

/// The address of a live object's header. Nothing outside `runtime/` holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object(pub(super) *mut usize);

impl Object {
    pub(super) fn word(self, index: usize) -> usize {
        // SAFETY: the object is live, and its kind has such a word.
        unsafe { *self.address(index) }
    }

    pub(super) fn set_word(self, index: usize, word: usize) {
        // SAFETY: as for `word`.
        unsafe { *self.address(index) = word }
    }

    pub(super) fn address(self, index: usize) -> *mut usize {
        self.0.wrapping_add(index)
    }

    pub(super) fn header(self) -> usize {
        self.word(word::HEADER)
    }

    pub(super) fn is(self, kind: Kind) -> bool {
        self.header() & KIND_MASK == kind as usize
    }

    /// Whether the object is data of this many words, which must be few. This takes one comparison.
    pub(super) fn is_data_of(self, words: usize) -> bool {
        self.header() % (1 << TAG_SHIFT) == header(Kind::Data, words, 0) % ONE
    }

    /// The object's size as its header states it, if it is data.
    pub(super) fn words_if_data(self) -> Option<usize> {
        self.is(Kind::Data).then_some((self.header() >> SIZE_SHIFT) & LARGE)
    }

    pub(super) fn words(self) -> usize {
        match (self.header() >> SIZE_SHIFT) & LARGE {
            LARGE => Object(self.0.wrapping_sub(1)).word(0),
            words => words,
        }
    }

    pub(super) fn tag(self) -> usize {
        (self.header() >> TAG_SHIFT) & TAG_MASK
    }

    pub(super) fn count(self) -> usize {
        self.header() / ONE
    }

    pub(super) fn increment(self) {
        self.add_references(1);
    }

    pub(super) fn add_references(self, more: usize) {
        self.set_word(word::HEADER, self.header() + more * ONE);
    }

    /// Gives up a reference, and says whether it was the last.
    pub(super) fn decrement(self) -> bool {
        self.set_word(word::HEADER, self.header() - ONE);
        self.header() < ONE
    }

    /// The words in which this object holds values.
    pub(super) fn value_words(self) -> Range<usize> {
        if self.is(Kind::Data) || self.is(Kind::Mutable) {
            word::FIELDS..self.words()
        } else if self.is(Kind::Closure) || self.is(Kind::Waiting) {
            word::CAPTURED..self.words()
        } else if self.is(Kind::Forced) {
            word::VALUE..word::VALUE + 1
        } else {
            0..0
        }
    }

    /// The objects that this one has references to.
    pub(super) fn children(self) -> impl DoubleEndedIterator<Item = Object> {
        self.objects_in(self.value_words())
    }

    pub(super) fn objects_in(self, value_words: Range<usize>) -> impl DoubleEndedIterator<Item = Object> {
        value_words.filter_map(move |index| self.object_at(index))
    }

    pub(super) fn object_at(self, value_word: usize) -> Option<Object> {
        // SAFETY: a live object has a reference to each of its values.
        unsafe { Value(self.word(value_word)).as_object() }
    }
}
