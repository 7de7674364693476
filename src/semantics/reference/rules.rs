//! The rules of the environment dynamics, `e, ℰ ⇒ v`: an arm for each.
//!
//! A call of `evaluate` is a premise. A rule whose last premise gives its value does not call it, but hands
//! that premise back to the driver. So a tail call needs no stack.

use super::driver::Conclusion::{self, Gives, Then};
use super::driver::Evaluator;
use super::values::{Environment, Value};
use crate::language::abt::{Binary, Strategy, Term, Unary, View};
use crate::language::limits::Cause;
use crate::semantics::common::items::Interpreter;
use crate::semantics::common::stop::{Evaluated, Stop};
use crate::semantics::common::{names, primitives};

impl Evaluator {
    pub(super) fn rule(&mut self, term: &Term, environment: &Environment) -> Evaluated<Conclusion> {
        // No rule applies. That cannot happen to a typed program.
        let stuck = || Stop::stuck(term);
        Ok(match term.view() {
            // x, ℰ ⇒ ℰ(x)
            View::Variable(x) => {
                let bound = environment.look_up(x).ok_or_else(stuck)?;
                Gives("B-Var", self.force(bound.clone())?)
            }

            // n, ℰ ⇒ n
            View::Literal(literal) => Gives("B-Const", Value::constant(literal.clone())),

            View::Error => return Err(Stop::fault(Cause::Error, term.span())),

            // If e, ℰ ⇒ s, then |e|, ℰ ⇒ the length of s; and so on.
            View::Unary(operator, operand) => {
                let operand = self.evaluate(operand, environment)?;
                self.unary(operator, &operand, term)?.ok_or_else(stuck)?
            }

            // If l, ℰ ⇒ m and r, ℰ ⇒ n, then l + r, ℰ ⇒ m + n; and so on.
            View::Binary(operator, left, right) => {
                let left = self.evaluate(left, environment)?;
                let right = self.evaluate(right, environment)?;
                let result = self.binary(operator, &left, &right, term)?.ok_or_else(stuck)?;
                Gives(names::of(term).big_step, result)
            }

            // If c, ℰ ⇒ true and t, ℰ ⇒ v, then if c then t else e, ℰ ⇒ v; and likewise for false.
            View::If(condition, then, otherwise) => match self.evaluate(condition, environment)? {
                Value::Bool(true) => Then("B-IfTrue", then.clone(), environment.clone()),
                Value::Bool(false) => Then("B-IfFalse", otherwise.clone(), environment.clone()),
                _ => return Err(stuck()),
            },

            View::Ifz(number, zero, other) => match self.evaluate(number, environment)? {
                Value::Short(0) => Then("B-IfzZero", zero.clone(), environment.clone()),
                number if number.is_number() => Then("B-IfzNonzero", other.clone(), environment.clone()),
                _ => return Err(stuck()),
            },

            // If e, ℰ ⇒ v and b, ℰ[x ← v] ⇒ w, then let x be e in b, ℰ ⇒ w.
            View::Let(bound, x, body) if self.strategy == Strategy::ByValue => {
                let value = self.evaluate(bound, environment)?;
                Then("B-LetV", body.clone(), environment.extend(x, value))
            }

            // If b, ℰ[x ← ⟨e, ℰ⟩] ⇒ w, then by name let x be e in b, ℰ ⇒ w.
            View::Let(bound, x, body) | View::LetLazy(bound, x, body) => {
                Then("B-LetN", body.clone(), environment.extend(x, Value::waiting(bound, environment)))
            }

            // λx.b, ℰ ⇒ ⟨x, b, ℰ⟩
            View::Lam(..) => Gives("B-Abs", Value::function(term, environment)),

            // rec f.λx.b, ℰ ⇒ ⟨rec f, x, b, ℰ⟩
            View::Rec(..) => Gives("B-Rec", Value::function(term, environment)),

            // If f, ℰ ⇒ ⟨x, b, ℰ′⟩ and a, ℰ ⇒ v and b, ℰ′[x ← v] ⇒ w, then f a, ℰ ⇒ w.
            View::Ap(function, argument) => {
                let function = self.evaluate(function, environment)?;
                let argument = self.pass(self.strategy, argument, environment)?;
                let Value::Function(closure) = &function else { return Err(stuck()) };
                // The body of a `rec` also sees the closure itself.
                let (rule, lambda, inner) = match closure.term.view() {
                    View::Rec(_, f, lambda) => {
                        ("B-AppRec", lambda.bare(), closure.environment.extend(f, function.clone()))
                    }
                    _ => ("B-App", &closure.term, closure.environment.clone()),
                };
                let View::Lam(_, x, body) = lambda.view() else { return Err(stuck()) };
                Then(rule, body.clone(), inner.extend(x, argument))
            }

            // If each eᵢ, ℰ ⇒ vᵢ, then C(e₁, …, eₙ), ℰ ⇒ C(v₁, …, vₙ). Here C builds a pair or a list.
            View::Construct(constructor, fields) => {
                let mut values = Vec::with_capacity(fields.len());
                for field in fields {
                    values.push(self.pass(self.strategy, &field.body, environment)?);
                }
                Gives(constructor.row().rules.big_step, Value::data(constructor, values))
            }

            // If e, ℰ ⇒ (v₁, v₂), then fst e, ℰ ⇒ v₁ and snd e, ℰ ⇒ v₂.
            View::Project(field, subject) => match self.evaluate(subject, environment)? {
                Value::Data(data) if data.constructor == field.constructor => {
                    Gives(field.projection().rules.big_step, data.fields[field.index].clone())
                }
                _ => return Err(stuck()),
            },

            // If e, ℰ ⇒ C(v₁, …) and b, ℰ[x₁ ← v₁, …] ⇒ w, then case e { … | C(x₁, …) => b }, ℰ ⇒ w.
            View::Case(datatype, subject, arms) => match self.evaluate(subject, environment)? {
                Value::Data(data) if data.constructor.datatype == datatype => {
                    let arm = &arms[data.constructor.tag];
                    let mut inner = environment.clone();
                    for (x, value) in arm.binders.iter().zip(&data.fields) {
                        inner = inner.extend(x, value.clone());
                    }
                    Then(data.constructor.row().case_rules.big_step, arm.body.clone(), inner)
                }
                _ => return Err(stuck()),
            },

            View::Ascribe(..) => unreachable!("an annotation is no step, so the driver takes it off"),
        })
    }

