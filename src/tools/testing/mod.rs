//! A program's own tests: a well-typed program goes in, and how each of its tests went comes out.
//!
//! The definitions run first, and then each test as an entry of its own, so that one which fails stops nothing else.

mod engine;
#[cfg(unix)]
mod native;
mod outcome;
mod prepare;

use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::abt::{
    Binary, Item, Literal, Operator, Program, Term, Unary, Variable, View, entries_of, free_variables,
};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::plait::Deriver;
use crate::language::source::{Diagnostic, Span};
use crate::language::statics::Typed;
use crate::language::syntax::Notation;
use crate::semantics::RunSettings;
pub use engine::{Engine, Interpreter};
#[cfg(unix)]
pub use native::Native;
pub use outcome::TestOutcome;
use prepare::{items_to_run, places_of_fail};

/// The most bytes that are shown of one side of an `==`.
const LONGEST_SIDE: usize = 4000;

pub struct Suite<E> {
    engine: E,
    /// Those that have a value.
    pub definitions: Vec<Item>,
    /// The claims of the tests that are to be run.
    pub tests: Vec<Term>,
    /// In plait: writes what prints the sides of a test, and knows what of that is defined already.
    printers: Option<Deriver>,
    /// The places of the program's `fail`s.
    fails: FxHashSet<Span>,
    /// The definitions that have no value, and why.
    broken: FxHashMap<Variable, Fault>,
    /// Whether a limit has stopped a test, or the printing of one of its sides.
    pub has_met_limit: bool,
}

/// What a term printed, or how it stopped.
type Answer = Result<String, Fault>;

impl<E: Engine> Suite<E> {
    /// Runs the definitions. Also gives the faults of those that failed.
    pub fn new(typed: &Typed, inputs: &Inputs, engine: E) -> Result<(Suite<E>, Vec<Fault>), Diagnostic> {
        let items = items_to_run(typed.program(), inputs);
        let definitions = Vec::from_iter(items.iter().filter(|item| !item.variables().is_empty()).cloned());
        let dialect = typed.program().dialect;
        let mut suite = Suite {
            engine,
            definitions: Vec::new(),
            tests: Vec::new(),
            printers: dialect.map(Deriver::new),
            fails: places_of_fail(&items),
            broken: FxHashMap::default(),
            has_met_limit: false,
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
            if let Err(fault) = suite.engine.run(sound.clone(), &mut io::sink())? {
                together.iter().for_each(|item| suite.mark_broken(item, &fault));
                faults.push(fault);
                if dialect.is_some() {
                    break;
                }
            } else {
                suite.definitions.extend(sound);
            }
        }
        // In plait, a failure outside a test stops the file.
        let is_broken =
            |item: &Item| item.variables().iter().any(|variable| suite.broken.contains_key(variable));
        let reached = items.iter().take_while(|item| dialect.is_none() || !is_broken(item));
        suite.tests =
            reached.filter(|item| matches!(item, Item::Test(_))).filter_map(Item::term).cloned().collect();
        Ok((suite, faults))
    }

    fn mark_broken(&mut self, item: &Item, fault: &Fault) {
        self.broken.extend(item.variables().iter().map(|variable| (variable.clone(), fault.clone())));
    }

    /// The fault of a broken definition that the term uses, if it uses any.
    fn fault_in_use(&self, term: &Term) -> Option<Fault> {
        free_variables(term).iter().find_map(|used| self.broken.get(used)).cloned()
    }

