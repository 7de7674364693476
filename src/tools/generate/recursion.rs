//! Recursive functions that finish.
//!
//! Each has a measure: a counter that nears its end, a number that loses digits, or lists that get shorter.
//! The test of the measure and its smaller value in each recursive call are fixed. All else is random, so
//! loops, maps, filters, folds, merges and tree recursions come out of the same few rules.
//!
//! ```text
//! rec f => fun a n b => if n <= 0 then BASE else ... f A (n - 1) B ...
//! ```

use super::Generator;
use super::dice::when;
use super::entry::{Counter, Entry};
use super::functions::Signature;
use super::generator::Bulk;
use super::steps::{Recursion, USUAL_LENGTH};
use super::types::{function_type, is_list, result_of};
use crate::language::abt::build;
use crate::language::abt::{Binary, Datatype, Literal, Operator, Term, Type, Unary, View};

/// The most that nested loops may repeat their innermost body.
const MOST_REPEATS: u32 = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Measure {
    Count,
    /// Counts, with two recursive calls in a step.
    Tree,
    Digits,
    List,
    /// Either of two lists gets shorter, as in a merge or a zip.
    TwoLists,
}

impl Generator {
    pub(super) fn may_recurse(&self) -> bool {
        self.is_full() && self.recipe.recursion && self.repeats <= MOST_REPEATS / 4
    }

    pub(super) fn let_recursion(&mut self, goal: &Type, size: usize) -> Term {
        self.let_and_call(Self::recursive_function, goal, size)
    }

    pub(super) fn recursive_function(&mut self, goal: Option<&Type>, size: usize) -> (Entry, Term) {
        // A walk over a list is worth more once something makes long ones.
        let has_lists = self.scope.iter().any(|entry| is_list(result_of(&entry.type_)));
        let measure = self.dice.weighted(&[
            (if self.bulk.is_some() { 1000 } else { 40 }, Measure::Count),
            (when(self.repeats <= 8, 22), Measure::Tree),
            (6, Measure::Digits),
            (if has_lists { 70 } else { 30 }, Measure::List),
            (if has_lists { 14 } else { 6 }, Measure::TwoLists),
        ]);
        let mut signature = Signature::default();
        let subject = self.subject(measure, &mut signature);
        let chosen_result = if measure == Measure::Tree && self.dice.chance(60) {
            Some(self.add_continuation(goal, &mut signature))
        } else {
            if !signature.quantified.is_empty() || self.dice.chance(20) {
                self.add_function_on(&subject, &mut signature);
            }
            let passed = self.add_returned_values(&mut signature);
            self.add_parameters(0, &mut signature);
            passed
        };

        let measured = self.dice.index(signature.parameters.len() + 1);
        let counter =
            matches!(measure, Measure::Count | Measure::Tree).then(|| self.counter(measure, measured));
        let measure_types = match (measure, &counter) {
            (Measure::List, _) => vec![Type::list(subject.clone())],
            (Measure::TwoLists, _) => vec![Type::list(subject.clone()); 2],
            (_, Some(Counter { end: None, .. })) => vec![Type::Num; 2],
            _ => vec![Type::Num],
        };
        signature.parameters.splice(measured..measured, measure_types);
        signature.parameters.extend(self.bulk.as_ref().filter(|_| counter.is_some()).map(Bulk::type_));
        let result = chosen_result.unwrap_or_else(|| self.result_type(&signature, goal));
        let type_ = function_type(&signature.parameters, &result);
        let name = self.name(&type_);
        let parameters = self.declare_parameters(&signature);

        let mut recursion =
            Recursion { name: name.clone(), parameters, result, measured, descents: Vec::new() };
        let size = size.saturating_sub(6);
        let body = match &counter {
            Some(counter) => self.count(&mut recursion, counter, measure, size),
            None => self.repeated(USUAL_LENGTH, |this| match measure {
                Measure::Digits => this.drop_digits(&mut recursion, size),
                _ => this.walk(&mut recursion, &subject, measure, size),
            }),
        };
        let function = self.abstract_over(recursion.parameters, body);
        let function = build::rec(self.annotation(&type_), name.clone(), function);
        (Entry { quantified: signature.quantified, counter, ..Entry::new(name, type_) }, function)
    }

    /// Adds a parameter that gives the function's result, and gives the type of that.
    fn add_continuation(&mut self, goal: Option<&Type>, signature: &mut Signature) -> Type {
        let result = goal.cloned().unwrap_or_else(|| self.base_type());
        signature.parameters.push(Type::arrow(self.base_type(), result.clone()));
        result
    }

    /// What each step has to work on: the counter, or an element of the list.
    fn subject(&mut self, measure: Measure, signature: &mut Signature) -> Type {
        if !matches!(measure, Measure::List | Measure::TwoLists) {
            return Type::Num;
        }
        if self.dice.chance(25) {
            return self.type_variable(&mut signature.quantified);
        }
        let known = self.scope.iter().rev().find_map(|entry| match result_of(&entry.type_) {
            Type::Data(Datatype::List, element) if entry.quantified.is_empty() => Some(element[0].clone()),
            _ => None,
        });
        known.filter(|_| self.dice.chance(80)).unwrap_or_else(|| self.type_of_depth(1))
    }

