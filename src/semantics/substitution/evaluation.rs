//! The evaluation dynamics, `e ⇓ v` (PFPL 7.1, TAPL 3.5.17): a closed term in, its value out, by
//! substitution and without the steps between.
//!
//! A rule whose last premise gives its value hands that premise back to the loop in `evaluate`, so tail
//! calls need no stack.

use num_bigint::BigUint;

use super::rewriter::{Demand, Rewriter, call, is_zero, project, select};
use crate::language::abt::{
    Abstractor, Binary, Datatype, Field, Literal, Strategy, Term, Unary, Variable, View,
};
use crate::language::derivation::MOST_BYTES;
use crate::language::limits::Cause;
use crate::semantics::common::cost;
use crate::semantics::common::items::{Cost, Interpreter, Shape};
use crate::semantics::common::meter::Meter;
use crate::semantics::common::names;
use crate::semantics::common::recorder::Recorder;
use crate::semantics::common::settings::Settings;
use crate::semantics::common::stop::{Evaluated, Stop, print_within};

pub const ARROW: &str = "⇓";

pub struct Evaluator {
    rewriter: Rewriter,
    /// For each rule in progress, its term, and what its premises have given so far.
    pending: Vec<[Term; 2]>,
    cost: u64,
    pub recorder: Option<Recorder>,
    /// Whether the recorder's judgements are `e ⇓ᵏ v`.
    judgement: Cost,
    /// The cost at which each of the recorder's open judgements began.
    starts: Vec<u64>,
}

