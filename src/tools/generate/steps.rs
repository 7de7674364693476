//! The inside of a recursive function: its base case, and the steps around its recursive calls.

use super::dice::when;
use super::entry::Entry;
use super::generator::Magnitude;
use super::types::{is_list, result_of};
use super::{BUDGET, Generator};
use crate::language::abt::build;
use crate::language::abt::{Binary, Operator, Term, Type, Variable};

/// The length that a list is expected to have, and the digits that a number is.
pub const USUAL_LENGTH: u32 = 20;

/// A number that fits in a tagged word, and whose multiples soon do not.
const LARGE_FACTOR: u64 = (1 << 61) - 1;

/// A function whose body is being written.
#[derive(Clone)]
pub struct Recursion {
    pub name: Variable,
    pub parameters: Vec<(Variable, Type)>,
    pub result: Type,
    /// The position of the first parameter that belongs to the measure.
    pub measured: usize,
    /// The ways in which a recursive call may make the measure smaller, as arguments from that position on.
    pub descents: Vec<Vec<Term>>,
}

impl Generator {
    /// The result when there is nothing left to do: mostly an accumulator, or a call of a continuation.
    pub(super) fn base(&mut self, recursion: &Recursion, size: usize) -> Term {
        let holds_result = |entry: &Entry| {
            let is_parameter = recursion.parameters.iter().enumerate().any(|(position, (parameter, _))| {
                position != recursion.measured && *parameter == entry.variable
            });
            let fits = entry.type_ == recursion.result || *result_of(&entry.type_) == recursion.result;
            when(is_parameter && fits, 1)
        };
        if self.has_polymorphic_function() && self.dice.chance(40) {
            return self.polymorphic_call(&recursion.result, size);
        }
        match self.choose_entry(holds_result) {
            Some(entry) if self.dice.chance(85) => self.using(&entry, &recursion.result, size),
            _ if is_list(&recursion.result) && self.dice.chance(70) => build::nil(),
            _ => self.term(&recursion.result, size),
        }
    }

    /// A term that makes at most `calls` recursive calls on any path through it.
    pub(super) fn step(&mut self, recursion: &Recursion, calls: u32, size: usize) -> Term {
        let result = &recursion.result;
        let [first, second] = self.dice.split(size);
        if calls >= 2
            && let Some((position, passed)) = recursion.continuation()
        {
            self.spend(size as u32 + 20);
            return self.without_calls(|this| this.continue_twice(recursion, position, passed, size));
        }
        if let Some(step) = self.bulky_step(recursion, calls, size) {
            return step;
        }
        if size >= 6 && self.dice.chance(35) {
            let test = self.term(&Type::Bool, 3 + first / 3);
            let one = self.step(recursion, calls, second);
            let other = match self.dice.chance(80) {
                true => self.step(recursion, calls, first / 2),
                false => self.term(result, first / 2),
            };
            let arms = if self.dice.chance(50) { [test, one, other] } else { [test, other, one] };
            return build::operation(Operator::If, arms);
        }
        if self.has_polymorphic_function() && self.dice.chance(25) {
            // A way out of the recursion, by a tail call.
            let test = self.term(&Type::Bool, 3);
            let exit = self.at_the_end(|this| this.polymorphic_call(result, first / 2));
            return build::operation(Operator::If, [test, exit, self.step(recursion, calls, second)]);
        }
        if size >= 4
            && self.dice.chance(40)
            && let Some(position) = recursion.string_accumulator()
        {
            return self.look_and_extend(recursion, position, calls, size);
        }
        if size >= 6 && self.dice.chance(12) {
            let (entry, bound) = self.value(first);
            return self.naming(bound, &entry.type_, |this| this.step(recursion, calls, second));
        }
        let call = recursion.call(self.next_arguments(recursion, first));
        // A function that is called twice at every level would take exponential time.
        let may_be_named = !result.is_incomparable();
        let accumulates = recursion.parameters.len() > recursion.descents[0].len();
        match (calls, result) {
            (2.., Type::Num) if self.dice.chance(70) => {
                let operator = *self.dice.pick(&[Binary::Plus, Binary::Plus, Binary::Minus]);
                build::binary(operator, call, self.step(recursion, calls - 1, second))
            }
            (2.., Type::Str) => build::binary(Binary::Cat, call, self.step(recursion, calls - 1, second)),
            (2.., _) if may_be_named => self.naming(call, result, |this| {
                let named = this.newest();
                let other = this.step(recursion, calls - 1, second);
                this.combine(&named, other, first)
            }),
            (_, Type::Num) if self.dice.chance(25) => {
                let addend = self.term(result, second);
                self.either_order(Binary::Plus, addend, call)
            }
            _ if self.dice.chance(if accumulates { 45 } else { 12 }) => call,
            _ if may_be_named && self.dice.chance(20) => self.naming(call, result, |this| {
                let named = this.newest();
                let other = this.term(result, second / 2);
                match this.dice.chance(50) {
                    true => this.combine(&named, other, first),
                    false => this.using(&named, result, second),
                }
            }),
            _ => self.evolve(call, result, second),
        }
    }

