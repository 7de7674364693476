//! What the dynamics that substitute have in common: the judgement `e val`, substitution, and arithmetic on
//! terms. Each is paid for from the run's limits.

use std::io;

use num_traits::Zero;

use super::live_terms::LiveTerms;
use super::store::Store;
use crate::language::abt::{
    Binary, Constructor, Field, Group, Label, Literal, Operator, RuleNames, Strategy, Substitution, Term,
    Unary, Variable, View, free_variables,
};
use crate::language::console::Console;
use crate::language::limits::Cause;
use crate::language::source::Span;
use crate::semantics::common::items::Outermost;
use crate::semantics::common::meter::Meter;
use crate::semantics::common::names;
use crate::semantics::common::primitives::{self, Budget, Computed};
use crate::semantics::common::settings::RunSettings;
use crate::semantics::common::stop::{Evaluated, Stop};
use crate::semantics::common::streams::Line;

/// How much of a term is needed. By value it makes no difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Only the outermost constructor is needed (weak head normal form), as by an operator.
    Head,
    /// All its parts too, as printing needs.
    Whole,
}

/// A change to the rules. The two funny rules are those of TAPL's exercise 3.5.13.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Extension {
    /// TAPL 3.5.16: what would be stuck steps to `wrong`.
    #[value(skip)]
    Wrong,
    /// if true then t₂ else t₃ → t₃
    Funny1,
    /// A step may be taken in the `then` branch
    Funny2,
    /// PFPL 10.13: by value, a variable stands for a value, and so is one.
    #[value(skip)]
    OpenTerms,
}

/// Terms of this size are not looked through again and again to see whether they are values.
pub const LARGE: usize = 32;
/// What a frame of an evaluation context, or a premise being derived, counts against the stack limit.
const BYTES_PER_FRAME: usize = 1024;
/// What building a node counts as work.
const WORK_PER_NODE: usize = 16;

pub struct Rewriter<'a> {
    pub(super) strategy: Strategy,
    extensions: Vec<Extension>,
    pub(super) meter: Meter,
    pub(super) live_terms: LiveTerms,
    /// The program's definitions so far.
    definitions: Substitution,
    /// The terms of the definitions, which stay live.
    defined: Vec<Term>,
    pub store: Store,
    pub(super) console: Box<dyn Console + 'a>,
    /// A line that has been read, for a step that is not taken yet.
    pub(super) next_line: Option<Line>,
}

