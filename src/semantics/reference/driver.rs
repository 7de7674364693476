//! What surrounds the rules: the loop that applies them, the limits, the cost, and the derivation.

use std::cell::RefCell;
use std::mem;

use num_bigint::BigUint;
use num_traits::Zero;

use super::diagrams::DiagramRecorder;
use super::heap;
use super::judgement_text::JudgementText;
use super::store::Store;
use super::values::{Closure, Environment, Thunk, Value};
use crate::language::abt::{Literal, Program, Strategy, Term, Variable};
use crate::language::console::Console;
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::Span;
use crate::semantics::common::cost;
use crate::semantics::common::items::{Cost, Interpreter, Outermost, items, run_items};
use crate::semantics::common::meter::Meter;
use crate::semantics::common::primitives::Budget;
use crate::semantics::common::recorder::{Recorder, Recording};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop};

const ARROW: &str = "⇒";

/// Runs the program, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    strategy: Strategy,
    limits: Limits,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    Session::default().run(program, inputs, RunSettings { strategy, limits }, console)
}

/// The definitions and the store that programs have left, for those that follow.
#[derive(Default)]
pub struct Session {
    definitions: Environment,
    store: Store,
}

impl Session {
    /// Each run has new fuel. What it has defined and stored outlasts an error.
    pub fn run(
        &mut self,
        program: &Program,
        inputs: &Inputs,
        settings: RunSettings,
        console: &mut dyn Console,
    ) -> Result<(), Stop> {
        let Session { definitions, store } = mem::take(self);
        let mut evaluator =
            Evaluator { definitions, store, ..Evaluator::new(settings, Cost::Hidden, console) };
        let ending = run_items(&mut evaluator, items(program, inputs, settings.strategy), Cost::Hidden);
        *self = Session { definitions: evaluator.definitions, store: evaluator.store };
        ending.map_err(|stop| *stop)
    }
}

pub struct Evaluator<'a> {
    pub(super) strategy: Strategy,
    definitions: Environment,
    pub(super) store: Store,
    console: &'a mut dyn Console,
    meter: Meter,
    /// The steps that the books would have taken, if they are wanted.
    cost: Option<BigUint>,
    recorder: Option<Recorder>,
    pub(super) diagram_recorder: Option<Box<DiagramRecorder>>,
}

