//! How values lie in memory. The code generator reads these constants, so the two sides cannot drift apart.
//!
//! A value is one word. If its low bit is 0 it is the small number `word >> 1`; `false` and `[]` are the
//! number 0 and `true` is 1. If its low bit is 1 it points one byte past the start of an object:
//!
//! | Kind    | Word 0 | Then                                                  |
//! |---------|--------|-------------------------------------------------------|
//! | cell    | header | two values: a pair, or a list's head and tail         |
//! | closure | header | the address of its entries, then the captured values  |
//! | thunk   | header | its code, then the captured values; later, its value  |
//! | string  | header | bytes, characters, capacity, then the UTF-8 text      |
//! | big     | header | a number that does not fit in 63 bits                 |
//!
//! A header holds the kind in bits 0 to 3, the size in words in bits 4 to 27, and the count of references
//! above those.

/// The bit that marks a pointer.
pub const POINTER: usize = 1;
pub const SMALLEST: i64 = i64::MIN >> 1;
pub const LARGEST: i64 = i64::MAX >> 1;

/// A number with this many bytes of digits is *short*: arithmetic on it costs no more than putting that off.
pub const SHORT_BYTES: usize = 32;

pub const KIND_MASK: usize = 0xf;
/// The bit that the two kinds of thunk share.
pub const THUNK: usize = 8;
pub const SIZE_SHIFT: u32 = 4;
/// One reference, as a header counts it. A header below `2 * ONE` is that of a unique object.
pub const ONE: usize = 1 << 28;
/// The header of a closure that captures nothing. It lies in the program's data, and is counted only
/// loosely: should its count ever reach zero, it gets this header again.
pub const STATIC_CLOSURE: usize = header(Kind::Closure, 2) + (ONE << 33);

/// The most arguments that one call of an unknown function passes. A closure has an entry for each number
/// of arguments up to this. The entries of the same function with one more value captured come next.
pub const ENTRIES: usize = 4;

/// Every kind is odd, which tells a header from the link in a free cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Cell = 1,
    Closure = 3,
    Text = 5,
    Big = 7,
    /// A thunk that has no value yet. While it runs, whoever forced it holds it, so it is not freed.
    Waiting = 9,
    /// A thunk that holds its value.
    Forced = 11,
}

/// The header of a new object, which has one reference.
pub const fn header(kind: Kind, words: usize) -> usize {
    ONE | words << SIZE_SHIFT | kind as usize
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

    pub fn as_object(self) -> Option<Object> {
        (self.0 & POINTER != 0).then_some(self.object())
    }

    /// The object behind a value whose type says that there is one.
    pub fn object(self) -> Object {
        Object(self.0.wrapping_sub(POINTER) as *mut usize)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value(usize::from(truth) << 1)
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Value {
        Value(object.0 as usize + POINTER)
    }
}

/// The address of an object's header.
///
/// The runtime rests on one invariant, which the compiler's counting keeps: an `Object` is used only while
/// it is live, and only as the kind that its header states. Nothing outside `runtime/` holds one.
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

    pub(super) fn value(self, index: usize) -> Value {
        Value(self.word(index))
    }

    pub(super) fn is(self, kind: Kind) -> bool {
        self.word(0) & KIND_MASK == kind as usize
    }

    pub(super) fn words(self) -> usize {
        (self.word(0) % ONE) >> SIZE_SHIFT
    }

    pub(super) fn count(self) -> usize {
        self.word(0) / ONE
    }

    pub(super) fn increment(self) {
        self.set_word(0, self.word(0) + ONE);
    }

    /// Gives up a reference, and says whether it was the last.
    pub(super) fn decrement(self) -> bool {
        self.set_word(0, self.word(0) - ONE);
        self.count() == 0
    }

    /// The objects that this one holds references to.
    pub(super) fn children(self) -> impl DoubleEndedIterator<Item = Object> {
        let words = if self.is(Kind::Cell) {
            1..3
        } else if self.is(Kind::Closure) || self.is(Kind::Waiting) {
            2..self.words()
        } else if self.is(Kind::Forced) {
            1..2
        } else {
            0..0
        };
        words.filter_map(move |index| self.value(index).as_object())
    }
}