/// The rule that applies, and what it leaves to be done.
enum Next {
    Return(&'static str, Term),
    Evaluate(&'static str, Term),
}

impl Evaluator {
    pub fn new(settings: Settings, judgement: Cost) -> Evaluator {
        let rewriter = Rewriter::new(settings, None);
        Evaluator { rewriter, pending: Vec::new(), cost: 0, recorder: None, judgement, starts: Vec::new() }
    }

    /// e ⇓ v
    fn evaluate(&mut self, term: &Term, demand: Demand) -> Evaluated<Term> {
        let depth = self.starts.len();
        let mut term = term.bare().clone();
        loop {
            self.begin(&term)?;
            let next = self.rule(&term, demand)?;
            self.apply(&next, &term)?;
            match next {
                Next::Evaluate(_, premise) => term = premise.bare().clone(),
                Next::Return(_, value) => return self.conclude(depth, value),
            }
        }
    }

    fn rule(&mut self, term: &Term, demand: Demand) -> Evaluated<Next> {
        if self.rewriter.is_value(term, demand)? {
            return Ok(Next::Return("B-Value", term.clone()));
        }
        let next = match term.view() {
            View::Error => return Err(Stop::fault(Cause::Error, term.span())),
            View::Unary(operator, operand) => self.unary(term, operator, operand),
            View::Binary(operator, left, right) => self.binary(term, operator, left, right),
            View::If(condition, then, otherwise) | View::Ifz(condition, then, otherwise) => {
                self.conditional(term, condition, then, otherwise)
            }
            View::Let(bound, variable, body) => self.binding(self.rewriter.strategy, bound, variable, body),
            View::LetLazy(bound, variable, body) => self.binding(Strategy::ByName, bound, variable, body),
            View::Ap(function, argument) => self.application(function, argument),
            View::Construct(_, fields) => self.construction(term, fields, demand),
            View::Project(field, subject) => self.projection(field, subject),
            View::Case(datatype, subject, arms) => self.case(datatype, subject, arms),
            _ => Ok(None),
        };
        next?.ok_or_else(|| Stop::stuck(term))
    }

    /// PFPL 7.1e; TAPL's B-Succ, B-PredZero and the rest. Here and below, `None` means that no rule applies.
    fn unary(&mut self, term: &Term, operator: Unary, operand: &Term) -> Evaluated<Option<Next>> {
        let value = self.evaluate(operand, Demand::Head)?;
        Ok(match (operator, value.bare().view()) {
            (Unary::Succ, View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _)) => {
                Some(Next::Return("B-Succ", self.rewriter.replace(term, 0, value.clone())))
            }
            _ => {
                let computed = self.rewriter.unary(operator, &value, term.span())?;
                computed.map(|(names, result)| Next::Return(names.big_step, result))
            }
        })
    }

    /// PFPL 7.1c and 7.1d: if e₁ ⇓ m and e₂ ⇓ n, then e₁ + e₂ ⇓ m + n.
    fn binary(
        &mut self,
        term: &Term,
        operator: Binary,
        left: &Term,
        right: &Term,
    ) -> Evaluated<Option<Next>> {
        let left = self.evaluate(left, Demand::Head)?;
        self.keep(&left);
        let right = self.evaluate(right, Demand::Head)?;
        let result = self.rewriter.binary(operator, &left, &right, term.span())?;
        Ok(result.map(|result| Next::Return(names::of(term).big_step, result)))
    }

    /// If e ⇓ true and e₁ ⇓ v, then if e then e₁ else e₂ ⇓ v.
    fn conditional(
        &mut self,
        term: &Term,
        e: &Term,
        then: &Term,
        otherwise: &Term,
    ) -> Evaluated<Option<Next>> {
        let condition = self.evaluate(e, Demand::Head)?;
        let (rule, branch) = match (term.view(), self.rewriter.constant(&condition)?) {
            (View::If(..), Some(Literal::Bool(true))) => ("B-IfTrue", then),
            (View::If(..), Some(Literal::Bool(false))) => ("B-IfFalse", otherwise),
            (View::Ifz(..), Some(number)) if is_zero(&number) => ("B-IfzZero", then),
            (View::Ifz(..), Some(Literal::Num(_))) => ("B-IfzNonzero", otherwise),
            _ => return Ok(None),
        };
        Ok(Some(Next::Evaluate(rule, branch.clone())))
    }

    /// PFPL 7.2: if e₁ ⇓ v₁ and `[v₁/x]e₂` ⇓ v₂, then let x be e₁ in e₂ ⇓ v₂. By name, 7.1f.
    fn binding(
        &mut self,
        strategy: Strategy,
        bound: &Term,
        x: &Variable,
        body: &Term,
    ) -> Evaluated<Option<Next>> {
        let rule = if strategy == Strategy::ByValue { "B-LetV" } else { "B-LetN" };
        let replacement = self.pass(strategy, bound)?;
        self.substitution(rule, &[(x.clone(), replacement)], body)
    }

    /// If e₁ ⇓ λx.e and e₂ ⇓ v₂ and `[v₂/x]e` ⇓ v, then e₁ e₂ ⇓ v.
    fn application(&mut self, function: &Term, argument: &Term) -> Evaluated<Option<Next>> {
        let function = self.evaluate(function, Demand::Head)?;
        self.keep(&function);
        let argument = self.pass(self.rewriter.strategy, argument)?;
        let Some((replacements, body)) = call(&function, &argument) else { return Ok(None) };
        let rule = if matches!(function.bare().view(), View::Rec(..)) { "B-AppRec" } else { "B-App" };
        self.substitution(rule, &replacements, body)
    }

    /// If each eᵢ ⇓ vᵢ, then C(e₁, …, eₙ) ⇓ C(v₁, …, vₙ).
    fn construction(
        &mut self,
        term: &Term,
        fields: &[Abstractor],
        demand: Demand,
    ) -> Evaluated<Option<Next>> {
        let mut built = term.clone();
        for (index, field) in fields.iter().enumerate() {
            let value = self.evaluate(&field.body, demand)?;
            built = self.rewriter.replace(&built, index, value);
            self.keep(&built);
        }
        Ok(Some(Next::Return(names::of(term).big_step, built)))
    }

    /// If e ⇓ (v₁, v₂), then fst e ⇓ v₁. By name, the field has yet to be evaluated.
    fn projection(&mut self, field: Field, subject: &Term) -> Evaluated<Option<Next>> {
        let next = if self.rewriter.strategy == Strategy::ByValue { Next::Return } else { Next::Evaluate };
        let value = self.evaluate(subject, Demand::Head)?;
        Ok(project(field, &value).map(|part| next(field.projection().rules.big_step, part.clone())))
    }

    /// If e ⇓ C(v₁, …) and `[v₁, …/x₁, …]b` ⇓ v, then case e { … | C(x₁, …) => b } ⇓ v.
    fn case(&mut self, datatype: Datatype, subject: &Term, arms: &[Abstractor]) -> Evaluated<Option<Next>> {
        let value = self.evaluate(subject, Demand::Head)?;
        let Some((rules, replacements, body)) = select(datatype, &value, arms) else { return Ok(None) };
        self.substitution(rules.big_step, &replacements, body)
    }

    /// What is substituted for a term: its value, or by name the term itself.
    fn pass(&mut self, strategy: Strategy, term: &Term) -> Evaluated<Term> {
        if strategy == Strategy::ByValue { self.evaluate(term, Demand::Head) } else { Ok(term.clone()) }
    }

    fn substitution(
        &mut self,
        rule: &'static str,
        replacements: &[(Variable, Term)],
        body: &Term,
    ) -> Evaluated<Option<Next>> {
        Ok(Some(Next::Evaluate(rule, self.rewriter.substitute(replacements, body)?)))
    }
}

/// The bookkeeping around the rules: limits, cost, and the derivation if one is wanted.
impl Evaluator {
    fn begin(&mut self, term: &Term) -> Evaluated<()> {
        self.rewriter.meter.descend(term.span())?;
        self.pending.push([term.clone(), term.clone()]);
        self.rewriter.hold(self.pending.len(), self.pending.iter().flatten(), term.span())?;
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        self.starts.push(self.cost);
        recorder.begin(print_within(term, recorder.notation, MOST_BYTES), term.span())
    }

