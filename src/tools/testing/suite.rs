//! Takes an engine through a program's definitions and tests, and judges each test.

use std::io::{self, Write};
use std::vec;

use rustc_hash::FxHashSet;

use super::broken::Broken;
use super::engine::Engine;
use super::excerpt::{Excerpt, LONGEST_SHOWN, cut};
use super::outcome::TestOutcome;
use super::prepare::{Task, items_to_run, places_of_fail, tasks};
use super::verifier::Verifier;
use crate::language::abt::{Binary, Item, Literal, Operator, Program, Term, Unary, View};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Fault, Limits};
use crate::language::plait::Deriver;
use crate::language::source::{Diagnostic, Span};
use crate::language::statics::Typed;
use crate::language::syntax::Notation;

/// Stands for a side that fails or meets a limit while it is printed.
const UNSHOWN: &str = "a value whose parts cannot all be evaluated and printed";

/// An iterator: each step runs the next definition or test.
pub struct Suite<E> {
    pub engine: E,
    verifier: Option<Verifier>,
    tasks: vec::IntoIter<Task>,
    /// In plait: writes what prints the sides of a test, and knows what of that is defined already.
    printers: Option<Deriver>,
    /// In plait, a failure outside a test stops the file.
    stops_at_failure: bool,
    /// The places of the program's `fail`s.
    fails: FxHashSet<Span>,
    broken: Broken<Fault>,
    /// Whether a limit has stopped a definition, a test, or the printing of one of its sides.
    pub has_met_limit: bool,
}

/// What came of one step. Its texts are short enough to be shown.
pub enum Event {
    /// These definitions have their values.
    Defined(Vec<Item>),
    /// A definition has none.
    Failed(Fault),
    /// A test, by its claim.
    Tested(Term, TestOutcome),
}

/// What a term printed, or how it stopped.
type Answer = Result<String, Fault>;

impl<E: Engine> Iterator for Suite<E> {
    type Item = Result<Event, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.tasks.next()? {
            Task::Define(definitions) => self.define(&definitions),
            Task::Test(claim) => self.test(&claim).map(|outcome| Event::Tested(claim, outcome)),
        })
    }
}

impl<E: Engine> Suite<E> {
    /// With a `verifier`, a test passes only if that agrees.
    pub fn new(typed: &Typed, inputs: &Inputs, engine: E, verifier: Option<Verifier>) -> Suite<E> {
        let items = items_to_run(typed.program(), inputs);
        let dialect = typed.program().dialect;
        Suite {
            engine,
            verifier,
            tasks: tasks(&items).into_iter(),
            printers: dialect.map(Deriver::new),
            stops_at_failure: dialect.is_some(),
            fails: places_of_fail(&items),
            broken: Broken::none(),
            has_met_limit: false,
        }
    }

    fn define(&mut self, definitions: &[Item]) -> Result<Event, Diagnostic> {
        let sound = self.broken.keep_runnable(definitions);
        if let Err(fault) = self.run(sound.clone(), &mut io::sink())? {
            let fault = shortened(fault);
            self.broken.add(&sound, &fault);
            if self.stops_at_failure {
                self.tasks = vec::IntoIter::default();
            }
            return Ok(Event::Failed(fault));
        }
        if let Some(verifier) = &mut self.verifier {
            verifier.define(&sound);
        }
        Ok(Event::Defined(sound))
    }

    fn test(&mut self, claim: &Term) -> Result<TestOutcome, Diagnostic> {
        if let Some(fault) = self.broken.used_by(claim) {
            return Ok(TestOutcome::Stopped(fault));
        }
        let answer = self.answer(vec![Item::Expression(claim.clone())], LONGEST_SHOWN)?;
        let has_ended = answer.as_ref().map_or_else(|fault| fault.cause.is_checked_error(), |_| true);
        if let Some(verifier) = &mut self.verifier
            && has_ended
            && let Some(disagreement) = verifier.disagreement(claim, &answer)
        {
            return Ok(TestOutcome::Unconfirmed(disagreement));
        }
        match answer {
            Ok(truth) if truth == "true" => Ok(TestOutcome::Passed),
            Ok(_) => Ok(TestOutcome::False(self.sides(claim)?)),
            Err(fault) => self.after_fault(claim, fault),
        }
    }

    /// A test `e == fail part` expects `e` to fail first, with a text that contains `part`.
    fn after_fault(&mut self, claim: &Term, fault: Fault) -> Result<TestOutcome, Diagnostic> {
        let raised = fault.remark.clone().filter(|_| self.fails.contains(&fault.span));
        let fault = shortened(fault);
        let View::Binary(Binary::Equal, _, expected) = claim.bare().view() else {
            return Ok(TestOutcome::Stopped(fault));
        };
        let View::Unary(Unary::Fail, part) = expected.view() else { return Ok(TestOutcome::Stopped(fault)) };
        // The whole texts are compared. A part that is longer than the error's text cannot be in it, and may be cut.
        let most = raised.as_ref().map_or(0, |text| text.len()) + LONGEST_SHOWN;
        let part = match part.view() {
            View::Literal(Literal::Str(part)) => Ok(part.to_string()),
            _ => self.answer(vec![Item::Print(part.clone())], most)?,
        };
        Ok(match part {
            Err(fault) => TestOutcome::Stopped(shortened(fault)),
            Ok(part) if fault.span == expected.span() => TestOutcome::NoError(cut(&part)),
            Ok(part) if raised.is_some_and(|text| text.contains(&part)) => TestOutcome::FailedAsExpected,
            Ok(part) if fault.cause.is_checked_error() => TestOutcome::OtherError(cut(&part), fault),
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
            Ok(self.answer(items, LONGEST_SHOWN)?.unwrap_or_else(|_| UNSHOWN.to_owned()))
        };
        Ok(Some([side(true)?, side(false)?]))
    }

    /// Printing is stopped after `most` bytes.
    fn answer(&mut self, items: Vec<Item>, most: usize) -> Result<Answer, Diagnostic> {
        let mut excerpt = Excerpt::new(most);
        Ok(match self.run(items, &mut excerpt)? {
            Ok(()) => Ok(excerpt.whole()),
            Err(fault) if fault.cause == Cause::Output => Ok(excerpt.start()),
            Err(fault) => Err(fault),
        })
    }

    fn run(&mut self, items: Vec<Item>, output: &mut dyn Write) -> Result<Result<(), Fault>, Diagnostic> {
        let ending = self.engine.run(items, output)?;
        let is_limit = |fault: &Fault| !fault.cause.is_checked_error() && fault.cause != Cause::Output;
        self.has_met_limit |= ending.as_ref().is_err_and(is_limit);
        Ok(ending)
    }
}

fn shortened(fault: Fault) -> Fault {
    Fault { remark: fault.remark.map(|text| cut(&text).into()), ..fault }
}
