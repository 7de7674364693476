//! The heap: making objects within the memory limit, and freeing them when their counts reach zero.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::contract::{Allocation, LARGEST_CELL, PAGE_BYTES};
use super::cycles::{Schedule, garbage};
use super::layout::{Kind, ONE, Object, STATIC_CLOSURE, Value, WORD, header, word};
use super::mapping::give_back_freed_blocks;
use super::pages::{LEAST_GAIN, Pages};

/// A block from `malloc` has two words before its object: its index in `Heap::blocks`, and the object's size.
const PREFIX: usize = 2;
const BLOCK_INDEX: usize = 0;
const BLOCK_WORDS: usize = 1;

#[repr(C)]
pub struct Heap {
    pages: Pages,
    /// The largest object, in words, that goes in a page.
    largest_cell: usize,
    blocks: Vec<Object>,
    /// The bytes of blocks and of big numbers' digits.
    outside: usize,
    /// The bytes of those that have been freed since `malloc` last gave up what it had kept.
    freed: usize,
    limit: usize,
    dying: Vec<Object>,
    pub schedule: Schedule,
}

impl Heap {
    pub fn new(limit: usize, allocation: Allocation) -> Heap {
        let largest_cell = if allocation == Allocation::Pages { LARGEST_CELL } else { 0 };
        Heap {
            pages: Pages::new(),
            largest_cell,
            blocks: Vec::new(),
            outside: 0,
            freed: 0,
            limit,
            dying: Vec::new(),
            schedule: Schedule::default(),
        }
    }

    /// An object with one reference and no contents yet; none if it would pass the limit.
    #[inline]
    pub fn allocate(&mut self, kind: Kind, words: usize) -> Option<Object> {
        let object = if words <= self.largest_cell {
            self.pages.pop(words).or_else(|| self.refill(words))?
        } else {
            self.allocate_block(words)?
        };
        object.set_word(word::HEADER, header(kind, words, 0));
        Some(object)
    }

    #[cold]
    fn refill(&mut self, words: usize) -> Option<Object> {
        self.trim_before(PAGE_BYTES);
        self.schedule.note_allocation(PAGE_BYTES);
        if let Some(cell) = self.pages.refill(words) {
            return Some(cell);
        }
        if !self.pages.has_spare() && self.schedule.is_due(self.bytes() + PAGE_BYTES, self.limit) {
            self.collect_cycles();
            return self.refill(words);
        }
        self.pages.grow(words, self.ceiling().saturating_sub(self.outside))
    }

    #[cold]
    pub fn collect_cycles(&mut self) {
        for object in garbage(self.live().filter(|object| object.is(Kind::Mutable))) {
            self.discard(object);
        }
        self.pages.search_afresh();
        self.schedule.note_collection(self.pages.bytes_in_use() + self.outside);
    }

    fn allocate_block(&mut self, words: usize) -> Option<Object> {
        let bytes = words.checked_add(PREFIX)?.checked_mul(WORD)?;
        self.make_room(bytes)?;
        // SAFETY: `malloc` may be asked for any size.
        let block = Object(core::ptr::NonNull::new(unsafe { libc::malloc(bytes) })?.as_ptr().cast());
        block.set_word(BLOCK_INDEX, self.blocks.len());
        block.set_word(BLOCK_WORDS, words);
        self.blocks.push(block);
        self.outside += bytes;
        Some(Object(block.address(PREFIX)))
    }

    /// Fails if `bytes` more would pass the limit, even after all that is not in use has been given back.
    #[inline]
    pub fn make_room(&mut self, bytes: usize) -> Option<()> {
        self.schedule.note_allocation(bytes);
        if self.schedule.is_due(self.bytes().saturating_add(bytes), self.limit) {
            self.collect_cycles();
        }
        self.trim_before(bytes);
        if self.bytes().saturating_add(bytes) <= self.ceiling() {
            return Some(());
        }
        self.pages.shrink();
        (self.bytes().saturating_add(bytes) <= self.limit).then_some(())
    }

    /// Makes `malloc` return its free memory to the system, if that memory and `bytes` more would take the process past
    /// the limit.
    fn trim_before(&mut self, bytes: usize) {
        if self.freed > self.slack() && (self.bytes() + self.freed).saturating_add(bytes) > self.limit {
            give_back_freed_blocks();
            self.freed = 0;
        }
    }

    fn bytes(&self) -> usize {
        self.pages.bytes() + self.outside
    }

    /// The heap may pass its limit by this little before its pages are searched for empty ones. So a search that brings
    /// it back under the limit has freed enough to pay for itself.
    fn ceiling(&self) -> usize {
        self.limit.saturating_add(self.slack())
    }

    /// One part in 63 of the limit is one part in 64 of the ceiling.
    fn slack(&self) -> usize {
        self.limit / (LEAST_GAIN - 1)
    }

    fn count_out(&mut self, bytes: usize) {
        self.outside -= bytes;
        self.freed += bytes;
    }

    pub fn store_big(&mut self, number: IBig) -> Option<Object> {
        let object = self.allocate(Kind::Big, word::NUMBER + size_of::<IBig>() / WORD)?;
        self.outside += buffer_bytes(&number);
        // SAFETY: the object has room for the number after its header.
        unsafe { object.address(word::NUMBER).cast::<IBig>().write(number) };
        Some(object)
    }

