//! What surrounds the rules: the loop that applies them, the limits, the cost, and the derivation.

use std::cell::RefCell;
use std::io::Write;
use std::mem;

use num_bigint::BigUint;
use num_traits::Zero;

use super::diagrams::DiagramRecorder;
use super::heap;
use super::judgement_text::JudgementText;
use super::values::{Closure, Environment, Thunk, Value};
use crate::language::abt::{Literal, Program, Strategy, Term, Variable};
use crate::language::inputs::Inputs;
use crate::language::limits::Limits;
use crate::language::source::Span;
use crate::semantics::common::cost;
use crate::semantics::common::items::{Cost, Interpreter, Outermost, items, run_items};
use crate::semantics::common::meter::Meter;
use crate::semantics::common::primitives::Budget;
use crate::semantics::common::recorder::Recorder;
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop};

pub const ARROW: &str = "⇒";

/// Runs the program, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    strategy: Strategy,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Stop> {
    let evaluator = &mut Evaluator::new(RunSettings { strategy, limits }, Cost::Hidden);
    run_items(evaluator, items(program, inputs, strategy), Cost::Hidden, output).map_err(|stop| *stop)
}

pub struct Evaluator {
    pub(super) strategy: Strategy,
    definitions: Environment,
    meter: Meter,
    /// The steps that the books would have taken, if they are wanted.
    cost: Option<BigUint>,
    pub recorder: Option<Recorder>,
    pub(super) diagram_recorder: Option<Box<DiagramRecorder>>,
}

/// The rule that applies, by its name, and what it concludes.
pub enum Conclusion {
    /// The term has this value. By name, a part of a pair may still be a thunk, and is then evaluated.
    Gives(&'static str, Value),
    /// The term has the value that this one has in this environment.
    Then(&'static str, Term, Environment),
}

impl Evaluator {
    pub fn new(RunSettings { strategy, limits }: RunSettings, cost: Cost) -> Evaluator {
        let cost = (cost == Cost::Shown).then(BigUint::zero);
        let meter = Meter::new(limits);
        Evaluator {
            strategy,
            definitions: Environment::default(),
            meter,
            cost,
            recorder: None,
            diagram_recorder: None,
        }
    }

    /// Runs items after those that it has run before, with new fuel. Its definitions outlast an error.
    pub fn run_more(&mut self, program: &Program, output: &mut dyn Write) -> Result<(), Stop> {
        self.meter = Meter::new(*self.meter.limits());
        let inputs = Inputs::default();
        let items = items(program, &inputs, self.strategy);
        run_items(self, items, Cost::Hidden, output).map_err(|stop| *stop)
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
                        end_judgements(recorder, depth, &value)?;
                    }
                    if let Some(diagram_recorder) = &mut self.diagram_recorder {
                        diagram_recorder.end(term, rule, &value);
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
            diagram_recorder.begin(term, environment);
        }
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        recorder.begin(Some(JudgementText::subject(term, environment, &recorder.presenter)), term.span())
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
fn end_judgements(recorder: &mut Recorder, depth: usize, value: &Value) -> Evaluated<()> {
    let ending = format!(" {ARROW} {}", JudgementText::result(value, &recorder.presenter));
    while recorder.depth() > depth {
        recorder.end(Some(ending.clone()))?;
    }
    Ok(())
}

impl Interpreter for Evaluator {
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
            Value::Data(data) => Outermost::Data(data.constructor, data.fields.to_vec()),
            Value::Suspended(_) => unreachable!("`force` gives a value"),
        })
    }

    fn cost(&self) -> BigUint {
        self.cost.clone().unwrap_or_default()
    }

    fn budget(&mut self, span: Span) -> Budget<'_> {
        Budget { meter: &mut self.meter, held: heap::held(), span }
    }
}