/// The rule that applies, by its name, and what it concludes.
pub enum Conclusion {
    /// The term has this value. By name, a part of a pair may still be a thunk, and is then evaluated.
    Gives(&'static str, Value),
    /// The term has the value that this one has in this environment.
    Then(&'static str, Term, Environment),
}

impl<'a> Evaluator<'a> {
    pub fn new(
        RunSettings { strategy, limits }: RunSettings,
        cost: Cost,
        console: &'a mut dyn Console,
    ) -> Evaluator<'a> {
        let cost = (cost == Cost::Shown).then(BigUint::zero);
        let meter = Meter::new(limits);
        Evaluator {
            strategy,
            definitions: Environment::default(),
            store: Store::default(),
            console,
            meter,
            cost,
            recorder: None,
            diagram_recorder: None,
        }
    }

    /// e, ℰ ⇒ v
    pub(super) fn evaluate(&mut self, term: &Term, environment: &Environment) -> Evaluated<Value> {
        self.meter.descend(term.span())?;
        let depth = self.recorder.as_ref().map_or(0, Recorder::depth);
        if let Some(diagram_recorder) = &mut self.diagram_recorder {
            diagram_recorder.descend();
        }
        let (mut term, mut environment) = (term.bare(), environment);
        // `term` and `environment` are borrowed: at first from the caller, and then from this.
        let mut last_premise;
        loop {
            self.begin(term, environment)?;
            match self.rule(term, environment)? {
                Conclusion::Gives(rule, value) => {
                    self.applied(rule, term)?;
                    let value = self.force(value)?;
                    if let Some(recorder) = &mut self.recorder {
                        end_judgements(recorder, depth, &value, &self.store)?;
                    }
                    if let Some(diagram_recorder) = &mut self.diagram_recorder {
                        diagram_recorder.end(term, rule, &value, &self.store);
                    }
                    return Ok(value);
                }
                Conclusion::Then(rule, next_term, next_environment) => {
                    self.applied(rule, term)?;
                    last_premise = (next_term, next_environment);
                    (term, environment) = (last_premise.0.bare(), &last_premise.1);
                }
            }
        }
    }

    /// The value of a term, or the text of its failure. A limit, or being stuck, is no failure.
    #[inline(never)]
    pub(super) fn attempt(
        &mut self,
        term: &Term,
        environment: &Environment,
    ) -> Evaluated<Result<Value, Value>> {
        let judgements = self.recorder.as_ref().map_or(0, Recorder::depth);
        let diagrams = self.diagram_recorder.as_ref().map_or(0, |recorder| recorder.depth());
        let stop = match self.evaluate(term, environment) {
            Ok(value) => return Ok(Ok(value)),
            Err(stop) => stop,
        };
        let Some(text) = stop.text() else { return Err(stop) };
        self.abandon(judgements, &stop)?;
        if let Some(diagram_recorder) = &mut self.diagram_recorder {
            diagram_recorder.abandon(diagrams, &self.store);
        }
        Ok(Err(Value::constant(Literal::Str(text))))
    }

    pub(super) fn console_and_budget(&mut self, span: Span) -> (&mut dyn Console, Budget<'_>) {
        (self.console, Budget { meter: &mut self.meter, held: heap::held(), span })
    }

    /// Evaluates a thunk, and leaves any other value as it is.
    pub(super) fn force(&mut self, value: Value) -> Evaluated<Value> {
        if let Value::Suspended(thunk) = &value { self.force_thunk(thunk) } else { Ok(value) }
    }

    /// A thunk is evaluated once, and then lets go of its environment. The books would evaluate it at each
    /// use, so each use adds its cost.
    fn force_thunk(&mut self, thunk: &RefCell<Thunk>) -> Evaluated<Value> {
        if let Thunk::Again(Closure { term, environment }) = &*thunk.borrow() {
            return self.evaluate(term, environment);
        }
        let (value, steps) = match thunk.replace(Thunk::Running) {
            Thunk::Done(value, steps) => (value, steps),
            Thunk::Delayed(closure) => {
                let cost_before = self.cost.as_mut().map(mem::take);
                let evaluated = self.evaluate(&closure.term, &closure.environment);
                // After an error the thunk waits again, since a later item may need it.
                let value = evaluated.inspect_err(|_| _ = thunk.replace(Thunk::Delayed(closure)))?;
                (value, mem::replace(&mut self.cost, cost_before).unwrap_or_default())
            }
            Thunk::Running | Thunk::Again(_) => unreachable!("a thunk cannot refer to itself"),
        };
        if let Some(cost) = &mut self.cost {
            *cost += &steps;
        }
        thunk.replace(Thunk::Done(value.clone(), steps));
        Ok(value)
    }

    /// Begins the judgement `e, ℰ ⇒`.
    fn begin(&mut self, term: &Term, environment: &Environment) -> Evaluated<()> {
        self.meter.hold(heap::held(), term.span())?;
        if let Some(diagram_recorder) = &mut self.diagram_recorder {
            diagram_recorder.begin(term, environment, &self.store);
        }
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        let subject = JudgementText::subject(term, environment, &recorder.presenter);
        recorder.begin(Some(subject + &JudgementText::store(&self.store, &recorder.presenter)), term.span())
    }

    /// Notes the rule of that judgement, and pays for it.
    fn applied(&mut self, rule: &'static str, term: &Term) -> Evaluated<()> {
        if let Some(recorder) = &mut self.recorder {
            recorder.name(rule);
        }
        for _ in 0..cost::added_by(term.view()) {
            if let Some(cost) = &mut self.cost {
                *cost += 1u32;
            }
            self.meter.step(term.span())?;
        }
        Ok(())
    }
}

/// Ends the judgements that were begun since there were `depth` of them. They all have this value.
fn end_judgements(recorder: &mut Recorder, depth: usize, value: &Value, store: &Store) -> Evaluated<()> {
    let presenter = &recorder.presenter;
    let ending = format!(
        " {ARROW} {}{}",
        JudgementText::result(value, presenter),
        JudgementText::store(store, presenter)
    );
    while recorder.depth() > depth {
        recorder.end(Some(ending.clone()))?;
    }
    Ok(())
}

impl Recording for Evaluator<'_> {
    fn record(&mut self, recorder: Recorder) {
        (self.recorder, self.store) = (Some(recorder), Store::to_be_shown());
    }

    fn recorder(&mut self) -> Option<&mut Recorder> {
        self.recorder.as_mut()
    }

    fn abandon(&mut self, kept: usize, stop: &Stop) -> Evaluated<()> {
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        recorder.abandon(kept, ARROW, stop, &JudgementText::store(&self.store, &recorder.presenter))
    }
}

impl Interpreter for Evaluator<'_> {
    type Value = Value;

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        let value = self.pass(strategy, term, &self.definitions.clone())?;
        if let Some(recorder) = &mut self.recorder {
            recorder.presenter.define(variable, term);
        }
        self.definitions = self.definitions.extend(variable, value);
        Ok(())
    }

    fn value_of(&mut self, term: &Term) -> Evaluated<Value> {
        if let Some(cost) = &mut self.cost {
            cost.set_zero();
        }
        self.evaluate(term, &self.definitions.clone())
    }

    fn outermost(&mut self, value: &Value) -> Evaluated<Outermost<Value>> {
        Ok(match self.force(value.clone())? {
            Value::Bool(truth) => Outermost::Constant(Literal::Bool(truth)),
            Value::Short(number) => Outermost::Constant(Literal::Num(number.into())),
            Value::Long(literal) => Outermost::Constant((*literal).clone()),
            Value::Function(_) => Outermost::Function,
            Value::Cells(cells) => Outermost::Mutable(cells.location.datatype),
            Value::Data(data) => Outermost::Data(data.constructor, data.fields.to_vec()),
            Value::Suspended(_) => unreachable!("`force` gives a value"),
        })
    }

    fn cost(&self) -> BigUint {
        self.cost.clone().unwrap_or_default()
    }

    fn budget(&mut self, span: Span) -> Budget<'_> {
        self.console_and_budget(span).1
    }

    fn console(&mut self) -> &mut dyn Console {
        self.console
    }
}
