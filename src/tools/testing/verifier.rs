//! The reference interpreter as a second opinion: it runs each definition and test after the engine has.

use std::io;

use super::broken::Broken;
use super::excerpt::{Excerpt, LONGEST_SHOWN, Reply, cut};
use crate::language::abt::{Item, Program};
use crate::language::console::Streams;
use crate::language::inputs::Inputs;
use crate::language::syntax::Notation;
use crate::semantics::reference::Session;
use crate::semantics::{RunSettings, Stop};

/// Runs each test again on the reference interpreter. The thread's stack must be as large as the settings want.
pub struct Verifier {
    session: Session,
    settings: RunSettings,
    /// The definitions that the engine has evaluated, but the reference could not.
    broken: Broken<Stop>,
    has_effects: bool,
    /// A limit stops the two at different points. With effects their cells may differ from then on.
    has_met_limit: bool,
}

impl Verifier {
    pub fn new(settings: RunSettings, has_effects: bool) -> Verifier {
        Verifier {
            session: Session::default(),
            settings,
            broken: Broken::none(),
            has_effects,
            has_met_limit: false,
        }
    }

    /// Runs the items, for which the engine has read `lines`. Says how that went, unless it is the engine's `reply`.
    pub fn disagreement(&mut self, items: &[Item], lines: &[u8], reply: &Reply) -> Option<String> {
        if reply.answer.as_ref().is_err_and(|fault| !fault.cause.is_checked_error()) {
            self.has_met_limit = true;
            return None;
        }
        if self.has_effects && self.has_met_limit {
            return Some("a limit has cut earlier effects short, so the test is not verified".to_owned());
        }
        let inherited = items.iter().filter_map(Item::term).find_map(|term| self.broken.used_by(term));
        let program = Program::new(self.broken.keep_runnable(items));
        let mut input = Streams::new(lines, io::sink());
        let mut excerpt = Excerpt::new(&mut input, LONGEST_SHOWN);
        let ending = match inherited {
            Some(stop) if items.iter().any(Item::prints) => Err(stop),
            _ => self.session.run(&program, &Inputs::default(), self.settings, &mut excerpt),
        };
        let Reply { answer, written } = excerpt.reply(Ok(()));
        let Err(stop) = ending else {
            let difference = match answer {
                Ok(value) if reply.answer.as_ref() != Ok(&value) => format!("gives `{value}`"),
                _ if written != reply.written => "writes something else".to_owned(),
                _ => return None,
            };
            return Some(format!("the reference {difference}, so the compiler has a bug"));
        };
        self.broken.add(&program.items, &stop);
        self.has_met_limit |= stop.is_limit();
        if matches!((&stop, &reply.answer), (Stop::Fault(fault), Err(own)) if fault == own) {
            return None;
        }
        let meaning = if stop.is_limit() { "the test is not verified" } else { "the compiler has a bug" };
        let message = cut(&stop.diagnostic(&self.settings.limits, Notation::Infix).message);
        Some(format!("the reference stops with \"{message}\", so {meaning}"))
    }
}