    /// Frees a big number's object, and gives its digits to the caller.
    pub unsafe fn take_big(&mut self, object: Object) -> IBig {
        let number = object.address(word::NUMBER).cast::<IBig>().read();
        self.count_out(buffer_bytes(&number));
        self.free(object);
        number
    }

    /// Gives back an object's memory, without a look at what it holds.
    #[inline]
    pub fn free(&mut self, object: Object) {
        if object.header() == STATIC_CLOSURE as usize % ONE {
            object.set_word(word::HEADER, STATIC_CLOSURE as usize);
        } else if object.words() <= self.largest_cell {
            self.pages.free(object);
        } else {
            self.free_block(Object(object.0.wrapping_sub(PREFIX)));
        }
    }

    fn free_block(&mut self, block: Object) {
        let index = block.word(BLOCK_INDEX);
        self.blocks.swap_remove(index);
        if let Some(moved) = self.blocks.get(index) {
            moved.set_word(BLOCK_INDEX, index);
        }
        self.count_out((block.word(BLOCK_WORDS) + PREFIX) * WORD);
        // SAFETY: the block came from `malloc`, and has just left the list.
        unsafe { libc::free(block.0.cast()) };
    }

    /// Gives up one reference.
    #[inline]
    pub unsafe fn release(&mut self, value: Value) {
        if let Some(object) = value.as_object()
            && object.decrement()
        {
            self.destroy(object);
        }
    }

    /// Frees an object that has lost its last reference, and all that only it kept alive.
    ///
    /// That is usually a few small cells, each in the last field of the one before: the front of a list, or of an
    /// environment. Those need neither `dying` nor a call, so no register is saved for them.
    #[inline]
    pub fn destroy(&mut self, mut object: Object) {
        // With `Allocation::Malloc` no cell is in a page.
        if self.largest_cell == 0 {
            return self.destroy_any(object);
        }
        loop {
            let clear_all_but_last = |words: &usize| {
                object.is_data_of(*words) && (word::FIELDS..words - 1).all(|index| self.clear(object, index))
            };
            // The sizes include the header, and the commonest is first. At most one is the object's.
            let Some(words) = [3, 4, 2].into_iter().find(clear_all_but_last) else {
                return self.destroy_any(object);
            };
            let last = object.object_at(words - 1);
            self.pages.free(object);
            let Some(dead) = last.filter(|last| last.decrement()) else { return };
            object = dead;
        }
    }

    /// Drops a field if that is quick: it holds no object, a shared one, or a cell like `Some 3`. Says whether it did.
    /// The field is emptied, so that `destroy_any` can take over halfway.
    #[inline(always)]
    fn clear(&mut self, object: Object, index: usize) -> bool {
        let Some(child) = object.object_at(index) else { return true };
        if child.count() > 1 {
            child.decrement();
        } else if child.is_data_of(word::FIELDS + 1) && child.object_at(word::FIELDS).is_none() {
            self.pages.free(child);
        } else {
            return false;
        }
        object.set_word(index, Value::default().0);
        true
    }

    /// This is a loop, since data may be deeper than the stack.
    #[inline(never)]
    fn destroy_any(&mut self, mut object: Object) {
        loop {
            let mut next = None;
            // The dying child nearest the header is next, and the others wait. So a list's elements do not pile up.
            let mut release = |child: Object| {
                if child.decrement()
                    && let Some(waiting) = next.replace(child)
                {
                    self.dying.push(waiting);
                }
            };
            // Nearly all that is freed is data in a page. With two fields or three, the loop over them is unrolled.
            match object.words_if_data().filter(|words| *words <= self.largest_cell) {
                Some(words) => {
                    let fields = |words: usize| object.objects_in(word::FIELDS..words).rev();
                    match words {
                        3 => fields(3).for_each(release),
                        4 => fields(4).for_each(release),
                        _ => fields(words).for_each(release),
                    }
                    self.pages.free(object);
                }
                None => {
                    object.children().rev().for_each(&mut release);
                    self.discard(object);
                }
            }
            let Some(dead) = next.or_else(|| self.dying.pop()) else { return };
            object = dead;
        }
    }

    /// Frees an object, and does nothing to its children.
    #[inline]
    pub fn discard(&mut self, object: Object) {
        // SAFETY: an object of that kind is one that `store_big` filled.
        if object.is(Kind::Big) { drop(unsafe { self.take_big(object) }) } else { self.free(object) }
    }

    pub fn live(&self) -> impl Iterator<Item = Object> {
        self.pages.live().chain(self.blocks.iter().map(|block| Object(block.address(PREFIX))))
    }
}

/// The pages are unmapped whole. Only the objects outside them are freed one by one.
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

/// What a number takes outside its object. Two words of digits lie in the object itself. More are in a block from
/// `malloc`, with room to grow by an eighth.
fn buffer_bytes(number: &IBig) -> usize {
    const OVERHEAD: usize = 3 * WORD;
    let digits = digit_bytes(number);
    if digits <= 2 * WORD { 0 } else { digits + digits / 8 + OVERHEAD }
}

pub fn digit_bytes(number: &IBig) -> usize {
    size_of_val(number.as_sign_words().1)
}
