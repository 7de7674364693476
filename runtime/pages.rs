//! Small objects: pages of cells of one size, each page with its own list of free cells.
//!
//! Compiled code allocates by popping the current page's list, and frees by pushing on the list of the
//! cell's own page, which it finds by masking the address. Neither counts anything. A list for each page
//! keeps cells that are allocated together close together, however they were freed (Leijen, Zorn and
//! de Moura, "Mimalloc: Free List Sharding in Action", 2019).

use alloc::vec::Vec;

use super::layout::Object;
use super::mapping::Mapping;

pub const PAGE_BYTES: usize = 32 << 10;
/// The most words that a cell in a page has.
pub const LARGEST_CELL: usize = 32;

const CHUNK_BYTES: usize = 4 << 20;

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
}

#[repr(C)]
pub struct Pages {
    /// For each size in words, the page to allocate from. Compiled code reads this.
    current: [Page; LARGEST_CELL + 1],
    classes: [Class; LARGEST_CELL + 1],
    spare: Vec<Page>,
    chunks: Vec<Mapping>,
    in_use: usize,
    /// When this many pages are in use, look for empty ones before mapping more.
    next_sweep: usize,
}

impl Pages {
    pub fn new() -> Pages {
        Pages {
            current: [NO_PAGE; LARGEST_CELL + 1],
            classes: core::array::from_fn(|_| Class::default()),
            spare: Vec::new(),
            chunks: Vec::new(),
            in_use: 0,
            next_sweep: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.in_use * PAGE_BYTES
    }

    /// A cell of `words` words, unless that would bring the pages over `budget` bytes.
    #[inline]
    pub fn allocate(&mut self, words: usize, budget: usize) -> Option<Object> {
        self.current[words].pop().or_else(|| {
            self.current[words] = self.find_page(words, budget)?;
            self.current[words].pop()
        })
    }

    #[inline]
    pub fn free(&mut self, cell: Object) {
        Page((cell.0 as usize & !(PAGE_BYTES - 1)) as *mut _).push(cell);
    }

    /// The next page that is at least half free. A turn of the circle that finds few earns new pages, so
    /// searching takes constant time a cell.
    #[cold]
    fn find_page(&mut self, words: usize, budget: usize) -> Option<Page> {
        let class = &mut self.classes[words];
        while class.to_add == 0 {
            if let Some(&page) = class.pages.get(class.next) {
                class.next += 1;
                if page.has_free_cell() && page.sort_free_cells(words) >= Page::capacity(words) / 2 {
                    class.found += 1;
                    return Some(page);
                }
            } else {
                class.to_add = (class.pages.len() / 4 + 1).saturating_sub(class.found);
                (class.next, class.found) = (0, 0);
            }
        }
        class.to_add -= 1;
        self.add_page(words, budget)
            .or_else(|| self.classes[words].pages.iter().copied().find(|page| page.has_free_cell()))
    }

    fn add_page(&mut self, words: usize, budget: usize) -> Option<Page> {
        let over_budget = |pages: &Pages| pages.bytes() + PAGE_BYTES > budget;
        if over_budget(self) || self.spare.is_empty() && self.in_use >= self.next_sweep {
            self.sweep();
        }
        if over_budget(self) {
            return None;
        }
        if self.spare.is_empty() {
            self.map_chunk()?;
        }
        let page = self.spare.pop()?;
        Object(page.0.cast()).set_word(0, 0);
        page.cells(words).rev().for_each(|cell| page.push(cell));
        self.classes[words].pages.push(page);
        self.in_use += 1;
        Some(page)
    }

    fn map_chunk(&mut self) -> Option<()> {
        let chunk = Mapping::new(CHUNK_BYTES)?;
        if !self.chunks.is_empty() {
            chunk.expect_heavy_use(chunk.bytes);
        }
        let pages = chunk.start.div_ceil(PAGE_BYTES)..(chunk.start + chunk.bytes) / PAGE_BYTES;
        self.spare.extend(pages.rev().map(|number| Page((number * PAGE_BYTES) as *mut _)));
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
        self.next_sweep = self.in_use + self.in_use / 4;
    }

    pub fn live(&self) -> impl Iterator<Item = Object> {
        let of_class =
            |words: usize| self.classes[words].pages.iter().flat_map(move |page| page.live_cells(words));
        (0..=LARGEST_CELL).flat_map(of_class)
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