    fn counter(&mut self, measure: Measure, position: usize) -> Counter {
        let elsewhere = self.leaf(&Type::Num);
        let end = self.dice.weighted(&[(55, Some(build::number(0))), (25, Some(elsewhere)), (20, None)]);
        let from_zero = end.as_ref().is_some_and(is_zero);
        let reach = match measure {
            // Each level doubles the calls, so there are at most 2⁸ in all.
            Measure::Tree => self.dice.between(4, 8 - self.repeats.ilog2()),
            _ if self.bulk.is_some() => self.dice.between(60, 150).min(MOST_REPEATS / self.repeats),
            _ => (*self.dice.pick(&[8, 16, 30, 50, 80, 150])).min(MOST_REPEATS / self.repeats),
        };
        Counter { position, end, rises: self.dice.chance(if from_zero { 5 } else { 60 }), reach }
    }

    /// The arguments with which a caller starts a counter: never past its end, nor out of reach of it.
    pub(super) fn start_of(&mut self, counter: &Counter) -> Vec<Term> {
        let half = counter.reach / 2;
        let distance = match self.variable_of(&Type::Num).filter(|_| self.dice.chance(60)) {
            Some(unknown) => {
                let offset = build::binary(Binary::Rem, unknown, build::number(half / 2 + 1));
                build::binary(Binary::Plus, offset, build::number(counter.reach - half / 2))
            }
            None if self.dice.chance(8) => build::number(self.dice.between(0, 2)),
            None => build::number(self.dice.between(half, counter.reach)),
        };
        let back = if counter.rises { Binary::Minus } else { Binary::Plus };
        match &counter.end {
            Some(end) if is_zero(end) && !counter.rises => vec![distance],
            Some(end) => vec![build::binary(back, end.clone(), distance)],
            None => {
                let start = self.leaf(&Type::Num);
                let forth = if counter.rises { Binary::Plus } else { Binary::Minus };
                vec![start.clone(), build::binary(forth, start, distance)]
            }
        }
    }

    fn count(&mut self, recursion: &mut Recursion, counter: &Counter, measure: Measure, size: usize) -> Term {
        let now = recursion.measured_parameter(0);
        let end = counter.end.clone().unwrap_or_else(|| recursion.measured_parameter(1));
        let [reached, passed, short, forth] = match counter.rises {
            true => [Binary::GreaterEqual, Binary::Greater, Binary::Less, Binary::Plus],
            false => [Binary::LessEqual, Binary::Less, Binary::Greater, Binary::Minus],
        };
        let test = *self.dice.pick(&[Binary::Equal, Binary::Equal, Binary::NotEqual, reached, passed, short]);
        // A counter that must hit its end exactly cannot take longer strides.
        let exact = matches!(test, Binary::Equal | Binary::NotEqual);
        let strides: &[u32] = if exact { &[1] } else { &[1, 1, 2, 3] };
        let mut nexts: Vec<Term> =
            strides.iter().map(|&stride| build::binary(forth, now.clone(), build::number(stride))).collect();
        if counter.rises {
            nexts.push(build::unary(Unary::Succ, now.clone()));
        } else if is_zero(&end) && test != passed {
            nexts.push(build::unary(Unary::Pred, now.clone()));
        }
        let with_end = |next| if counter.end.is_none() { vec![next, end.clone()] } else { vec![next] };
        recursion.descents = nexts.into_iter().map(with_end).collect();

        let (times, calls) =
            if measure == Measure::Tree { (1 << counter.reach, 2) } else { (counter.reach, 1) };
        let base = self.repeated(if calls == 1 { 1 } else { times }, |this| this.base(recursion, size / 4));
        let step = self.repeated(times, |this| this.step(recursion, calls, size));
        match test {
            Binary::Equal if is_zero(&end) => build::operation(Operator::Ifz, [now, base, step]),
            _ if test == Binary::NotEqual || test == short => {
                build::operation(Operator::If, [build::binary(test, now, end), step, base])
            }
            _ => build::operation(Operator::If, [build::binary(test, now, end), base, step]),
        }
    }

    fn drop_digits(&mut self, recursion: &mut Recursion, size: usize) -> Term {
        let number = recursion.measured_parameter(0);
        let radix = build::number(*self.dice.pick(&[2, 3, 10, 10, 16, -7]));
        recursion.descents = vec![vec![build::binary(Binary::Div, number.clone(), radix)]];
        let arms = [number, self.base(recursion, size / 4), self.step(recursion, 1, size)];
        build::operation(Operator::Ifz, arms)
    }

    fn walk(&mut self, recursion: &mut Recursion, element: &Type, measure: Measure, size: usize) -> Term {
        let list = recursion.measured_parameter(0);
        let if_nil = self.at_the_end(|this| this.base(recursion, size / 4));
        self.open_list(list.clone(), element, if_nil, |this, [_, tail]| {
            let tail = build::variable(tail);
            if measure == Measure::List && this.dice.chance(85) {
                recursion.descents = vec![vec![tail]];
                return this.step(recursion, 1, size);
            }
            // A second `case`: on the other list, or on the tail, to take two elements at a time.
            let other = if measure == Measure::List { tail.clone() } else { recursion.measured_parameter(1) };
            let if_nil = this.term(&recursion.result, size / 4);
            this.open_list(other.clone(), element, if_nil, |this, [_, other_tail]| {
                let other_tail = build::variable(other_tail);
                recursion.descents = match measure {
                    Measure::List => vec![vec![other_tail], vec![tail]],
                    _ => vec![
                        vec![tail.clone(), other.clone()],
                        vec![list, other_tail.clone()],
                        vec![tail.clone(), other_tail],
                        vec![other, tail],
                    ],
                };
                this.step(recursion, 1, size)
            })
        })
    }
}

fn is_zero(term: &Term) -> bool {
    matches!(term.view(), View::Literal(Literal::Num(number)) if *number == 0.into())
}
