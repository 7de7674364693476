//! The table of passes: what each is called, what it is for, and the order in which they run.

use crate::anf::{Count, Program, Uncounted};
use crate::rc;

/// How hard the compiler works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The plain translation.
    O0,
    /// Every pass.
    #[default]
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
    /// These run once, on the lowered program.
    pub optimise: Vec<Pass<Uncounted>>,
    /// Whether there is a version for small numbers beside the general one.
    pub speculate: bool,
    /// These run on each version, before counts are inserted.
    pub prepare: Vec<Pass<Uncounted>>,
    /// And these after.
    pub improve: Vec<Pass<Count>>,
}

impl Passes {
    pub fn at(level: Level) -> Passes {
        if level == Level::O0 {
            return Passes::default();
        }
        let plain = pass(
            "plain",
            "Finds the variables that never hold a pointer, and so need no counts.",
            rc::plain::mark_plain,
        );
        let borrow = pass(
            "borrow",
            "Lets a function borrow an argument that it only looks at.",
            rc::borrow::mark_borrowed,
        );
        let fuse = pass(
            "fuse",
            "Cancels the counts of a cell's fields against the drop of the cell.",
            rc::fuse::fuse,
        );
        let reuse = pass("reuse", "Builds a new cell in one that has just died.", rc::reuse::reuse);
        Passes { optimise: vec![], speculate: true, prepare: vec![plain, borrow], improve: vec![fuse, reuse] }
    }

    /// The name and purpose of all that `skip` can switch off, each once.
    pub fn described(&self) -> Vec<(&'static str, &'static str)> {
        let describe = |pass: &Pass<Uncounted>| (pass.name, pass.purpose);
        let all = (self.optimise.iter().map(describe))
            .chain(self.speculate.then_some(SPECULATE))
            .chain(self.prepare.iter().map(describe))
            .chain(self.improve.iter().map(|pass| (pass.name, pass.purpose)));
        all.fold(Vec::new(), |mut described, pass| {
            described.extend((!described.contains(&pass)).then_some(pass));
            described
        })
    }

    pub fn skip(&mut self, name: &str) {
        self.optimise.retain(|pass| pass.name != name);
        self.speculate &= name != SPECULATE.0;
        self.prepare.retain(|pass| pass.name != name);
        self.improve.retain(|pass| pass.name != name);
    }
}

const SPECULATE: (&str, &str) = (
    "speculate",
    "Adds a version in which every number is one word. On an overflow the general version starts again.",
);

fn pass<C>(name: &'static str, purpose: &'static str, run: fn(&mut Program<C>)) -> Pass<C> {
    Pass { name, purpose, run }
}
