//! The heap: making objects within the memory limit, and freeing them when their counts reach zero.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::layout::{Kind, ONE, Object, STATIC_CLOSURE, Value, header};
use super::pages::{LARGEST_CELL, Pages};

const WORD: usize = size_of::<usize>();
/// A block from `malloc` has two words before its object: its index in `Heap::blocks`, and its bytes.
const PREFIX: usize = 2;

/// Where small objects come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Allocation {
    #[default]
    Pages,
    /// Each from `malloc`, which is slow, but lets Valgrind see every object.
    Malloc,
}

#[repr(C)]
pub struct Heap {
    pages: Pages,
    /// The largest object, in words, that goes in a page.
    largest_cell: usize,
    blocks: Vec<Object>,
    /// The bytes of blocks and of big numbers' digits.
    outside: usize,
    limit: usize,
    dying: Vec<Object>,
}

impl Heap {
    pub fn new(limit: usize, allocation: Allocation) -> Heap {
        let largest_cell = if allocation == Allocation::Pages { LARGEST_CELL } else { 0 };
        Heap { pages: Pages::new(), largest_cell, blocks: Vec::new(), outside: 0, limit, dying: Vec::new() }
    }

    /// An object with one reference and no contents yet; none if it would pass the limit.
    #[inline]
    pub fn allocate(&mut self, kind: Kind, words: usize) -> Option<Object> {
        let object = if words <= self.largest_cell {
            self.pages.allocate(words, self.limit.saturating_sub(self.outside))?
        } else {
            self.allocate_block(words)?
        };
        // Only a string can be too long for its header to say, and it keeps its own size.
        object
            .set_word(0, header(kind, if kind == Kind::Text { words.min(LARGEST_CELL + 1) } else { words }));
        Some(object)
    }

    fn allocate_block(&mut self, words: usize) -> Option<Object> {
        let bytes = (words + PREFIX).checked_mul(WORD)?;
        self.make_room(bytes)?;
        // SAFETY: `malloc` may be asked for any size.
        let block = Object(core::ptr::NonNull::new(unsafe { libc::malloc(bytes) })?.as_ptr().cast());
        block.set_word(0, self.blocks.len());
        block.set_word(1, bytes);
        self.blocks.push(block);
        self.outside += bytes;
        Some(Object(block.address(PREFIX)))
    }

    /// Succeeds if `bytes` more would stay within the limit.
    pub fn make_room(&mut self, bytes: usize) -> Option<()> {
        let fits = |heap: &Heap| (heap.pages.bytes() + heap.outside).saturating_add(bytes) <= heap.limit;
        if !fits(self) {
            self.pages.sweep();
        }
        fits(self).then_some(())
    }

    pub fn store_big(&mut self, number: IBig) -> Option<Object> {
        let object = self.allocate(Kind::Big, 1 + size_of::<IBig>() / WORD)?;
        self.outside += digit_bytes(&number);
        // SAFETY: the object has room for the number after its header.
        unsafe { object.address(1).cast::<IBig>().write(number) };
        Some(object)
    }

    /// Frees a big number's object, and gives its digits to the caller.
    pub fn take_big(&mut self, object: Object) -> IBig {
        // SAFETY: `store_big` wrote it, and nothing reads it after the object is freed.
        let number = unsafe { object.address(1).cast::<IBig>().read() };
        self.outside -= digit_bytes(&number);
        self.free(object);
        number
    }

    /// Gives back an object's memory, without a look at what it holds.
    #[inline]
    pub fn free(&mut self, object: Object) {
        if object.word(0) == STATIC_CLOSURE % ONE {
            return object.set_word(0, STATIC_CLOSURE);
        }
        if object.words() <= self.largest_cell {
            return self.pages.free(object);
        }
        let block = Object(object.0.wrapping_sub(PREFIX));
        self.blocks.swap_remove(block.word(0));
        if let Some(moved) = self.blocks.get(block.word(0)) {
            moved.set_word(0, block.word(0));
        }
        self.outside -= block.word(1);
        // SAFETY: the block came from `malloc`, and has just left the list.
        unsafe { libc::free(block.0.cast()) };
    }

    /// Gives up one reference.
    #[inline]
    pub fn release(&mut self, value: Value) {
        if let Some(object) = value.as_object().filter(|object| object.decrement()) {
            self.destroy(object);
        }
    }

    /// Frees an object that has lost its last reference, and all that only it kept alive. This is a loop,
    /// since a list may be longer than the stack is deep.
    pub fn destroy(&mut self, object: Object) {
        let mut next = Some(object);
        while let Some(object) = next.take().or_else(|| self.dying.pop()) {
            let mut release = |child: Object| {
                if child.decrement()
                    && let Some(waiting) = next.replace(child)
                {
                    self.dying.push(waiting);
                }
            };
            // Cells are by far the commonest, and have a shorter way. A head goes before its tail.
            if object.is(Kind::Cell) && self.largest_cell > 0 {
                [2, 1].into_iter().filter_map(|word| object.value(word).as_object()).for_each(release);
                self.pages.free(object);
            } else {
                object.children().rev().for_each(&mut release);
                self.discard(object);
            }
        }
    }

    #[inline]
    fn discard(&mut self, object: Object) {
        if object.is(Kind::Big) { drop(self.take_big(object)) } else { self.free(object) }
    }

    pub fn live(&self) -> impl Iterator<Item = Object> {
        self.pages.live().chain(self.blocks.iter().map(|block| Object(block.address(PREFIX))))
    }

    /// Counts afresh from `roots` and frees the rest. A run that stops early gives up none of the references
    /// on its stack; this mends that for the prompt, whose definitions must live on.
    #[cfg(not(standalone))]
    pub fn keep_only(&mut self, roots: &[Value]) {
        self.live().for_each(|object| object.set_word(0, object.word(0) % ONE));
        let mut reached: Vec<Object> = roots.iter().filter_map(|root| root.as_object()).collect();
        while let Some(object) = reached.pop() {
            object.increment();
            if object.count() == 1 {
                reached.extend(object.children());
            }
        }
        let unreached: Vec<Object> = self.live().filter(|object| object.count() == 0).collect();
        unreached.into_iter().for_each(|object| self.discard(object));
    }
}

/// The pages go wholesale. Only what lies outside them is freed piece by piece.
impl Drop for Heap {
    fn drop(&mut self) {
        if self.outside > 0 {
            let in_block = |object: &Object| object.words() > self.largest_cell;
            let outside: Vec<Object> =
                self.live().filter(|object| object.is(Kind::Big) || in_block(object)).collect();
            outside.into_iter().for_each(|object| self.discard(object));
        }
    }
}

pub fn digit_bytes(number: &IBig) -> usize {
    size_of_val(number.as_sign_words().1)
}