    /// The side condition of a primitive's rule; `None` if an operand is of the wrong kind. Its constants are large, so
    /// it is kept out of the frames of the recursion.
    #[inline(never)]
    fn unary(&mut self, operator: Unary, operand: &Value, term: &Term) -> Evaluated<Option<Conclusion>> {
        let Some(operand) = operand.as_constant() else { return Ok(None) };
        let result = primitives::unary(operator, &operand, self.budget(term.span()))?;
        Ok(result.map(|result| Gives(names::unary(operator, &operand).big_step, Value::constant(result))))
    }

    #[inline(never)]
    fn binary(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &Value,
        term: &Term,
    ) -> Evaluated<Option<Value>> {
        let (Some(left), Some(right)) = (left.as_constant(), right.as_constant()) else { return Ok(None) };
        Ok(primitives::binary(operator, &left, &right, self.budget(term.span()))?.map(Value::constant))
    }

    /// What is passed or stored for a term: its value, or by name the term with its environment.
    pub(super) fn pass(
        &mut self,
        strategy: Strategy,
        term: &Term,
        environment: &Environment,
    ) -> Evaluated<Value> {
        match strategy {
            Strategy::ByValue => self.evaluate(term, environment),
            Strategy::ByName => Ok(Value::waiting(term, environment)),
        }
    }
}
