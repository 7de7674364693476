//! The environment dynamics, `e, ℰ ⇒ v` (PLAI, chapter 23; PFPL, exercise 7.5): a program in, its output
//! out. This is the reference against which everything else is compared.
//!
//! Each rule is an arm or a function below. A rule whose last premise gives its value hands that premise
//! back to the loop in `evaluate`, so tail calls need no stack. The `inline` attributes keep the frames of
//! other calls small, so that they can go a million deep.

use std::cell::RefCell;
use std::io::Write;

use num_bigint::BigUint;
use num_traits::Zero;

use super::heap::{self, Shared};
use super::values::{Closure, Environment, Thunk, Value, Writer};
use crate::language::abt::{Binary, Literal, Program, Strategy, Term, Unary, Variable, View};
use crate::language::inputs::Inputs;
use crate::language::limits::{Cause, Limits};
use crate::semantics::common::items::{Cost, Interpreter, Shape, items, run_items};
use crate::semantics::common::meter::Meter;
use crate::semantics::common::names;
use crate::semantics::common::primitives::{self, Budget};
use crate::semantics::common::recorder::Recorder;
use crate::semantics::common::settings::Settings;
use crate::semantics::common::stop::{Evaluated, Stop};

/// Runs the program, and writes a line for each expression.
pub fn run(
    program: &Program,
    inputs: &Inputs,
    strategy: Strategy,
    limits: Limits,
    output: &mut dyn Write,
) -> Result<(), Stop> {
    let evaluator = Evaluator::new(Settings { strategy, limits }, Cost::Hidden);
    run_items(evaluator, items(program, inputs, strategy), Cost::Hidden, output).map_err(|stop| *stop)
}

pub const ARROW: &str = "⇒";

pub struct Evaluator {
    strategy: Strategy,
    definitions: Environment,
    meter: Meter,
    /// The steps that the books would have taken, if they are wanted.
    cost: Option<BigUint>,
    pub recorder: Option<Recorder>,
}

/// What a rule leaves to be done.
enum Next {
    Return(Value),
    Evaluate(Term, Environment),
}

impl Evaluator {
    pub fn new(Settings { strategy, limits }: Settings, cost: Cost) -> Evaluator {
        let cost = (cost == Cost::Shown).then(BigUint::zero);
        let (definitions, meter) = (Environment::default(), Meter::new(limits));
        Evaluator { strategy, definitions, meter, cost, recorder: None }
    }

    /// e, ℰ ⇒ v
    fn evaluate(&mut self, term: &Term, environment: &Environment) -> Evaluated<Value> {
        let depth = self.recorder.as_ref().map_or(0, Recorder::depth);
        let (mut term, mut environment) = (term, environment);
        let mut premise;
        loop {
            premise = match self.rule(term.bare(), environment)? {
                Next::Evaluate(term, environment) => (term, environment),
                Next::Return(value) => return self.conclude(depth, value),
            };
            (term, environment) = (&premise.0, &premise.1);
        }
    }

    #[inline(always)]
    fn rule(&mut self, term: &Term, environment: &Environment) -> Evaluated<Next> {
        self.begin(term, environment)?;
        match term.view() {
            View::Variable(variable) => self.variable(term, variable, environment),
            View::Literal(literal) => self.constant(literal),
            View::Error => Err(Stop::fault(Cause::Error, term.span())),
            View::Unary(operator, operand) => self.unary(term, operator, operand, environment),
            View::Binary(operator, left, right) => self.binary(term, operator, left, right, environment),
            View::If(condition, then, otherwise) | View::Ifz(condition, then, otherwise) => {
                self.conditional(term, condition, [then, otherwise], environment)
            }
            View::Let(bound, x, body) => self.binding(term, self.strategy, bound, x, body, environment),
            View::LetLazy(bound, x, body) => {
                self.binding(term, Strategy::ByName, bound, x, body, environment)
            }
            View::Lam(..) => self.closure("B-Abs", term, environment),
            View::Rec(..) => self.closure("B-Rec", term, environment),
            View::Ap(function, argument) => self.application(term, function, argument, environment),
            View::Pair(first, second) => self.data("B-Pair", Value::Pair, first, second, environment),
            View::Nil => self.gives("B-Nil", Value::Nil),
            View::Cons(head, tail) => self.data("B-Cons", Value::Cons, head, tail, environment),
            View::Case { list, if_nil, head, tail, if_cons } => {
                self.case(term, list, [if_nil, if_cons], [head, tail], environment)
            }
            View::Ascribe(..) => unreachable!("`evaluate` takes annotations off"),
        }
    }