    /// With `verification`, the reference interpreter runs a test too, under those settings, and must agree.
    pub fn run_test(
        &mut self,
        claim: &Term,
        verification: Option<RunSettings>,
    ) -> Result<TestOutcome, Diagnostic> {
        if let Some(fault) = self.fault_in_use(claim) {
            return Ok(TestOutcome::Stopped(fault));
        }
        let answer = self.answer(vec![Item::Expression(claim.clone())])?;
        let has_ended = answer.as_ref().map_or_else(|fault| fault.cause.is_checked_error(), |_| true);
        if let Some(settings) = verification
            && has_ended
            && let Some(doubt) = engine::doubt(&self.definitions, claim, &answer, settings)
        {
            return Ok(TestOutcome::Unconfirmed(doubt));
        }
        match answer {
            Ok(truth) if truth == "true" => Ok(TestOutcome::Passed),
            Ok(_) => Ok(TestOutcome::False(self.sides(claim)?)),
            Err(fault) => self.after_fault(claim, fault),
        }
    }

    /// A test `e == fail part` expects `e` to fail first, with a text that contains `part`.
    fn after_fault(&mut self, claim: &Term, fault: Fault) -> Result<TestOutcome, Diagnostic> {
        let View::Binary(Binary::Equal, _, expected) = claim.bare().view() else {
            return Ok(TestOutcome::Stopped(fault));
        };
        let View::Unary(Unary::Fail, part) = expected.view() else { return Ok(TestOutcome::Stopped(fault)) };
        let part = match part.view() {
            View::Literal(Literal::Str(part)) => Ok(part.to_string()),
            _ => self.answer(vec![Item::Print(part.clone())])?,
        };
        let raised = fault.remark.as_ref().filter(|_| self.fails.contains(&fault.span));
        Ok(match part {
            Err(fault) => TestOutcome::Stopped(fault),
            Ok(part) if fault.span == expected.span() => TestOutcome::NoError(part),
            Ok(part) if raised.is_some_and(|text| text.contains(&part)) => TestOutcome::FailedAsExpected,
            Ok(part) if fault.cause.is_checked_error() => TestOutcome::OtherError(part, fault),
            Ok(_) => TestOutcome::Stopped(fault),
        })
    }

    /// The language is pure, so the two sides can simply be evaluated again.
    fn sides(&mut self, claim: &Term) -> Result<Option<[String; 2]>, Diagnostic> {
        let (left, right) = match (claim.bare().view(), &self.printers) {
            (View::Binary(Binary::Equal, left, right), _) => (left, right),
            // Plait's `equal?`, at a type that holds functions.
            (View::Ap(partial, right), Some(_)) if let View::Ap(_, left) = partial.view() => (left, right),
            _ => return Ok(None),
        };
        let mut side = |is_left: bool| -> Result<String, Diagnostic> {
            // In a conditional, each side has the type that it had beside the other.
            let choice = Term::literal(Literal::Bool(is_left), Span::NOWHERE);
            let either = Term::new(Operator::If, [choice, left.clone(), right.clone()], claim.span());
            let mut items = vec![Item::Expression(either.clone())];
            if let Some(printers) = &mut self.printers {
                let typed = self.engine.check(Program::new(items), Notation::Curly)?;
                items = vec![Item::Print(printers.printed(either, typed.item_type(0)))];
                let definitions = printers.definitions()?;
                let defined = self.engine.run(definitions, &mut io::sink())?;
                defined.map_err(|fault| fault.diagnostic(&Limits::default()))?;
            }
            Ok(self
                .answer(items)?
                .unwrap_or_else(|_| "a value whose parts cannot all be evaluated".to_owned()))
        };
        Ok(Some([side(true)?, side(false)?]))
    }

    fn answer(&mut self, items: Vec<Item>) -> Result<Answer, Diagnostic> {
        let mut buffer = [0; LONGEST_SIDE];
        let mut room = &mut buffer[..];
        let ending = self.engine.run(items, &mut room)?;
        let length = LONGEST_SIDE - room.len();
        let text = String::from_utf8_lossy(&buffer[..length]);
        Ok(match ending {
            Ok(()) => Ok(text.strip_suffix('\n').unwrap_or(&text).to_owned()),
            Err(fault) if fault.cause == Cause::Output => Ok(format!("{text}...")),
            Err(fault) => {
                self.has_met_limit |= !fault.cause.is_checked_error();
                Err(fault)
            }
        })
    }
}
