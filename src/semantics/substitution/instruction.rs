//! Instructions, `e ⇝ e′` (PFPL 10.4): the steps that compute, which are the axioms of both the structural
//! and the contextual dynamics.

use smallvec::SmallVec;

use super::inspection::{Taken, part_at};
use super::rewriter::{
    Demand, Extension, Replacements, Rewriter, call, field_with_label, is_recursive, is_zero, members,
    project,
};
use super::store::Change;
use crate::language::abt::{
    Datatype, Literal, Operator, Procedure, Sort, Strategy, Term, Unary, View, WRONG,
};
use crate::language::limits::{Cause, Fault};
use crate::semantics::common::stop::{Evaluated, Stop, is_wrong};
use crate::semantics::common::{names, order};

#[derive(Clone, Debug)]
pub struct Instruction {
    pub rule: &'static str,
    pub redex: Term,
    pub contractum: Term,
    /// What replaced which variable.
    pub replacements: Replacements,
    pub change: Option<Change>,
}

pub type Operands = SmallVec<[usize; 2]>;

pub const DIVISION_BY_ZERO: &str = "E-DivZero";
pub const HANDLING: &str = "E-TryError";

pub fn is_error(term: &Term) -> bool {
    matches!(term.bare().view(), View::Error(_))
}

impl Instruction {
    pub fn new(rule: &'static str, redex: &Term, contractum: Term) -> Instruction {
        Instruction { rule, redex: redex.clone(), contractum, replacements: Vec::new(), change: None }
    }
}

