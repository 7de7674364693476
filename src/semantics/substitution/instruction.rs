//! Instructions, `e ⇝ e′` (PFPL 10.4): the steps that compute, which are the axioms of both the structural
//! and the contextual dynamics.

use super::rewriter::{Demand, Extension, Rewriter, call, is_zero, project, select};
use crate::language::abt::{Datatype, Literal, Operator, Sort, Strategy, Term, Unary, Variable, View};
use crate::language::limits::Cause;
use crate::semantics::common::names;
use crate::semantics::common::stop::{Evaluated, Stop, WRONG, is_wrong};

#[derive(Clone, Debug)]
pub struct Instruction {
    pub rule: &'static str,
    pub redex: Term,
    pub contractum: Term,
    /// What replaced which variable.
    pub replacements: Vec<(Variable, Term)>,
}

pub const DIVISION_BY_ZERO: &str = "E-DivZero";

pub fn is_error(term: &Term) -> bool {
    matches!(term.bare().view(), View::Error)
}

impl Instruction {
    pub fn new(rule: &'static str, redex: &Term, contractum: Term) -> Instruction {
        Instruction { rule, redex: redex.clone(), contractum, replacements: Vec::new() }
    }
}

impl Rewriter {
    /// How many of its arguments, from the left, an operator evaluates first; and how much of them it needs.
    pub(super) fn operands(&self, term: &Term, demand: Demand) -> (usize, Demand) {
        let by_value = usize::from(self.strategy == Strategy::ByValue);
        match term.view() {
            View::Construct(_, fields) if self.evaluates_parts(demand) => (fields.len(), demand),
            View::Binary(..) => (2, Demand::Head),
            View::Unary(..) | View::If(..) | View::Ifz(..) | View::Project(..) | View::Case(..) => {
                (1, Demand::Head)
            }
            View::Ap(..) => (1 + by_value, Demand::Head),
            View::Let(..) => (by_value, Demand::Head),
            _ => (0, Demand::Head),
        }
    }

    /// The instruction whose redex is `term`, which has no annotation around it.
    pub(super) fn instruction(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<Instruction>> {
        let (operands, needed) = self.operands(term, demand);
        for (index, operand) in term.arguments()[..operands].iter().map(|argument| &argument.body).enumerate()
        {
            if is_error(operand) {
                // PFPL 11.3b and 11.3c. The `error` keeps the place where it arose.
                return Ok(Some(Instruction::new(
                    names::of(term).error[index],
                    term,
                    operand.bare().clone(),
                )));
            } else if is_wrong(operand) {
                return Ok(Some(Instruction::new(names::of(term).wrong, term, operand.bare().clone())));
            } else if !self.is_value(operand, needed)? {
                return Ok(None);
            }
        }
        let instruction = self.compute(term)?;
        if instruction.is_none() && self.has(Extension::Wrong) && has_bad_operand(term) {
            let wrong = Term::variable(WRONG.clone(), term.span());
            return Ok(Some(Instruction::new(names::of(term).wrong, term, wrong)));
        }
        Ok(instruction)
    }

    /// The rules for a term whose operands are values.
    fn compute(&mut self, term: &Term) -> Evaluated<Option<Instruction>> {
        let gives = |rule, contractum: &Term| Some(Instruction::new(rule, term, contractum.clone()));
        Ok(match term.view() {
            View::Unary(Unary::Succ, _) => None,
            View::Unary(operator, operand) => {
                let computed = self.unary(operator, operand, term.span())?;
                computed.and_then(|(names, result)| gives(names.step, &result))
            }
            View::Binary(operator, left, right) => match self.binary(operator, left, right, term.span()) {
                Err(stop) if matches!(*stop, Stop::Fault(fault) if fault.cause == Cause::DivisionByZero) => {
                    gives(DIVISION_BY_ZERO, &Term::constant(Operator::Error, term.span()))
                }
                result => result?.and_then(|result| gives(names::of(term).instruction, &result)),
            },
            View::If(condition, then, otherwise) => match self.constant(condition)? {
                Some(Literal::Bool(true)) => gives("E-IfTrue", then),
                Some(Literal::Bool(false)) => gives("E-IfFalse", otherwise),
                _ => None,
            },
            View::Ifz(condition, then, otherwise) => match self.constant(condition)? {
                Some(number) if is_zero(&number) => gives("E-IfzZero", then),
                Some(Literal::Num(_)) => gives("E-IfzNonzero", otherwise),
                _ => None,
            },
            View::Let(value, variable, body) if self.strategy == Strategy::ByValue => {
                self.substitution("E-LetV", term, vec![(variable.clone(), value.clone())], body)?
            }
            View::Let(bound, variable, body) | View::LetLazy(bound, variable, body) => {
                self.substitution("E-LetN", term, vec![(variable.clone(), bound.clone())], body)?
            }
            View::Ap(function, argument) => match (function.bare().view(), call(function, argument)) {
                (View::Rec(..), Some((replacements, body))) => {
                    self.substitution("E-AppRec", term, replacements, body)?
                }
                (_, Some((replacements, body))) => self.substitution("E-AppAbs", term, replacements, body)?,
                (_, None) => None,
            },
            View::Project(field, subject) => {
                project(field, subject).and_then(|part| gives(field.projection().instruction, part))
            }
            View::Case(datatype, subject, arms) => match select(datatype, subject, arms) {
                Some((rules, replacements, body)) => {
                    self.substitution(rules.instruction, term, replacements, body)?
                }
                None => None,
            },
            _ => None,
        })
    }

    fn substitution(
        &mut self,
        rule: &'static str,
        redex: &Term,
        replacements: Vec<(Variable, Term)>,
        body: &Term,
    ) -> Evaluated<Option<Instruction>> {
        let contractum = self.substitute(&replacements, body)?;
        Ok(Some(Instruction { rule, redex: redex.clone(), contractum, replacements }))
    }
}

/// TAPL's `badnat` and `badbool`, and their like for the other operators. They are spelled out, and not
/// "whatever is stuck", so that there is something to check in "stuck exactly when wrong".
fn has_bad_operand(term: &Term) -> bool {
    use Kind::{Boolean, Data, Function, Number, Text};
    let kind = |index: usize| Kind::of(&term.arguments()[index].body);
    let is_of = |sort: Sort, index: usize| match sort {
        Sort::Num => kind(index) == Number,
        Sort::Str => kind(index) == Text,
        Sort::Bool => kind(index) == Boolean,
        Sort::Comparable => matches!(kind(index), Number | Text | Boolean),
    };
    match term.view() {
        View::Unary(unary, _) => !is_of(unary.row().takes, 0),
        View::Binary(binary, ..) => !is_of(binary.row().takes, 0) || kind(0) != kind(1),
        View::If(..) => kind(0) != Boolean,
        View::Ifz(..) => kind(0) != Number,
        View::Ap(..) => kind(0) != Function,
        View::Project(field, _) => kind(0) != Data(field.constructor.datatype),
        View::Case(datatype, ..) => kind(0) != Data(datatype),
        _ => false,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Text,
    Boolean,
    Data(Datatype),
    Function,
}

impl Kind {
    fn of(value: &Term) -> Kind {
        match value.bare().view() {
            View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _) => Kind::Number,
            View::Literal(Literal::Str(_)) => Kind::Text,
            View::Literal(Literal::Bool(_)) => Kind::Boolean,
            View::Construct(constructor, _) => Kind::Data(constructor.datatype),
            _ => Kind::Function,
        }
    }
}
