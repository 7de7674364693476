//! Small objects: pages of cells of one size, each page with its own list of free cells. A *cell* here is the room for
//! one object of any kind, and not only for what `ref` makes.
//!
//! Compiled code allocates by popping the current page's list, and frees by pushing on the list of the
//! cell's own page, which it finds by masking the address. Neither counts anything. A list for each page
//! keeps cells that are allocated together close together, however they were freed (Leijen, Zorn and
//! de Moura, "Mimalloc: Free List Sharding in Action", 2019).

use alloc::vec::Vec;

use super::contract::{LARGEST_CELL, PAGE_BYTES};
use super::layout::Object;
use super::mapping::{Mapping, give_back};

/// A full heap is searched from end to end, and that must free at least one part in 64. Otherwise memory has run
/// out, since a program that went on would pay for such a search every few cells.
pub const LEAST_GAIN: usize = 64;

const CHUNK_BYTES: usize = 4 << 20;
const CHUNK_PAGES: usize = CHUNK_BYTES / PAGE_BYTES;

/// The address of a page. Its first word is its first free cell, whose first word is the next, and so on.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
struct Page(*mut *mut usize);

/// Stands as the current page of a size that has none. It is never written, as it has no cell to pop.
static FULL: usize = 0;
const NO_PAGE: Page = Page(&raw const FULL as *mut _);

/// The pages of one size, which are searched in a circle.
#[derive(Default)]
struct Class {
    pages: Vec<Page>,
    next: usize,
    /// How many pages have had room in this turn of the circle.
    found: usize,
    /// How many pages to add before the search goes on.
    to_add: usize,
    /// No page can be added, so in this turn any free cell will do.
    is_crowded: bool,
}

#[repr(C)]
pub struct Pages {
    /// For each size in words, the page to allocate from. Compiled code reads this.
    current: [Page; LARGEST_CELL + 1],
    classes: [Class; LARGEST_CELL + 1],
    /// Empty pages that have been used, and so take memory.
    spare: Vec<Page>,
    /// Pages that are only address space.
    untouched: Vec<Page>,
    chunks: Vec<Mapping>,
    in_use: usize,
    /// When this many pages are in use, look for empty ones before touching more.
    next_sweep: usize,
}

impl Pages {
    pub fn new() -> Pages {
        Pages {
            current: [NO_PAGE; LARGEST_CELL + 1],
            classes: core::array::from_fn(|_| Class::default()),
            spare: Vec::new(),
            untouched: Vec::new(),
            chunks: Vec::new(),
            in_use: 0,
            next_sweep: CHUNK_PAGES,
        }
    }

    /// The memory that the pages take.
    pub fn bytes(&self) -> usize {
        (self.in_use + self.spare.len()) * PAGE_BYTES
    }

    /// The same without the empty pages.
    pub fn bytes_in_use(&self) -> usize {
        self.in_use * PAGE_BYTES
    }

    /// A cell of `words` words, if the current page of that size has one.
    #[inline]
    pub fn pop(&mut self, words: usize) -> Option<Object> {
        self.current[words].pop()
    }

    /// A cell from another page of this size, if one has enough room.
    pub fn refill(&mut self, words: usize) -> Option<Object> {
        self.current[words] = self.classes[words].search(words)?;
        self.pop(words)
    }

    /// A cell from a page that is new to this size, unless that would bring the pages over `budget` bytes.
    pub fn grow(&mut self, words: usize, budget: usize) -> Option<Object> {
        self.current[words] =
            self.add_page(words, budget).or_else(|| self.search_full_heap(words, budget))?;
        self.pop(words)
    }

    pub fn has_spare(&self) -> bool {
        !self.spare.is_empty()
    }

    /// Takes back the empty pages and makes each search start again, since many cells may have been freed.
    pub fn search_afresh(&mut self) {
        self.sweep();
        self.classes.iter_mut().for_each(|class| (class.next, class.found, class.to_add) = (0, 0, 0));
    }

    #[inline]
    pub fn free(&mut self, cell: Object) {
        Page((cell.0 as usize & !(PAGE_BYTES - 1)) as *mut _).push(cell);
    }

    fn search_full_heap(&mut self, words: usize, budget: usize) -> Option<Page> {
        self.sweep();
        let class = &mut self.classes[words];
        let free_cells: usize = class.pages.iter().map(|page| page.sort_free_cells(words)).sum();
        (class.next, class.to_add, class.is_crowded) = (0, 0, true);
        let gain = self.spare.len() * PAGE_BYTES + free_cells * words * size_of::<usize>();
        if gain < self.bytes() / LEAST_GAIN {
            return None;
        }
        self.classes[words].search(words).or_else(|| self.add_page(words, budget))
    }

    fn add_page(&mut self, words: usize, budget: usize) -> Option<Page> {
        if self.spare.is_empty() && self.in_use >= self.next_sweep {
            self.sweep();
        }
        let page = self.spare.pop().or_else(|| self.untouched_page(budget))?;
        Object(page.0.cast()).set_word(0, 0);
        page.cells(words).rev().for_each(|cell| page.push(cell));
        self.classes[words].pages.push(page);
        self.in_use += 1;
        Some(page)
    }

