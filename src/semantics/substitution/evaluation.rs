//! The evaluation dynamics, `e ⇓ v` (PFPL 12.1, TAPL 3.5.17): a closed term in, its value out, by
//! substitution and without the steps between.
//!
//! A rule whose last premise gives its value hands that premise back to the loop in `evaluate`, so tail
//! calls need no stack.

use num_bigint::BigUint;

use self::Conclusion::{Gives, Then};
use super::inspection::{Inspection, Taken, part_at};
use super::rewriter::{Demand, Rewriter, call, field_with_label, is_recursive, is_zero, members, project};
use crate::language::abt::{Literal, Procedure, Sort, Strategy, Term, Unary, Variable, View};
use crate::language::console::Console;
use crate::language::derivation::MOST_BYTES;
use crate::language::source::Span;
use crate::semantics::common::cost;
use crate::semantics::common::items::{Cost, Interpreter, Outermost};
use crate::semantics::common::primitives::Budget;
use crate::semantics::common::recorder::{Recorder, Recording};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop};
use crate::semantics::common::{names, order};

const ARROW: &str = "⇓";

pub struct Evaluator<'a> {
    rewriter: Rewriter<'a>,
    /// For each rule in progress, its term, and what its premises have given so far.
    pending: Vec<[Term; 2]>,
    cost: u64,
    recorder: Option<Recorder>,
    /// Whether the recorder's judgements are `e ⇓ᵏ v`.
    cost_shown: Cost,
    /// The cost at which each of the recorder's open judgements began.
    starts: Vec<u64>,
}