impl<'a> Rewriter<'a> {
    /// It has no input, and its output goes nowhere.
    pub fn new(settings: RunSettings, extensions: impl IntoIterator<Item = Extension>) -> Rewriter<'a> {
        Rewriter {
            strategy: settings.strategy,
            extensions: extensions.into_iter().collect(),
            meter: Meter::new(settings.limits),
            live_terms: LiveTerms::default(),
            definitions: Substitution::default(),
            defined: Vec::new(),
            store: Store::default(),
            console: Box::new(io::sink()),
            next_line: None,
        }
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.extensions.contains(&extension)
    }

    /// Whether the fields of a constructor are evaluated.
    pub(super) fn evaluates_parts(&self, demand: Demand) -> bool {
        self.strategy == Strategy::ByValue || demand == Demand::Whole
    }

    /// e val
    pub fn is_value(&mut self, term: &Term, demand: Demand) -> Evaluated<bool> {
        let term = term.bare();
        match term.view() {
            View::Literal(_) | View::Location(_) | View::Lam(..) | View::Rec(..) | View::Member(..) => {
                Ok(true)
            }
            View::Variable(_) => Ok(self.has(Extension::OpenTerms) && self.strategy == Strategy::ByValue),
            View::Construct(..) if !self.evaluates_parts(demand) => Ok(true),
            View::Construct(..) => self.has_value_arguments(term, demand),
            View::Unary(Unary::Succ, operand) => match operand.bare().view() {
                View::Literal(Literal::Num(_)) | View::Unary(Unary::Succ, _) | View::Variable(_) => {
                    self.has_value_arguments(term, demand)
                }
                _ => Ok(false),
            },
            _ => Ok(false),
        }
    }

    fn has_value_arguments(&mut self, term: &Term, demand: Demand) -> Evaluated<bool> {
        if let Some((_, known)) = self.live_terms.known_values.get(&term.address()) {
            return Ok(*known);
        }
        self.meter.descend(term.span())?;
        let mut all = true;
        for argument in term.arguments() {
            all = all && self.is_value(&argument.body, demand)?;
        }
        if term.size() >= LARGE {
            self.live_terms.known_values.insert(term.address(), (term.clone(), all));
        }
        Ok(all)
    }

    /// `[e₁, …/x₁, …] body`
    pub(super) fn substitute(&mut self, replacements: &[(Variable, Term)], body: &Term) -> Evaluated<Term> {
        let mut substitution = Substitution::default();
        for (variable, term) in replacements {
            substitution.insert(variable.clone(), term.clone());
        }
        let result = substitution.apply(body);
        let built = self.live_terms.allocate_copy(body, &result);
        self.meter.work(built * WORK_PER_NODE, body.span()).map(|()| result)
    }

    /// The term with another argument at `index`.
    pub(super) fn replace(&mut self, term: &Term, index: usize, argument: Term) -> Term {
        let result = term.with_part(&[index], argument);
        self.live_terms.allocate(&result);
        result
    }

    /// An operator on a value. `None` if the value is of the wrong kind.
    pub(super) fn unary(
        &mut self,
        operator: Unary,
        value: &Term,
        span: Span,
    ) -> Evaluated<Option<(&'static RuleNames, Term)>> {
        let Some(operand) = self.constant(value)? else { return Ok(None) };
        let Some(result) = primitives::unary(operator, &operand, self.budget(span))? else { return Ok(None) };
        let result = match (operator, value.bare().view(), result) {
            // pred (succ nv) → nv, except that pred 0 is 0 however the 0 is written.
            (Unary::Pred, View::Unary(Unary::Succ, smaller), _) if !is_zero(&operand) => smaller.clone(),
            (.., result) => self.computed(result, span),
        };
        Ok(Some((names::unary(operator, &operand), result)))
    }

    /// An operator on two values. `None` if either is of the wrong kind.
    pub(super) fn binary(
        &mut self,
        operator: Binary,
        left: &Term,
        right: &Term,
        span: Span,
    ) -> Evaluated<Option<Term>> {
        let (left, right) = (self.constant(left)?, self.constant(right)?);
        let (Some(left), Some(right)) = (left, right) else { return Ok(None) };
        let result = primitives::binary(operator, &left, &right, self.budget(span))?;
        Ok(result.map(|result| self.literal(result, span)))
    }

    /// The constant that a value stands for: `succ (succ 1)` stands for 3.
    pub(super) fn constant(&mut self, value: &Term) -> Evaluated<Option<Literal>> {
        let mut term = value.bare();
        let mut successors = 0;
        while let View::Unary(Unary::Succ, operand) = term.view() {
            term = operand.bare();
            successors += 1;
        }
        self.meter.work(successors, value.span())?;
        Ok(match term.view() {
            View::Literal(Literal::Num(number)) => Some(Literal::Num(number + successors)),
            View::Literal(literal) if successors == 0 => Some(literal.clone()),
            _ => None,
        })
    }

    pub(super) fn computed(&mut self, result: Computed, span: Span) -> Term {
        match result {
            Computed::Constant(constant) => self.literal(constant, span),
            Computed::List(elements) => self.list(elements, span),
            Computed::Option(None) => Term::constant(Operator::Construct(Constructor::none()), span),
            Computed::Option(Some(constant)) => {
                Term::new(Operator::Construct(Constructor::some()), [self.literal(constant, span)], span)
            }
        }
    }

    fn list(&mut self, elements: Vec<Literal>, span: Span) -> Term {
        let nil = Term::constant(Operator::Construct(Constructor::NIL), span);
        elements.into_iter().rfold(nil, |tail, head| {
            let cell =
                Term::new(Operator::Construct(Constructor::CONS), [self.literal(head, span), tail], span);
            self.live_terms.allocate(&cell);
            cell
        })
    }

    pub(super) fn literal(&mut self, literal: Literal, span: Span) -> Term {
        let term = Term::literal(literal, span);
        self.live_terms.allocate(&term);
        term
    }

    pub(super) fn budget(&mut self, span: Span) -> Budget<'_> {
        Budget { held: self.live_terms.live(), meter: &mut self.meter, span }
    }

    /// Holds a run that has this many frames, and these terms in them, to the stack and memory limits.
    pub fn hold<'t>(
        &mut self,
        frames: usize,
        roots: impl Iterator<Item = &'t Term>,
        span: Span,
    ) -> Evaluated<()> {
        if frames > self.meter.limits().stack / BYTES_PER_FRAME {
            return Err(Stop::fault(Cause::Stack, span));
        }
        self.live_terms.measure_if_due(
            || roots.cloned().chain(self.defined.iter().chain(self.store.values()).cloned()).collect(),
            &self.meter,
            span,
        )
    }

    pub fn define(&mut self, variable: &Variable, term: Term) {
        self.definitions.insert(variable.clone(), term.clone());
        self.defined.push(term);
    }

    /// An item's term, with the definitions before it substituted.
    pub fn close(&mut self, term: &Term) -> Term {
        self.definitions.apply(term)
    }

    /// Takes a value apart.
    pub(super) fn outermost(&mut self, value: &Term) -> Evaluated<Outermost<Term>> {
        let bare = value.bare();
        Ok(match bare.view() {
            View::Construct(constructor, _) => {
                Outermost::Data(constructor, bare.subterms().cloned().collect())
            }
            View::Location(location) => Outermost::Mutable(location.datatype),
            _ => self.constant(value)?.map_or(Outermost::Function, Outermost::Constant),
        })
    }
}

