//! The table of passes: what each is called, what it is for, and the order in which they run.

use crate::compiler::anf::{Count, Program, Uncounted};
use crate::compiler::{handlers, integers, interruptible, opt, rc, split};

/// How hard the compiler works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Level {
    /// The plain translation.
    #[value(name = "0", help = None)]
    O0,
    /// Every pass.
    #[default]
    #[value(name = "1", help = None)]
    O1,
}

#[derive(Clone)]
pub struct Pass<C> {
    pub name: &'static str,
    /// A sentence for the reader of `--help` or of the explorer.
    pub purpose: &'static str,
    pub run: fn(&mut Program<C>),
}

#[derive(Clone, Default)]
pub struct Passes {
    /// The optimisations, which run on each version of the program.
    pub optimise: Vec<Pass<Uncounted>>,
    /// Whether there is a version for small numbers beside the general one.
    pub speculate: bool,
    /// The analyses that run last before counts are inserted.
    pub prepare: Vec<Pass<Uncounted>>,
    /// The passes that run after counts are inserted.
    pub improve: Vec<Pass<Count>>,
}

impl Passes {
    pub fn at(level: Level) -> Passes {
        if level == Level::O0 {
            return Passes::default();
        }
        // Each of these uncovers work for the others, so they run more than once.
        let round =
            [INLINE, PRUNE, CONSTANTS, THREAD, SINK, STRICT, EAGER, ARITY, SPECIALISE, SIMPLIFY, UNBOX];
        let last =
            [INLINE, THREAD, PRUNE, ACCUMULATE, UNROLL, BASE_CASES, THREAD, SINK, HOIST, MODULO_CONS, PRUNE];
        Passes {
            optimise: [&[OUTLINE, SIMPLIFY, PRUNE][..], &round, &round, &round, &last].concat(),
            speculate: true,
            prepare: vec![EAGER_IF_SHORT, RANGES, PLAIN, BORROW],
            improve: vec![FUSE, REUSE],
        }
    }

    /// The name and purpose of all that `skip` can switch off, each once.
    pub fn described(&self) -> Vec<(&'static str, &'static str)> {
        let describe = |pass: &Pass<Uncounted>| (pass.name, pass.purpose);
        let all = (self.optimise.iter().map(describe))
            .chain(self.speculate.then_some(SPECULATE))
            .chain(self.prepare.iter().map(describe))
            .chain(self.improve.iter().map(|pass| (pass.name, pass.purpose)));
        let mut described = Vec::new();
        for pass in all {
            if !described.contains(&pass) {
                described.push(pass);
            }
        }
        described
    }

    pub fn skip(&mut self, name: &str) {
        self.optimise.retain(|pass| pass.name != name);
        self.speculate &= name != SPECULATE.0;
        self.prepare.retain(|pass| pass.name != name);
        self.improve.retain(|pass| pass.name != name);
    }
}

const OUTLINE: Pass<Uncounted> = pass(
    "outline",
    "Moves the large branches of a large function to functions of their own.",
    opt::outline::outline,
);
const SIMPLIFY: Pass<Uncounted> = pass(
    "simplify",
    "Folds constants, takes apart what was just built, and shares repeated work.",
    opt::simplify::simplify,
);
const PRUNE: Pass<Uncounted> =
    pass("prune", "Removes the steps, parameters and functions that nothing needs.", opt::prune::prune);
const INLINE: Pass<Uncounted> =
    pass("inline", "Replaces a call of a small function by its body.", opt::inline::inline);
const CONSTANTS: Pass<Uncounted> = pass(
    "constants",
    "Carries constants into the functions that always receive them.",
    opt::constants::propagate,
);
const THREAD: Pass<Uncounted> =
    pass("thread", "Sends a jump straight to the branch that it is known to take.", opt::thread::thread);
const SINK: Pass<Uncounted> =
    pass("sink", "Moves a step into the one branch that needs it.", opt::sink::sink);
const STRICT: Pass<Uncounted> =
    pass("strict", "Evaluates at once what would certainly be forced next.", opt::strict::strict);
const EAGER: Pass<Uncounted> = pass(
    "eager",
    "Does cheap arithmetic at once, and forces nothing that cannot be waiting.",
    opt::eager::eager,
);
const EAGER_IF_SHORT: Pass<Uncounted> = pass(
    "eager-if-short",
    "In the general version, does cheap arithmetic at once if its numbers turn out to be short.",
    opt::eager_if_short::eager_if_short,
);
const ARITY: Pass<Uncounted> = pass(
    "arity",
    "Lets a function whose result is applied at once take those arguments too.",
    opt::arity::raise,
);
const SPECIALISE: Pass<Uncounted> = pass(
    "specialise",
    "Copies a function for a known closure or tuple among its arguments.",
    opt::specialise::specialise,
);
const UNBOX: Pass<Uncounted> =
    pass("unbox", "Returns the fields of a tuple or an option in registers.", opt::unbox::unbox);
const ACCUMULATE: Pass<Uncounted> =
    pass("accumulate", "Turns a recursion that adds to its result into a loop.", opt::accumulate::accumulate);
const UNROLL: Pass<Uncounted> =
    pass("unroll", "Inlines a small recursive function into itself.", opt::unroll::unroll);
const BASE_CASES: Pass<Uncounted> = pass(
    "base-cases",
    "Tests a recursive call's base case before making the call.",
    opt::base_cases::test_in_caller,
);
const HOIST: Pass<Uncounted> =
    pass("hoist", "Reads a record's other fields before a call that is given one.", opt::hoist::hoist);
const MODULO_CONS: Pass<Uncounted> = pass(
    "modulo-cons",
    "Turns a recursion that builds data into a loop that fills in each cell.",
    opt::modulo_cons::modulo_cons,
);
const RANGES: Pass<Uncounted> = pass(
    "ranges",
    "Drops the overflow checks that cannot fail, and tests `n == 1` for `n - 1 == 0`.",
    opt::ranges::drop_checks,
);
const PLAIN: Pass<Uncounted> = pass(
    "plain",
    "Finds the variables that never hold a pointer, and so need no counts.",
    rc::plain::mark_plain,
);
const BORROW: Pass<Uncounted> =
    pass("borrow", "Lets a function borrow an argument that it only looks at.", rc::borrow::mark_borrowed);
const FUSE: Pass<Count> =
    pass("fuse", "Cancels the counts of a cell's fields against the drop of the cell.", rc::fuse::fuse);
const REUSE: Pass<Count> =
    pass("reuse", "Builds a new cell or closure in one that has just died.", rc::reuse::reuse);
/// Every program with a handler meets this one, and no other does.
pub const HANDLERS: Pass<Uncounted> =
    pass("handlers", "Makes a failure under a `try` a return with a flag.", handlers::return_failures);
/// The same for a program with dynamic values.
pub const INTEGERS: Pass<Uncounted> =
    pass("integers", "Stores an integer among dynamic values as itself.", integers::unwrap_integers);
/// Splitting always runs, as the last pass.
pub const SPLIT: Pass<Count> =
    pass("split", "Cuts a function of thousands of steps into pieces.", split::split);
/// The prompt adds this one.
pub const INTERRUPTIBLE: Pass<Count> =
    pass("interruptible", "Lets Ctrl-C stop a run.", interruptible::make_interruptible);
const SPECULATE: (&str, &str) = (
    "speculate",
    "Adds a version in which every number is one word. On an overflow the general version starts again.",
);

const fn pass<C>(name: &'static str, purpose: &'static str, run: fn(&mut Program<C>)) -> Pass<C> {
    Pass { name, purpose, run }
}
