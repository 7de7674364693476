//! The collector of cycles. Counts alone never free objects that hold each other, and an assignment can make such a ring.
//!
//! No other object changes once it is complete, so every cycle passes through a cell or an array. The collector
//! therefore starts from those, and tries what would happen if all that they reach let go of each other (*trial
//! deletion*: Bacon and Rajan, "Concurrent Cycle Collection in Reference Counted Systems", 2001; CPython does the same).
//!
//! ```text
//!            a variable ─▶ a ◀─▶ b      c ◀─▶ d
//! the counts               2     1      1     1
//! after the trial          1     0      0     0     only `a` is held from outside
//! restored from `a`        2     1      0     0     `c` and `d` are garbage
//! ```
//!
//! A reference that the trial does not remove is a variable's, a global's, or that of some other live object. So the
//! collector needs no map of the stack. It needs only that every count is right whenever something is allocated.

use alloc::vec::Vec;

use super::layout::{MARK, Object, word};

/// The objects that only cycles keep alive. The references that they hold have already been given up.
pub fn garbage(cells: impl Iterator<Item = Object>) -> Vec<Object> {
    let mut reached = remove_inner_references(cells);
    restore_references(reached.iter().copied().filter(|object| object.count() > 0).collect());
    reached.retain(|object| object.count() == 0);
    reached
}

/// Gives all that the cells reach. Each of those is left with only its references from elsewhere.
fn remove_inner_references(cells: impl Iterator<Item = Object>) -> Vec<Object> {
    let mut reached = Vec::from_iter(cells.filter(|cell| cell.children().next().is_some()));
    reached.iter().copied().for_each(flip_mark);
    // The list is its own queue, so the search needs no stack however deep the data is.
    let mut next = 0;
    while let Some(&object) = reached.get(next) {
        for child in object.children() {
            child.decrement();
            if child.header() & MARK == 0 {
                flip_mark(child);
                reached.push(child);
            }
        }
        next += 1;
    }
    reached.iter().copied().for_each(flip_mark);
    reached
}

/// Counts the references that these objects hold, and those of each object that this brings back from a count of 0.
pub fn restore_references(mut live: Vec<Object>) {
    while let Some(object) = live.pop() {
        for child in object.children() {
            child.increment();
            if child.count() == 1 {
                live.push(child);
            }
        }
    }
}

fn flip_mark(object: Object) {
    object.set_word(word::HEADER, object.header() ^ MARK);
}

/// No collection comes sooner than this many bytes after the last.
const SHORTEST_INTERVAL: usize = 4 << 20;

/// At the memory limit a collection is worth trying much sooner: after this fraction of the limit has been allocated.
const INTERVALS_IN_A_FULL_HEAP: usize = 128;

/// When to collect. A collection takes time in proportion to the heap, so the next waits until the program has allocated
/// two thirds of what the last one left. That makes all collections together linear.
#[derive(Default)]
pub struct Schedule {
    /// Whether the program may store a pointer in an existing cell. Until then there are no cycles.
    pub expects_cycles: bool,
    /// The bytes that were still in use after the last collection.
    surviving: usize,
    /// The bytes that have been allocated since, whether or not they have been freed again.
    allocated: usize,
}

impl Schedule {
    pub fn note_allocation(&mut self, bytes: usize) {
        self.allocated = self.allocated.saturating_add(bytes);
    }

    /// Whether to collect before the heap grows to `size`.
    pub fn is_due(&self, size: usize, limit: usize) -> bool {
        let usual = SHORTEST_INTERVAL.max(self.surviving / 3 * 2);
        let interval = if size > limit { usual.min(limit / INTERVALS_IN_A_FULL_HEAP) } else { usual };
        self.expects_cycles && size > self.surviving && self.allocated >= interval
    }

    pub fn note_collection(&mut self, surviving: usize) {
        (self.surviving, self.allocated) = (surviving, 0);
    }
}
