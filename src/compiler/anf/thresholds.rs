//! The sizes at which the compiler changes its behaviour, all in one table.
//!
//! None of them changes what a program means. Most are met only by large programs, which are seldom tested.
//! So `difftest` lowers them at random, and small programs reach every mode.

use std::fmt;
use std::ops::Index;

use clap::ValueEnum;

use crate::runtime::layout::ENTRIES;

/// Makes the enum, and gives each threshold its usual value.
macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident = $usual:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
        pub enum Threshold { $($(#[$doc])* $name),* }

        const USUAL: [usize; [$($usual),*].len()] = [$($usual),*];
    };
}

// The size of a function is the number of its steps and ends.
thresholds! {
    /// A function that captures more is only ever a closure, or each of its callers would capture as much
    Captures = 32,
    /// How deep the code that compares a known type goes, before the runtime takes over
    Compared = 100,
    /// The most branches in all the functions that compare known types; more would not repay compiling them
    ComparedBranches = 1000,
    /// The largest type that gets such a function, which also ends a type that grows as it recurses
    ComparedType = 32,
    /// A pattern with more tests keeps no part while it is tested, and reads its names afterwards
    Pattern = 32,
    /// How many tests any `case` may copy into the branches of its decision tree
    CopiedTests = 500,
    /// How many more it may copy for each test that it has, so that it grows in step with its text
    CopiesPerTest = 4,
    /// The most constructors without an arm for which a switch has a body; with more, the tag is compared as a number
    Unnamed = 64,
    /// The most numbers that a `case` compares in turn, before it searches them by halves
    Constants = 4,

    /// A larger function has its large branches moved to functions of their own
    Outlined = 1000,
    /// A larger function is left as it is, since some passes take more than linear time in its size
    Optimised = 1500,
    /// The largest function that is always inlined
    Inlined = 24,
    /// The largest function that is inlined if it is used only once
    InlinedOnce = 100,
    /// The largest function that is inlined so that it can reuse its caller's cells
    InlinedForReuse = 160,
    /// The size at which a function stops taking in others
    Grown = 400,
    /// How often the inlined copies are searched for more calls
    InlineTurns = 8,
    /// How often `prune` is repeated, since a function that it removes may have been all that needed a value
    PruneTurns = 3,
    /// How often `thread` searches a function, since threading one join may uncover the next
    ThreadTurns = 4,
    /// The most branches that `thread` adds, by copying a test to the jumps that do not know its answer
    Threaded = 32,
    /// The most fields that are passed in place of a cell, before the registers run out
    Unboxed = 4,
    /// The widest record whose fields `hoist` reads early, or a call might pay for the reads of hundreds of branches
    Hoisted = 12,
    /// The largest function that `arity` or `specialise` copies
    Copied = 200,
    /// The most parameters that such a copy has
    CopyParameters = 12,
    /// How much code each of those two passes may add, even to a small program
    CopyBudget = 2000,
    /// The largest thunk that `eager` runs at once
    Eager = 10,
    /// The size that `unroll` lets a function reach
    Unrolled = 64,
    /// How often `unroll` copies a function into itself
    UnrollTurns = 3,
    /// The most recursive calls in a function whose base case is tested in the caller
    BaseCases = 16,
    /// The most steps in such a base case, and before its test
    BaseSteps = 2,
    /// The most base cases that the caller tests, or its test would be a second jump through a table
    BaseBranches = 3,
    /// How many of the latest facts `simplify` searches
    Facts = 48,
    /// The largest program that gets a version for small numbers: beyond it, compiling takes longer than running
    Speculated = 20_000,

    /// How many fields `fuse` remembers, and how many a cell that it opens may have
    Fields = 32,
    /// How many steps and branches `reuse` searches for a construction
    Reach = 200,

    /// A larger function is split, since Cranelift is quick only on small ones
    Split = 1500,
    /// About how many steps each of its pieces has
    Piece = 250,
    /// How many drops of such a function one call stands for
    Drops = 16,
    /// How many drops at the start of a row stay in place, so that arithmetic can reuse its operands' digits
    KeptDrops = 2,
    /// How many of a branch's bodies are searched for a loop, which would make it the likelier branch
    LoopSearch = 16,
    /// The most constructors that a switch tries in turn, before a table is quicker
    InTurn = 3,
    /// The most bytes in a string that `==` compares inline, before the runtime is quicker
    InlineText = 256,
    /// The most arguments that a call passes in registers and on the stack; Cranelift takes about 8,000
    Arguments = 1000,
}

impl Threshold {
    pub fn usual(self) -> usize {
        USUAL[self as usize]
    }

    /// The least value with which the compiler still works.
    pub fn least(self) -> usize {
        match self {
            Threshold::Piece | Threshold::ComparedBranches | Threshold::Unnamed | Threshold::Constants => 1,
            Threshold::Drops => 2,
            // Arithmetic has two operands. To copy one that could be changed in place may multiply a run's work.
            Threshold::KeptDrops => 2,
            // A call of a closure may go straight to its function.
            Threshold::Arguments => ENTRIES,
            _ => 0,
        }
    }
}

/// A threshold is written as `--threshold` spells it.
impl fmt::Display for Threshold {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// A value for each threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds([usize; USUAL.len()]);

impl Default for Thresholds {
    fn default() -> Thresholds {
        Thresholds(USUAL)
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
