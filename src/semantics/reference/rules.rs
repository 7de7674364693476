//! The rules of the environment dynamics, `e, ℰ ⇒ v`: an arm for each.
//!
//! A call of `evaluate` is a premise. A rule whose last premise gives its value does not call it, but hands
//! that premise back to the driver. So a tail call needs no stack.

use super::driver::Conclusion::{self, Gives, Then};
use super::driver::Evaluator;
use super::values::{Closure, Environment, Value};
use crate::language::abt::{Binary, Procedure, Sort, Strategy, Term, Unary, View};
use crate::semantics::common::items::Interpreter;
use crate::semantics::common::stop::{Evaluated, Stop};
use crate::semantics::common::{names, order, primitives};

impl Evaluator<'_> {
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

            View::Error(remark) => return Err(Stop::raised(remark.cloned(), term.span())),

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
                Then("B-LetN", body.clone(), environment.extend(x, Value::thunk(bound, environment)))
            }

            // λx.b, ℰ ⇒ ⟨x, b, ℰ⟩
            View::Lam(..) => Gives("B-Abs", Value::function(term, environment)),

            // rec f.λx.b, ℰ ⇒ ⟨rec f, x, b, ℰ⟩
            View::Rec(..) => Gives("B-Rec", Value::function(term, environment)),

            // If b, ℰ[f ← ⟨f, ℰ⟩, g ← ⟨g, ℰ⟩] ⇒ w, then let rec f = e₁ and g = e₂ in b, ℰ ⇒ w.
            View::LetRec(_, body) => Then("B-LetRec", body.clone(), environment.extend_by_group(term, body)),

            // let rec f = e₁ and g = e₂ in f, ℰ ⇒ ⟨f, ℰ⟩
            View::Member(_, index) => Gives("B-Rec", Value::member(term, index, environment)),

            // If e, ℰ[x ← ⟨fix x.e, ℰ⟩] ⇒ v, then fix x.e, ℰ ⇒ v.
            View::Fix(_, x, body) => {
                Then("B-Fix", body.clone(), environment.extend(x, Value::again(term, environment)))
            }

            // If f, ℰ ⇒ ⟨x, b, ℰ′⟩ and a, ℰ ⇒ v and b, ℰ′[x ← v] ⇒ w, then f a, ℰ ⇒ w.
            View::Ap(function, argument) => {
                let function = self.evaluate(function, environment)?;
                let argument = self.pass(self.strategy, argument, environment)?;
                let Value::Function(callee) = &function else { return Err(stuck()) };
                let Closure { term: code, environment: outer } = &callee.closure;
                // The body of a `rec` also sees the closure itself, and that of a member all of its group.
                let (rule, lambda, inner) = match code.view() {
                    View::Rec(_, f, lambda) => ("B-AppRec", lambda.bare(), outer.extend(f, function.clone())),
                    View::LetRec(group, _) | View::Member(group, _) => {
                        let lambda = group.function(callee.member).bare();
                        ("B-AppRec", lambda, outer.extend_by_group(code, lambda))
                    }
                    _ => ("B-App", code, outer.clone()),
                };
                let View::Lam(_, x, body) = lambda.view() else { return Err(stuck()) };
                Then(rule, body.clone(), inner.extend(x, argument))
            }

            // If each eᵢ, ℰ ⇒ vᵢ, then C(e₁, …, eₙ), ℰ ⇒ C(v₁, …, vₙ). Here C is any constructor.
            View::Construct(constructor, fields) => {
                let mut values = vec![Value::Short(0); fields.len()];
                for index in term.written_order() {
                    values[index] = self.pass(self.strategy, &fields[index].body, environment)?;
                }
                Gives(constructor.row().rules.building.big_step, Value::data(constructor, values))
            }

            // If e, ℰ ⇒ (v₁, v₂), then fst e, ℰ ⇒ v₁ and snd e, ℰ ⇒ v₂.
            View::Project(field, subject) => match self.evaluate(subject, environment)? {
                Value::Data(data) if data.constructor == field.constructor => {
                    Gives(field.projection().rules.big_step, data.fields[field.index].clone())
                }
                _ => return Err(stuck()),
            },

            // If e, ℰ ⇒ {…, x = v, …}, then e.x, ℰ ⇒ v.
            View::Select(label, record) => match self.evaluate(record, environment)? {
                Value::Data(data) if let Some(field) = data.constructor.datatype.labelled(label) => {
                    Gives("B-Proj", data.fields[field.index].clone())
                }
                _ => return Err(stuck()),
            },

            // If e, ℰ ⇒ v, and p is the first pattern that matches v, binding x₁ ← v₁, …,
            // and b, ℰ[x₁ ← v₁, …] ⇒ w, then case e { … | p => b | … }, ℰ ⇒ w.
            View::Case(subject, patterns, arms) => {
                let subject = self.evaluate(subject, environment)?;
                self.first_match(subject, patterns, arms, environment)?.ok_or_else(stuck)?
            }

            // If each eᵢ, ℰ ⇒ vᵢ in turn, then the procedure does its work on v₁, …, vₙ.
            View::Procedure(procedure, _) => {
                let result = self.procedure(procedure, term, environment)?.ok_or_else(stuck)?;
                Gives(procedure.row().rules.big_step, result)
            }

            // If a, ℰ ⇒ v, then try a with m => b, ℰ ⇒ v.
            // If a fails with the text t, and b, ℰ[m ← t] ⇒ w, then try a with m => b, ℰ ⇒ w.
            View::Try(body, m, handler) => match self.attempt(body, environment)? {
                Ok(value) => Gives("B-TryV", value),
                Err(text) => Then("B-TryError", handler.clone(), environment.extend(m, text)),
            },

            View::Location(_) => unreachable!("only a step of substitution puts a location in a term"),
            View::Ascribe(..) => unreachable!("an annotation is no step, so the driver takes it off"),
            View::GroupPart => unreachable!("a part of a group is not an expression"),
        })
    }

    /// The side condition of a primitive's rule; `None` if an operand is of the wrong kind. It is not inlined, since
    /// its locals would enlarge each frame of the recursion.
    #[inline(never)]
    fn unary(&mut self, operator: Unary, operand: &Value, term: &Term) -> Evaluated<Option<Conclusion>> {
        let Some(operand) = operand.as_constant() else { return Ok(None) };
        let result = primitives::unary(operator, &operand, self.budget(term.span()))?;
        Ok(result.map(|result| Gives(names::unary(operator, &operand).big_step, Value::computed(result))))
    }

    #[inline(never)]
    fn binary(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &Value,
        term: &Term,
    ) -> Evaluated<Option<Value>> {
        let result = match (left.as_constant(), right.as_constant()) {
            (Some(left), Some(right)) => {
                primitives::binary(operator, &left, &right, self.budget(term.span()))?
            }
            _ if operator.row().takes == Sort::Comparable => {
                let found = order::order(self, left.clone(), right.clone(), term.span())?;
                found.map(|found| order::verdict(operator, found))
            }
            _ => None,
        };
        Ok(result.map(Value::constant))
    }

    #[inline(never)]
    fn procedure(
        &mut self,
        procedure: Procedure,
        term: &Term,
        environment: &Environment,
    ) -> Evaluated<Option<Value>> {
        let mut operands = Vec::new();
        for operand in term.subterms() {
            operands.push(self.evaluate(operand, environment)?);
        }
        self.perform(procedure, &operands, term.span())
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
            Strategy::ByName => Ok(Value::thunk(term, environment)),
        }
    }
}