    /// `let seen = |s| in let s' = s ^ e in ...`, where the rest has only `s'`. That string grows in place,
    /// and the loop is linear, for as long as no pass moves the look past the append. A big number is added to alike.
    pub(super) fn look_and_extend(
        &mut self,
        recursion: &Recursion,
        position: usize,
        calls: u32,
        size: usize,
    ) -> Term {
        let (old, type_) = recursion.parameters[position].clone();
        // A remainder would go along the whole number, and so hide the cost of a copy.
        let (look, seen_type) = match is_list(&type_) || type_ == Type::Str && self.dice.chance(50) {
            true => (self.look(build::variable(&old), &type_), Type::Num),
            false => (build::binary(Binary::Equal, build::variable(&old), self.constant(&type_)), Type::Bool),
        };
        self.scope.iter_mut().filter(|entry| entry.variable == old).for_each(Entry::retire);
        self.naming(look, &seen_type, |this| {
            let seen = this.newest();
            let extended = this.nudge(build::variable(&old), &type_);
            this.naming(extended, &type_, |this| {
                let mut rest = recursion.clone();
                rest.parameters[position].0 = this.newest().variable;
                // The loop should run long, but the compiler must not know that it will.
                let test =
                    build::binary(Binary::NotEqual, this.leaf(&Type::Num), build::number(LARGE_FACTOR));
                let rare = this.using(&seen, &recursion.result, size / 2);
                build::operation(Operator::If, [test, this.step(&rest, calls, size / 2), rare])
            })
        })
    }

    /// `f n1 (fun a => f n2 (fun b => k e))`: two calls in continuation-passing style. Here one closure makes
    /// another, which few other programs do once they are optimised.
    fn continue_twice(&mut self, recursion: &Recursion, position: usize, passed: &Type, size: usize) -> Term {
        let continuation = build::variable(&recursion.parameters[position].0);
        let after_first = self.lambda(passed, |this| {
            let first_result = this.newest();
            let after_second =
                this.lambda(passed, |this| build::apply(continuation, this.using(&first_result, passed, 3)));
            this.call_with(recursion, position, after_second, size / 3)
        });
        self.call_with(recursion, position, after_first, size / 3)
    }

    /// A recursive call that has this argument at this position.
    pub(super) fn call_with(
        &mut self,
        recursion: &Recursion,
        position: usize,
        argument: Term,
        size: usize,
    ) -> Term {
        let mut arguments = self.next_arguments(recursion, size);
        arguments[position] = argument;
        recursion.call(arguments)
    }

    /// Makes something that ends the loop around it, and so runs only once.
    pub(super) fn at_the_end(&mut self, make: impl FnOnce(&mut Self) -> Term) -> Term {
        self.repeated_in_all(self.repeats.div_ceil(USUAL_LENGTH), make)
    }

    /// A term that depends on both a variable and a term of the same type.
    fn combine(&mut self, named: &Entry, other: Term, size: usize) -> Term {
        if let Some(element) = self.element_of(&named.type_) {
            return build::cons(self.using(named, element, size), other);
        }
        let test = self.using(named, &Type::Bool, size);
        build::operation(Operator::If, [test, other, build::variable(&named.variable)])
    }

    /// The arguments of a recursive call. Beside the measure, each stays, moves on, or is anything.
    fn next_arguments(&mut self, recursion: &Recursion, size: usize) -> Vec<Term> {
        let descent = self.dice.pick(&recursion.descents);
        let size = size / (recursion.parameters.len() - descent.len()).max(1);
        let mut arguments = Vec::new();
        for (position, (parameter, type_)) in recursion.parameters.iter().enumerate() {
            let same = build::variable(parameter);
            let holds_function = type_.is_incomparable();
            let argument = match position.checked_sub(recursion.measured).and_then(|index| descent.get(index))
            {
                Some(smaller) => smaller.clone(),
                None if self.dice.chance(if holds_function { 65 } else { 20 }) => same,
                // A new function calls the old one once, and has no budget to call it again.
                None if holds_function => self.without_calls(|this| this.evolve(same, type_, size)),
                // A number that gains a word at each turn. It is costly to compute if nothing needs it.
                None if *type_ == Type::Num && self.numbers == Magnitude::Edges && self.dice.chance(25) => {
                    build::binary(Binary::Times, same, build::number(LARGE_FACTOR))
                }
                None if self.dice.chance(65) => self.evolve(same, type_, size),
                None => self.term(type_, size),
            };
            arguments.push(argument);
        }
        arguments
    }

    /// Makes a term that can afford no call, by pretending that it runs as often as the budget allows.
    pub(super) fn without_calls(&mut self, make: impl FnOnce(&mut Self) -> Term) -> Term {
        let work = self.work;
        let term = self.repeated(BUDGET, make);
        self.work = work;
        term
    }
}

impl Recursion {
    fn call(&self, arguments: Vec<Term>) -> Term {
        arguments.into_iter().fold(build::variable(&self.name), build::apply)
    }

    /// If a parameter is a function that gives the result: its position, and the type that it takes.
    fn continuation(&self) -> Option<(usize, &Type)> {
        self.parameters.iter().enumerate().find_map(|(position, (_, type_))| match type_ {
            Type::Arrow(from, to) if **to == self.result => Some((position, &**from)),
            _ => None,
        })
    }

    /// The position of a parameter that is a string. No string is a measure.
    fn string_accumulator(&self) -> Option<usize> {
        self.parameters.iter().position(|(_, type_)| *type_ == Type::Str)
    }

    pub fn measured_parameter(&self, index: usize) -> Term {
        build::variable(&self.parameters[self.measured + index].0)
    }
}
