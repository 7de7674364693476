//! Machine code as the engine of a suite: each test is compiled and run as an entry of its own.

use std::sync::Once;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::engine::Engine;
use crate::language::abt::{Item, Program, Term, View};
use crate::language::console::Console;
use crate::language::limits::Fault;
use crate::language::source::Diagnostic;
use crate::language::syntax::Notation;
use crate::system::alarm;
use crate::tools::entries::{Entries, INTERRUPTED, Runs, interrupt};

pub struct Native {
    entries: Entries,
    /// The most processor time for the next entry.
    pub timeout: Duration,
}

impl Native {
    pub fn new(entries: Entries, timeout: Duration) -> Native {
        static LISTENING: Once = Once::new();
        LISTENING.call_once(|| alarm::on_ring(interrupt).expect("a process may catch its alarm"));
        Native { entries, timeout }
    }
}

impl Engine for Native {
    fn run(&mut self, items: Vec<Item>, console: &mut dyn Console) -> Result<Result<(), Fault>, Diagnostic> {
        // Later entries may call a function that a definition has made.
        let runs_often =
            |item: &Item| item.term().is_some_and(if item.prints() { may_repeat } else { has_function });
        let runs = if items.iter().any(runs_often) { Runs::Often } else { Runs::Once };
        let entry = self.entries.check(Program::new(items), Notation::Infix)?;
        INTERRUPTED.store(false, Ordering::Relaxed);
        alarm::set(Some(self.timeout));
        let ending = self.entries.run(&entry, runs, console);
        alarm::set(None);
        ending
    }
}

fn has_function(term: &Term) -> bool {
    matches!(term.view(), View::Lam(..) | View::Fix(..)) || term.subterms().any(has_function)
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