/// The rule that applies, by its name, and what it concludes.
enum Conclusion {
    /// The term has this value.
    Gives(&'static str, Term),
    /// The term has the value that this one has.
    Then(&'static str, Term),
}

impl<'a> Evaluator<'a> {
    pub fn new(settings: RunSettings, cost_shown: Cost, console: &'a mut dyn Console) -> Evaluator<'a> {
        let mut rewriter = Rewriter::new(settings, None);
        rewriter.console = Box::new(console);
        Evaluator { rewriter, pending: Vec::new(), cost: 0, recorder: None, cost_shown, starts: Vec::new() }
    }

    /// e ⇓ v
    fn evaluate(&mut self, term: &Term, demand: Demand) -> Evaluated<Term> {
        let depth = self.starts.len();
        let mut term = term.bare().clone();
        loop {
            self.begin(&term)?;
            match self.rule(&term, demand)? {
                Gives(rule, value) => {
                    self.applied(rule, &term)?;
                    return self.conclude(depth, value);
                }
                Then(rule, premise) => {
                    self.applied(rule, &term)?;
                    term = premise.bare().clone();
                }
            }
        }
    }

    fn rule(&mut self, term: &Term, demand: Demand) -> Evaluated<Conclusion> {
        if self.rewriter.is_value(term, demand)? {
            return Ok(Gives("B-Value", term.clone()));
        }
        let by_value = self.rewriter.strategy == Strategy::ByValue;
        let stuck = || Stop::stuck(term);
        Ok(match term.view() {
            View::GroupPart => unreachable!("a part of a group is not an expression"),
            View::Error(remark) => return Err(Stop::raised(remark.cloned(), term.span())),

            // PFPL 12.1e; TAPL's B-Succ, B-PredZero and the rest.
            View::Unary(operator, operand) => {
                let value = self.evaluate(operand, Demand::Head)?;
                let is_number = matches!(
                    value.bare().view(),
                    View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _)
                );
                if operator == Unary::Succ && is_number {
                    return Ok(Gives("B-Succ", self.rewriter.replace(term, 0, value)));
                }
                let (names, result) =
                    self.rewriter.unary(operator, &value, term.span())?.ok_or_else(stuck)?;
                Gives(names.big_step, result)
            }

            // PFPL 12.1c and 12.1d: if e₁ ⇓ m and e₂ ⇓ n, then e₁ + e₂ ⇓ m + n.
            View::Binary(operator, left, right) => {
                let left = self.evaluate(left, Demand::Head)?;
                self.keep(&left);
                let right = self.evaluate(right, Demand::Head)?;
                let result = if operator.row().takes == Sort::Comparable {
                    let found = order::order(self, left, right, term.span())?;
                    found.map(|found| self.rewriter.literal(order::verdict(operator, found), term.span()))
                } else {
                    self.rewriter.binary(operator, &left, &right, term.span())?
                };
                Gives(names::of(term).big_step, result.ok_or_else(stuck)?)
            }

            // If e ⇓ true and e₁ ⇓ v, then if e then e₁ else e₂ ⇓ v; and likewise for the others.
            View::If(condition, then, otherwise) | View::Ifz(condition, then, otherwise) => {
                let condition = self.evaluate(condition, Demand::Head)?;
                match (term.view(), self.rewriter.constant(&condition)?) {
                    (View::If(..), Some(Literal::Bool(true))) => Then("B-IfTrue", then.clone()),
                    (View::If(..), Some(Literal::Bool(false))) => Then("B-IfFalse", otherwise.clone()),
                    (View::Ifz(..), Some(number)) if is_zero(&number) => Then("B-IfzZero", then.clone()),
                    (View::Ifz(..), Some(Literal::Num(_))) => Then("B-IfzNonzero", otherwise.clone()),
                    _ => return Err(stuck()),
                }
            }

            // If e₁ ⇓ v₁ and [v₁/x]e₂ ⇓ v₂, then let x be e₁ in e₂ ⇓ v₂.
            View::Let(bound, x, body) if by_value => {
                let value = self.evaluate(bound, Demand::Head)?;
                Then("B-LetV", self.substitute(&[(x.clone(), value)], body)?)
            }

            // PFPL 12.1f: if [e₁/x]e₂ ⇓ v₂, then by name let x be e₁ in e₂ ⇓ v₂.
            View::Let(bound, x, body) | View::LetLazy(bound, x, body) => {
                Then("B-LetN", self.substitute(&[(x.clone(), bound.clone())], body)?)
            }

            // If b ⇓ v with the group's members for their names, then let rec f = e₁ and g = e₂ in b ⇓ v.
            View::LetRec(group, body) => Then("B-LetRec", self.substitute(&members(group, body), body)?),

            // If [fix x.e/x]e ⇓ v, then fix x.e ⇓ v.
            View::Fix(_, x, body) => Then("B-Fix", self.substitute(&[(x.clone(), term.clone())], body)?),

            // If e₁ ⇓ λx.e and e₂ ⇓ v₂ and [v₂/x]e ⇓ v, then e₁ e₂ ⇓ v.
            View::Ap(function, argument) => {
                let function = self.evaluate(function, Demand::Head)?;
                self.keep(&function);
                let argument = self.pass(self.rewriter.strategy, argument)?;
                let (replacements, body) = call(&function, &argument).ok_or_else(stuck)?;
                let rule = if is_recursive(&function) { "B-AppRec" } else { "B-App" };
                Then(rule, self.substitute(&replacements, body)?)
            }

            // If each eᵢ ⇓ vᵢ, then C(e₁, …, eₙ) ⇓ C(v₁, …, vₙ).
            View::Construct(constructor, fields) => {
                let mut built = term.clone();
                for index in self.rewriter.fields_in_order(term) {
                    let value = self.evaluate(&fields[index].body, demand)?;
                    built = self.rewriter.replace(&built, index, value);
                    self.keep(&built);
                }
                Gives(constructor.row().rules.building.big_step, built)
            }

            // If e ⇓ (v₁, v₂), then fst e ⇓ v₁. By name, the field has yet to be evaluated.
            View::Project(field, subject) => {
                let value = self.evaluate(subject, Demand::Head)?;
                let part = project(field, &value).ok_or_else(stuck)?.clone();
                let rule = field.projection().rules.big_step;
                if by_value { Gives(rule, part) } else { Then(rule, part) }
            }

            // If e ⇓ {…, x = v, …}, then e.x ⇓ v.
            View::Select(label, record) => {
                let value = self.evaluate(record, Demand::Head)?;
                let part = field_with_label(label, &value).ok_or_else(stuck)?.clone();
                if by_value { Gives("B-Proj", part) } else { Then("B-Proj", part) }
            }

            // If e ⇓ v, and p is the first pattern that matches v, and [v₁, …/x₁, …]b ⇓ w, then
            // case e { … | p => b | … } ⇓ w. By name, each part that a pattern needs is one more premise.
            View::Case(subject, patterns, arms) => {
                let mut value = self.evaluate(subject, Demand::Head)?;
                loop {
                    self.keep(&value);
                    match self.rewriter.first_match(&value, patterns, arms)? {
                        Inspection::Needs(path) => {
                            let part = self.evaluate(part_at(&value, &path[1..]), Demand::Head)?;
                            value = self.rewriter.replace_at(&value, &path[1..], part);
                        }
                        Inspection::Found(Taken { pattern, replacements, body }) => {
                            break Then(
                                names::of_arm(pattern).big_step,
                                self.substitute(&replacements, body)?,
                            );
                        }
                        Inspection::Stuck => return Err(stuck()),
                    }
                }
            }

            // If each eᵢ ⇓ vᵢ in turn, then the procedure does its work on v₁, …, vₙ and the store.
            View::Procedure(procedure, _) => {
                let result = self.procedure(procedure, term)?.ok_or_else(stuck)?;
                let rule = procedure.row().rules.big_step;
                if let View::Error(remark) = result.view() {
                    return Err(Stop::raised(remark.cloned(), term.span()));
                }
                Gives(rule, result)
            }

            // If a ⇓ v, then try a with m => b ⇓ v. If a fails with the text t, and [t/m]b ⇓ w, then it ⇓ w.
            View::Try(body, m, handler) => {
                let (rules, judgements) = (self.pending.len(), self.starts.len());
                match self.evaluate(body, Demand::Head) {
                    Err(stop) if let Some(text) = stop.text() => {
                        self.pending.truncate(rules);
                        self.abandon(judgements, &stop)?;
                        let text = self.rewriter.literal(Literal::Str(text), body.span());
                        Then("B-TryError", self.substitute(&[(m.clone(), text)], handler)?)
                    }
                    value => Gives("B-TryV", value?),
                }
            }

            View::Variable(_) => return Err(stuck()),
            View::Literal(_) | View::Location(_) | View::Lam(..) | View::Rec(..) | View::Member(..) => {
                unreachable!("these are values")
            }
            View::Ascribe(..) => unreachable!("an annotation is no step, so `evaluate` takes it off"),
        })
    }

    #[inline(never)]
    fn procedure(&mut self, procedure: Procedure, term: &Term) -> Evaluated<Option<Term>> {
        let mut operands = Vec::new();
        for operand in term.subterms() {
            operands.push(self.evaluate(operand, Demand::Head)?);
            self.keep(&operands[operands.len() - 1]);
        }
        let Some((result, change)) = self.rewriter.procedure(procedure, &operands, term.span())? else {
            return Ok(None);
        };
        change.iter().try_for_each(|change| self.rewriter.perform(change, term.span()))?;
        Ok(Some(result))
    }

    /// What is substituted for a term: its value, or by name the term itself.
    fn pass(&mut self, strategy: Strategy, term: &Term) -> Evaluated<Term> {
        if strategy == Strategy::ByValue { self.evaluate(term, Demand::Head) } else { Ok(term.clone()) }
    }
}

/// The bookkeeping around the rules: limits, cost, and the derivation if one is wanted.
impl Evaluator<'_> {
    fn begin(&mut self, term: &Term) -> Evaluated<()> {
        self.rewriter.meter.descend(term.span())?;
        self.pending.push([term.clone(), term.clone()]);
        self.rewriter.hold(self.pending.len(), self.pending.iter().flatten(), term.span())?;
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        self.starts.push(self.cost);
        let store = self.rewriter.store.text(&recorder.presenter);
        recorder
            .begin(recorder.presenter.text_within(term, MOST_BYTES).map(|text| text + &store), term.span())
    }

    fn substitute(&mut self, replacements: &[(Variable, Term)], body: &Term) -> Evaluated<Term> {
        if let Some(recorder) = &mut self.recorder {
            recorder.presenter.introduce(replacements);
        }
        self.rewriter.substitute(replacements, body)
    }

    /// Counts what the current rule has worked out so far as live, while its next premise is derived.
    fn keep(&mut self, value: &Term) {
        if let Some([_, kept]) = self.pending.last_mut() {
            *kept = value.clone();
        }
    }

    /// Notes the rule of the current judgement, and pays for it.
    fn applied(&mut self, rule: &'static str, term: &Term) -> Evaluated<()> {
        self.pending.pop();
        if let Some(recorder) = &mut self.recorder {
            recorder.name(rule);
        }
        let cost = cost::added_by(term.view());
        self.cost += cost;
        (0..cost).try_for_each(|_| self.rewriter.meter.step(term.span()))
    }

    /// Ends the judgements that were begun since there were `depth` of them. They all have this value.
    fn conclude(&mut self, depth: usize, value: Term) -> Evaluated<Term> {
        let Some(recorder) = &mut self.recorder else { return Ok(value) };
        let store = self.rewriter.store.text(&recorder.presenter);
        let text = recorder.presenter.text_within(&value, MOST_BYTES).map(|text| text + &store);
        for start in self.starts.drain(depth..).rev() {
            let cost = if self.cost_shown == Cost::Shown {
                format!("^{}", self.cost - start)
            } else {
                String::new()
            };
            recorder.end(text.as_ref().map(|value| format!(" {ARROW}{cost} {value}")))?;
        }
        Ok(value)
    }
}

impl Recording for Evaluator<'_> {
    fn record(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
    }

