//! Instructions, `e ⇝ e′` (PFPL 10.4): the steps that compute, which are the axioms of both the structural
//! and the contextual dynamics.

use super::rewriter::{Demand, Extension, Replacements, Rewriter, call, is_zero, project, select};
use crate::language::abt::{Datatype, Literal, Operator, Sort, Strategy, Term, Unary, View};
use crate::language::limits::Cause;
use crate::semantics::common::names;
use crate::semantics::common::stop::{Evaluated, Stop, WRONG, is_wrong};

#[derive(Clone, Debug)]
pub struct Instruction {
    pub rule: &'static str,
    pub redex: Term,
    pub contractum: Term,
    /// What replaced which variable.
    pub replacements: Replacements,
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
            View::Unary(..) | View::Project(..) => (1, Demand::Head),
            View::If(..) | View::Ifz(..) | View::Case(..) => (1, Demand::Head),
            View::Ap(..) => (1 + by_value, Demand::Head),
            View::Let(..) => (by_value, Demand::Head),
            View::Construct(..) | View::LetLazy(..) | View::Lam(..) | View::Rec(..) => (0, Demand::Head),
            View::Variable(_) | View::Literal(_) | View::Error | View::Ascribe(..) => (0, Demand::Head),
        }
    }

    /// The instruction whose redex is `term`, which has no annotation around it.
    pub(super) fn instruction(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<Instruction>> {
        let (operands, needed) = self.operands(term, demand);
        let names = names::of(term);
        for (index, operand) in term.subterms().take(operands).map(Term::bare).enumerate() {
            if is_error(operand) {
                // PFPL 11.3b and 11.3c. The `error` keeps the place where it arose.
                return Ok(Some(Instruction::new(names.error[index], term, operand.clone())));
            } else if is_wrong(operand) {
                return Ok(Some(Instruction::new(names.wrong, term, operand.clone())));
            } else if !self.is_value(operand, needed)? {
                return Ok(None);
            }
        }
        let instruction = self.compute(term)?;
        if instruction.is_none() && self.has(Extension::Wrong) && has_bad_operand(term) {
            let wrong = Term::variable(WRONG.clone(), term.span());
            return Ok(Some(Instruction::new(names.wrong, term, wrong)));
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
                computed.and_then(|(names, result)| gives(names.instruction, &result))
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
            View::Ap(function, argument) => {
                let Some((replacements, body)) = call(function, argument) else { return Ok(None) };
                let rule = if let View::Rec(..) = function.bare().view() { "E-AppRec" } else { "E-AppAbs" };
                self.substitution(rule, term, replacements, body)?
            }
            View::Project(field, subject) => {
                project(field, subject).and_then(|part| gives(field.projection().instruction, part))
            }
            View::Case(datatype, subject, arms) => {
                let Some((rules, replacements, body)) = select(datatype, subject, arms) else {
                    return Ok(None);
                };
                self.substitution(rules.instruction, term, replacements, body)?
            }
            View::Literal(_) | View::Lam(..) | View::Rec(..) | View::Construct(..) => None,
            View::Variable(_) | View::Error | View::Ascribe(..) => None,
        })
    }

    fn substitution(
        &mut self,
        rule: &'static str,
        redex: &Term,
        replacements: Replacements,
        body: &Term,
    ) -> Evaluated<Option<Instruction>> {
        let contractum = self.substitute(&replacements, body)?;
        Ok(Some(Instruction { rule, redex: redex.clone(), contractum, replacements }))
    }
}

/// TAPL's `badnat` and `badbool`, and their like for the other operators. They are spelled out, and not
/// "whatever is stuck", so that there is something to check in "stuck exactly when wrong".
fn has_bad_operand(term: &Term) -> bool {
    use Canonical::{Boolean, Data, Function, Number, Text};
    let kind = |index: usize| Canonical::of(&term.arguments()[index].body);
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

/// Which of the canonical forms a value has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Canonical {
    Number,
    Text,
    Boolean,
    Data(Datatype),
    Function,
}

impl Canonical {
    fn of(value: &Term) -> Canonical {
        match value.bare().view() {
            View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _) => Canonical::Number,
            View::Literal(Literal::Str(_)) => Canonical::Text,
            View::Literal(Literal::Bool(_)) => Canonical::Boolean,
            View::Construct(constructor, _) => Canonical::Data(constructor.datatype),
            _ => Canonical::Function,
        }
    }
}