    /// Counts what the current rule has worked out so far as live, while its next premise is derived.
    fn keep(&mut self, value: &Term) {
        if let Some([_, kept]) = self.pending.last_mut() {
            *kept = value.clone();
        }
    }

    fn apply(
        &mut self,
        (Next::Return(rule, _) | Next::Evaluate(rule, _)): &Next,
        term: &Term,
    ) -> Evaluated<()> {
        self.pending.pop();
        self.recorder.iter_mut().for_each(|recorder| recorder.name(rule));
        let cost = cost::added_by(term.view());
        self.cost += cost;
        (0..cost).try_for_each(|_| self.rewriter.meter.step(term.span()))
    }

    /// Ends the judgements that were begun since there were `depth` of them. They all have this value.
    fn conclude(&mut self, depth: usize, value: Term) -> Evaluated<Term> {
        let Some(recorder) = &mut self.recorder else { return Ok(value) };
        let text = print_within(&value, recorder.notation, MOST_BYTES);
        for start in self.starts.drain(depth..).rev() {
            let cost =
                if self.judgement == Cost::Shown { format!("^{}", self.cost - start) } else { String::new() };
            recorder.end(text.as_ref().map(|value| format!(" {ARROW}{cost} {value}")))?;
        }
        Ok(value)
    }
}

impl Interpreter for Evaluator {
    type Value = Term;

    fn define(&mut self, variable: &Variable, term: &Term, strategy: Strategy) -> Evaluated<()> {
        let term = self.rewriter.close(term);
        let replacement = self.pass(strategy, &term)?;
        self.rewriter.define(variable, replacement);
        Ok(())
    }

    fn value_of(&mut self, term: &Term) -> Evaluated<Term> {
        self.cost = 0;
        let term = self.rewriter.close(term);
        self.evaluate(&term, Demand::Whole)
    }

    fn shape(&mut self, value: &Term) -> Evaluated<Shape<Term>> {
        self.rewriter.shape(value)
    }

    fn cost(&self) -> BigUint {
        self.cost.into()
    }

    fn meter(&mut self) -> &mut Meter {
        &mut self.rewriter.meter
    }

    fn held(&self) -> usize {
        self.rewriter.store.live()
    }
}
