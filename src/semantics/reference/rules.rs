//! The rules of the environment dynamics, `e, ℰ ⇒ v`: an arm for each.
//!
//! A call of `evaluate` is a premise. A rule whose last premise gives its value does not call it, but hands that
//! premise back to the driver. So a tail call needs no stack.

use num_traits::Zero;

use super::driver::Conclusion::{self, Gives, Then};
use super::driver::Evaluator;
use super::values::{Environment, Value};
use crate::language::abt::{Literal, Strategy, Term, Unary, View};
use crate::language::limits::Cause;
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

            // If e, ℰ ⇒ (v₁, v₂), then fst e, ℰ ⇒ v₁ and snd e, ℰ ⇒ v₂.
            View::Unary(side @ (Unary::Fst | Unary::Snd), pair) => match self.evaluate(pair, environment)? {
                Value::Pair(parts) if side == Unary::Fst => Gives("B-Proj1", parts[0].clone()),
                Value::Pair(parts) => Gives("B-Proj2", parts[1].clone()),
                _ => return Err(stuck()),
            },

            // If e, ℰ ⇒ s, then |e|, ℰ ⇒ the length of s; and so on.
            View::Unary(operator, operand) => {
                let operand = self.evaluate(operand, environment)?;
                let operand = operand.as_constant().ok_or_else(stuck)?;
                let result = primitives::unary(operator, operand, self.budget(term))?.ok_or_else(stuck)?;
                Gives(names::unary(operator, operand).big_step, Value::constant(result))
            }

            // If l, ℰ ⇒ m and r, ℰ ⇒ n, then l + r, ℰ ⇒ m + n; and so on.
            View::Binary(operator, left, right) => {
                let left = self.evaluate(left, environment)?;
                let right = self.evaluate(right, environment)?;
                let (Some(left), Some(right)) = (left.as_constant(), right.as_constant()) else {
                    return Err(stuck());
                };
                let result =
                    primitives::binary(operator, left, right, self.budget(term))?.ok_or_else(stuck)?;
                Gives(names::of(term).big_step, Value::constant(result))
            }

            // If c, ℰ ⇒ true and t, ℰ ⇒ v, then if c then t else e, ℰ ⇒ v; and likewise for false.
            View::If(condition, then, otherwise) => {
                match self.evaluate(condition, environment)?.as_constant() {
                    Some(Literal::Bool(true)) => Then("B-IfTrue", then.clone(), environment.clone()),
                    Some(Literal::Bool(false)) => Then("B-IfFalse", otherwise.clone(), environment.clone()),
                    _ => return Err(stuck()),
                }
            }

            View::Ifz(number, zero, other) => match self.evaluate(number, environment)?.as_constant() {
                Some(Literal::Num(n)) if n.is_zero() => Then("B-IfzZero", zero.clone(), environment.clone()),
                Some(Literal::Num(_)) => Then("B-IfzNonzero", other.clone(), environment.clone()),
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

            // If e₁, ℰ ⇒ v₁ and e₂, ℰ ⇒ v₂, then (e₁, e₂), ℰ ⇒ (v₁, v₂); and `::` likewise.
            View::Pair(first, second) => {
                let first = self.pass(self.strategy, first, environment)?;
                let second = self.pass(self.strategy, second, environment)?;
                Gives("B-Pair", Value::pair(first, second))
            }

            View::Nil => Gives("B-Nil", Value::Nil),

            View::Cons(head, tail) => {
                let head = self.pass(self.strategy, head, environment)?;
                let tail = self.pass(self.strategy, tail, environment)?;
                Gives("B-Cons", Value::cons(head, tail))
            }

            // If e, ℰ ⇒ v₁ :: v₂ and b, ℰ[x ← v₁, y ← v₂] ⇒ w, then case e { … | x :: y => b }, ℰ ⇒ w.
            View::Case { list, if_nil, head, tail, if_cons } => match self.evaluate(list, environment)? {
                Value::Nil => Then("B-CaseNil", if_nil.clone(), environment.clone()),
                Value::Cons(cell) => {
                    let inner = environment.extend(head, cell[0].clone()).extend(tail, cell[1].clone());
                    Then("B-CaseCons", if_cons.clone(), inner)
                }
                _ => return Err(stuck()),
            },

            View::Ascribe(..) => unreachable!("an annotation is no step, so the driver takes it off"),
        })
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
