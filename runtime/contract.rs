//! What compiled code and the runtime agree on, besides the layout of values and the routines.

/// Why compiled code stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(usize)]
pub enum Reason {
    DivisionByZero,
    Error,
    Stack,
    Memory,
    Output,
    Interrupted,
    /// The version of the program for small numbers met a big one, or has read more than it can keep.
    StartAgain,
    Input,
}

/// A place in the source, in a form that the compiler chose. The runtime only hands it back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Site(pub u64);

/// Where small objects come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Allocation {
    #[default]
    Pages,
    /// Each from `malloc`, which is slow, but lets Valgrind see every object.
    Malloc,
}

pub const PAGE_BYTES: usize = 32 << 10;
/// The most words that a cell in a page has.
pub const LARGEST_CELL: usize = 32;

/// The format of a string that is printed as it is.
pub const AS_TEXT: &str = "t";

/// What an attempt to read a line has come to. Compiled code gets it as a small number.
#[derive(Clone, Copy)]
pub enum Reading {
    Line,
    End,
    NotUtf8,
}

/// The bits by which compiled code says that it still needs an operand after the arithmetic.
pub const KEEPS_LEFT: usize = 1;
pub const KEEPS_RIGHT: usize = 2;

/// Where compiled code finds the fields of `machine::Context`, in bytes. They are written out, because the playground
/// generates code for a 64-bit machine while it runs on a 32-bit one.
pub mod offset {
    use super::super::layout::{ENTRIES, WORD};

    pub const STACK_LIMIT: usize = 0;
    pub const SPILLED: usize = WORD;
    pub const GLOBALS: usize = 2 * WORD;
    pub const INTERRUPT: usize = 3 * WORD;
    pub const HAS_FAILED: usize = 4 * WORD;
    pub const ITEM: usize = 5 * WORD;
    pub const HANDLERS: usize = 6 * WORD;
    pub const ARGUMENTS: usize = 7 * WORD;
    /// The heap starts with its table of current pages.
    pub const CURRENT_PAGES: usize = ARGUMENTS + ENTRIES * WORD;
}
