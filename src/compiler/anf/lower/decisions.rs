//! Deciding how to match: the patterns of a `case` go in, and a tree of tests comes out, with an arm at each leaf
//! (Maranget, "Compiling Pattern Matching to Good Decision Trees", 2008).
//!
//! ```text
//! case p {                      test p[0]
//!     ([], _)  => a      ⟹       nil:  a
//!   | (_, [])  => b               cons: test p[1]
//!   | _        => c                       nil:  b
//! }                                       else: c
//! ```
//!
//! The first row's first test is the next one made, and `matrix.rs` splits the rows by its outcome. No place is then
//! tested twice. But a row that does not look at that place is copied into every branch, and in the worst case the
//! copies multiply. So when there have been too many, the rows are taken in *runs* instead: consecutive rows that all
//! test that place. A run that fails falls through to the next (Wadler, 1987).
//!
//! By name they are always taken in runs, each of rows that *begin* with the same test. That evaluates just the parts
//! which trying the arms one by one would, and in the same order.

use crate::compiler::anf::{Threshold, Thresholds};
use crate::language::abt::{Pattern, Strategy};
use crate::language::statics::matrix::{Head, Occurrence, Occurrences, Row, Split, copied_by_split};

pub enum Decision<'a> {
    Arm(usize),
    /// None of this run's rows matches.
    Fail,
    /// What follows for each head that the place may hold, and for all other values if there are any.
    Test(Occurrence, Vec<(Head<'a>, Decision<'a>)>, Option<Box<Decision<'a>>>),
    /// The first; and where that fails, the second.
    Either(Box<Decision<'a>>, Box<Decision<'a>>),
}

pub fn decide<'a>(
    patterns: &'a [Pattern],
    strategy: Strategy,
    thresholds: &Thresholds,
    places: &mut Occurrences,
) -> Decision<'a> {
    let tests: usize = patterns.iter().map(Pattern::tests).sum();
    let copies = Some(thresholds[Threshold::CopiedTests] + thresholds[Threshold::CopiesPerTest] * tests);
    Decider { strategy, places, copies }.decide(&Row::all(patterns))
}

struct Decider<'p> {
    strategy: Strategy,
    places: &'p mut Occurrences,
    /// How many tests may still be copied. It is `None` once a split would have copied too many.
    copies: Option<usize>,
}

impl Decider<'_> {
    fn decide<'a>(&mut self, rows: &[Row<'a>]) -> Decision<'a> {
        let Some(first) = rows.first() else { return Decision::Fail };
        let Some(&(place, _)) = first.tests.first() else { return Decision::Arm(first.arm) };
        self.copies = self.copies.and_then(|copies| copies.checked_sub(copied_by_split(rows, place)));
        let (run, rest) = rows.split_at(self.length_of_run(rows, place));
        let Split { named, others } = self.places.split(run, place);
        let named = named.into_iter().map(|(head, rows)| (head, self.decide(&rows))).collect();
        let test = Decision::Test(place, named, others.map(|rows| Box::new(self.decide(&rows))));
        if rest.is_empty() { test } else { Decision::Either(Box::new(test), Box::new(self.decide(rest))) }
    }

    /// How many of the rows are split together by a test of this place.
    fn length_of_run(&self, rows: &[Row<'_>], place: Occurrence) -> usize {
        let belongs = |row: &&Row<'_>| match self.strategy {
            Strategy::ByValue => self.copies.is_some() || row.test_of(place).is_some(),
            Strategy::ByName => row.tests.first().is_some_and(|(first, _)| *first == place),
        };
        rows.iter().take_while(belongs).count()
    }
}

impl Decision<'_> {
    /// Adds 1 to the count of the arm at each of its leaves.
    pub fn count_arms(&self, counts: &mut [usize]) {
        match self {
            Decision::Arm(arm) => counts[*arm] += 1,
            Decision::Fail => {}
            Decision::Test(_, named, others) => named
                .iter()
                .map(|(_, next)| next)
                .chain(others.as_deref())
                .for_each(|next| next.count_arms(counts)),
            Decision::Either(first, second) => [first, second].iter().for_each(|one| one.count_arms(counts)),
        }
    }
}
