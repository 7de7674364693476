//! Named functions, polymorphic or not, and calls with too few, enough or more than enough arguments.

use super::Generator;
use super::dice::when;
use super::entry::{CALLS_OF_A_VALUE, Entry};
use super::types::{function_type, is_function, is_list, is_tree, results};
use crate::language::abt::build;
use crate::language::abt::{Operator, Term, Type, Variable};

/// The types of a function that is about to be written.
#[derive(Default)]
pub struct Signature {
    pub quantified: Vec<u32>,
    pub parameters: Vec<Type>,
}

/// Makes a function of about this size, if possible one that helps to make the type.
pub type Definition = fn(&mut Generator, Option<&Type>, usize) -> (Entry, Term);

impl Generator {
    pub(super) fn let_function(&mut self, goal: &Type, size: usize) -> Term {
        self.let_and_call(Self::function, goal, size)
    }

    pub(super) fn let_and_call(&mut self, definition: Definition, goal: &Type, size: usize) -> Term {
        let function_size = (size * 3 / 5).min(30);
        let (entry, function) = self.define(definition, Some(goal), function_size);
        let name = entry.variable.clone();
        let size = size - function_size;
        let body = self.scoped(|this| {
            this.scope.push(entry);
            if size > 12 && this.dice.chance(60) {
                return this.term(goal, size);
            }
            let entry = this.newest();
            this.using(&entry, goal, size)
        });
        build::bind(Operator::Let, name, function, body)
    }

    /// Makes a function and estimates the cost of a call from the work that its body took.
    pub(super) fn define(&mut self, make: Definition, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        let ((entry, function), cost) = self.costed(|this| make(this, goal, size));
        (Entry { cost, ..entry }, function)
    }

    /// Makes functions, whose work is done only when they are called, and gives that work too.
    pub(super) fn costed<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (T, u32) {
        let outer_work = std::mem::take(&mut self.work);
        let made = self.scoped(make);
        (made, (std::mem::replace(&mut self.work, outer_work) / self.repeats).max(1))
    }

    /// A function that does not call itself.
    pub(super) fn function(&mut self, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        let mut signature = Signature::default();
        if self.is_full() && self.dice.chance(25) {
            let unknown = self.type_variable(&mut signature.quantified);
            signature.parameters.push(unknown.clone());
            self.add_function_on(&unknown, &mut signature);
        }
        let passed = self.add_returned_values(&mut signature);
        self.add_parameters(1, &mut signature);
        let result = passed.unwrap_or_else(|| self.result_type(&signature, goal));
        let type_ = function_type(&signature.parameters, &result);
        let name = self.name(&type_);
        let parameters = self.declare_parameters(&signature);
        let body = self.term(&result, size.saturating_sub(1).max(parameters.len() * 2));
        let function = self.abstract_over(parameters, body);
        (Entry { quantified: signature.quantified, ..Entry::new(name, type_) }, function)
    }

    /// Brings the parameters up to at least `least`: a few, and now and then more than fit in registers.
    pub(super) fn add_parameters(&mut self, least: usize, signature: &mut Signature) {
        let many = self.dice.between(5, 11) as usize;
        let count = self.dice.weighted(&[(25, 0), (40, 1), (22, 2), (8, 3), (when(self.is_full(), 5), many)]);
        while signature.parameters.len() < count.max(least) {
            let type_ = if count == many { self.type_of_depth(1) } else { self.some_type() };
            signature.parameters.insert(self.dice.index(signature.parameters.len() + 1), type_);
        }
    }

    /// Adds a parameter that can do something with a value of the type: the function of a `map`, a `filter`
    /// or a `fold`.
    pub(super) fn add_function_on(&mut self, subject: &Type, signature: &mut Signature) {
        let other = match self.dice.chance(40) {
            true => self.type_variable(&mut signature.quantified),
            false => Type::Num,
        };
        let added = self.dice.weighted(&[
            (3, vec![Type::arrow(subject.clone(), other.clone())]),
            (2, vec![Type::arrow(subject.clone(), subject.clone())]),
            (2, vec![Type::arrow(subject.clone(), Type::Bool)]),
            (3, vec![function_type(&[other.clone(), subject.clone()], &other), other]),
        ]);
        signature.parameters.splice(0..0, added);
    }

    /// What a function returns: what is wanted of it, or what can be made from its parameters.
    pub(super) fn result_type(&mut self, signature: &Signature, goal: Option<&Type>) -> Type {
        let made = match signature.parameters.is_empty() || self.dice.chance(20) {
            true => self.base_type(),
            false => results(self.dice.pick(&signature.parameters)).last().cloned().unwrap_or(Type::Num),
        };
        let full = self.is_full();
        let other = self.base_type();
        // With a polymorphic function about, a pass may wrongly conclude that all its results are pairs.
        let pairs = if self.has_polymorphic_function() { 120 } else { 4 };
        let choices = [
            (when(goal.is_some() && signature.quantified.is_empty(), 40), goal.unwrap_or(&made).clone()),
            (30, made.clone()),
            (6, Type::Num),
            (when(full && !is_list(&made), 20), Type::list(made.clone())),
            (when(full, 4), Type::product(made.clone(), made.clone())),
            (when(full, pairs), Type::product(other.clone(), made.clone())),
            (4, Type::arrow(other.clone(), made.clone())),
            // A computation that threads a state.
            (when(full, 4), Type::arrow(other.clone(), Type::product(made, other))),
        ];
        self.dice.weighted(&choices)
    }

    pub(super) fn declare_parameters(&mut self, signature: &Signature) -> Vec<(Variable, Type)> {
        signature.parameters.iter().map(|type_| (self.declare(type_), type_.clone())).collect()
    }

    pub(super) fn abstract_over(&mut self, parameters: Vec<(Variable, Type)>, body: Term) -> Term {
        let lambda = |body, (parameter, type_)| build::lambda(self.annotation(&type_), parameter, body);
        parameters.into_iter().rfold(body, lambda)
    }

    /// Applies a variable until it has the type `goal`, or else to all that it takes. Gives the type too.
    pub(super) fn call(&mut self, entry: &Entry, goal: Option<&Type>, size: usize) -> (Term, Type) {
        let mut type_ = self.instantiate(entry, goal);
        let mut term = build::variable(&entry.variable);
        let size = size / (results(&type_).count() - 1).max(1);
        let (first_counted, counted) = match &entry.counter {
            Some(counter) => (counter.position, self.start_of(counter)),
            None => (0, Vec::new()),
        };
        let mut position = 0;
        while let Type::Arrow(from, to) = type_.clone() {
            if position >= first_counted + counted.len() && Some(&type_) == goal {
                break;
            }
            let argument = match position.checked_sub(first_counted).and_then(|index| counted.get(index)) {
                Some(start) => start.clone(),
                None if entry.counter.is_some()
                    && !is_function(&to)
                    && let Some(bulky) = self.new_bulky(&from) =>
                {
                    bulky
                }
                None if is_function(&from) && size > 0 => self.term(&from, size.max(4)),
                None if (is_list(&from) || is_tree(&from)) && size > 0 => self.long_argument(&from, size),
                None => self.term(&from, size),
            };
            term = build::apply(term, argument);
            type_ = (*to).clone();
            position += 1;
        }
        self.spend(entry.cost.saturating_mul(if is_function(&type_) { CALLS_OF_A_VALUE } else { 1 }));
        (term, type_)
    }
}