    fn recorder(&mut self) -> Option<&mut Recorder> {
        self.recorder.as_mut()
    }

    fn abandon(&mut self, kept: usize, stop: &Stop) -> Evaluated<()> {
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        self.starts.truncate(kept);
        recorder.abandon(kept, ARROW, stop, &self.rewriter.store.text(&recorder.presenter))
    }
}

impl Interpreter for Evaluator<'_> {
    type Value = Term;

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        let term = self.rewriter.close(term);
        let mut replacement = self.pass(strategy, &term)?;
        if let Some(recorder) = &mut self.recorder {
            replacement = recorder.presenter.unshared(replacement);
            recorder.presenter.define(variable, &replacement);
        }
        self.rewriter.define(variable, replacement);
        Ok(())
    }

    fn value_of(&mut self, term: &Term) -> Evaluated<Term> {
        self.cost = 0;
        let term = self.rewriter.close(term);
        self.evaluate(&term, Demand::Whole)
    }

    fn outermost(&mut self, value: &Term) -> Evaluated<Outermost<Term>> {
        if self.rewriter.strategy == Strategy::ByValue || self.rewriter.is_value(value, Demand::Head)? {
            return self.rewriter.outermost(value);
        }
        let value = self.evaluate(value, Demand::Head)?;
        self.rewriter.outermost(&value)
    }

    fn cost(&self) -> BigUint {
        self.cost.into()
    }

    fn budget(&mut self, span: Span) -> Budget<'_> {
        self.rewriter.budget(span)
    }

    fn console(&mut self) -> &mut dyn Console {
        &mut *self.rewriter.console
    }
}