    fn untouched_page(&mut self, budget: usize) -> Option<Page> {
        if self.bytes() + PAGE_BYTES > budget {
            return None;
        }
        if self.untouched.is_empty() {
            self.map_chunk()?;
        }
        self.untouched.pop()
    }

    fn map_chunk(&mut self) -> Option<()> {
        let chunk = Mapping::new(CHUNK_BYTES)?;
        if !self.chunks.is_empty() {
            chunk.expect_heavy_use(chunk.bytes);
        }
        let pages = chunk.start.div_ceil(PAGE_BYTES)..(chunk.start + chunk.bytes) / PAGE_BYTES;
        self.untouched.extend(pages.rev().map(|number| Page((number * PAGE_BYTES) as *mut _)));
        self.chunks.push(chunk);
        Some(())
    }

    /// Takes back every page that has no live cell, for any size to use.
    pub fn sweep(&mut self) {
        let spare_before = self.spare.len();
        for (words, class) in self.classes.iter_mut().enumerate() {
            self.spare.extend(class.pages.extract_if(.., |page| page.live_cells(words).next().is_none()));
        }
        self.current.fill(NO_PAGE);
        self.in_use -= self.spare.len() - spare_before;
        self.next_sweep = CHUNK_PAGES.max(self.in_use + self.in_use / 4);
    }

    /// Returns the memory of every empty page to the system.
    pub fn shrink(&mut self) {
        self.sweep();
        let address = |page: &Page| page.0 as usize;
        self.spare.sort_unstable_by_key(address);
        for row in self.spare.chunk_by(|first, second| address(first) + PAGE_BYTES == address(second)) {
            // SAFETY: the pages are ours and adjacent, and no cell of theirs is live.
            unsafe { give_back(address(&row[0]), row.len() * PAGE_BYTES) };
        }
        self.untouched.append(&mut self.spare);
    }

    pub fn live(&self) -> impl Iterator<Item = Object> {
        let of_class =
            |words: usize| self.classes[words].pages.iter().flat_map(move |page| page.live_cells(words));
        (0..=LARGEST_CELL).flat_map(of_class)
    }
}

impl Class {
    /// The next page that is at least half free, or none if it is time to add one. If a turn of the circle finds few
    /// such pages, new ones are added, so that searching takes amortised constant time for each cell.
    fn search(&mut self, words: usize) -> Option<Page> {
        while self.to_add == 0 {
            if let Some(&page) = self.pages.get(self.next) {
                self.next += 1;
                let wanted = if self.is_crowded { 1 } else { Page::capacity(words) / 2 };
                if page.has_free_cell() && page.sort_free_cells(words) >= wanted {
                    self.found += 1;
                    return Some(page);
                }
            } else {
                self.to_add = (self.pages.len() / 4 + 1).saturating_sub(self.found);
                (self.next, self.found, self.is_crowded) = (0, 0, false);
            }
        }
        self.to_add -= 1;
        None
    }
}

impl Page {
    fn first_free(self) -> *mut usize {
        // SAFETY: a page stays mapped as long as its `Pages`, and `NO_PAGE` is a static.
        unsafe { *self.0 }
    }

    fn pop(self) -> Option<Object> {
        let cell = self.has_free_cell().then_some(Object(self.first_free()))?;
        // SAFETY: a page with a free cell is a real one.
        unsafe { *self.0 = cell.word(0) as *mut usize };
        Some(cell)
    }

    fn push(self, cell: Object) {
        cell.set_word(0, self.first_free() as usize);
        // SAFETY: a page that has a cell is a real one.
        unsafe { *self.0 = cell.0 };
    }

    fn has_free_cell(self) -> bool {
        !self.first_free().is_null()
    }

    /// Links the free cells in the order of their addresses, and counts them. What is then allocated in turn
    /// lies in a row, where the processor can fetch it ahead.
    fn sort_free_cells(self, words: usize) -> usize {
        let (mut first, mut count) = (0, 0);
        for cell in self.cells(words).rev().filter(|cell| cell.word(0) % 2 == 0) {
            cell.set_word(0, first);
            (first, count) = (cell.0 as usize, count + 1);
        }
        Object(self.0.cast()).set_word(0, first);
        count
    }

    fn capacity(words: usize) -> usize {
        (PAGE_BYTES / size_of::<usize>() - 1) / words
    }

    fn cells(self, words: usize) -> impl DoubleEndedIterator<Item = Object> {
        (0..Page::capacity(words)).map(move |index| Object(self.0.wrapping_add(1 + index * words).cast()))
    }

    fn live_cells(self, words: usize) -> impl Iterator<Item = Object> {
        self.cells(words).filter(|cell| cell.word(0) % 2 == 1)
    }
}
