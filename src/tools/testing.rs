//! A program's own tests: a well-typed program goes in, and how each of its tests went comes out.
//!
//! The definitions run first, and then each test as an entry of its own, so that one which fails stops nothing else.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use rustc_hash::FxHashMap;

use super::entries::{Entries, INTERRUPTED, entries_of};
use crate::compiler::pipeline::Options;
use crate::language::abt::{
    Binary, Item, Literal, Operator, Program, Term, Variable, View, free_variables, needed_by,
};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::source::{Diagnostic, Span};
use crate::language::stack;
use crate::language::statics::Typed;
use crate::language::syntax::Notation;
use crate::semantics::{RunSettings, Stop, reference};

/// The most bytes that are shown of one side of an `==`.
const LONGEST_SIDE: usize = 4000;

pub enum TestOutcome {
    Passed,
    /// It is false. If it is an `==`, these are the two sides.
    False(Option<[String; 2]>),
    /// It failed or met a limit, or a definition that it uses did. `Cause::Interrupted` is the limit on time.
    Stopped(Fault),
    /// The reference interpreter does not confirm what the native code did, for this reason.
    Unconfirmed(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verification {
    Off,
    /// Each test that comes to an end natively is run by the reference too.
    On,
}

/// Does some work, and calls `entries::interrupt` if that takes too long.
pub type Timer<'a> = &'a dyn Fn(&mut dyn FnMut());

pub struct Suite<'a> {
    entries: Entries,
    timer: Timer<'a>,
    definitions: Vec<Item>,
    /// The definitions that have no value, and why.
    broken: FxHashMap<Variable, Fault>,
}

/// What a term printed, or how it stopped.
type Answer = Result<String, Fault>;

impl<'a> Suite<'a> {
    /// Runs the definitions. Also gives the faults of those that failed.
    pub fn new(
        typed: &Typed,
        inputs: &Inputs,
        options: Options,
        limits: Limits,
        timer: Timer<'a>,
    ) -> Result<(Suite<'a>, Vec<Fault>), Diagnostic> {
        let mut values = inputs.0.iter().map(|(variable, value)| {
            Item::Let(variable.clone(), Term::literal(value.clone(), variable.span()))
        });
        let defining = typed.program().items.iter().filter(|item| !item.variables().is_empty());
        let constant_for_input =
            |item: &Item| if let Item::Input { .. } = item { values.next() } else { Some(item.clone()) };
        let definitions: Vec<Item> = defining.filter_map(constant_for_input).collect();

        let mut suite = Suite {
            entries: Entries::new(options, limits)?,
            timer,
            definitions: definitions.clone(),
            broken: FxHashMap::default(),
        };
        let mut faults = Vec::new();
        for together in entries_of(&definitions) {
            let mut sound = Vec::new();
            for item in together {
                match item.term().and_then(|term| suite.fault_in_use(term)) {
                    Some(inherited) => suite.mark_broken(item, &inherited),
                    None => sound.push(item.clone()),
                }
            }
            if let Err(fault) = suite.run_entry(sound, &mut io::sink())? {
                together.iter().for_each(|item| suite.mark_broken(item, &fault));
                faults.push(fault);
            }
        }
        Ok((suite, faults))
    }

    fn mark_broken(&mut self, item: &Item, fault: &Fault) {
        self.broken.extend(item.variables().iter().map(|variable| (variable.clone(), fault.clone())));
    }

    /// The fault of a broken definition that the term uses, if it uses any.
    fn fault_in_use(&self, term: &Term) -> Option<Fault> {
        free_variables(term).iter().find_map(|used| self.broken.get(used)).cloned()
    }

    pub fn run_test(&mut self, claim: &Term, verification: Verification) -> Result<TestOutcome, Diagnostic> {
        if let Some(fault) = self.fault_in_use(claim) {
            return Ok(TestOutcome::Stopped(fault));
        }
        let answer = self.answer(claim)?;
        let has_ended = answer.as_ref().map_or_else(|fault| fault.cause.is_checked_error(), |_| true);
        if verification == Verification::On
            && has_ended
            && let Some(doubt) = self.doubt(claim, &answer)
        {
            return Ok(TestOutcome::Unconfirmed(doubt));
        }
        Ok(match answer {
            Ok(truth) if truth == "true" => TestOutcome::Passed,
            Ok(_) => TestOutcome::False(self.sides(claim)?),
            Err(fault) => TestOutcome::Stopped(fault),
        })
    }

    /// The language is pure, so the two sides can simply be evaluated again.
    fn sides(&mut self, claim: &Term) -> Result<Option<[String; 2]>, Diagnostic> {
        let View::Binary(Binary::Equal, left, right) = claim.bare().view() else { return Ok(None) };
        let mut side = |is_left: bool| -> Result<String, Diagnostic> {
            // In a conditional, each side has the type that it had beside the other.
            let choice = Term::literal(Literal::Bool(is_left), Span::NOWHERE);
            let either = Term::new(Operator::If, [choice, left.clone(), right.clone()], claim.span());
            Ok(self
                .answer(&either)?
                .unwrap_or_else(|_| "a value whose parts cannot all be evaluated".to_owned()))
        };
        Ok(Some([side(true)?, side(false)?]))
    }

    fn answer(&mut self, term: &Term) -> Result<Answer, Diagnostic> {
        let mut buffer = [0; LONGEST_SIDE];
        let mut room = &mut buffer[..];
        let ending = self.run_entry(vec![Item::Expression(term.clone())], &mut room)?;
        let length = LONGEST_SIDE - room.len();
        let text = String::from_utf8_lossy(&buffer[..length]);
        Ok(match ending {
            Err(fault) if fault.cause == Cause::Output => Ok(format!("{text}...")),
            _ => ending.map(|()| text.trim_end_matches('\n').to_owned()),
        })
    }

    fn run_entry(
        &mut self,
        items: Vec<Item>,
        output: &mut dyn Write,
    ) -> Result<Result<(), Fault>, Diagnostic> {
        let entry = self.entries.check(Program::new(items), Notation::Infix)?;
        let mut ending = Ok(Ok(()));
        INTERRUPTED.store(false, Ordering::Relaxed);
        (self.timer)(&mut || ending = self.entries.run(&entry, output));
        ending
    }

    /// What the reference does with a test, unless that is what the native code did.
    fn doubt(&self, claim: &Term, native: &Answer) -> Option<String> {
        let mut items = needed_by(&self.definitions, free_variables(claim));
        items.push(Item::Expression(claim.clone()));
        let (strategy, limits) = (self.entries.options.strategy, self.entries.limits);
        let mut output = Vec::new();
        let ending = stack::with_room(RunSettings { strategy, limits }.stack_wanted(), || {
            reference::run(&Program::new(items), &Inputs::default(), strategy, limits, &mut output)
        });
        let printed = String::from_utf8_lossy(&output);
        match (ending, native) {
            (Ok(()), Ok(truth)) if printed.trim_end() == truth => None,
            (Err(Stop::Fault(fault)), Err(own)) if fault == *own => None,
            (Ok(()), _) => {
                Some(format!("the reference gives `{}`, so the compiler has a bug", printed.trim_end()))
            }
            (Err(stop), _) => {
                let meaning =
                    if stop.is_limit() { "the test is not verified" } else { "the compiler has a bug" };
                Some(format!(
                    "the reference stops with \"{}\", so {meaning}",
                    stop.diagnostic(&limits, Notation::Infix).message
                ))
            }
        }
    }
}
