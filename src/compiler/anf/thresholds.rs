//! The sizes at which the compiler changes its behaviour, all in one table.
//!
//! None of them changes what a program means. Most are met only by large programs, which are seldom tested.
//! So `difftest` lowers them at random, and small programs reach every mode.

use std::fmt;
use std::ops::Index;

use clap::ValueEnum;

use crate::runtime::layout::ENTRIES;

/// The size of a function is the number of its steps and ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Threshold {
    /// A function that captures more is only ever a closure, or each of its callers would capture as much
    Captures,
    /// A program with more items repeats the work of printed ones, should it have to start again
    Items,
    /// How deep the code that compares a known type goes, before the runtime takes over
    Compared,
    /// A pattern with more tests keeps no part while it is tested, and reads its names afterwards
    Pattern,

    /// A larger function has its large branches moved to functions of their own
    Outlined,
    /// A larger function is left as it is, since some passes take more than linear time in its size
    Optimised,
    /// The largest function that is always inlined
    Inlined,
    /// The largest function that is inlined if it is used only once
    InlinedOnce,
    /// The largest function that is inlined so that it can reuse its caller's cells
    InlinedForReuse,
    /// The size at which a function stops taking in others
    Grown,
    /// The largest function that `arity` or `specialise` copies
    Copied,
    /// The most parameters that such a copy has
    CopyParameters,
    /// How much code each of those two passes may add, even to a small program
    CopyBudget,
    /// The largest thunk that `eager` runs at once
    Eager,
    /// The size that `unroll` lets a function reach
    Unrolled,
    /// The most recursive calls in a function whose base case is tested in the caller
    BaseCases,
    /// How many of the latest facts `simplify` searches
    Facts,
    /// The largest program that gets a version for small numbers: beyond it, compiling takes longer than running
    Speculated,

    /// How many fields `fuse` remembers, and how many a cell that it opens may have
    Fields,
    /// How many steps and branches `reuse` searches for a construction
    Reach,

    /// A larger function is split, since Cranelift is quick only on small ones
    Split,
    /// About how many steps each of its pieces has
    Piece,
    /// How many drops of such a function one call stands for
    Drops,
    /// The most constructors that a switch tries in turn, before a table is quicker
    InTurn,
    /// The most bytes in a string that `==` compares inline, before the runtime is quicker
    InlineText,
    /// The most arguments that a call passes in registers and on the stack; Cranelift takes about 8,000
    Arguments,
}

const COUNT: usize = Threshold::Arguments as usize + 1;

impl Threshold {
    pub fn usual(self) -> usize {
        match self {
            Threshold::Captures => 32,
            Threshold::Items => 1000,
            Threshold::Compared => 100,
            Threshold::Pattern => 32,
            Threshold::Outlined => 1000,
            Threshold::Optimised => 1500,
            Threshold::Inlined => 24,
            Threshold::InlinedOnce => 100,
            Threshold::InlinedForReuse => 160,
            Threshold::Grown => 400,
            Threshold::Copied => 200,
            Threshold::CopyParameters => 12,
            Threshold::CopyBudget => 2000,
            Threshold::Eager => 10,
            Threshold::Unrolled => 64,
            Threshold::BaseCases => 16,
            Threshold::Facts => 48,
            Threshold::Speculated => 20_000,
            Threshold::Fields => 32,
            Threshold::Reach => 200,
            Threshold::Split => 1500,
            Threshold::Piece => 250,
            Threshold::Drops => 16,
            Threshold::InTurn => 3,
            Threshold::InlineText => 256,
            Threshold::Arguments => 1000,
        }
    }

    /// The least value with which the compiler still works.
    pub fn least(self) -> usize {
        match self {
            Threshold::Piece => 1,
            Threshold::Drops => 2,
            // A call of a closure may go straight to its function.
            Threshold::Arguments => ENTRIES,
            _ => 0,
        }
    }
}

/// As `--threshold` spells it.
impl fmt::Display for Threshold {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// A value for each threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds([usize; COUNT]);

impl Default for Thresholds {
    fn default() -> Thresholds {
        Thresholds(std::array::from_fn(|index| Threshold::value_variants()[index].usual()))
    }
}

impl Thresholds {
    /// Brings a threshold down to `value`, or as near to it as it can go.
    pub fn lower(&mut self, threshold: Threshold, value: usize) {
        self.0[threshold as usize] = value.clamp(threshold.least(), self[threshold]);
    }
}

impl Index<Threshold> for Thresholds {
    type Output = usize;

    fn index(&self, threshold: Threshold) -> &usize {
        &self.0[threshold as usize]
    }
}