impl Rewriter<'_> {
    /// The indices of the arguments that an operator evaluates first, in order; and how much of them it needs.
    pub(super) fn operands(&self, term: &Term, demand: Demand) -> (Operands, Demand) {
        let by_value = usize::from(self.strategy == Strategy::ByValue);
        let leftmost = match term.view() {
            View::Construct(..) if self.evaluates_parts(demand) => {
                return (self.fields_in_order(term), demand);
            }
            View::Binary(..) | View::Procedure(..) => term.arguments().len(),
            View::Unary(..) | View::Project(..) | View::Select(..) => 1,
            View::If(..) | View::Ifz(..) | View::Case(..) | View::Try(..) => 1,
            View::Ap(..) => 1 + by_value,
            View::Let(..) => by_value,
            View::Construct(..) | View::LetLazy(..) | View::Lam(..) | View::Rec(..) => 0,
            View::LetRec(..) | View::Member(..) | View::GroupPart | View::Fix(..) => 0,
            View::Variable(_) | View::Literal(_) | View::Location(_) | View::Error(_) | View::Ascribe(..) => {
                0
            }
        };
        ((0..leftmost).collect(), Demand::Head)
    }

    /// By value, a record's fields are evaluated as they were written. By name it is printing that needs them.
    pub(super) fn fields_in_order(&self, term: &Term) -> Operands {
        match self.strategy {
            Strategy::ByValue => term.written_order().collect(),
            Strategy::ByName => (0..term.arguments().len()).collect(),
        }
    }

    /// The instruction whose redex is `term`, which has no annotation around it.
    pub(super) fn instruction(&mut self, term: &Term, demand: Demand) -> Evaluated<Option<Instruction>> {
        // TAPL 14.2: try error with t₂ → t₂. No other term keeps an `error` from spreading.
        if let View::Try(body, m, handler) = term.view()
            && let View::Error(remark) = body.bare().view()
        {
            let text = self.literal(Literal::Str(remark.cloned().unwrap_or_default()), body.span());
            let replacements = Vec::from_iter(handler.may_use(m).then(|| (m.clone(), text)));
            return self.substitution(HANDLING, term, replacements, handler);
        }
        let (operands, needed) = self.operands(term, demand);
        for index in operands {
            let operand = &term.arguments()[index].body;
            if !self.is_value(operand, needed)? || is_wrong(operand) {
                return Ok(propagation(term, index, operand));
            }
        }
        if let Some(path) = self.needed_part(term)? {
            return Ok(propagation(term, path[0], part_at(term, &path)));
        }
        let names = names::of(term);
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
            View::Unary(operator, operand) => match self.unary(operator, operand, term.span()) {
                Err(ref stop) if let Stop::Fault(Fault { cause: Cause::Error, remark, .. }) = &**stop => {
                    let error = Term::constant(Operator::Error(remark.clone()), term.span());
                    gives(names::of(term).instruction, &error)
                }
                computed => computed?.and_then(|(names, result)| gives(names.instruction, &result)),
            },
            View::Binary(operator, left, right) if operator.row().takes == Sort::Comparable => {
                let verdict = self.order(left, right)?.found().map(|found| order::verdict(operator, found));
                verdict.and_then(|verdict| {
                    gives(names::of(term).instruction, &self.literal(verdict, term.span()))
                })
            }
            View::Binary(operator, left, right) => match self.binary(operator, left, right, term.span()) {
                Err(stop) if matches!(&*stop, Stop::Fault(fault) if fault.cause == Cause::DivisionByZero) => {
                    gives(DIVISION_BY_ZERO, &Term::constant(Operator::Error(stop.text()), term.span()))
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
            View::LetRec(group, body) => self.substitution("E-LetRec", term, members(group, body), body)?,
            View::Fix(_, variable, body) => {
                self.substitution("E-Fix", term, vec![(variable.clone(), term.clone())], body)?
            }
            View::Ap(function, argument) => {
                let Some((replacements, body)) = call(function, argument) else { return Ok(None) };
                let rule = if is_recursive(function) { "E-AppRec" } else { "E-AppAbs" };
                self.substitution(rule, term, replacements, body)?
            }
            View::Project(field, subject) => {
                project(field, subject).and_then(|part| gives(field.projection().instruction, part))
            }
            View::Select(label, record) => {
                field_with_label(label, record).and_then(|part| gives("E-ProjRcd", part))
            }
            View::Case(subject, patterns, arms) => {
                let Some(Taken { pattern, replacements, body }) =
                    self.first_match(subject, patterns, arms)?.found()
                else {
                    return Ok(None);
                };
                self.substitution(names::of_arm(pattern).instruction, term, replacements, body)?
            }
            View::Try(value, ..) => gives("E-TryV", value),
            View::Procedure(procedure, _) => {
                let rule = match procedure {
                    Procedure::Ref => "E-RefV",
                    Procedure::Deref => "E-DerefLoc",
                    _ => procedure.row().rules.instruction,
                };
                match self.procedure(procedure, &Vec::from_iter(term.subterms().cloned()), term.span()) {
                    Err(stop) if let Some(text) = stop.text() => {
                        gives(rule, &Term::constant(Operator::Error(Some(text)), term.span()))
                    }
                    done => done?.map(|(result, change)| Instruction {
                        change,
                        ..Instruction::new(rule, term, result)
                    }),
                }
            }
            View::Literal(_) | View::Lam(..) | View::Rec(..) | View::Member(..) | View::Construct(..) => None,
            View::Variable(_) | View::Location(_) | View::Error(_) | View::Ascribe(..) | View::GroupPart => {
                None
            }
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
        Ok(Some(Instruction { rule, redex: redex.clone(), contractum, replacements, change: None }))
    }
}

/// PFPL 11.3b and 11.3c: the step by which an `error` in the operand at `index` becomes the whole term. It keeps the
/// place where it arose. `wrong` spreads in the same way.
fn propagation(term: &Term, index: usize, part: &Term) -> Option<Instruction> {
    let names = names::of(term);
    let rule =
        if is_error(part) { Some(names.error_in(index)) } else { is_wrong(part).then_some(names.wrong) };
    rule.map(|rule| Instruction::new(rule, term, part.bare().clone()))
}

/// TAPL's `badnat` and `badbool`, and their like for the other operators. They are spelled out, and not
/// "whatever is stuck", so that there is something to check in "stuck exactly when wrong". Only a `case`, a
/// comparison and a procedure, which may go wrong at any depth, are taken to have a bad operand whenever they have no instruction.
fn has_bad_operand(term: &Term) -> bool {
    use Canonical::{Boolean, Data, Function, Number, Text};
    let kind = |index: usize| Canonical::of(&term.arguments()[index].body);
    let is_of = |sort: Sort, index: usize| match sort {
        Sort::Num => kind(index) == Number,
        Sort::Str => kind(index) == Text,
        Sort::Bool => kind(index) == Boolean,
        Sort::Strs => kind(index) == Data(Datatype::List),
        Sort::Comparable | Sort::Any => false,
    };
    match term.view() {
        View::Unary(unary, _) => !is_of(unary.row().takes, 0),
        View::Binary(binary, ..) => !is_of(binary.row().takes, 0) || kind(0) != kind(1),
        View::If(..) => kind(0) != Boolean,
        View::Ifz(..) => kind(0) != Number,
        View::Ap(..) => kind(0) != Function,
        View::Project(field, _) => kind(0) != Data(field.constructor.datatype),
        View::Select(label, _) => !matches!(kind(0), Data(datatype) if datatype.labelled(label).is_some()),
        View::Case(..) | View::Procedure(..) => true,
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
            View::Location(location) => Canonical::Data(location.datatype),
            _ => Canonical::Function,
        }
    }
}
