//! Takes an engine through a program's definitions and tests, and judges each test.

use std::vec;

use rustc_hash::FxHashSet;

use super::broken::Broken;
use super::engine::Engine;
use super::excerpt::{Excerpt, LONGEST_SHOWN, Reply, cut};
use super::outcome::{Test, TestOutcome};
use super::prepare::{Task, items_to_run, keeping_sides, places_of_fail, tasks};
use super::verifier::Verifier;
use crate::language::abt::{Binary, Item, Literal, Operator, Term, Unary, View};
use crate::language::console::Tape;
use crate::language::inputs::Inputs;
use crate::language::limits::Fault;
use crate::language::source::{Diagnostic, Span};
use crate::language::statics::Typed;

/// Stands for a side that fails or meets a limit while it is printed.
const UNSHOWN: &str = "a value whose parts cannot all be evaluated and printed";

/// An iterator: each step runs the next definition or test.
pub struct Suite<'a, 'b, E> {
    pub engine: E,
    input: &'a mut Tape<'b>,
    has_effects: bool,
    verifier: Option<Verifier>,
    tasks: vec::IntoIter<Task>,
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
    /// A failure outside any test has stopped a foreign program.
    Stopped(Fault),
    Tested(Test),
}

impl<E: Engine> Iterator for Suite<'_, '_, E> {
    type Item = Result<Event, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.tasks.next()? {
            Task::Define(definitions) => self.define(&definitions),
            Task::Test(claim) => self.test(claim).map(Event::Tested),
        })
    }
}

impl<'a, 'b, E: Engine> Suite<'a, 'b, E> {
    /// With a `verifier`, a test passes only if that agrees.
    pub fn new(
        typed: &Typed,
        inputs: &Inputs,
        input: &'a mut Tape<'b>,
        engine: E,
        verifier: Option<Verifier>,
    ) -> Self {
        let items = items_to_run(typed, inputs);
        Suite {
            engine,
            input,
            has_effects: typed.has_effects(),
            verifier,
            tasks: tasks(&items).into_iter(),
            fails: places_of_fail(&items),
            broken: Broken::none(),
            has_met_limit: false,
        }
    }

    /// What the tests that are still to run claim, in terms of the definitions that the events give.
    pub fn claims(&self) -> Vec<Term> {
        let claim = |task: &Task| if let Task::Test(claim) = task { Some(claim.clone()) } else { None };
        self.tasks.as_slice().iter().filter_map(claim).collect()
    }

    fn define(&mut self, definitions: &[Item]) -> Result<Event, Diagnostic> {
        let sound = self.broken.keep_runnable(definitions);
        if let Err(fault) = self.run_verified(&sound, LONGEST_SHOWN)?.0.answer {
            let fault = shortened(fault);
            self.broken.add(&sound, &fault);
            return Ok(Event::Failed(fault));
        }
        Ok(Event::Defined(sound))
    }

    fn test(&mut self, claim: Term) -> Result<Test, Diagnostic> {
        if let Some(fault) = self.broken.used_by(&claim) {
            return Ok(Test {
                span: claim.span(),
                outcome: TestOutcome::Stopped(fault),
                written: String::new(),
            });
        }
        let (items, sides) = match sides_of(&claim) {
            Some(sides) if self.has_effects => {
                let (items, kept) = keeping_sides(sides, claim.span());
                (items, Some(kept))
            }
            sides => (vec![Item::Expression(claim.clone())], sides),
        };
        let (Reply { answer, written }, disagreement) = self.run_verified(&items, LONGEST_SHOWN)?;
        let outcome = match (disagreement, answer) {
            (Some(disagreement), _) => TestOutcome::Unconfirmed(disagreement),
            (None, Ok(truth)) if truth == "true" => TestOutcome::Passed,
            (None, Ok(_)) => {
                TestOutcome::False(sides.map(|sides| self.shown(sides, claim.span())).transpose()?)
            }
            (None, Err(fault)) => self.after_fault(&claim, fault)?,
        };
        Ok(Test { span: claim.span(), outcome, written })
    }

    /// A test `e == fail part` expects `e` to fail first, with a text that contains `part`.
    fn after_fault(&mut self, claim: &Term, fault: Fault) -> Result<TestOutcome, Diagnostic> {
        let raised = fault.remark.clone().filter(|_| self.fails.contains(&fault.span));
        let fault = shortened(fault);
        let View::Binary(Binary::Equal, _, expected) = claim.bare().view() else {
            return Ok(TestOutcome::Stopped(fault));
        };
        let View::Unary(Unary::Fail, part) = expected.view() else { return Ok(TestOutcome::Stopped(fault)) };
        if fault.span == expected.span() {
            return Ok(TestOutcome::NoError(fault.remark.as_deref().unwrap_or_default().to_owned()));
        }
        // The whole texts are compared. A part that is longer than the error's text cannot be in it, and may be cut.
        let most = raised.as_ref().map_or(0, |text| text.len()) + LONGEST_SHOWN;
        let part = match part.view() {
            View::Literal(Literal::Str(part)) => Ok(part.to_string()),
            _ => self.run_verified(&[Item::Print(part.clone())], most)?.0.answer,
        };
        Ok(match part {
            Err(fault) => TestOutcome::Stopped(shortened(fault)),
            Ok(part) if raised.is_some_and(|text| text.contains(&part)) => TestOutcome::FailedAsExpected,
            Ok(part) if fault.cause.is_checked_error() => TestOutcome::OtherError(cut(&part), fault),
            Ok(_) => TestOutcome::Stopped(fault),
        })
    }

    /// Evaluates the sides to print them. With effects they are only reads of what `keeping_sides` has kept.
    fn shown(&mut self, [left, right]: [Term; 2], span: Span) -> Result<[String; 2], Diagnostic> {
        let mut side = |is_left: bool| -> Result<String, Diagnostic> {
            // In a conditional, each side has the type that it had beside the other.
            let choice = Term::literal(Literal::Bool(is_left), Span::NOWHERE);
            let either = Term::new(Operator::If, [choice, left.clone(), right.clone()], span);
            Ok(self
                .run(vec![Item::Expression(either)], LONGEST_SHOWN)?
                .answer
                .unwrap_or_else(|_| UNSHOWN.to_owned()))
        };
        Ok([side(true)?, side(false)?])
    }

    /// Also gives what the verifier has against the reply.
    fn run_verified(&mut self, items: &[Item], most: usize) -> Result<(Reply, Option<String>), Diagnostic> {
        let start = self.input.position;
        let reply = self.run(items.to_vec(), most)?;
        let lines = &self.input.lines[start..self.input.position];
        let disagreement =
            self.verifier.as_mut().and_then(|verifier| verifier.disagreement(items, lines, &reply));
        Ok((reply, disagreement))
    }

    /// Printing is stopped after `most` bytes.
    fn run(&mut self, items: Vec<Item>, most: usize) -> Result<Reply, Diagnostic> {
        let mut excerpt = Excerpt::new(self.input, most);
        let ending = self.engine.run(items, &mut excerpt)?;
        let reply = excerpt.reply(ending);
        self.has_met_limit |= reply.answer.as_ref().is_err_and(|fault| !fault.cause.is_checked_error());
        Ok(reply)
    }
}

fn sides_of(claim: &Term) -> Option<[Term; 2]> {
    let View::Binary(Binary::Equal, left, right) = claim.bare().view() else { return None };
    Some([left.clone(), right.clone()])
}

fn shortened(fault: Fault) -> Fault {
    Fault { remark: fault.remark.map(|text| cut(&text).into()), ..fault }
}