    /// x, ℰ ⇒ ℰ(x)
    fn variable(&mut self, term: &Term, variable: &Variable, environment: &Environment) -> Evaluated<Next> {
        let bound = environment.look_up(variable).ok_or_else(|| Stop::stuck(term))?;
        let value = self.force(bound)?;
        self.gives("B-Var", value)
    }

    /// n, ℰ ⇒ n
    #[inline(never)]
    fn constant(&mut self, literal: &Literal) -> Evaluated<Next> {
        self.gives("B-Const", Value::constant(literal.clone()))
    }

    /// λx.b, ℰ ⇒ ⟨x, b, ℰ⟩
    #[inline(never)]
    fn closure(&mut self, rule: &'static str, term: &Term, environment: &Environment) -> Evaluated<Next> {
        let closure = Closure { term: term.clone(), environment: environment.clone() };
        self.gives(rule, Value::Function(Shared::new(closure)))
    }

    /// If e, ℰ ⇒ s, then |e|, ℰ ⇒ the length of s; if e, ℰ ⇒ (v₁, v₂), then fst e, ℰ ⇒ v₁; and so on.
    #[inline(never)]
    fn unary(
        &mut self,
        term: &Term,
        operator: Unary,
        e: &Term,
        environment: &Environment,
    ) -> Evaluated<Next> {
        let (rule, value) = match (operator, self.evaluate(e, environment)?) {
            (Unary::Fst, Value::Pair(parts)) => ("B-Proj1", parts[0].clone()),
            (Unary::Snd, Value::Pair(parts)) => ("B-Proj2", parts[1].clone()),
            (_, Value::Constant(operand)) => {
                let result = primitives::unary(operator, &operand, self.budget(term))?;
                let result = result.ok_or_else(|| Stop::stuck(term))?;
                (names::unary(operator, &operand).big_step, Value::constant(result))
            }
            _ => return Err(Stop::stuck(term)),
        };
        if operator != Unary::Succ {
            self.step(rule, term)?;
        }
        let value = self.force(&value)?;
        self.gives(rule, value)
    }

    /// If l, ℰ ⇒ m and r, ℰ ⇒ n, then l + r, ℰ ⇒ m + n; and so on.
    fn binary(
        &mut self,
        term: &Term,
        operator: Binary,
        left: &Term,
        right: &Term,
        environment: &Environment,
    ) -> Evaluated<Next> {
        let left = self.evaluate(left, environment)?;
        let right = self.evaluate(right, environment)?;
        self.compute(term, operator, &left, &right)
    }

    #[inline(never)]
    fn compute(&mut self, term: &Term, operator: Binary, left: &Value, right: &Value) -> Evaluated<Next> {
        let (left, right) = left.as_constant().zip(right.as_constant()).ok_or_else(|| Stop::stuck(term))?;
        let result = primitives::binary(operator, left, right, self.budget(term))?;
        let result = result.ok_or_else(|| Stop::stuck(term))?;
        self.step(names::of(term).big_step, term)?;
        Ok(Next::Return(Value::constant(result)))
    }

    /// If c, ℰ ⇒ true and t, ℰ ⇒ v, then if c then t else e, ℰ ⇒ v; and so on.
    fn conditional(
        &mut self,
        term: &Term,
        condition: &Term,
        [then, otherwise]: [&Term; 2],
        environment: &Environment,
    ) -> Evaluated<Next> {
        let condition = self.evaluate(condition, environment)?;
        let (rule, branch) = match (term.view(), condition.as_constant()) {
            (View::If(..), Some(Literal::Bool(true))) => ("B-IfTrue", then),
            (View::If(..), Some(Literal::Bool(false))) => ("B-IfFalse", otherwise),
            (View::Ifz(..), Some(Literal::Num(n))) if n.is_zero() => ("B-IfzZero", then),
            (View::Ifz(..), Some(Literal::Num(_))) => ("B-IfzNonzero", otherwise),
            _ => return Err(Stop::stuck(term)),
        };
        self.step(rule, term)?;
        Ok(Next::Evaluate(branch.clone(), environment.clone()))
    }