/// What is to be substituted for which variable.
pub type Replacements = Vec<(Variable, Term)>;

pub fn is_zero(literal: &Literal) -> bool {
    matches!(literal, Literal::Num(number) if number.is_zero())
}

/// The body of a function, and what its application to `argument` substitutes there. `None` for a value
/// that is no function.
pub fn call<'a>(function: &'a Term, argument: &Term) -> Option<(Replacements, &'a Term)> {
    let function = function.bare();
    match function.view() {
        View::Lam(_, parameter, body) => Some((vec![(parameter.clone(), argument.clone())], body)),
        View::Rec(_, itself, lambda) => {
            let (mut replacements, body) = call(lambda, argument)?;
            replacements.push((itself.clone(), function.clone()));
            Some((replacements, body))
        }
        View::Member(group, index) => {
            let (mut replacements, body) = call(group.function(index), argument)?;
            replacements.extend(members(group, body));
            Some((replacements, body))
        }
        _ => None,
    }
}

/// The member of a group for each of its names that a term uses.
pub fn members(group: Group<'_>, term: &Term) -> Replacements {
    let member = |used: Variable| {
        let index = group.variables().iter().position(|name| *name == used)?;
        Some((used, group.member(index)))
    };
    free_variables(term).into_iter().filter_map(member).collect()
}

pub fn is_recursive(function: &Term) -> bool {
    matches!(function.bare().view(), View::Rec(..) | View::Member(..))
}

/// The elements of a value. `None` for one that is no list.
pub fn list_elements(mut list: &Term) -> Option<Vec<Term>> {
    let mut elements = Vec::new();
    while let View::Construct(Constructor::CONS, [head, tail]) = list.bare().view() {
        elements.push(head.body.clone());
        list = &tail.body;
    }
    matches!(list.bare().view(), View::Construct(Constructor::NIL, _)).then_some(elements)
}

/// A field of a value. `None` for a value that has no such field.
pub fn project(field: Field, value: &Term) -> Option<&Term> {
    match value.bare().view() {
        View::Construct(constructor, fields) if constructor == field.constructor => {
            Some(&fields[field.index].body)
        }
        _ => None,
    }
}

/// The field with this label. `None` for a value that is not a record with that label.
pub fn field_with_label<'a>(label: &Label, value: &'a Term) -> Option<&'a Term> {
    let View::Construct(constructor, _) = value.bare().view() else { return None };
    project(constructor.datatype.labelled(label)?, value)
}
