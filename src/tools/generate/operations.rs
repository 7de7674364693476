//! The operators that make each type: arithmetic, joining, comparisons, and the constructors.

use super::dice::when;
use super::{BUDGET, Fragment, Generator};
use crate::language::abt::build;
use crate::language::abt::{Binary, Connective, Datatype, Field, Operator, Term, Type, Unary, View};

const COMPARISONS: [Binary; 6] =
    [Binary::Equal, Binary::NotEqual, Binary::Less, Binary::LessEqual, Binary::Greater, Binary::GreaterEqual];

impl Generator {
    /// A term whose root belongs to its type.
    pub(super) fn operation(&mut self, goal: &Type, size: usize) -> Term {
        let [first, second] = self.dice.split(size);
        if self.dice.chance(if *goal == Type::Str { 30 } else { 8 })
            && let Some(conversion) = self.conversion(goal, size)
        {
            return conversion;
        }
        match goal {
            Type::Bool if self.is_full() && self.dice.chance(15) => self.equality(first, second),
            Type::Bool if !self.is_full() || self.dice.chance(75) => {
                let number = self.term(&Type::Num, if self.is_full() { first } else { size - 1 });
                self.compare(number, second)
            }
            Type::Num if self.recipe.fragment == Fragment::Arith => {
                let operand = self.term(goal, size - 1);
                self.evolve(operand, goal, 1)
            }
            Type::Num | Type::Str | Type::Bool => {
                let operand = self.term(goal, first);
                self.evolve(operand, goal, second + 1)
            }
            Type::Arrow(from, to) => self.lambda(from, |this| this.term(to, size - 1)),
            Type::Data(Datatype::Pair, of) if let [left, right] = &of[..] => {
                build::pair([self.term(left, first), self.term(right, second)])
            }
            Type::Data(..) if let Some(element) = self.element_of(goal) => {
                build::cons(self.term(element, first), self.term(goal, second))
            }
            Type::Data(Datatype::Ref | Datatype::Array, _) => self.allocation(goal, size),
            _ if self.has_effects() && *goal == Type::unit() => self.statement(size),
            Type::Data(Datatype::Declared(_), _) => self.construction(goal, size),
            Type::Data(..) | Type::Variable(_) | Type::Comparable(_) | Type::Hole => self.leaf(goal),
        }
    }

    /// A unary primitive that makes this type from another, if the table has one in the fragment.
    fn conversion(&mut self, goal: &Type, size: usize) -> Option<Term> {
        let mut choices = Vec::new();
        for &unary in Unary::ALL {
            if let (Some(from), Some(to)) = (unary.row().takes.only_type(), unary.row().gives.only_type())
                && to == *goal
                && from != to
            {
                choices.push((when(self.recipe.fragment.has(&Operator::Unary(unary)), 1), (unary, from)));
            }
        }
        let (unary, from) = self.dice.try_weighted(&choices)?;
        Some(build::unary(unary, self.term(&from, size - 1)))
    }

    /// Another term of the same type that evaluates `term`: the next value of an accumulator, or what is
    /// done with the result of a recursive call.
    pub(super) fn evolve(&mut self, term: Term, type_: &Type, size: usize) -> Term {
        let size = size.saturating_sub(1);
        match type_ {
            Type::Num => self.arithmetic(term, size),
            Type::Str => {
                let other = self.growth(type_, size);
                self.either_order(Binary::Cat, term, other)
            }
            Type::Bool => self.logic(term, size),
            Type::Data(..) if let Some(element) = self.element_of(type_) => {
                let longer = build::cons(self.term(element, size), term);
                if self.dice.chance(12) { build::cons(self.leaf(element), longer) } else { longer }
            }
            Type::Data(Datatype::Pair, of) if let [left, right] = &of[..] => {
                self.naming(term, type_, |this| {
                    let pair = build::variable(&this.newest().variable);
                    let mut parts = [(Field::FIRST, left), (Field::SECOND, right)].map(|(side, type_)| {
                        let part = build::project(side, pair.clone());
                        if this.dice.chance(65) { this.evolve(part, type_, size / 2) } else { part }
                    });
                    if left == right && this.dice.chance(50) {
                        parts.reverse();
                    }
                    build::pair(parts)
                })
            }
            Type::Arrow(from, to) => self.lambda(from, |this| {
                let parameter = build::variable(&this.newest().variable);
                if this.dice.chance(60) {
                    return build::apply(term, this.evolve(parameter, from, size));
                }
                this.evolve(build::apply(term, parameter), to, size)
            }),
            Type::Variable(_) | Type::Comparable(_) => {
                let keeps_type = Type::arrow(type_.clone(), type_.clone());
                match self.choose_entry(|entry| when(entry.type_ == keeps_type, 1)) {
                    Some(function) => build::apply(build::variable(&function.variable), term),
                    None => term,
                }
            }
            Type::Data(Datatype::Declared(_), _) => self.evolve_data(term, type_, size),
            Type::Data(..) | Type::Hole => term,
        }
    }