    /// If e, ℰ ⇒ v and b, ℰ[x ← v] ⇒ w, then let x be e in b, ℰ ⇒ w.
    fn binding(
        &mut self,
        term: &Term,
        strategy: Strategy,
        bound: &Term,
        variable: &Variable,
        body: &Term,
        environment: &Environment,
    ) -> Evaluated<Next> {
        let value = self.pass(strategy, bound, environment)?;
        self.step(if strategy == Strategy::ByValue { "B-LetV" } else { "B-LetN" }, term)?;
        Ok(Next::Evaluate(body.clone(), environment.extend(variable, value)))
    }

    /// If f, ℰ ⇒ ⟨x, b, ℰ′⟩ and a, ℰ ⇒ v and b, ℰ′[x ← v] ⇒ w, then f a, ℰ ⇒ w. The body of a `rec` also
    /// sees the closure itself.
    fn application(&mut self, term: &Term, f: &Term, a: &Term, environment: &Environment) -> Evaluated<Next> {
        let function = self.evaluate(f, environment)?;
        let argument = self.pass(self.strategy, a, environment)?;
        self.call(term, &function, argument)
    }

    #[inline(never)]
    fn call(&mut self, term: &Term, function: &Value, argument: Value) -> Evaluated<Next> {
        let Value::Function(closure) = function else { return Err(Stop::stuck(term)) };
        let (rule, lambda, environment) = match closure.term.view() {
            View::Rec(_, itself, lambda) => {
                ("B-AppRec", lambda.bare(), closure.environment.extend(itself, function.clone()))
            }
            _ => ("B-App", &closure.term, closure.environment.clone()),
        };
        let View::Lam(_, parameter, body) = lambda.view() else { return Err(Stop::stuck(term)) };
        self.step(rule, term)?;
        Ok(Next::Evaluate(body.clone(), environment.extend(parameter, argument)))
    }

    /// If e₁, ℰ ⇒ v₁ and e₂, ℰ ⇒ v₂, then (e₁, e₂), ℰ ⇒ (v₁, v₂), and `::` likewise.
    fn data(
        &mut self,
        rule: &'static str,
        constructor: fn(Shared<[Value; 2]>) -> Value,
        first: &Term,
        second: &Term,
        environment: &Environment,
    ) -> Evaluated<Next> {
        let first = self.pass(self.strategy, first, environment)?;
        let second = self.pass(self.strategy, second, environment)?;
        self.gives(rule, constructor(Shared::new([first, second])))
    }

    /// If e, ℰ ⇒ v₁ :: v₂ and b, ℰ[x ← v₁, y ← v₂] ⇒ w, then case e { … | x :: y => b }, ℰ ⇒ w.
    #[inline(never)]
    fn case(
        &mut self,
        term: &Term,
        list: &Term,
        [if_nil, if_cons]: [&Term; 2],
        [head, tail]: [&Variable; 2],
        environment: &Environment,
    ) -> Evaluated<Next> {
        let (rule, arm, environment) = match self.evaluate(list, environment)? {
            Value::Nil => ("B-CaseNil", if_nil, environment.clone()),
            Value::Cons(cell) => (
                "B-CaseCons",
                if_cons,
                environment.extend(head, cell[0].clone()).extend(tail, cell[1].clone()),
            ),
            _ => return Err(Stop::stuck(term)),
        };
        self.step(rule, term)?;
        Ok(Next::Evaluate(arm.clone(), environment))
    }

    /// What is bound, passed or stored for a term: its value, or by name the term with its environment.
    fn pass(&mut self, strategy: Strategy, term: &Term, environment: &Environment) -> Evaluated<Value> {
        match strategy {
            Strategy::ByValue => self.evaluate(term, environment),
            Strategy::ByName => Ok(delay(term.bare(), environment)),
        }
    }

