//! Machine code as the engine of a suite: each test is compiled and run as an entry of its own.

use std::io::Write;
use std::sync::atomic::Ordering;

use super::engine::Engine;
use crate::language::abt::{Item, Program, Term, View};
use crate::language::limits::Fault;
use crate::language::source::Diagnostic;
use crate::language::statics::Typed;
use crate::language::syntax::Notation;
use crate::tools::entries::{Entries, INTERRUPTED, Runs};

pub struct Native<'a> {
    pub entries: Entries,
    /// Does some work, and calls `entries::interrupt` if that takes too long.
    pub timer: &'a dyn Fn(&mut dyn FnMut()),
}

impl Engine for Native<'_> {
    fn check(&self, program: Program, notation: Notation) -> Result<Typed, Diagnostic> {
        Ok(self.entries.check(program, notation)?.typed)
    }

    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic> {
        let runs_often = |item: &Item| !item.prints() || item.term().is_some_and(may_repeat);
        let runs = if items.iter().any(runs_often) { Runs::Often } else { Runs::Once };
        let entry = self.entries.check(Program::new(items), Notation::Infix)?;
        let mut ending = Ok(Ok(()));
        INTERRUPTED.store(false, Ordering::Relaxed);
        (self.timer)(&mut || ending = self.entries.run(&entry, runs, output));
        ending
    }
}

/// Whether a part of it may run many times: a recursion, or a function that is passed on.
fn may_repeat(term: &Term) -> bool {
    let is_function = |part: &Term| matches!(part.bare().view(), View::Lam(..) | View::Rec(..));
    match term.view() {
        View::Fix(..) | View::LetRec(..) => true,
        View::Rec(_, itself, function) if function.may_use(itself) => true,
        View::Let(value, ..) | View::Ap(_, value) if is_function(value) => true,
        _ => term.subterms().any(may_repeat),
    }
}