    fn arithmetic(&mut self, term: Term, size: usize) -> Term {
        let operators = [
            (32, Operator::Binary(Binary::Plus)),
            (18, Operator::Binary(Binary::Minus)),
            (18, Operator::Binary(Binary::Times)),
            (10, Operator::Binary(Binary::Div)),
            (10, Operator::Binary(Binary::Rem)),
            (4, Operator::Unary(Unary::Succ)),
            (4, Operator::Unary(Unary::Pred)),
        ];
        let fragment = self.recipe.fragment;
        match self.dice.weighted(&operators.map(|(weight, it)| (when(fragment.has(&it), weight), it))) {
            Operator::Binary(Binary::Times) if self.is_full() && self.dice.chance(25) => {
                let product = build::binary(Binary::Times, term.clone(), self.partner(&term, size));
                build::binary(Binary::Rem, product, build::number(self.divisor()))
            }
            Operator::Binary(Binary::Times) => {
                let factor = self.growth(&Type::Num, size);
                self.either_order(Binary::Times, term, factor)
            }
            Operator::Binary(division @ (Binary::Div | Binary::Rem)) => self.divide(division, term, size),
            Operator::Binary(sum) => {
                let other = self.partner(&term, size);
                self.either_order(sum, term, other)
            }
            unary => build::operation(unary, [term]),
        }
    }

    /// A division that fails only in a program that may.
    fn divide(&mut self, division: Binary, dividend: Term, size: usize) -> Term {
        if self.dice.chance(65) {
            return build::binary(division, dividend, build::number(self.divisor()));
        }
        let by_itself = dividend.size() == 1 && self.dice.chance(25);
        let divisor = if by_itself { dividend.clone() } else { self.leaf(&Type::Num) };
        if self.failures > 0 {
            return build::binary(division, dividend, divisor);
        }
        let instead = self.term(&Type::Num, size / 2);
        let quotient = build::binary(division, dividend, divisor.clone());
        build::operation(Operator::Ifz, [divisor, instead, quotient])
    }

    /// A second operand: now and then the first again, which tests equal operands and shared subexpressions.
    fn partner(&mut self, first: &Term, size: usize) -> Term {
        if first.size() <= 5 && !calls(first) && self.dice.chance(12) {
            return first.clone();
        }
        self.term(&Type::Num, size)
    }

    /// An operand of `*` or `^`. In a loop it is of bounded length, or the result could double each time.
    fn growth(&mut self, type_: &Type, size: usize) -> Term {
        if self.repeats == 1 && (!self.is_full() || self.dice.chance(60)) {
            // A function that holds this is then too costly to be called in a loop.
            self.spend(BUDGET / 3);
            return self.term(type_, size);
        }
        if self.dice.chance(50) {
            return self.constant(type_);
        }
        let number = self.term(&Type::Num, size.saturating_sub(2));
        let bounded = build::binary(Binary::Rem, number, build::number(self.divisor()));
        if *type_ == Type::Str { build::unary(Unary::Show, bounded) } else { bounded }
    }

    pub(super) fn either_order(&mut self, operator: Binary, one: Term, other: Term) -> Term {
        match self.dice.chance(50) {
            true => build::binary(operator, one, other),
            false => build::binary(operator, other, one),
        }
    }

    /// A test of a number.
    pub(super) fn compare(&mut self, number: Term, size: usize) -> Term {
        if !self.is_full() || self.dice.chance(10) {
            return build::unary(Unary::IsZero, number);
        }
        let comparison = *self.dice.pick(&COMPARISONS);
        if self.dice.chance(20) {
            let remainder = build::binary(Binary::Rem, number, build::number(self.dice.between(2, 4)));
            return build::binary(comparison, remainder, build::number(self.dice.between(0, 1)));
        }
        let other = self.partner(&number, size);
        self.either_order(comparison, number, other)
    }

    /// `==` or `!=` on strings or booleans. They compare numbers unless an operand says otherwise.
    fn equality(&mut self, first: usize, second: usize) -> Term {
        let type_ = self.dice.pick(&[Type::Str, Type::Str, Type::Bool]).clone();
        let one = self.term(&type_, first);
        let other = if self.dice.chance(20) { one.clone() } else { self.term(&type_, second) };
        let one = match one.view() {
            View::Literal(_) | View::Binary(..) => one,
            _ => build::operation(Operator::Ascribe(type_), [one]),
        };
        let operator = *self.dice.pick(&[Binary::Equal, Binary::NotEqual]);
        self.either_order(operator, one, other)
    }

    /// `not`, or the conditional that `and` or `or` is short for.
    fn logic(&mut self, term: Term, size: usize) -> Term {
        if self.dice.chance(25) {
            return build::unary(Unary::Not, term);
        }
        let other = self.term(&Type::Bool, size.max(2));
        let [left, right] = if self.dice.chance(50) { [term, other] } else { [other, term] };
        match self.dice.chance(50) {
            true => {
                build::operation(Operator::Connective(Connective::And), [left, right, build::boolean(false)])
            }
            false => {
                build::operation(Operator::Connective(Connective::Or), [left, build::boolean(true), right])
            }
        }
    }
}

fn calls(term: &Term) -> bool {
    matches!(term.view(), View::Ap(..)) || term.subterms().any(calls)
}