    /// The value of what may be waiting. That is evaluated once, and then lets go of its environment.
    fn force(&mut self, value: &Value) -> Evaluated<Value> {
        let Value::Waiting(thunk) = value else { return Ok(value.clone()) };
        let (value, steps) = match thunk.replace(Thunk::Running) {
            Thunk::Done(value, steps) => (value, steps),
            Thunk::Delayed(Closure { term, environment }) => {
                let before = self.cost.as_mut().map(std::mem::take);
                let value = self.evaluate(&term, &environment)?;
                (value, std::mem::replace(&mut self.cost, before).unwrap_or_default())
            }
            Thunk::Running => unreachable!("a waiting term cannot see itself"),
        };
        if let Some(cost) = &mut self.cost {
            *cost += &steps;
        }
        thunk.replace(Thunk::Done(value.clone(), steps));
        Ok(value)
    }
}

fn delay(term: &Term, environment: &Environment) -> Value {
    // A variable stands for something that waits already, or is a value.
    if let View::Variable(variable) = term.view()
        && let Some(bound) = environment.look_up(variable)
    {
        return bound.clone();
    }
    let closure = Closure { term: term.clone(), environment: environment.clone() };
    Value::Waiting(Shared::new(RefCell::new(Thunk::Delayed(closure))))
}

/// The bookkeeping around the rules: limits, cost, and the derivation if one is wanted.
impl Evaluator {
    #[inline(never)]
    fn begin(&mut self, term: &Term, environment: &Environment) -> Evaluated<()> {
        self.meter.descend(term.span())?;
        self.meter.hold(heap::held(), term.span())?;
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        recorder.begin(Some(Writer::new(recorder.notation).closure(term, environment).text), term.span())
    }

    /// A rule that costs nothing.
    fn gives(&mut self, rule: &'static str, value: Value) -> Evaluated<Next> {
        self.recorder.iter_mut().for_each(|recorder| recorder.name(rule));
        Ok(Next::Return(value))
    }

    /// A rule that costs one step.
    fn step(&mut self, rule: &'static str, term: &Term) -> Evaluated<()> {
        self.recorder.iter_mut().for_each(|recorder| recorder.name(rule));
        self.cost.iter_mut().for_each(|cost| *cost += 1u32);
        self.meter.step(term.span())
    }

    /// Ends the judgements that were begun since there were `depth` of them. They all have this value.
    fn conclude(&mut self, depth: usize, value: Value) -> Evaluated<Value> {
        self.recorder.iter_mut().try_for_each(|recorder| record_value(recorder, depth, &value))?;
        Ok(value)
    }

    fn budget(&mut self, term: &Term) -> Budget<'_> {
        Budget { meter: &mut self.meter, held: heap::held(), span: term.span() }
    }
}

#[cold]
fn record_value(recorder: &mut Recorder, depth: usize, value: &Value) -> Evaluated<()> {
    let ending = format!(" {ARROW} {}", Writer::new(recorder.notation).value(value).text);
    (depth..recorder.depth()).try_for_each(|_| recorder.end(Some(ending.clone())))
}

impl Interpreter for Evaluator {
    type Value = Value;

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        let value = self.pass(strategy, term, &self.definitions.clone())?;
        self.definitions = self.definitions.extend(variable, value);
        Ok(())
    }

    fn value_of(&mut self, term: &Term) -> Evaluated<Value> {
        self.cost.iter_mut().for_each(BigUint::set_zero);
        self.evaluate(term, &self.definitions.clone())
    }

    fn shape(&mut self, value: &Value) -> Evaluated<Shape<Value>> {
        Ok(match self.force(value)? {
            Value::Constant(literal) => Shape::Constant(Literal::clone(&literal)),
            Value::Function(_) => Shape::Function,
            Value::Pair(parts) => Shape::Pair(parts[0].clone(), parts[1].clone()),
            Value::Nil => Shape::Nil,
            Value::Cons(parts) => Shape::Cons(parts[0].clone(), parts[1].clone()),
            Value::Waiting(_) => unreachable!("`force` gives a value"),
        })
    }

    fn cost(&self) -> BigUint {
        self.cost.clone().unwrap_or_default()
    }

    fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    fn held(&self) -> usize {
        heap::held()
    }
}
